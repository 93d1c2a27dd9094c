import { firstIndexFrom, firstIndexWhere } from '../base/collections';
import { MINUTE } from '../base/time';

/** A pause is an outage beyond this many usual intervals, within the limits below. */
export const INTERVALS_IN_AN_OUTAGE = 4;
export const SHORTEST_OUTAGE = 3 * MINUTE;
const LONGEST_PAUSE = 30 * MINUTE;

/** `first` and `last` are snapshots of the stream. */
export interface Span {
  first: number;
  last: number;
}

/** When a stream's snapshots were made, and when it was down. Snapshots are known by their index. */
export class Timeline {
  /** The median number of seconds between snapshots; `null` for a single snapshot. */
  readonly interval: number | null;
  /** The longest pause that is no outage. */
  readonly patience: number;
  /** The snapshots that an outage follows. */
  readonly outages: number[] = [];

  constructor(readonly times: readonly number[]) {
    const pauses = Float64Array.from(times.slice(1), (time, at) => time - times[at]);
    this.interval = pauses.toSorted()[(pauses.length - 1) >> 1] ?? null;
    const usual = INTERVALS_IN_AN_OUTAGE * (this.interval ?? 0);
    this.patience = Math.min(Math.max(usual, SHORTEST_OUTAGE), LONGEST_PAUSE);
    pauses.forEach((pause, at) => pause > this.patience && this.outages.push(at));
  }

  /** The first snapshot at or after a time; `times.length` where there is none. */
  indexFrom(time: number): number {
    return firstIndexFrom(this.times, time);
  }

  /** Whether the data begins with this snapshot, or begins again after an outage. */
  opensAt(index: number): boolean {
    return index === 0 || this.times[index] - this.times[index - 1] > this.patience;
  }

  /** Whether it was up at both times and all between. The moment at which an outage ends is still part of it. */
  wasUp(from: number, to: number): boolean {
    return from >= this.times[0] && to <= this.times.at(-1)! && this.downtime(from - 1, to) === 0;
  }

  /** The seconds between two times that fall in outages. */
  downtime(from: number, to: number): number {
    const { outages, times } = this;
    if (outages.length === 0) return 0;
    let down = 0;
    let at = firstIndexWhere(outages.length, (outage) => times[outages[outage] + 1] > from);
    for (; at < outages.length && times[outages[at]] < to; at++) {
      down += Math.min(to, times[outages[at] + 1]) - Math.max(from, times[outages[at]]);
    }
    return down;
  }
}
