/** Base-128 integers as protobuf writes them, read and written as plain numbers. */
import { resized } from './collections';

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

export class VarintWriter {
  length = 0;
  private buffer = new Uint8Array(64);

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  unsigned(value: number): void {
    if (this.length + LONGEST_VARINT > this.buffer.length) {
      this.buffer = resized(this.buffer, 4 * this.buffer.length);
    }
    while (value >= 0x80) {
      this.buffer[this.length++] = (value & 0x7f) | 0x80;
      value = Math.floor(value / 0x80);
    }
    this.buffer[this.length++] = value;
  }

  signed(value: number): void {
    this.unsigned(value < 0 ? -2 * value - 1 : 2 * value);
  }
}
