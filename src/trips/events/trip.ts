import type { Plan } from '../matching/plan';
import type { Trail } from '../../trails/reader';
import type { Span } from '../../trails/trail';
import type { StreamReader } from '../streams/reader';
import type { Match } from '../matching/match';
import type { Action, Basis, TripStatus } from './vocabulary';

/** What became of one trip at one stop. Unknown times are `NaN`. */
export interface StopEvent {
  stopId: string;
  /** -1 where unknown. */
  sequence: number;
  track: string;
  action: Action;
  minimumTime: number;
  maximumTime: number;
  latestInformationTime: number;
  arrival: number;
  departure: number;
  /** Seconds either way within which nine in ten true times fall; negative or `NaN` where unknown. */
  arrivalMargin: number;
  departureMargin: number;
  basis: Basis;
  scheduledArrival: number;
  scheduledDeparture: number;
}

export const isServed = (action: Action): boolean =>
  action === 'STOPPED_AT' || action === 'STOPPED_OR_SKIPPED';

export function scheduleEvent(event: StopEvent, call: number, plan: Plan): void {
  if (call < 0) return;
  event.scheduledArrival = plan.offset + plan.arrivals[call];
  event.scheduledDeparture = plan.offset + plan.departures[call];
  if (event.sequence < 0) event.sequence = plan.sequences[call];
}

/** For events that do not yet know their calls. */
export function scheduleEvents(events: readonly StopEvent[], plan: Plan): void {
  const stops = events.map(({ stopId, sequence }) => ({ stopId, sequence, call: -1 }));
  plan.assignCalls(stops);
  stops.forEach(({ call }, at) => scheduleEvent(events[at], call, plan));
}

/** A stretch of a trail that a trip was made from. */
export interface Source extends Span {
  reader: StreamReader;
  trail: Trail;
}

/** One vehicle's run along a route. */
export interface Trip {
  /** The name of its stream, or the path of its CSV logbook. */
  stream: string;
  /** What a CSV logbook called it. */
  imported?: { uniqueId: string; scheduledTripId: string; routeName: string };
  /** Absent for a trip of a CSV logbook. */
  sources?: Source[];
  /** Every ID that it bore, in order. */
  tripIds: string[];
  vehicleIds: string[];
  routeId: string;
  /** -1 where unknown. */
  directionId: number;
  /** `YYYYMMDD`: the service day that it was matched on, else the feed's date, else empty. */
  startDate: string;
  /** The scheduled trip that it is, or else why there is none. */
  match: Match | null;
  mismatch: string;
  /** The `start_time` that the feed gave, which tells the runs of a frequency-based trip apart; or empty. */
  startClock: string;
  firstSeen: number;
  lastSeen: number;
  /** When it left its first stop, or was to. Trips are ordered by this. */
  startTime: number;
  /** When it came to the last stop that it served, or `NaN`. */
  endTime: number;
  status: TripStatus;
  /** Why it is not complete. */
  reason: string;
  /** Whether the data covers it from start to end, and it served a stop. */
  clean: boolean;
}

/** Where a trip's trail had to be mended. */
export interface Break {
  /** Of the first snapshot after it. */
  time: number;
  /** How many snapshots lacked the trip, and for how many seconds it was unseen. */
  missed: number;
  absence: number;
  oldId: string;
  newId: string;
}
