/** What is kept of a trip's predictions: a row of sums for each of its calls. Workspace files hold this form. */
import { groupBy, sum } from '../../base/collections';
import { hashText } from '../../base/hash';
import { MINUTE } from '../../base/time';
import { BUCKETS, bucketOf, HORIZON, verdictOf, VERDICTS } from './benchmark';

export interface TripSums {
  /** Of everything that the sums were worked out from. They are out of date once the trip's differs. */
  signature: number;
  /** The trip's first ID and when it was first seen, to know it by as part of a longer one once workspaces are merged. */
  tripId: string;
  firstSeen: number;
  /** A row for each call that had a prediction, in order. */
  rows: Uint16Array;
}

/** By `unique_trip_id`. */
export type PredictionSums = Map<string, TripSums>;

export const MINUTES = HORIZON / MINUTE;

/** A row begins with the call's place in its trip. A hash of its stop and the low bits of its arrival outlast that. */
export const PLACE = 0;
const STOP = 1;
const ARRIVAL = 2;
/** Then a count for each bucket and verdict, and how many of all those were a delay carried on from elsewhere. */
export const COUNTS = 3;
export const CARRIED = COUNTS + BUCKETS.length * VERDICTS.length;
/** Then, for each whole minute before the call, the error of the prediction that stood then. 0 is none. */
export const ERRORS = CARRIED + 1;
export const ROW_LENGTH = ERRORS + MINUTES;
/** Added to an error to store it. That leaves room for nine hours either way. */
export const NO_ERROR = 0x8000;

/** New estimates of one arrival lie within this of each other. */
const SAME_CALL = 10 * MINUTE;

export interface Call {
  stopId: string;
  arrival: number;
}

const stopHash = (stopId: string): number => hashText(stopId) & 0xffff;
const predictionsIn = (row: Uint16Array): number => sum(row.subarray(COUNTS, CARRIED));

/** `ahead` is the time that was left at this snapshot, and `nextAhead` that at the next. */
export function addPrediction(
  rows: Uint16Array,
  call: number,
  ahead: number,
  nextAhead: number,
  error: number,
  isCarried: boolean,
): void {
  const row = call * ROW_LENGTH;
  const bucket = bucketOf(ahead);
  rows[row + COUNTS + bucket * VERDICTS.length + verdictOf(bucket, error)]++;
  if (isCarried) rows[row + CARRIED]++;
  const minute = Math.floor(ahead / MINUTE);
  if (nextAhead >= minute * MINUTE) return;
  const stored = Math.max(1, Math.min(0xffff, NO_ERROR + error));
  rows[row + ERRORS + minute] = Math.max(rows[row + ERRORS + minute], stored);
}

/** Adds the rows that other snapshots gave for the same calls. The order of the parts does not matter. */
export function addRows(into: Uint16Array, rows: Uint16Array): void {
  for (let at = 0; at < rows.length; at++)
    into[at] = at % ROW_LENGTH < ERRORS ? into[at] + rows[at] : Math.max(into[at], rows[at]);
}

/** From a row for every call, which it overwrites, to the rows that are kept. */
export function packRows(rows: Uint16Array, calls: readonly Call[]): Uint16Array {
  let length = 0;
  for (let row = 0, place = 0; row < rows.length; row += ROW_LENGTH, place++) {
    if (predictionsIn(rows.subarray(row)) === 0) continue;
    rows.copyWithin(length, row, row + ROW_LENGTH);
    rows.set([place, stopHash(calls[place].stopId), calls[place].arrival], length);
    length += ROW_LENGTH;
  }
  return rows.slice(0, length);
}

/** Fits sums that are out of date to a trip's calls as they now are. A call that several know takes the fullest. */
export function refitRows(pieces: readonly TripSums[], calls: readonly Call[]): Uint16Array {
  const fitted = new Uint16Array(calls.length * ROW_LENGTH);
  const byStop = groupBy(calls.keys(), (place) => stopHash(calls[place].stopId));
  for (const { rows } of pieces) {
    for (let start = 0; start < rows.length; start += ROW_LENGTH) {
      const row = rows.subarray(start, start + ROW_LENGTH);
      // The shifts keep the difference's low 16 bits, with a sign.
      const gap = (place: number): number => Math.abs(((calls[place].arrival - row[ARRIVAL]) << 16) >> 16);
      const [place] = (byStop.get(row[STOP]) ?? []).toSorted((a, b) => gap(a) - gap(b));
      if (place === undefined || gap(place) > SAME_CALL) continue;
      const own = fitted.subarray(place * ROW_LENGTH);
      if (predictionsIn(row) > predictionsIn(own)) own.set(row);
    }
  }
  return packRows(fitted, calls);
}

/** Where workspaces overlap, both know a trip, and the one that saw more of it is taken. */
export function joinSums(open: PredictionSums, added: PredictionSums): PredictionSums {
  const fuller = [...added].filter(([id, { rows }]) => rows.length >= (open.get(id)?.rows.length ?? 0));
  return new Map([...open, ...fuller]);
}
