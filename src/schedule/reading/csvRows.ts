/** Reads CSV rows from bytes into columns of codes. It makes no string or object for a plain cell. */
import { decodeUtf8 } from '../../base/text';
import { BLOCK_ROWS, ColumnBuilder } from './columnBuilder';
import { isBare, isLineEnd, LINE_FEED, type OddCell, QUOTE, readOddCell, RETURN } from './csvCells';
import type { Quirk, StrictReading } from '../data';
import { PlainRows } from './plainRows';
import { addPadded, addToRuns } from './strictReading';

export type NoteQuirk = (kind: Quirk['kind'], line: number, details: () => string) => void;

const NEEDS_MORE = -1;
/** A table with fewer rows is read before the scanner for plain rows would repay its start. */
const LARGE_TABLE = 2000;

export class RowReader {
  readonly columns: ColumnBuilder[];
  readonly lineBreaks: number[] = [];
  rowCount = 0;
  private expectedLine = 2;
  /** What the current row's odd cells found. It is noted once the row is known to be whole. */
  private oddities: { kind: Quirk['kind']; column: number; cell?: OddCell }[] = [];
  private extraLines = 0;
  private plain: PlainRows | null | undefined;

  /** `line` is that of the first row. */
  constructor(
    names: readonly string[],
    private readonly delimiter: number,
    public line: number,
    private readonly note: NoteQuirk,
    readonly strict: StrictReading,
  ) {
    this.columns = names.map((name) => new ColumnBuilder(name));
  }

  /** Reads the whole rows before `limit`, which follows a line end. Gives where the first unread row starts. */
  read(bytes: Uint8Array, start: number, limit: number, isLast: boolean): number {
    this.plain?.forgetText();
    while (start < limit) {
      if (this.plain === undefined && this.rowCount >= LARGE_TABLE)
        this.plain = PlainRows.for(this.columns, this.delimiter);
      const taken = this.plain?.read(bytes, start, limit, this.rowCount % BLOCK_ROWS) ?? 0;
      if (taken > 0) {
        this.keepRows(taken);
        this.line += taken;
        start = this.plain!.next;
        continue;
      }
      const next = this.readRow(bytes, start, limit, isLast);
      if (next === NEEDS_MORE) break;
      start = next;
    }
    return start;
  }

  finish(): void {
    for (const column of this.columns) column.flush(this.rowCount % BLOCK_ROWS);
  }

  private readRow(bytes: Uint8Array, start: number, limit: number, isLast: boolean): number {
    const { columns, delimiter } = this;
    const slot = this.rowCount & (BLOCK_ROWS - 1);
    let at = start - 1;
    let cells = 0;
    let filled = 0;
    do {
      at = this.readCell(bytes, at + 1, limit, isLast, cells, slot);
      if (at === NEEDS_MORE) return this.forgetRow();
      filled |= columns[cells].block[slot];
    } while (++cells < columns.length && bytes[at] === delimiter);

    if (bytes[at] === delimiter) at = this.skipExtraCells(bytes, at, limit, isLast);
    if (at === NEEDS_MORE) return this.forgetRow();
    if (filled === 0 || cells < columns.length || this.oddities.length > 0)
      this.noteRow(filled !== 0, cells, slot, bytes[start] === QUOTE);
    if (filled !== 0) this.keepRows(1);
    const next = bytes[at] === RETURN ? this.afterReturn(bytes, at, limit) : at + 1;
    this.line += 1 + this.extraLines;
    this.extraLines = 0;
    return next;
  }

  private afterReturn(bytes: Uint8Array, at: number, limit: number): number {
    if (at + 1 < limit && bytes[at + 1] === LINE_FEED) return at + 2;
    if (at + 2 >= limit || bytes[at + 1] !== RETURN || bytes[at + 2] !== LINE_FEED) return at + 1;
    this.note('doubledReturn', this.line, describeDoubledReturn);
    return at + 3;
  }

