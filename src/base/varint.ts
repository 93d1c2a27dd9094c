/** Base-128 integers as protobuf writes them, read and written as plain numbers. */
import { release, resized } from './collections';

export class VarintReader {
  constructor(
    public bytes: Uint8Array,
    public at = 0,
  ) {}

  /** Exact up to 2^53. Reading past the end gives nonsense, so callers check `at` afterwards. */
  unsigned(): number {
    const byte = this.bytes[this.at++];
    return byte < 0x80 ? byte : this.unsignedRest(byte);
  }

  /** Zigzag: 0, -1, 1, -2 and so on. */
  signed(): number {
    const value = this.unsigned();
    if (value < 2 ** 31) return (value >> 1) ^ -(value & 1);
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  private unsignedRest(first: number): number {
    const { bytes } = this;
    let at = this.at;
    let byte = bytes[at++];
    // Four bytes fit integer arithmetic; a Unix time takes five.
    let value = (first & 0x7f) | ((byte & 0x7f) << 7);
    if (byte >= 0x80) {
      value |= ((byte = bytes[at++]) & 0x7f) << 14;
      if (byte >= 0x80) value |= ((byte = bytes[at++]) & 0x7f) << 21;
    }
    for (let scale = 2 ** 28; byte >= 0x80 && scale <= 2 ** 63; scale *= 0x80) {
      value += ((byte = bytes[at++]) & 0x7f) * scale;
    }
    this.at = at;
    return value;
  }
}

const LONGEST_VARINT = 10;

/** A signed number as the unsigned one that stands for it. */
export const zigzag = (value: number): number => (value < 0 ? -2 * value - 1 : 2 * value);

/** Gives where it ends. */
function put(bytes: Uint8Array, at: number, value: number): number {
  for (; value >= 2 ** 31; value = Math.floor(value / 0x80)) bytes[at++] = (value & 0x7f) | 0x80;
  let rest = value | 0;
  for (; rest >= 0x80; rest >>= 7) bytes[at++] = rest | 0x80;
  bytes[at] = rest;
  return at + 1;
}

/** One buffer that many small writers share, since allocating one for each is slow. */
export class Arena {
  bytes = new Uint8Array(0);
  private used = 0;

  cleared(): this {
    this.used = 0;
    return this;
  }

  /** Gives the start of a fresh stretch. */
  claim(length: number): number {
    const old = this.bytes;
    if (this.used + length > old.length) {
      this.bytes = resized(old.subarray(0, this.used), 2 * (this.used + length));
      release(old);
    }
    return (this.used += length) - length;
  }
}

export class VarintWriter {
  private start = 0;
  private at = 0;
  private end = 0;

  constructor(private readonly arena: Arena) {}

  get bytes(): Uint8Array {
    return this.arena.bytes.subarray(this.start, this.at);
  }

  get length(): number {
    return this.at - this.start;
  }

  unsigned(value: number): void {
    if (this.at + LONGEST_VARINT > this.end) this.move(0);
    this.at = put(this.arena.bytes, this.at, value);
  }

  signed(value: number): void {
    this.unsigned(zigzag(value));
  }

  /** Unsigned. This is quicker than a call for each, which may have to box its number. */
  all(values: Float64Array): void {
    if (this.at + LONGEST_VARINT * values.length > this.end) this.move(LONGEST_VARINT * values.length);
    const { bytes } = this.arena;
    let { at } = this;
    for (let each = 0; each < values.length; each++) at = put(bytes, at, values[each]);
    this.at = at;
  }

  /** Makes room at once, where growing by steps would leave as much again behind. */
  reserve(length: number): void {
    this.move(length);
  }

  /** For a writer of the same arena. */
  append(other: VarintWriter): void {
    if (this.at + other.length > this.end) this.move(other.length);
    this.arena.bytes.copyWithin(this.at, other.start, other.at);
    this.at += other.length;
  }

  private move(needed: number): void {
    const { length } = this;
    const capacity = 2 * length + needed + 256;
    const start = this.arena.claim(capacity);
    this.arena.bytes.copyWithin(start, this.start, this.at);
    this.start = start;
    this.at = start + length;
    this.end = start + capacity;
  }
}
