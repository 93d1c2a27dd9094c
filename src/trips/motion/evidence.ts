/**
 * One run as the model sees it: points along its way, and statements about when it was at them. A point is a call,
 * or a fix between calls. It has two moments, its arrival and its departure, which are one where the vehicle passes.
 */

export const arrivalAt = (point: number): number => 2 * point;
export const departureFrom = (point: number): number => 2 * point + 1;

/** Where a statement comes from. Each is checked against those before it. */
export const FIX = 0;
export const STATUS = 1;
export const REPORTED_ARRIVAL = 2;
export const REPORTED_DEPARTURE = 3;
export const LIST = 4;
export const PREDICTED_ARRIVAL = 5;
export const PREDICTED_DEPARTURE = 6;
export const SOURCE_COUNT = 7;

/** What it says of its moment: that it was about a time, no later, no earlier, or no later and likely just then. */
export const ABOUT = 0;
export const BY = 1;
export const FROM = 2;
export const LIKELY_AT = 3;
/** A fix beside a stop, where the vehicle may be braking, standing, moving off or passing. It is filed under the arrival. */
export const BESIDE = 4;

export const NONE = -1;

/** A call has at most two fixes on the way to it, and this many statements with theirs. */
const POINTS_PER_CALL = 3;
const STATEMENTS_PER_CALL = 20;

/** From this chance on, a vehicle is taken to stop. */
const SURE = 0.95;

const numbers = (length: number): Float64Array => new Float64Array(length);

/** How long something takes: seldom much less than usual, now and then much more, and never less than the least. */
export class Durations {
  readonly least: Float64Array;
  readonly usual: Float64Array;
  /** `Infinity` where nothing is known but the least. */
  readonly spread: Float64Array;
  /** The chance of a hold-up on top, and its mean length. */
  readonly holdShare: Float64Array;
  readonly hold: Float64Array;

  constructor(length: number) {
    this.least = numbers(length);
    this.usual = numbers(length);
    this.spread = numbers(length);
    this.holdShare = numbers(length);
    this.hold = numbers(length);
  }
}

/** It is filled anew for each run. Times are Unix seconds, and distances metres. */
export class Evidence {
  points = 0;
  /** By point: its visit, or `NONE` for a fix; how far along it is, or `NaN`; and the speed reported there. */
  readonly visit: Int32Array;
  readonly along: Float64Array;
  readonly reportedSpeed: Float64Array;
  /** The time by which it was left, as a fact about snapshots; and whether the run was only assumed to get there. */
  readonly ceiling: Float64Array;
  readonly isAssumed: Uint8Array;
  /** How much likelier its statuses are if the vehicle stopped than if it passed. */
  readonly stopOdds: Float64Array;
  /** How far beyond it the vehicle was when it first said that it had left, or `NaN`. */
  readonly signalled: Float64Array;

  /** By point, what is expected before any statement is weighed. The run is from the point before, at cruising speed. */
  readonly run: Durations;
  readonly dwell: Durations;
  readonly stopShare: Float64Array;
  /** The cruising speed on the way to it, and the seconds that run loses by starting from a stand, and by ending in one. */
  readonly speed: Float64Array;
  readonly startLoss: Int32Array;
  readonly endLoss: Int32Array;

  statements = 0;
  /** By moment, its first statement; by statement, the next of the same moment. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  readonly source: Uint8Array;
  readonly kind: Uint8Array;
  readonly time: Float64Array;
  /** In seconds. */
  readonly spread: Float64Array;
  /** For `BESIDE`, metres past the stop and the reported speed; for `LIKELY_AT`, the chance that it was just then. */
  readonly detail: Float64Array;
  readonly pace: Float64Array;

  constructor(readonly mostCalls: number) {
    const points = POINTS_PER_CALL * (mostCalls + 1);
    const statements = STATEMENTS_PER_CALL * (mostCalls + 1);
    this.visit = new Int32Array(points);
    this.along = numbers(points);
    this.reportedSpeed = numbers(points);
    this.ceiling = numbers(points);
    this.isAssumed = new Uint8Array(points);
    this.stopOdds = numbers(points);
    this.signalled = numbers(points);
    this.run = new Durations(points);
    this.dwell = new Durations(points);
    this.stopShare = numbers(points);
    this.speed = numbers(points);
    this.startLoss = new Int32Array(points);
    this.endLoss = new Int32Array(points);
    this.first = new Int32Array(2 * points);
    this.next = new Int32Array(statements);
    this.source = new Uint8Array(statements);
    this.kind = new Uint8Array(statements);
    this.time = numbers(statements);
    this.spread = numbers(statements);
    this.detail = numbers(statements);
    this.pace = numbers(statements);
  }

  clear(): void {
    this.points = this.statements = 0;
  }

  addPoint(visit: number, along: number): number {
    const point = this.points++;
    this.visit[point] = visit;
    this.along[point] = along;
    this.reportedSpeed[point] = this.signalled[point] = NaN;
    this.ceiling[point] = Infinity;
    this.isAssumed[point] = 0;
    this.stopOdds[point] = 1;
    this.first[arrivalAt(point)] = this.first[departureFrom(point)] = NONE;
    return point;
  }

  /** An unknown time says nothing. */
  state(
    moment: number,
    source: number,
    kind: number,
    time: number,
    spread: number,
    detail = NaN,
    pace = NaN,
  ): void {
    if (Number.isNaN(time)) return;
    const at = this.statements++;
    this.next[at] = this.first[moment];
    this.first[moment] = at;
    this.source[at] = source;
    this.kind[at] = kind;
    this.time[at] = time;
    this.spread[at] = spread;
    this.detail[at] = detail;
    this.pace[at] = pace;
  }

  /** The least time from the moment before, with braking and speeding up where the vehicle is sure to stop. */
  leastBefore(moment: number): number {
    const point = moment >> 1;
    if (moment % 2 === 1 || point === 0 || point >= this.points) return 0;
    const starts = this.stopShare[point - 1] > SURE ? this.startLoss[point] : 0;
    return starts + this.run.least[point] + (this.stopShare[point] > SURE ? this.endLoss[point] : 0);
  }

  has(moment: number, kind: number): boolean {
    for (let at = this.first[moment]; at !== NONE; at = this.next[at])
      if (this.kind[at] === kind) return true;
    return false;
  }
}

/** How far one stream's evidence can be relied on. */
export interface Trust {
  /** By source, in seconds: how late its times run as a rule, and how far off they are besides. The bias of statuses
   * is how long before a vehicle stands, and after it has left, they say that it is at the stop. */
  biases: number[];
  spreads: number[];
  /** The seconds that a prediction is off for each second that it looks ahead. */
  drift: number;
  /** Metres past a stop's coordinates at which vehicles stand, and how much that varies. */
  berthOffset: number;
  berthSpread: number;
}
