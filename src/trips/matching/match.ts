/** What matching a trip to the schedule takes and gives. */
import type { Subject } from '../../realtime/subject';
import type { Schedule } from '../../schedule/schedule';
import type { Shape } from '../../schedule/shapes';
import type { Pattern, ScheduledTrip } from '../../schedule/trips';

export interface Clues {
  /** Every description that the feeds gave of the trip: its updates' in order, then its positions'. */
  subjects: readonly Subject[];
  firstSeen: number;
  lastSeen: number;
  /** The stops that it first listed or reported. `time` is `NaN` and `sequence` -1 where not given. */
  stops: readonly { stopId: string; sequence: number; time: number }[];
}

/** A scheduled trip as TripModifications changed it. The lists are parallel to the pattern's. */
export interface Detour {
  /** Its sequences count from 1. */
  pattern: Pattern;
  /** `null` where none was published for just these changes. */
  shape: Shape | null;
  /** Each call's place in the scheduled trip; -1 for a replacement stop. */
  origins: readonly number[];
  /** Seconds from the start of the service day. */
  arrivals: readonly number[];
  departures: readonly number[];
}

export interface Match {
  schedule: Schedule;
  trip: ScheduledTrip;
  /** The service day, counted from 1970-01-01. */
  day: number;
  /**
   * Added to the trip's stop times, this gives Unix seconds. It includes the shift of a frequency-based or
   * duplicated run, and is `NaN` where nothing says which run it is.
   */
  offset: number;
  by: 'trip_id' | 'partial_id' | 'route_and_start' | 'stops_and_time' | 'path_and_time';
  /** Set where this is an extra run of the scheduled trip, and so says nothing of the original. */
  isCopy?: boolean;
  detour?: Detour;
}

export interface Mismatch {
  /** One of a few fixed sentences, so that they can be counted. */
  reason: string;
}

export const MISMATCHES = {
  noSchedule: { reason: 'No schedule is open.' },
  otherNetwork: { reason: 'No open schedule has this feed’s stops or trips.' },
  otherPeriod: { reason: 'The schedule is for other dates.' },
  extra: { reason: 'The feed marks it as an extra trip.' },
  ambiguous: { reason: 'More than one scheduled trip fits.' },
  otherStops: { reason: 'The scheduled trip with its ID or start serves other stops.' },
  noStopTimes: { reason: 'The schedule has its trip ID, but no stop times for it.' },
  notRunning: { reason: 'Its trip ID is not scheduled for that date and time.' },
  unknownStart: { reason: 'No scheduled trip has its ID, or its route, direction and start time.' },
  unknownId: { reason: 'Its trip ID is not in the schedule, and it gives no route and start time.' },
  noTime: { reason: 'It follows a route, but no scheduled trip that is left runs at its time.' },
  rerun: { reason: 'Another run is the scheduled trip with its ID.' },
  unnamed: { reason: 'It gives neither a trip ID nor a route and start time.' },
} as const satisfies Record<string, Mismatch>;
