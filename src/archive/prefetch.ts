/** Reads small entries a little ahead of need, neighbours in a zip with a single slice. */
import { type Blobs, type Entry, readRange, storedSize } from './entry';
import type { Bytes } from './source';

/** Entries up to this size are fetched together; larger ones are streamed. */
const SMALL_ENTRY = 4 << 20;
/** Reading this many unwanted bytes is quicker than starting another read. */
const BRIDGED_GAP = 1 << 18;
const BYTES_AHEAD = 2 * SMALL_ENTRY;

interface Slice {
  blob: Blob;
  start: number;
  end: number;
  /** How many of its entries have yet to be taken. */
  left: number;
  /** From when reading starts until the last is taken. */
  bytes?: Promise<Bytes>;
}

const startOf = (entry: Entry): number => entry.member?.offset ?? entry.start ?? 0;
const endOf = (entry: Entry): number => startOf(entry) + storedSize(entry);

export class Prefetcher {
  private readonly slices = new Map<Entry, Slice>();
  /** Those to read ahead, the first needed last. */
  private readonly waiting: Slice[];
  private held = 0;

  constructor(blobs: Blobs, entries: readonly Entry[]) {
    const small = [...new Set(entries)].filter((entry) => storedSize(entry) <= SMALL_ENTRY);
    let slice: Slice | undefined;
    for (const entry of small.toSorted((a, b) => a.blob - b.blob || startOf(a) - startOf(b))) {
      const [blob, start, end] = [blobs[entry.blob], startOf(entry), endOf(entry)];
      if (
        slice?.blob !== blob ||
        end < slice.end ||
        start - slice.end > BRIDGED_GAP ||
        end - slice.start > SMALL_ENTRY
      )
        slice = { blob, start, end, left: 0 };
      slice.end = end;
      slice.left++;
      this.slices.set(entry, slice);
    }
    this.waiting = [...new Set(small.map((entry) => this.slices.get(entry)!))].reverse();
    this.readAhead();
  }

  /** The entry as it is stored, once. `undefined` for one that is large or was not announced. */
  async take(entry: Entry): Promise<Bytes | undefined> {
    const slice = this.slices.get(entry);
    if (!slice) return undefined;
    this.slices.delete(entry);
    const bytes = this.read(slice);
    if (--slice.left === 0) {
      slice.bytes = undefined;
      this.held -= slice.end - slice.start;
      this.readAhead();
    }
    return (await bytes).subarray(startOf(entry) - slice.start, endOf(entry) - slice.start);
  }

  private readAhead(): void {
    while (this.held < BYTES_AHEAD && this.waiting.length > 0) {
      const slice = this.waiting.pop()!;
      // A failure is reported by each entry that needs the slice.
      if (slice.left > 0) this.read(slice).catch(() => undefined);
    }
  }

  private read(slice: Slice): Promise<Bytes> {
    if (!slice.bytes) this.held += slice.end - slice.start;
    return (slice.bytes ??= readRange(slice.blob, slice.start, slice.end));
  }
}
