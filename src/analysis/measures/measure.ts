/** What every measure is made of. */
import type { Line } from '../lines';
import type { Parts } from '../parts';

/** The calls of some trips, a trip's in a row and the trips in order of their start: observed, or scheduled. */
export interface Calls {
  trip: Int32Array;
  /** Places in `stopIds`. */
  stop: Int32Array;
  /** A call's time is its departure, or its arrival where that is 0. */
  departure: Uint32Array;
  arrival: Uint32Array;
  stopIds: readonly string[];
  lines: readonly Line[];
  /** For each trip, its place in `lines`, and its service day counted from 1970-01-01. */
  lineOfTrip: Int32Array;
  dayOfTrip: Int32Array;
}

/** By column name; `NaN` where there is nothing to go on. Every measure has `sample_size`. */
export type Figures = Record<string, number>;

/** What a figure is made of, with a value for each sample, so that its uncertainty can be worked out. */
export type Estimator =
  | { kind: 'share'; codes: Uint8Array; code: number }
  | { kind: 'median'; values: Float32Array }
  | { kind: 'wait'; headways: Float32Array; less?: Float32Array };

export interface Measured {
  calls: Calls;
  /** For each sample, the call at which it was taken. Ascending. */
  rows: Int32Array;
  /** The figures of each part of the samples. */
  summarize(parts: Parts): Figures[];
  /** For each of the measure's `figures` in the catalogue. */
  estimators: Record<string, () => Estimator>;
  leftOut: LeftOut;
}

/** Samples in a row that are of one service day. */
export interface DayStretch {
  day: number;
  from: number;
  to: number;
}

export function dayStretchesOf({
  calls: { trip, dayOfTrip },
  rows,
}: Pick<Measured, 'calls' | 'rows'>): DayStretch[] {
  const stretches: DayStretch[] = [];
  for (let from = 0, to = 0; from < rows.length; from = to) {
    const day = dayOfTrip[trip[rows[from]]];
    while (to < rows.length && dayOfTrip[trip[rows[to]]] === day) to++;
    stretches.push({ day, from, to });
  }
  return stretches;
}

/** How many of each kind, by what they were. */
export type LeftOut = Map<string, number>;

/** What a judge gives for a row that counts. */
export const KEEP = -1;

/** The rows that count. For each of the others, `judge` gives the place of its reason. */
export function sift(
  rows: Int32Array,
  reasons: readonly string[],
  judge: (row: number) => number,
): { rows: Int32Array; leftOut: LeftOut } {
  const passing = new Int32Array(rows.length);
  const counts = new Int32Array(reasons.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const verdict = judge(rows[at]);
    if (verdict === KEEP) passing[count++] = rows[at];
    else counts[verdict]++;
  }
  const leftOut = new Map(reasons.flatMap((reason, at) => (counts[at] > 0 ? [[reason, counts[at]]] : [])));
  return { rows: passing.subarray(0, count), leftOut };
}

/** To a tenth. */
export const percent = (part: number, whole: number): number => Math.round((1000 * part) / whole) / 10;
