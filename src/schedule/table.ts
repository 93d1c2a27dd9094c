/** A flat table of a schedule. Work is done once for each distinct value, not for each row. */
import { firstIndexWhere, getOrAdd } from '../base/collections';
import { decodeUtf8 } from '../base/text';
import type { Codes, ColumnData, Quirk, TableData } from './data';
import { decodeLegacy } from './encoding';
import { plainReaderOf } from './plainNumbers';
import { SCHEMA } from './schema';
import type { FieldSpec, FileSpec } from './schema/types';
import {
  dateOrderOf,
  type Notation,
  NUMERIC_TYPES,
  parseValue,
  PLAIN_NOTATION,
  showsDecimalComma,
} from './values';

export class GtfsColumn {
  readonly name: string;
  /** For each row, an index in `values` and `numbers`. Code 0 is the empty value. */
  readonly codes: Codes;
  /** How many distinct values there are, the empty one included. */
  readonly size: number;
  /** Whether the reference has it hold numbers, enums, dates or times. */
  readonly isNumeric: boolean;
  private texts: string[] | undefined;
  private parsed: Float64Array | undefined;
  private oddNumbers = 0;
  private knownNotation: Notation | undefined;

  constructor(
    private readonly data: ColumnData,
    /** `undefined` for a column that the reference does not have. */
    readonly spec: FieldSpec | undefined,
    private readonly findNotation: (column: GtfsColumn) => Notation,
    private readonly codePage: string | null,
  ) {
    this.name = data.name;
    this.codes = data.codes;
    this.isNumeric = spec !== undefined && NUMERIC_TYPES.has(spec.type);
    this.size = data.offsets.length - 1;
  }

  /** By code. */
  get values(): readonly string[] {
    return (this.texts ??= Array.from({ length: this.size }, (_, code) => this.value(code)));
  }

  get notation(): Notation {
    return (this.knownNotation ??= this.findNotation(this));
  }

  /** Whether any value has this ASCII character in it. It makes no strings. */
  contains(character: string): boolean {
    return this.data.pool.includes(character.charCodeAt(0));
  }

  /** By code: times in seconds, dates in days since 1970, and `NaN` where empty or unreadable. */
  get numbers(): Float64Array {
    if (!this.parsed) {
      this.parsed = new Float64Array(this.size);
      const type = this.spec?.type ?? 'float';
      const { pool, offsets } = this.data;
      const readPlain = plainReaderOf(type);
      this.parsed[0] = NaN;
      for (let code = 1; code < this.size; code++) {
        this.parsed[code] = readPlain(pool, offsets[code], offsets[code + 1]);
        if (!Number.isNaN(this.parsed[code])) continue;
        this.parsed[code] = parseValue(this.value(code), type, this.notation);
        this.oddNumbers++;
      }
    }
    return this.parsed;
  }

  /** Whether every value is a number or time in the usual form. */
  get isPlain(): boolean {
    return this.numbers.length > 0 && this.oddNumbers === 0;
  }

  /** Unlike `values`, this keeps no strings. */
  value(code: number): string {
    if (this.texts) return this.texts[code];
    const { pool, offsets } = this.data;
    if (this.codePage) return decodeLegacy(pool.subarray(offsets[code], offsets[code + 1]), this.codePage);
    return decodeUtf8(pool, offsets[code], offsets[code + 1]);
  }

  /** By code, that of the same value in another column, or 0 where it has none. */
  codesIn(other: GtfsColumn): Int32Array {
    const codes = new Int32Array(this.size);
    let others: Map<string, number> | undefined;
    // Two files that one program wrote list their IDs in the same order, which spares making strings of them.
    for (let code = 1, guess = 1; code < this.size; code++) {
      if (!this.isSameValue(code, other, guess)) {
        others ??= new Map(other.values.map((value, at) => [value, at]));
        codes[code] = others.get(this.values[code]) ?? 0;
      } else codes[code] = guess;
      if (codes[code] > 0) guess = codes[code] + 1;
    }
    return codes;
  }

