/** One decoded FeedMessage. Stop times are columns that are reused from snapshot to snapshot. */
import { decodeUtf8 } from '../base/text';
import { resized } from '../base/collections';

export const STOP_RELATIONSHIP = { SCHEDULED: 0, SKIPPED: 1, NO_DATA: 2, UNSCHEDULED: 3 } as const;
export const VEHICLE_STATUS = { INCOMING_AT: 0, STOPPED_AT: 1, IN_TRANSIT_TO: 2 } as const;

/** Bits of `StopTimes.flags`. The lowest three hold the schedule relationship. */
export const RELATIONSHIP_BITS = 7;
export const HAS_ARRIVAL = 1 << 3;
export const HAS_DEPARTURE = 1 << 4;
export const HAS_ARRIVAL_TIME = 1 << 5;
export const HAS_DEPARTURE_TIME = 1 << 6;
export const HAS_ARRIVAL_DELAY = 1 << 7;
export const HAS_DEPARTURE_DELAY = 1 << 8;
export const HAS_ASSIGNED_STOP = 1 << 9;
/** The bits above say what a stop time is; those below matter only to checks. */
export const SHAPE_BITS = (1 << 10) - 1;
export const HAS_RELATIONSHIP = 1 << 10;
export const HAS_OCCUPANCY = 1 << 11;
export const HAS_SCHEDULED_TIME = 1 << 12;
export const HAS_UNCERTAINTY = 1 << 13;
/** A time was given that is not in Unix seconds. */
export const HAS_ODD_TIME = 1 << 14;

export const HAS_TIME = HAS_ARRIVAL_TIME | HAS_DEPARTURE_TIME;
export const HAS_DELAY = HAS_ARRIVAL_DELAY | HAS_DEPARTURE_DELAY;

/**
 * Times, delays and the assigned stop mean something only where their flag is set. The columns start empty, so that they
 * grow before the compiler takes them for constants.
 */
export class StopTimes {
  length = 0;
  flags = new Int32Array(0);
  /** An ID among the decoder's `strings`, or -1. */
  stop = new Int32Array(0);
  assignedStop = new Int32Array(0);
  /** -1 where absent. */
  sequence = new Int32Array(0);
  arrivalTime = new Float64Array(0);
  departureTime = new Float64Array(0);
  arrivalDelay = new Int32Array(0);
  departureDelay = new Int32Array(0);
  /** Where the MTA's extension begins in the snapshot's bytes, or 0. Few are ever read. */
  extension = new Int32Array(0);

  resize(length: number): void {
    if (length > this.flags.length) this.grow(Math.ceil(1.5 * length));
    this.length = length;
  }

  private grow(capacity: number): void {
    this.flags = resized(this.flags, capacity);
    this.stop = resized(this.stop, capacity);
    this.assignedStop = resized(this.assignedStop, capacity);
    this.sequence = resized(this.sequence, capacity);
    this.arrivalTime = resized(this.arrivalTime, capacity);
    this.departureTime = resized(this.departureTime, capacity);
    this.arrivalDelay = resized(this.arrivalDelay, capacity);
    this.departureDelay = resized(this.departureDelay, capacity);
    this.extension = resized(this.extension, capacity);
  }
}

/** Bits of `Entity.holds`. */
export const HOLDS_TRIP_UPDATE = 1;
export const HOLDS_POSITION = 2;
export const HOLDS_ALERT = 4;
/** A shape, a stop or trip modifications. */
export const HOLDS_OTHER = 8;

// These are classes because V8 guesses how long object literals live, and recompiles whenever it guesses again.

export class Entity {
  /** The place of its ID; both are 0 where it has none. */
  idStart = 0;
  idEnd = 0;
  /** Whether an earlier entity of the snapshot has the same ID. */
  repeatsId = false;
  /** `null` where `is_deleted` is absent. */
  deleted: boolean | null = null;
  holds = 0;

  /** The FeedEntity's place in the snapshot's bytes. */
  constructor(
    readonly start: number,
    readonly end: number,
  ) {}
}

export class TripUpdate {
  /** An index in the decoder's `subjects`. */
  subject = -1;
  /** As given, so perhaps not in seconds; 0 where absent. */
  timestamp = 0;
  /** `NaN` where absent. */
  delay = NaN;
  /** Its rows of `stopTimes`, the last excluded. */
  from = 0;
  to = 0;

  constructor(readonly entity: Entity) {}
}

/** Absent floats are `NaN`, and absent integers -1. */
export class VehiclePosition {
  subject = -1;
  /** As given, so perhaps not in seconds; 0 where absent. */
  timestamp = 0;
  status = -1;
  stop = -1;
  sequence = -1;
  hasPosition = false;
  latitude = NaN;
  longitude = NaN;
  bearing = NaN;
  speed = NaN;
  hasCarriages = false;

  constructor(readonly entity: Entity) {}
}

export interface Header {
  /** `null` where absent. */
  version: string | null;
  /** 1 is DIFFERENTIAL; -1 where absent. */
  incrementality: number;
  /** As given, so perhaps not in seconds; 0 where absent. */
  timestamp: number;
  nyct: boolean;
}

export interface Snapshot {
  bytes: Uint8Array;
  header: Header | null;
  /** In Unix seconds; 0 where the snapshot is undated. */
  time: number;
  entities: Entity[];
  updates: TripUpdate[];
  positions: VehiclePosition[];
  stopTimes: StopTimes;
}

/** The year 2106: result columns hold unsigned 32-bit seconds. */
const TIME_LIMIT = 2 ** 32;
/** In milliseconds, the year 2001. */
const EARLIEST_MILLISECONDS = 1e12;

/** Unix seconds for a time given in seconds or milliseconds, and 0 for anything else. */
export function toSeconds(time: number): number {
  if (time < TIME_LIMIT) return time;
  return time >= EARLIEST_MILLISECONDS && time < TIME_LIMIT * 1000 ? Math.floor(time / 1000) : 0;
}

export function entityIdOf(bytes: Uint8Array, entity: Entity): string {
  return decodeUtf8(bytes, entity.idStart, entity.idEnd);
}
