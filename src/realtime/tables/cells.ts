/** What the readers of CSV, JSON Lines and Parquet all give: batches of rows, column by column. */
import type { Chunks } from '../../archive/source';
import { sharedIndices } from '../../base/room';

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
  private values: ArrayLike<Value> = [];
  private places: Int32Array = new Int32Array();
  /** For a dictionary: each value's code plus one, once it is known. */
  private codesOfValues: Int32Array | undefined;
  private readonly known = new Map<Value, number>();
  private readonly texts: string[] = [];

  constructor(readonly isWallClock = false) {}

  get length(): number {
    return this.places.length;
  }

  /** One value a row. */
  holding(values: ArrayLike<Value>, length: number): this {
    return this.picking(values, sharedIndices(length), false);
  }

  /** Each row has the value at its place, or none for -1. A dictionary never changes. */
  picking(values: ArrayLike<Value>, places: Int32Array, isDictionary: boolean): this {
    if (!isDictionary || values !== this.values)
      this.codesOfValues = isDictionary ? new Int32Array(values.length) : undefined;
    [this.values, this.places] = [values, places];
    return this;
  }

  numbers(into: Float64Array): void {
    const { values, places } = this;
    if (values.length === 0) return void into.fill(NaN, 0, places.length);
    if (values instanceof Float64Array) {
      // Outside a dictionary, places never go back or skip a value.
      const [first, end] = [places[0], places[places.length - 1] + 1];
      const isStretch = !this.codesOfValues && first >= 0 && end - first === places.length;
      return isStretch ? into.set(values.subarray(first, end)) : pickNumbers(values, places, into);
    }
    for (let row = 0; row < places.length; row++) {
      const value = this.valueAt(row);
      into[row] = typeof value === 'number' ? value : value ? SEE_TEXT : NaN;
    }
  }

  codes(into: Int32Array): void {
    const { places, codesOfValues } = this;
    if (codesOfValues) pickCodes(codesOfValues, places, into);
    else into.fill(-1, 0, places.length);
    for (let row = into.indexOf(-1); row >= 0 && row < places.length; row++) {
      if (into[row] >= 0) continue;
      into[row] = row > 0 && this.valueAt(row) === this.valueAt(row - 1) ? into[row - 1] : this.codeAt(row);
      if (codesOfValues && places[row] >= 0) codesOfValues[places[row]] = into[row] + 1;
    }
  }

  textOfCode(code: number): string {
    return this.texts[code];
  }

  text(row: number): string {
    const value = this.valueAt(row);
    if (typeof value !== 'number') return value?.trim() ?? '';
    if (Number.isNaN(value)) return '';
    const date = this.isWallClock && new Date(1000 * value).toJSON();
    return date ? date.slice(0, 19) : String(value);
  }

  private valueAt(row: number): Value {
    return this.places[row] < 0 ? null : this.values[this.places[row]];
  }

  private codeAt(row: number): number {
    const value = this.valueAt(row);
    let code = this.known.get(value);
    if (code === undefined) this.known.set(value, (code = this.texts.push(this.text(row)) - 1));
    return code;
  }
}

/** Apart from other values, so that no number is boxed. */
function pickNumbers(values: Float64Array, places: Int32Array, into: Float64Array): void {
  for (let row = 0; row < places.length; row++) into[row] = places[row] < 0 ? NaN : values[places[row]];
}

/** -1 for those not yet known. */
function pickCodes(codesOfValues: Int32Array, places: Int32Array, into: Int32Array): void {
  for (let row = 0; row < places.length; row++)
    into[row] = places[row] < 0 ? -1 : codesOfValues[places[row]] - 1;
}
