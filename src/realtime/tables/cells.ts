/** What the readers of CSV, JSON Lines and Parquet all give: batches of rows, column by column. */
import type { Chunks } from '../../archive/source';

/** Few enough that a batch's columns stay in the processor's cache. */
export const BATCH_ROWS = 4096;

/** Among `Cells.numbers`, a cell that must be read from its text. */
export const SEE_TEXT = Infinity;

/** One column of a batch. What it gives lasts until the next batch. */
export interface Cells {
  /** `NaN` for an empty cell, and SEE_TEXT for any that is no plain number. */
  numbers(into: Float64Array): void;
  /** Equal cells get equal codes, which hold from batch to batch. */
  codes(into: Int32Array): void;
  textOfCode(code: number): string;
  text(row: number): string;
  /** Whether its numbers are times on a clock of no stated zone. */
  readonly isWallClock?: boolean;
}

export interface Batch {
  /** JSON Lines can add to these from batch to batch. */
  columns: readonly string[];
  length: number;
  /** `undefined` where these rows have nothing in the column. */
  cells(column: number): Cells | undefined;
  /** Of each row, its line of text or its record of Parquet, counted from 1 in the part that is read. */
  lines: ArrayLike<number>;
}

/** Bytes of text, or row groups of Parquet. */
export interface TablePart {
  from: number;
  to: number;
}

export interface TableSource {
  /** The content, out of any compression. */
  chunks(): Chunks;
  /** The same where it can be read from any place, which Parquet always can. */
  blob?: Blob;
}

export interface ReadOptions {
  /** Absent for the whole table. */
  part?: TablePart;
  /** The columns that will be asked for. Absent for a sample, which has all. */
  wanted?(columns: readonly string[]): number[];
  /** Is told of each line that is no row. */
  reject(line: number, cause: string): void;
}

export interface TableReader {
  /** Returns how many lines or records the part has. */
  read(source: TableSource, options: ReadOptions): AsyncGenerator<Batch, number>;
  /** Parts that can be read side by side. Empty where it must be read whole. */
  partsOf(source: TableSource): Promise<TablePart[]>;
}

export type Value = string | number | null | undefined;

/** Cells that a parser has already made into values. */
export class ValueCells implements Cells {
  values: ArrayLike<Value> = [];
  length = 0;
  private readonly known = new Map<Value, number>();
  private readonly texts: string[] = [];

  constructor(readonly isWallClock = false) {}

  holding(values: ArrayLike<Value>, length: number): this {
    [this.values, this.length] = [values, length];
    return this;
  }

  numbers(into: Float64Array): void {
    const { values, length } = this;
    for (let row = 0; row < length; row++) {
      const value = values[row];
      into[row] = typeof value === 'number' ? value : value ? SEE_TEXT : NaN;
    }
  }

  codes(into: Int32Array): void {
    const { values, length, known } = this;
    for (let row = 0; row < length; row++) {
      const value = values[row];
      let code = row > 0 && value === values[row - 1] ? into[row - 1] : known.get(value);
      if (code === undefined) known.set(value, (code = this.texts.push(this.text(row)) - 1));
      into[row] = code;
    }
  }

  textOfCode(code: number): string {
    return this.texts[code];
  }

  text(row: number): string {
    const value = this.values[row];
    if (typeof value !== 'number') return value?.trim() ?? '';
    if (Number.isNaN(value)) return '';
    const date = this.isWallClock && new Date(1000 * value).toJSON();
    return date ? date.slice(0, 19) : String(value);
  }
}
