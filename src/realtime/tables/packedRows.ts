/** Rows as small integers, sorted into buckets of a few minutes. That is all the order that reading gives them. */
import { viewOf } from '../../archive/source';
import { sumOf } from '../../base/collections';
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
const ALL_SLOTS = (1 << ROW_WIDTH) - 1;

/** Coordinates and speeds are as fine as trails keep them. */
export const [PER_DEGREE, PER_METRE] = [1e6, 10];

/** ENTITY is a hash of the entity's ID, of this many: a byte or two. */
export const ENTITY_HASHES = 1 << 13;

/** An absent value. It is the least integer that V8 keeps unboxed. */
export const NONE = -(2 ** 30);

/** Some of one bucket's rows, from one part of a table. */
export interface PackedRows {
  bucket: number;
  count: number;
  /** For each row, two bits a value that say how long its difference from the row before is, then those differences. */
  bytes: Uint8Array<ArrayBuffer>;
}

/** About what one takes beyond its bytes. A shuffled year makes very many small ones. */
export const PACKED_OVERHEAD = 400;

const LENGTHS_BYTES = 3;
/** Whole words are read and written, so this many bytes follow the last row. */
const PADDING = 4;
const LONGEST_ROW = LENGTHS_BYTES + 4 * ROW_WIDTH + PADDING;
/** By the leading zeros of a difference: the code for its 0, 1, 2 or 4 bytes. Unlike varints, these need no branch. */
const LENGTH_CODES = Uint8Array.from({ length: 33 }, (_, zeros) => Math.min(3, Math.ceil((32 - zeros) / 8)));
const MASKS = Int32Array.of(0, 0xff, 0xffff, -1);

/** Pages start small, as a bucket may get few rows, and are never copied, as fresh memory is slow to fill. */
const PAGE_BYTES = { first: 4 * LONGEST_ROW, growth: 4, most: 1 << 17 };

class Packer {
  private readonly full: PackedRows[] = [];
  private fullBytes = 0;
  /** Of the open page. */
  private count = 0;
  private length = 0;
  private bytes = new Uint8Array(PAGE_BYTES.first);
  private view = viewOf(this.bytes);
  private readonly previous = new Int32Array(ROW_WIDTH);

  constructor(private readonly bucket: number) {}

  get size(): number {
    return this.fullBytes + this.length + PACKED_OVERHEAD;
  }

  add(rows: Int32Array, from: number, slots: number): void {
    if (this.length + LONGEST_ROW > this.bytes.length) this.turnPage();
    const { bytes, view, previous, length: start } = this;
    let at = start + LENGTHS_BYTES;
    let lengths = 0;
    for (let left = this.count === 0 ? ALL_SLOTS : slots; left !== 0; left &= left - 1) {
      const slot = 31 - Math.clz32(left & -left);
      const value = rows[from + slot];
      const step = (value - previous[slot]) | 0;
      const zigzag = (step << 1) ^ (step >> 31);
      const code = LENGTH_CODES[Math.clz32(zigzag)];
      previous[slot] = value;
      view.setInt32(at, zigzag, true);
      at += (1 << code) >> 1;
      lengths |= code << (2 * slot);
    }
    view.setUint16(start, lengths, true);
    bytes[start + 2] = lengths >> 16;
    this.length = at;
    this.count++;
  }

  finish(): PackedRows[] {
    const { bucket, count, bytes, length } = this;
    return [...this.full, { bucket, count, bytes: bytes.slice(0, length + PADDING) }];
  }

  private turnPage(): void {
    const { bucket, count, bytes } = this;
    this.full.push({ bucket, count, bytes });
    this.fullBytes += bytes.length + PACKED_OVERHEAD;
    this.bytes = new Uint8Array(Math.min(PAGE_BYTES.growth * bytes.length, PAGE_BYTES.most));
    this.view = viewOf(this.bytes);
    this.count = this.length = 0;
    this.previous.fill(0);
  }
}

/** Writes the rows into `values`, from the row `first` on. */
export function unpack({ count, bytes }: PackedRows, values: Int32Array, first: number): void {
  const view = viewOf(bytes);
  const row = new Int32Array(ROW_WIDTH);
  for (let left = count, at = 0, to = first * ROW_WIDTH; left > 0; left--) {
    let lengths = view.getInt32(at, true);
    at += LENGTHS_BYTES;
    for (let slot = 0; slot < ROW_WIDTH; slot++, lengths >>= 2) {
      const zigzag = view.getInt32(at, true) & MASKS[lengths & 3];
      at += (1 << (lengths & 3)) >> 1;
      values[to++] = row[slot] = (row[slot] + ((zigzag >>> 1) ^ -(zigzag & 1))) | 0;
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
  /** Those of the row before, which most rows share. */
  private bucket = NaN;
  private packer: Packer | undefined;

  constructor(
    readonly window: Window,
    private readonly room: number,
  ) {}

  /** For the row that starts at `from`. `slots` may leave out the bits of values that have been the same in every row. */
  add(time: number, rows: Int32Array, from: number, slots = ALL_SLOTS): void {
    const bucket = Math.floor(time / BUCKET_SECONDS);
    if (bucket !== this.bucket) {
      this.bucket = bucket;
      this.packer = this.packers.get(bucket) ?? this.open(bucket);
    }
    rows[from + SECOND] = time - bucket * BUCKET_SECONDS;
    this.packer?.add(rows, from, slots);
  }

  private open(bucket: number): Packer | undefined {
    this.seen.from = Math.min(this.seen.from, bucket);
    this.seen.to = Math.max(this.seen.to, bucket + 1);
    if (bucket >= this.window.from && bucket < this.window.to) this.packers.set(bucket, new Packer(bucket));
    return this.packers.get(bucket);
  }

  makeRoom(): void {
    this.bucket = NaN;
    const sizeOf = ({ size }: Packer): number => size;
    if (sumOf(this.packers.values(), sizeOf) > this.room)
      this.window.to = Math.min(this.window.to, dropLatest(this.packers, sizeOf, this.room));
  }

  finish(): PackedRows[] {
    return [...this.packers.values()].flatMap((packer) => packer.finish());
  }
}
