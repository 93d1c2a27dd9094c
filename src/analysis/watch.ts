import type { Timeline } from '../realtime/timeline';

/** When a stream was up, for asking about millions of spans that come nearly in order. */
export class Watch {
  /** The starts and ends of the times in which it was not: before it began, and its outages. */
  private readonly downs = [-Infinity];
  private readonly ups: number[];
  private readonly end: number;
  private at = 0;
  /** The time up that was last asked about, which mostly holds the next span too. */
  private from = Infinity;
  private to = -Infinity;

  constructor({ times, outages }: Timeline) {
    this.end = times[times.length - 1];
    this.ups = [times[0], ...outages.map((outage) => times[outage + 1]), Infinity];
    for (const outage of outages) this.downs.push(times[outage]);
    this.downs.push(Infinity);
  }

  wasUpAt(time: number): boolean {
    return time <= this.end && (time === this.ups[0] || this.covers(time - 1, time));
  }

  /** Whether it had begun by the first time, and had no outage until the second. */
  covers(from: number, to: number): boolean {
    return (from >= this.from && to <= this.to) || this.moveTo(from) >= to;
  }

  /** Gives when it next went down. */
  private moveTo(from: number): number {
    const { ups, downs } = this;
    let { at } = this;
    while (at > 0 && ups[at - 1] > from) at--;
    while (ups[at] <= from) at++;
    this.at = at;
    this.from = at > 0 ? ups[at - 1] : -Infinity;
    return (this.to = downs[at]);
  }
}
