import { resized } from '../base/collections';

/**
 * Numbers pairs in the order that they are first met. The first of a pair is a small index, such as a stop's, that
 * meets few seconds, so a short chain from each is several times as quick as a `Map`.
 */
export class PairNumbers {
  count = 0;
  /** One more than the latest number of each first, and than the number before each number. */
  private latest = new Int32Array(1024);
  private readonly before: number[] = [];
  private readonly firsts: number[] = [];
  private readonly seconds: number[] = [];
  private last = -1;

  of(first: number, second: number): number {
    // Trips mostly meet their stops in the order in which those were numbered.
    const next = this.last + 1;
    const isNext = next < this.count && this.firsts[next] === first && this.seconds[next] === second;
    return (this.last = isNext ? next : this.find(first, second));
  }

  private find(first: number, second: number): number {
    if (first >= this.latest.length) this.latest = resized(this.latest, 2 * first);
    const { latest, before, seconds } = this;
    for (let link = latest[first]; link > 0; link = before[link - 1])
      if (seconds[link - 1] === second) return link - 1;
    before.push(latest[first]);
    this.firsts.push(first);
    seconds.push(second);
    latest[first] = ++this.count;
    return this.count - 1;
  }

  clear(): void {
    for (const first of this.firsts) this.latest[first] = 0;
    this.count = this.before.length = this.firsts.length = this.seconds.length = 0;
  }
}
