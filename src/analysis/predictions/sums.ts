/** What is kept of a trip's predictions: a row of sums for each of its calls. Workspace files hold this form. */
import { hashText } from '../../base/hash';
import { MINUTE } from '../../base/time';
import { BUCKETS, bucketOf, HORIZON, verdictOf, VERDICTS } from './benchmark';

export interface TripSums {
  /** Of everything that the sums were worked out from. They are out of date once the trip's differs. */
  signature: number;
  /** A row for each call that had a prediction, in order. */
  rows: Uint16Array;
}

/** By `unique_trip_id`. */
export type PredictionSums = Map<string, TripSums>;

export const MINUTES = HORIZON / MINUTE;

/** A row begins with the call's place in its trip, and a hash of its stop ID to know it by once that has changed. */
export const PLACE = 0;
export const STOP = 1;
/** Then a count for each bucket and verdict, and how many of all those were a delay carried on from elsewhere. */
export const COUNTS = 2;
export const CARRIED = COUNTS + BUCKETS.length * VERDICTS.length;
/** Then, for each whole minute before the call, the error of the prediction that stood then. 0 is none. */
export const ERRORS = CARRIED + 1;
export const ROW_LENGTH = ERRORS + MINUTES;
/** Added to an error to store it. That leaves room for nine hours either way. */
export const NO_ERROR = 0x8000;

export const stopHash = (stopId: string): number => hashText(stopId) & 0xffff;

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

/** From a row for every call to the rows that are kept. */
export function packRows(rows: Uint16Array, stopIdAt: (call: number) => string): Uint16Array {
  let length = 0;
  for (let row = 0, call = 0; row < rows.length; row += ROW_LENGTH, call++) {
    if (!rows.subarray(row + COUNTS, row + CARRIED).some(Boolean)) continue;
    rows.copyWithin(length, row, row + ROW_LENGTH);
    rows[length + PLACE] = call;
    rows[length + STOP] = stopHash(stopIdAt(call));
    length += ROW_LENGTH;
  }
  return rows.slice(0, length);
}

/** Where workspaces overlap, both know a trip, and the one that saw more of it is taken. */
export function joinSums(open: PredictionSums, added: PredictionSums): PredictionSums {
  const fuller = [...added].filter(([id, { rows }]) => rows.length >= (open.get(id)?.rows.length ?? 0));
  return new Map([...open, ...fuller]);
}
