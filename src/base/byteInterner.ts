import { decodeUtf8 } from './text';
import { resized } from './collections';
import { hashShortBytes } from './hash';

/** Tiny, so that the tables grow before the compiler takes them for constants and has to start again. */
const FIRST_CAPACITY = 8;

/** Numbers distinct byte strings from 0 up, without making a string or object for one seen before. */
export class ByteInterner {
  size = 0;
  /** Open addressing; a slot holds an ID plus one, or 0 while free. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  private hashes = new Int32Array(FIRST_CAPACITY);
  /** ID `n` is `pool[offsets[n] .. offsets[n + 1]]`. */
  private offsets = new Int32Array(FIRST_CAPACITY + 1);
  /** By ID plus one: the ID that `internAfter` last found after it. */
  private successors = new Int32Array(FIRST_CAPACITY + 1);
  private pool = new Uint8Array(FIRST_CAPACITY);
  private poolView = new DataView(this.pool.buffer);
  private readonly texts: (string | undefined)[] = [];

  intern(bytes: Uint8Array, start: number, end: number): number {
    const hash = hashShortBytes(bytes, start, end);
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot] - 1;
      if (id < 0) return this.add(bytes, start, end, hash, slot);
      if (this.hashes[id] === hash && this.equals(id, bytes, start, end)) return id;
    }
  }

  /** Skips the hashing where a value follows the same one as last time. `previous` may be -1. */
  internAfter(previous: number, bytes: Uint8Array, view: DataView, start: number, end: number): number {
    const guess = this.successors[previous + 1];
    if (guess < this.size && this.endOfMatch(guess, view, start, end + 1) === end) return guess;

    const id = this.intern(bytes, start, end);
    return (this.successors[previous + 1] = id);
  }

  private equals(id: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { pool, offsets } = this;
    let own = offsets[id];
    if (offsets[id + 1] - own !== end - start) return false;
    for (let at = start; at < end; at++) if (pool[own++] !== bytes[at]) return false;
    return true;
  }

  /** Where the bytes from `start` stop being those of an ID, if they are all there before `limit`; else -1. */
  endOfMatch(id: number, view: DataView, start: number, limit: number): number {
    const { poolView, offsets } = this;
    let own = offsets[id];
    const end = start + offsets[id + 1] - own;
    if (end >= limit) return -1;
    let at = start;
    for (; at + 4 <= end; at += 4, own += 4)
      if (view.getInt32(at, true) !== poolView.getInt32(own, true)) return -1;
    for (; at < end; at++, own++) if (view.getUint8(at) !== poolView.getUint8(own)) return -1;
    return end;
  }

  /** A copy of all the byte strings, end to end. */
  contents(): { pool: Uint8Array<ArrayBuffer>; offsets: Int32Array<ArrayBuffer> } {
    return {
      pool: this.pool.slice(0, this.offsets[this.size]),
      offsets: this.offsets.slice(0, this.size + 1),
    };
  }

  bytes(id: number): Uint8Array {
    return this.pool.subarray(this.offsets[id], this.offsets[id + 1]);
  }

  text(id: number): string {
    return (this.texts[id] ??= decodeUtf8(this.pool, this.offsets[id], this.offsets[id + 1]));
  }

  allTexts(): string[] {
    return Array.from({ length: this.size }, (_, id) => this.text(id));
  }

  private add(bytes: Uint8Array, start: number, end: number, hash: number, slot: number): number {
    const id = this.size++;
    let used = this.offsets[id];
    if (used + end - start > this.pool.length) {
      this.pool = resized(this.pool, 2 * (used + end - start));
      this.poolView = new DataView(this.pool.buffer);
    }
    for (let at = start; at < end; at++) this.pool[used++] = bytes[at];
    this.offsets[id + 1] = used;
    this.hashes[id] = hash;
    this.slots[slot] = id + 1;
    this.texts.push(undefined);
    if (this.size === this.hashes.length) this.grow();
    return id;
  }

  /** Keeps the table at most half full, so that probes stay short. */
  private grow(): void {
    this.hashes = resized(this.hashes, 2 * this.size);
    this.offsets = resized(this.offsets, 2 * this.size + 1);
    this.successors = resized(this.successors, 2 * this.size + 1);
    this.slots = new Int32Array(4 * this.size);
    const mask = this.slots.length - 1;
    for (let id = 0; id < this.size; id++) {
      let slot = this.hashes[id] & mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
      this.slots[slot] = id + 1;
    }
  }
}
