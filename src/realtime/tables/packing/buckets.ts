/** Sorts rows into buckets of a few minutes, and packs them. That is all the order that reading gives them. */
import { sumOf } from '../../../base/collections';
import { BUCKET_SECONDS, type PackedRows, ROW_WIDTH, SECOND } from './packedRows';
import { packerOf } from './rowCodec';

/** About what packed rows take beyond their bytes. A shuffled year makes very many small ones. */
export const PACKED_OVERHEAD = 400;

/** Pages start small, as a bucket may get few rows, and are never copied, as fresh memory is slow to fill. */
const PAGE_BYTES = { growth: 4, most: 1 << 15 };

class Bucket {
  /** Its rows in the present batch. */
  first = 0;
  last = 0;
  waiting = 0;
  size = 0;
  private readonly pages: PackedRows[] = [];
  private filled = 0;

  constructor(private readonly bucket: number) {}

  append(run: Uint8Array): void {
    const room = this.pages.at(-1)?.bytes.length ?? 0;
    if (this.filled + run.length > room) {
      const length = Math.max(run.length, Math.min(PAGE_BYTES.growth * room, PAGE_BYTES.most));
      this.pages.push({ bucket: this.bucket, count: 0, bytes: new Uint8Array(length) });
      this.size += length + PACKED_OVERHEAD;
      this.filled = 0;
    }
    const page = this.pages[this.pages.length - 1];
    page.bytes.set(run, this.filled);
    page.count += this.waiting;
    this.filled += run.length;
    this.waiting = 0;
  }

  finish(): PackedRows[] {
    const page = this.pages[this.pages.length - 1];
    if (this.filled < page.bytes.length) page.bytes = page.bytes.slice(0, this.filled);
    return this.pages;
  }
}

/** The buckets from `from` up to, but not including, `to`. */
export interface Window {
  from: number;
  to: number;
}

/** Drops the latest buckets until the rest fit, though never the first. Gives the earliest that it dropped. */
export function dropLatest<Held>(
  buckets: Map<number, Held>,
  sizeOf: (held: Held) => number,
  room: number,
): number {
  const order = [...buckets.keys()].sort((a, b) => a - b);
  let total = 0;
  const kept = order.findIndex((bucket, at) => (total += sizeOf(buckets.get(bucket)!)) > room && at > 0);
  if (kept < 0) return Infinity;
  for (const bucket of order.slice(kept)) buckets.delete(bucket);
  return order[kept];
}

/** Keeps the rows of a window, which it shortens where they outgrow `room` bytes. */
export class Buckets {
  /** The buckets of all rows, kept or not. */
  readonly seen: Window = { from: Infinity, to: -Infinity };
  private readonly buckets = new Map<number, Bucket>();
  /** By row of the batch: the next of its bucket. */
  private readonly links: Int32Array;
  private readonly touched: Bucket[] = [];
  private rowCount = 0;
  /** The bucket of the row before, which most rows share, and when it starts. */
  private bucket: Bucket | undefined;
  private start = NaN;

  /** Each batch is written into `rows`. */
  constructor(
    private readonly rows: Int32Array,
    readonly window: Window,
    private readonly room: number,
  ) {
    this.links = new Int32Array(rows.length / ROW_WIDTH);
  }

  add(time: number, row: number): void {
    if (!(time >= this.start && time < this.start + BUCKET_SECONDS)) this.turnTo(time);
    const { bucket } = this;
    if (!bucket) return;
    this.rows[row * ROW_WIDTH + SECOND] = time - this.start;
    if (bucket.waiting++ > 0) this.links[bucket.last] = row;
    else {
      bucket.first = row;
      this.touched.push(bucket);
    }
    bucket.last = row;
    if (row >= this.rowCount) this.rowCount = row + 1;
  }

  endBatch(): void {
    const { rows, links, rowCount, buckets, room } = this;
    const pack = packerOf(rows.subarray(0, rowCount * ROW_WIDTH), links.subarray(0, rowCount));
    for (const bucket of this.touched.splice(0)) bucket.append(pack(bucket.first, bucket.waiting));
    this.rowCount = 0;
    this.start = NaN;
    const sizeOf = ({ size }: Bucket): number => size;
    if (sumOf(buckets.values(), sizeOf) > room)
      this.window.to = Math.min(this.window.to, dropLatest(buckets, sizeOf, room));
  }

  finish(): PackedRows[] {
    if (this.touched.length > 0) this.endBatch();
    return [...this.buckets.values()].flatMap((bucket) => bucket.finish());
  }

  private turnTo(time: number): void {
    const number = Math.floor(time / BUCKET_SECONDS);
    this.start = number * BUCKET_SECONDS;
    this.bucket = this.buckets.get(number);
    if (this.bucket) return;
    this.seen.from = Math.min(this.seen.from, number);
    this.seen.to = Math.max(this.seen.to, number + 1);
    if (number >= this.window.from && number < this.window.to)
      this.buckets.set(number, (this.bucket = new Bucket(number)));
  }
}
