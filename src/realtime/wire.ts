/** The protobuf wire format, read in place, for the fast decoder. */
import { decodeUtf8 } from '../base/text';
import { VarintReader } from '../base/varint';

export const VARINT = 0;
export const FIXED_64 = 1;
export const BYTES = 2;
export const FIXED_32 = 5;

export const tagOf = (field: number, wireType: number): number => (field << 3) | wireType;

export class WireError extends Error {
  constructor(
    /** `truncated`: the file ends early. `trailing`: something else follows a whole message. */
    readonly fault: 'truncated' | 'trailing' | 'malformed',
    message: string,
  ) {
    super(message);
  }
}

export const notAField = (at: number): WireError =>
  new WireError('malformed', `byte ${at} is not the start of a protobuf field`);

/** For a field at `at` that ends at `end`, past the `limit` of its message. */
export function overrun(bytes: Uint8Array, at: number, end: number, limit: number): WireError {
  return limit === bytes.length
    ? new WireError('truncated', `it ends after ${limit} bytes, inside a field that needs ${end}`)
    : new WireError('malformed', `the field at byte ${at} runs past the end of its message`);
}

/** Gives `undefined` where the bytes are not what `read` expects. */
export function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof WireError) return undefined;
    throw error;
  }
}

export class WireReader extends VarintReader {
  private words: DataView | undefined;

  /** Made on demand, as most small messages never need it. */
  get view(): DataView {
    return (this.words ??= new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length));
  }

  /** Reads a length, and gives the position at which that field ends. */
  endOfField(limit: number): number {
    const byte = this.bytes[this.at];
    const end = this.at + 1 + byte;
    if (byte >= 0x80 || !(end <= limit)) return this.endOfLongField(limit);
    this.at++;
    return end;
  }

  /** Kept apart from `unsigned`, whose large values would make the compiler treat every tag as a float. */
  tag(): number {
    const byte = this.bytes[this.at];
    if (byte >= 0x80) return this.longTag();
    this.at++;
    return byte;
  }

  private longTag(): number {
    const second = this.bytes[this.at + 1];
    if (!(second < 0x80)) return this.unsigned() & 0x3fffffff;
    this.at += 2;
    return (this.bytes[this.at - 2] & 0x7f) | (second << 7);
  }

  private endOfLongField(limit: number): number {
    const end = this.unsigned() + this.at;
    if (!(end <= limit)) throw overrun(this.bytes, this.at, end, limit);
    return end | 0;
  }

  /** A negative value comes as ten bytes, of which the first five hold its 32 bits. */
  int32(): number {
    const start = this.at;
    const value = this.unsigned();
    if (this.at - start < 5) return value;
    let bits = 0;
    for (let index = 0; index < 5; index++) bits |= (this.bytes[start + index] & 0x7f) << (7 * index);
    return bits;
  }

  /** A field that is a message or other bytes. */
  field(): Uint8Array {
    const end = this.endOfField(this.bytes.length);
    return this.bytes.subarray(this.at, (this.at = end));
  }

  text(limit = this.bytes.length): string {
    const end = this.endOfField(limit);
    const text = decodeUtf8(this.bytes, this.at, end);
    this.at = end;
    return text;
  }

  skip(tag: number, limit: number): void {
    const wireType = tag < 8 ? -1 : tag & 7;
    if (wireType === VARINT) this.unsigned();
    else if (wireType === BYTES) this.at = this.endOfField(limit);
    else if (wireType === FIXED_32) this.at += 4;
    else if (wireType === FIXED_64) this.at += 8;
    else throw notAField(this.at - 1);
  }

  /** Checks that the last field of a message stopped where the message does. */
  finish(end: number): void {
    if (this.at !== end) throw overrun(this.bytes, this.at, this.at, end);
  }
}

/** Offers each field of a message to `read`, which reads the values that it wants. The others are skipped. */
export function forEachField(bytes: Uint8Array, read: (tag: number, reader: WireReader) => void): void {
  const reader = new WireReader(bytes);
  while (reader.at < bytes.length) {
    const tag = reader.tag();
    const start = reader.at;
    read(tag, reader);
    if (reader.at === start) reader.skip(tag, bytes.length);
  }
  reader.finish(bytes.length);
}
