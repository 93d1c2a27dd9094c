/** Bytes that come in chunks, for readers that need them in other portions. */

export type Bytes = Uint8Array<ArrayBuffer>;
/** Each chunk may be overwritten by the next. */
export type Chunks = AsyncGenerator<Bytes, void>;

/** Data that ends too soon. Unlike with other damage, what came before it can be used. */
export class CutShort extends Error {
  constructor(message = 'its compressed data is cut short') {
    super(message);
  }
}

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function joined(parts: readonly Uint8Array[]): Bytes {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** What it gives lasts until it is next asked. */
export class Source implements AsyncIterator<Bytes, void> {
  private held: Bytes = new Uint8Array();

  constructor(private readonly chunks: Iterator<Bytes> | AsyncIterator<Bytes>) {}

  /** At least `length` bytes, unless the data ends first. They stay unread. */
  async peek(length: number): Promise<Bytes> {
    const parts: Bytes[] = [];
    for (let total = this.held.length; total < length; total += this.held.length) {
      if (this.held.length > 0) parts.push(this.held.slice());
      const next = await this.chunks.next();
      this.held = next.done ? new Uint8Array() : next.value;
      if (next.done) break;
    }
    if (parts.length > 0) this.held = joined([...parts, this.held]);
    return this.held;
  }

  async take(length: number): Promise<Bytes> {
    const bytes = await this.peek(length);
    if (bytes.length < length) throw new CutShort();
    this.held = bytes.subarray(length);
    return bytes.subarray(0, length);
  }

  async skip(length: number): Promise<void> {
    for (let left = length; left > 0;) left -= (await this.take(Math.min(left, 1 << 16))).length;
  }

  /** Steps over bytes while they pass the test. */
  async skipWhile(test: (byte: number) => boolean): Promise<void> {
    while ((await this.peek(1)).length > 0) {
      const end = this.held.findIndex((byte) => !test(byte));
      this.held = this.held.subarray(end < 0 ? this.held.length : end);
      if (end >= 0) return;
    }
  }

  /** Steps over the zeros that tapes and tools pad with, and says whether anything follows. */
  async hasMore(): Promise<boolean> {
    await this.skipWhile((byte) => byte === 0);
    return this.held.length > 0;
  }

  putBack(bytes: Uint8Array): void {
    this.held = joined([bytes, this.held]);
  }

  async next(): Promise<IteratorResult<Bytes, void>> {
    const value = await this.peek(1);
    this.held = value.subarray(value.length);
    return value.length > 0 ? { done: false, value } : { done: true, value: undefined };
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
