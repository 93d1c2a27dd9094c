/**
 * A trail is what one feed said of one subject, cut into spans: runs of consecutive snapshots in which
 * nothing changed but predicted times, and the first stop did not fall due. Trails hold no judgement, so
 * those of adjacent shards join exactly.
 */
import type { KeptBytes } from '../base/shelf';
import type { Subject } from '../realtime/subject';
import type { Span } from '../realtime/timeline';

export type { Span };

export const TRAIL_KINDS = ['update', 'position', 'deletion'] as const;
export type TrailKind = (typeof TRAIL_KINDS)[number];

export interface TrailHead {
  kind: TrailKind;
  subject: Subject;
  /** Where a snapshot holds the same subject several times: how often, and which of them this is. */
  twins: number;
  twin: number;
}

/** The trails of one shard, packed. Snapshots are counted from the shard's first. */
export interface PackedTrails {
  /** The keys of the subjects. */
  subjects: string[];
  /** Varints: for each trail its kind, subject, twins, twin, first and last snapshot, length in bytes, and spans. */
  bytes: KeptBytes;
  strings: string[];
  tracks: string[];
  hasSpeeds: boolean;
  /** Whether a delay that the next stops share is written once. Workspaces before version 3 repeat it. */
  countsRepeats?: boolean;
  /** The times of snapshots at its start that are not to be read, as another shard covers them. */
  cutTimes: number[];
}

export interface ListedStop {
  /** Empty where absent. */
  stopId: string;
  assignedStopId: string;
  /** -1 where absent. */
  sequence: number;
  /** The SHAPE_BITS of the stop time. */
  flags: number;
}

/** What a snapshot said of a listed stop. Absent numbers are `NaN`. Stops with the same delays may share one. */
export interface Forecast {
  arrival: number;
  departure: number;
  arrivalDelay: number;
  departureDelay: number;
  track: string;
  /** Whether it was worked out from the schedule and another stop's delay. */
  derived?: boolean;
}

/** For a stop that is filled into a list, of which the feed said nothing. */
export const SILENT: Forecast = {
  arrival: NaN,
  departure: NaN,
  arrivalDelay: NaN,
  departureDelay: NaN,
  track: '',
  derived: true,
};

export interface UpdateSpan extends Span {
  stops: ListedStop[];
  /** The time given for the first listed stop in the span's first snapshot, or `NaN`. */
  openingTime: number;
  /** Whether that time is past, which it is in all of a span's snapshots or none. */
  isDue: boolean;
  /**
   * For the leading stops, as of the span's last snapshot. It covers the first stop, every stop that the
   * next span no longer lists and the one after those, and all stops where the list grows or has no times.
   */
  forecasts: Forecast[];
  /** The update's own timestamp and delay in the span's last snapshot, or `NaN`. */
  timestamp: number;
  delay: number;
  /** When the forecasts were given, where a DIFFERENTIAL feed did not repeat them up to the last snapshot. */
  saidAt?: number;
}

/** Absent floats and times are `NaN`, and absent integers -1. */
export interface PositionSpan extends Span {
  status: number;
  stopId: string;
  sequence: number;
  timestamp: number;
  latitude: number;
  longitude: number;
  /** In whole degrees, and metres a second to one decimal. */
  bearing: number;
  speed: number;
}

/** When a stop is due: its arrival, else its departure, else `NaN`. */
export function dueTime(forecast: Pick<Forecast, 'arrival' | 'departure'>): number {
  return Number.isNaN(forecast.arrival) ? forecast.departure : forecast.arrival;
}

/** Its arrival's, else its departure's, else `NaN`. */
export const delayOf = ({ arrivalDelay, departureDelay }: Forecast): number =>
  Number.isNaN(arrivalDelay) ? departureDelay : arrivalDelay;

/** Coordinates are kept in millionths of a degree, about 11 cm, which is finer than a feed's floats. */
export const COORDINATE_SCALE = 1e6;

/** No pause up to this many seconds is an outage. A longer one ends every update's span, as it may be. */
export const LONGEST_PAUSE_IN_SPAN = 180;
