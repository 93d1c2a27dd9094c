/** Moves bytes that are seldom read out of memory, into a file that can be read back without waiting. */
import { release } from './collections';

/** A `Uint8Array` is such bytes too. */
export interface KeptBytes {
  readonly length: number;
  /** What it gives may be overwritten by the next call on any kept bytes. */
  subarray(start?: number, end?: number): Uint8Array;
}

/** As a browser's `FileSystemSyncAccessHandle`. Both give how many bytes they moved. */
export interface ShelfFile {
  read(into: Uint8Array, place: { at: number }): number;
  write(bytes: Uint8Array, place: { at: number }): number;
  truncate(length: number): void;
}

/** The file is let out in pages, so that any that fall free can be used again. */
const PAGE_BITS = 16;
const PAGE = 1 << PAGE_BITS;

/** A browser holds on to each array that it has read into or written from until a full collection, so the same few are used. */
const WINDOWS = Array.from({ length: PAGE_BITS + 1 }, (_, bits) => new Uint8Array(1 << bits));
let lent = new Uint8Array();

/** What one stretch of use, up to `clear`, has taken. */
class Tenancy {
  inMemory = 0;
  pageCount = 0;
  readonly freePages: number[] = [];
  /** Whether more is coming than has room in memory. */
  isCrowded = false;
  isOver = false;
}

class Shelved implements KeptBytes {
  constructor(
    private readonly file: ShelfFile,
    private readonly tenancy: Tenancy,
    private readonly pages: readonly number[],
    readonly length: number,
  ) {}

  subarray(start = 0, end = this.length): Uint8Array {
    if (lent.length < end - start) lent = new Uint8Array(2 * (end - start));
    for (let at = start; at < end;) {
      const within = at % PAGE;
      const length = Math.min(PAGE - within, end - at);
      const into = WINDOWS[32 - Math.clz32(length - 1)];
      const place = { at: PAGE * this.pages[(at - within) / PAGE] + within };
      if (this.tenancy.isOver || this.file.read(into, place) < length)
        throw new Error('Data that was moved to the browser’s storage is no longer there.');
      lent.set(into.subarray(0, length), at - start);
      at += length;
    }
    return lent.subarray(0, end - start);
  }
}

export class Shelf {
  private tenancy = new Tenancy();
  private readonly leavers = new FinalizationRegistry<() => void>((leave) => leave());

  /** The first `room` bytes stay in memory, so small inputs never touch the file. Without a file, all do. */
  constructor(
    private readonly file?: ShelfFile,
    private readonly room = Infinity,
  ) {}

  /** Where so much is coming that the file is needed anyway, no memory is spent on sparing it. */
  expect(bytes: number): void {
    this.tenancy.isCrowded ||= bytes > this.room;
  }

  /** The caller must use what it is given back, as `bytes` may be emptied. */
  keep(bytes: KeptBytes): KeptBytes {
    if (!this.file || !(bytes instanceof Uint8Array)) return bytes;
    const { tenancy } = this;
    const { length } = bytes;
    const shelved =
      (tenancy.isCrowded || tenancy.inMemory + length > this.room) &&
      length >= PAGE / 4 &&
      this.write(bytes, this.file);
    if (shelved) return shelved;
    tenancy.inMemory += length;
    this.leavers.register(bytes, forgetting(tenancy, length, []));
    return bytes;
  }

  /** Empties the file. What was in it can no longer be read. */
  clear(): void {
    this.tenancy.isOver = true;
    if (this.tenancy.pageCount > 0) this.file?.truncate(0);
    this.tenancy = new Tenancy();
  }

  /** `null` where the file is full. The memory guard then counts these bytes, like any that are held. */
  private write(bytes: Uint8Array, file: ShelfFile): Shelved | null {
    const { tenancy } = this;
    const pages: number[] = [];
    try {
      for (let at = 0; at < bytes.length; at += PAGE) {
        const [page, part] = [tenancy.freePages.pop() ?? tenancy.pageCount++, bytes.subarray(at, at + PAGE)];
        pages.push(page);
        const from = WINDOWS[PAGE_BITS];
        from.set(part);
        if (file.write(from, { at: PAGE * page }) !== PAGE) throw new Error('The file is full.');
      }
    } catch {
      forgetting(tenancy, 0, pages)();
      return null;
    }
    const shelved = new Shelved(file, tenancy, pages, bytes.length);
    this.leavers.register(shelved, forgetting(tenancy, 0, pages));
    if (bytes.length === bytes.buffer.byteLength) release(bytes);
    return shelved;
  }
}

/** A function of its own, so that what it gives holds on to nothing but these. */
const forgetting = (tenancy: Tenancy, inMemory: number, pages: readonly number[]) => (): void => {
  tenancy.inMemory -= inMemory;
  for (const page of pages) tenancy.freePages.push(page);
};

export const bytesInMemory = (bytes: KeptBytes): number => (bytes instanceof Shelved ? 0 : bytes.length);
