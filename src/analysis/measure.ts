/** What every measure is made of. */

export const MEASURES = [
  'headway',
  'bunching',
  'wait',
  'run',
  'dwell',
  'trip_time',
  'travel',
  'punctuality',
  'trips_run',
] as const;
export type MeasureName = (typeof MEASURES)[number];

export const GROUPINGS = ['route', 'direction', 'stop', 'segment', 'hour'] as const;
export type Grouping = (typeof GROUPINGS)[number];

export interface Line {
  routeId: string;
  /** -1 where unknown. */
  directionId: number;
}

/** Where and when each of a measure's samples was taken. */
export interface Samples {
  count: number;
  lines: readonly Line[];
  stopIds: readonly string[];
  /** These give places in `lines` and `stopIds`. `nextStop` is -1 at a trip's end. */
  line(sample: number): number;
  stop(sample: number): number;
  nextStop(sample: number): number;
  time(sample: number): number;
}

/** By column name; `NaN` where there is nothing to go on. Every measure has `sample_size`. */
export type Figures = Record<string, number>;

export interface Measured {
  samples: Samples;
  /** The figures of some of the samples. */
  summarize(members: Int32Array): Figures;
  leftOut: LeftOut;
}

export class LeftOut {
  /** By what they were. */
  readonly counts = new Map<string, number>();

  add(reason: string, count = 1): void {
    if (count > 0) this.counts.set(reason, (this.counts.get(reason) ?? 0) + count);
  }

  /** Counts what a step dropped, and hands on what it kept. */
  sift(reason: string, before: Int32Array, after: Int32Array): Int32Array {
    this.add(reason, before.length - after.length);
    return after;
  }
}

/** To a tenth. */
export const percent = (part: number, whole: number): number => Math.round((1000 * part) / whole) / 10;

export function indices(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let at = 0; at < count; at++) all[at] = at;
  return all;
}

/** Numbers things in the order that they are first met. */
export class Numbering<Item, Key = string> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<Key, number>();

  of(key: Key, item: Item): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.items.push(item) - 1));
    return number;
  }
}

export const lineKey = ({ routeId, directionId }: Line): string => `${directionId} ${routeId}`;