  /** Gives where the cell ends. */
  private readCell(
    bytes: Uint8Array,
    start: number,
    limit: number,
    isLast: boolean,
    index: number,
    slot: number,
  ): number {
    const { delimiter } = this;
    const column = this.columns[index];
    const quoted = bytes[start] === QUOTE ? 1 : 0;
    const from = start + quoted;
    let end = from;
    let byte = bytes[end];
    // Line ends and quotes all lie at or below the quote, so most bytes take two comparisons.
    while (byte !== delimiter && (byte > QUOTE || (byte !== QUOTE && !isLineEnd(byte)))) byte = bytes[++end];
    const after = bytes[end + quoted];
    const isWhole = (quoted === 0 || byte === QUOTE) && (after === delimiter || isLineEnd(after));
    if (!isWhole || !isBare(bytes, from, end)) return this.readOdd(bytes, start, limit, isLast, index, slot);
    column.block[slot] = column.values.intern(bytes, from, end);
    return end + quoted;
  }

  private readOdd(
    bytes: Uint8Array,
    start: number,
    limit: number,
    isLast: boolean,
    index: number,
    slot: number,
  ): number {
    const cell = readOddCell(bytes, start, limit, this.delimiter, isLast);
    if (!cell) return NEEDS_MORE;
    const column = this.columns[index];
    column.block[slot] = column.values.intern(cell.value, 0, cell.value.length);
    if (cell.padded) this.oddities.push({ kind: 'paddedValue', column: index, cell });
    if (cell.fault) this.oddities.push({ kind: cell.fault, column: index, cell });
    if (cell.lineBreaks > 0) this.oddities.push({ kind: 'lineBreakInValue', column: index });
    this.extraLines += cell.lineBreaks;
    return cell.end;
  }

  private skipExtraCells(bytes: Uint8Array, start: number, limit: number, isLast: boolean): number {
    let [at, column] = [start, this.columns.length];
    for (; bytes[at] === this.delimiter; column++) {
      const cell = readOddCell(bytes, at + 1, limit, this.delimiter, isLast);
      if (!cell) return NEEDS_MORE;
      this.extraLines += cell.lineBreaks;
      at = cell.end;
    }
    this.oddities.push({ kind: 'longRow', column });
    return at;
  }

  private forgetRow(): number {
    this.oddities = [];
    this.extraLines = 0;
    return NEEDS_MORE;
  }

  /** They stand one to a line, from the current line, and within the current block. */
  private keepRows(count: number): void {
    if (this.line !== this.expectedLine) this.lineBreaks.push(this.rowCount, this.line);
    this.expectedLine = this.line + count;
    if ((this.rowCount += count) % BLOCK_ROWS === 0)
      for (const column of this.columns) column.flush(BLOCK_ROWS);
  }

  private noteRow(isFilled: boolean, cells: number, slot: number, isQuoted: boolean): void {
    const { columns, line, strict } = this;
    const oddities = this.oddities.splice(0);
    let strictCells = oddities.find(({ kind }) => kind === 'longRow')?.column ?? cells;
    if (!isFilled) {
      // A line with nothing but spaces on it is no row at all.
      if (strictCells > 1 || isQuoted) addToRuns(strict.blankRows, line, strictCells);
      return this.note('blankRow', line, () => 'The row is blank.');
    }
    for (const { kind, cell } of oddities) if (kind === 'strayQuote') strictCells += cell!.delimiters;
    const isEven = strictCells === columns.length;
    if (!isEven) addToRuns(strict.unevenRows, line, strictCells);
    const miscounted = (count: number) => (): string =>
      `The row has ${count} cells, and the header ${columns.length}.`;
    for (let index = cells; index < columns.length; index++) columns[index].block[slot] = 0;
    if (cells < columns.length) this.note('shortRow', line, miscounted(cells));
    for (const { kind, column, cell } of oddities) {
      const inner = isEven && kind === 'paddedValue' && cell?.paddedInQuotes;
      if (inner) addPadded(strict, columns[column].name, line, () => decodeUtf8(inner, 0, inner.length));
      const value = (): string => columns[column].values.text(columns[column].block[slot]).slice(0, 80);
      const describe = (): string => `The ${columns[column].name} “${value()}” ${ODD_CELLS[kind]}.`;
      this.note(kind, line, kind === 'longRow' ? miscounted(column) : describe);
    }
  }
}

const describeDoubledReturn = (): string => 'Lines end in two carriage returns and a line feed (CR CR LF).';

const ODD_CELLS: Partial<Record<Quirk['kind'], string>> = {
  paddedValue: 'has spaces around it',
  strayQuote: 'holds a quotation mark that is not doubled inside quotes',
  unclosedQuote: 'opens a quotation that is never closed, so the mark is taken as text',
  lineBreakInValue: 'holds a line break',
};
