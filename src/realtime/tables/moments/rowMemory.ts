/** Lends out room for a bucket's rows. Memory that has been touched before is several times quicker to fill. */
import { release } from '../../../base/collections';

/** Buckets are much alike, so with this much room one fits the next. */
const SLACK = 1.5;

export class RowMemory {
  private lent: { values: Int32Array; until: number }[] = [];
  private readonly free: Int32Array[] = [];

  /** For rows of moments before `until`. It still holds earlier rows. */
  lend(length: number, until: number): Int32Array {
    let values = this.free.pop();
    if (!values || values.length < length) {
      if (values) release(values);
      values = new Int32Array(Math.ceil(SLACK * length));
    }
    this.lent.push({ values, until });
    return values.subarray(0, length);
  }

  /** Call it once no report from before this time is in use. */
  reclaim(oldest: number): void {
    for (const { values, until } of this.lent) if (until <= oldest) this.free.push(values);
    this.lent = this.lent.filter(({ until }) => until > oldest);
  }
}
