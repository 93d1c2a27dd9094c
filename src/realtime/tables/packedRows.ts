/** Rows as small integers, sorted into buckets of a few minutes. That is all the order that reading gives them. */
import { resized, sumOf } from '../../base/collections';
import { MINUTE } from '../../base/time';

/** A bucket of the largest feeds, unpacked, takes some tens of megabytes. */
export const BUCKET_SECONDS = 5 * MINUTE;

/** Where each value lies in a row. SECOND counts from the bucket's start, and other times from the row's own. */
export const [SECOND, SUBJECT, TIMESTAMP, STOP, SEQUENCE] = [0, 1, 2, 3, 4];
/** The rest of a position. HELD_FOR is how long the table says that it stood in the feed. */
export const [STATUS, LATITUDE, LONGITUDE, BEARING, SPEED, HELD_FOR] = [5, 6, 7, 8, 9, 10];
/** The rest of a stop's update. */
export const [RELATIONSHIP, ARRIVAL, DEPARTURE, ARRIVAL_DELAY, DEPARTURE_DELAY, DELAY, ENTITY] = [
  5, 6, 7, 8, 9, 10, 11,
];
export const ROW_WIDTH = 12;

/** Coordinates and speeds are as fine as trails keep them. */
export const [PER_DEGREE, PER_METRE] = [1e6, 10];

/** ENTITY is a hash of the entity's ID, of this many: a byte or two. */
export const ENTITY_HASHES = 1 << 13;

/** An absent value. It is the least integer that V8 keeps unboxed. */
export const NONE = -(2 ** 30);

/** One bucket's rows from one part of a table. */
export interface PackedRows {
  bucket: number;
  count: number;
  /** For each row a mask of the values that differ from the row before, then those differences as varints. */
  bytes: Uint8Array<ArrayBuffer>;
}

/** About what one takes beyond its bytes. A shuffled year makes very many small ones. */
export const PACKED_OVERHEAD = 400;

const LONGEST_ROW = 2 + 5 * ROW_WIDTH;

class Packer {
  count = 0;
  length = 0;
  bytes = new Uint8Array(4 * LONGEST_ROW);
  private readonly previous = new Int32Array(ROW_WIDTH);

  add(rows: Int32Array, from: number): void {
    if (this.length + LONGEST_ROW > this.bytes.length)
      this.bytes = resized(this.bytes, 2 * this.length + LONGEST_ROW);
    const { bytes, previous, length: start } = this;
    let at = start + 2;
    let mask = 0;
    for (let slot = 0; slot < ROW_WIDTH; slot++) {
      const value = rows[from + slot];
      const step = (value - previous[slot]) | 0;
      if (step === 0) continue;
      previous[slot] = value;
      mask |= 1 << slot;
      let zigzag = (step << 1) ^ (step >> 31);
      for (; zigzag & ~0x7f; zigzag >>>= 7) bytes[at++] = zigzag | 0x80;
      bytes[at++] = zigzag;
    }
    bytes[start] = mask;
    bytes[start + 1] = mask >> 8;
    this.length = at;
    this.count++;
  }
}

/** Writes the rows into `values`, from the row `first` on. */
export function unpack({ count, bytes }: PackedRows, values: Int32Array, first: number): void {
  for (let row = 0, at = 0, to = first * ROW_WIDTH; row < count; row++) {
    const mask = bytes[at++] | (bytes[at++] << 8);
    for (let slot = 0; slot < ROW_WIDTH; slot++, to++) {
      let zigzag = 0;
      if (mask & (1 << slot))
        for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7)
          zigzag |= ((byte = bytes[at++]) & 0x7f) << shift;
      values[to] = (row === 0 ? 0 : values[to - ROW_WIDTH]) + ((zigzag >>> 1) ^ -(zigzag & 1));
    }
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
  private readonly packers = new Map<number, Packer>();

  constructor(
    readonly window: Window,
    private readonly room: number,
  ) {}

  /** For the row that starts at `from`. */
  add(time: number, rows: Int32Array, from: number): void {
    const bucket = Math.floor(time / BUCKET_SECONDS);
    let packer = this.packers.get(bucket);
    if (!packer) {
      this.seen.from = Math.min(this.seen.from, bucket);
      this.seen.to = Math.max(this.seen.to, bucket + 1);
      if (bucket < this.window.from || bucket >= this.window.to) return;
      this.packers.set(bucket, (packer = new Packer()));
    }
    rows[from + SECOND] = time - bucket * BUCKET_SECONDS;
    packer.add(rows, from);
  }

  makeRoom(): void {
    const sizeOf = ({ length }: Packer): number => length + PACKED_OVERHEAD;
    if (sumOf(this.packers.values(), sizeOf) > this.room)
      this.window.to = Math.min(this.window.to, dropLatest(this.packers, sizeOf, this.room));
  }

  finish(): PackedRows[] {
    return Array.from(this.packers, ([bucket, { count, bytes, length }]) => ({
      bucket,
      count,
      bytes: bytes.slice(0, length),
    }));
  }
}
