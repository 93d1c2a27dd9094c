/** Reads the plain rows of a large table with wasm/csvRows.ts, several times as fast as the general reader. */
import { compile, growTo } from '../../base/wasm';
import { BLOCK_ROWS, type ColumnBuilder } from './columnBuilder';
import { isBare, QUOTE } from './csvCells';
import { BASE64 } from './csvRowsModule';

interface Scanner {
  memory: WebAssembly.Memory;
  next: WebAssembly.Global;
  CACHE_BYTES: WebAssembly.Global;
  MOST_COLUMNS: WebAssembly.Global;
  firstFreeByte(): number;
  forgetLongCells(): void;
  readRows(
    start: number,
    delimiter: number,
    columns: number,
    caches: number,
    blocks: number,
    blockBytes: number,
    blockRows: number,
    row: number,
  ): number;
}

/** Text is copied in this much at a time, which stays within a core's cache. */
const WINDOW = 1 << 17;
/** Room for the zero after the text, and for reading a vector past it. */
const MARGIN = 64;
/** Blocks a power of two apart would all compete for the same few lines of the processor's cache. */
const BLOCK_BYTES = BLOCK_ROWS * Int32Array.BYTES_PER_ELEMENT + 192;
const NOT_PLAIN = -1;

let compiled: WebAssembly.Module | undefined;

export class PlainRows {
  /** After `read`, where the first row that it did not take begins. */
  next = 0;
  private readonly memory: Uint8Array;
  private readonly text: number;
  private readonly blocks: number;
  private readonly caches: number;
  /** The part of the caller's bytes that is in the window. */
  private from = 0;
  private to = 0;

  /** `null` for a table with too many columns, and in a browser without SIMD. */
  static for(columns: readonly ColumnBuilder[], delimiter: number): PlainRows | null {
    let rows: PlainRows | null = null;
    const codeOf = (column: number, start: number, end: number): number => rows!.codeOf(column, start, end);
    try {
      const scanner = new WebAssembly.Instance((compiled ??= compile(BASE64)), { csvRows: { codeOf } })
        .exports as unknown as Scanner;
      if (columns.length <= scanner.MOST_COLUMNS.value) rows = new PlainRows(scanner, columns, delimiter);
    } catch {
      // The general reader gives the same result.
    }
    return rows;
  }

  /** It moves the columns' blocks into the scanner's memory, so that both readers fill the same ones. */
  private constructor(
    private readonly scanner: Scanner,
    private readonly columns: readonly ColumnBuilder[],
    private readonly delimiter: number,
  ) {
    this.text = scanner.firstFreeByte();
    this.blocks = this.text + WINDOW + MARGIN;
    this.caches = this.blocks + columns.length * BLOCK_BYTES;
    growTo(scanner.memory, this.caches + columns.length * scanner.CACHE_BYTES.value);
    this.memory = new Uint8Array(scanner.memory.buffer);
    columns.forEach((column, at) => {
      const block = new Int32Array(scanner.memory.buffer, this.blocks + at * BLOCK_BYTES, BLOCK_ROWS);
      block.set(column.block);
      column.block = block;
    });
  }

  /** For when the caller's bytes have changed. */
  forgetText(): void {
    this.to = 0;
  }

  /** Fills the blocks from `slot`, with rows from `start` up to `limit`. Gives how many it took. */
  read(bytes: Uint8Array, start: number, limit: number, slot: number): number {
    const { scanner, text } = this;
    if (start >= this.to) {
      [this.from, this.to] = [start, Math.min(limit, start + WINDOW)];
      this.memory.set(bytes.subarray(start, this.to), text);
      this.memory[text + this.to - start] = 0;
      scanner.forgetLongCells();
    }
    const shift = text - this.from;
    const end = scanner.readRows(
      start + shift,
      this.delimiter,
      this.columns.length,
      this.caches,
      this.blocks,
      BLOCK_BYTES,
      BLOCK_ROWS,
      slot,
    );
    this.next = scanner.next.value - shift;
    return end - slot;
  }

  private codeOf(column: number, start: number, end: number): number {
    const { memory } = this;
    if (end - start >= 2 && memory[start] === QUOTE && memory[end - 1] === QUOTE)
      [start, end] = [start + 1, end - 1];
    for (let at = start; at < end; at++) if (memory[at] === QUOTE) return NOT_PLAIN;
    return isBare(memory, start, end) ? this.columns[column].values.intern(memory, start, end) : NOT_PLAIN;
  }
}