  private isSameValue(code: number, { data: other, size }: GtfsColumn, otherCode: number): boolean {
    const { pool, offsets } = this.data;
    const shift = other.offsets[otherCode] - offsets[code];
    if (otherCode >= size || other.offsets[otherCode + 1] - offsets[code + 1] !== shift) return false;
    for (let at = offsets[code]; at < offsets[code + 1]; at++)
      if (pool[at] !== other.pool[at + shift]) return false;
    return true;
  }

  text(row: number): string {
    return this.values[this.codes[row]];
  }

  number(row: number): number {
    return this.numbers[this.codes[row]];
  }

  isEmpty(row: number): boolean {
    return this.codes[row] === 0;
  }
}

export class GtfsTable {
  readonly name: string;
  /** `undefined` for a file that the reference does not have. */
  readonly spec: FileSpec | undefined;
  readonly rowCount: number;
  /** Those that the file has, in its order. */
  readonly columns: readonly GtfsColumn[];
  readonly quirks: readonly Quirk[];
  private readonly byName = new Map<string, GtfsColumn>();
  private blanks: Codes | undefined;

  /** `codePage` is used for values that are not UTF-8. */
  constructor(
    private readonly data: TableData,
    codePage: string,
  ) {
    this.name = data.name;
    this.spec = SCHEMA.get(data.name);
    this.rowCount = data.rowCount;
    this.quirks = data.quirks.map((quirk) =>
      quirk.kind === 'legacyEncoding'
        ? { ...quirk, details: `${quirk.details} It is read as ${codePage}.` }
        : quirk,
    );
    const legacy = data.quirks.some((quirk) => quirk.kind === 'legacyEncoding') ? codePage : null;
    this.columns = data.columns.map(
      (column) => new GtfsColumn(column, this.specOf(column.name), (own) => this.notationOf(own), legacy),
    );
    for (const column of this.columns.toReversed()) this.byName.set(column.name, column);
  }

  /** The columns' names, with an empty one for each unnamed column, even one that was dropped for having no values. */
  get header(): readonly string[] {
    const { strict, delimiter, quirks } = this.data;
    const isPlain = strict && delimiter === ',' && !quirks.some(({ kind }) => kind === 'titleAboveHeader');
    return isPlain && strict.header.some(Boolean) ? strict.header : this.columns.map(({ name }) => name);
  }

  has(field: string): boolean {
    return this.columns.some((column) => column.name === field);
  }

  /** A column that the file lacks is empty in every row. */
  column(name: string): GtfsColumn {
    return getOrAdd(this.byName, name, () => {
      const codes = (this.blanks ??= new Uint8Array(this.rowCount));
      return new GtfsColumn(
        { name, codes, pool: new Uint8Array(), offsets: new Int32Array(2) },
        this.specOf(name),
        () => PLAIN_NOTATION,
        null,
      );
    });
  }

  /** The line of the file, from 1, on which a row begins. */
  line(row: number): number {
    const breaks = this.data.lineBreaks;
    const at = 2 * (firstIndexWhere(breaks.length / 2, (pair) => breaks[2 * pair] > row) - 1);
    return at < 0 ? row + 2 : breaks[at + 1] + row - breaks[at];
  }

  private notationOf(column: GtfsColumn): Notation {
    const type = column.spec?.type ?? 'float';
    if (type === 'date') {
      // One program saved the whole file, so its other dates can speak for a column that shows nothing.
      const dates = this.columns.flatMap((other) => (other.spec?.type === 'date' ? other.values : []));
      return { ...PLAIN_NOTATION, dateOrder: dateOrderOf(column.values) ?? dateOrderOf(dates) };
    }
    const decimalComma =
      column.contains(',') && (this.data.delimiter !== ',' || showsDecimalComma(column.values, type));
    return { ...PLAIN_NOTATION, decimalComma };
  }

  private specOf(field: string): FieldSpec | undefined {
    return this.spec && Object.hasOwn(this.spec.fields, field) ? this.spec.fields[field] : undefined;
  }
}
