/** Reads CSV rows from bytes into columns of codes. It makes no string or object for a plain cell. */
import { decodeUtf8 } from '../../base/text';
import { BLOCK_ROWS, ColumnBuilder } from './columnBuilder';
import { isLineEnd, LINE_FEED, type OddCell, QUOTE, readOddCell, RETURN, SPACE } from './csvCells';
import type { Quirk, StrictReading } from '../data';
import { LONGEST_SHORT_VALUE } from './shortValues';
import { addPadded, addToRuns } from './strictReading';

export type NoteQuirk = (kind: Quirk['kind'], line: number, details: () => string) => void;

const NEEDS_MORE = -1;
const COMMA = 44;
/** The first and second bytes of a no-break space. */
const [NO_BREAK_FIRST, NO_BREAK_LAST] = [0xc2, 0xa0];

export class RowReader {
  readonly columns: ColumnBuilder[];
  readonly lineBreaks: number[] = [];
  rowCount = 0;
  private expectedLine = 2;
  /** What the current row's odd cells found. It is noted once the row is known to be whole. */
  private oddities: { kind: Quirk['kind']; column: number; cell?: OddCell }[] = [];
  private extraLines = 0;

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

  /**
   * Reads the whole rows before `limit`, which follows a line end and is eight bytes or more short of the
   * buffer's end. Gives where the first unread row starts.
   */
  read(bytes: Uint8Array, start: number, limit: number, isLast: boolean): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    while (start < limit) {
      const next = this.readRow(bytes, view, start, limit, isLast);
      if (next === NEEDS_MORE) break;
      start = next;
    }
    return start;
  }

  finish(): void {
    for (const column of this.columns) column.flush(this.rowCount % BLOCK_ROWS);
  }

  private readRow(bytes: Uint8Array, view: DataView, start: number, limit: number, isLast: boolean): number {
    const { columns, delimiter } = this;
    const slot = this.rowCount & (BLOCK_ROWS - 1);
    let at = start - 1;
    let cells = 0;
    let filled = 0;
    do {
      const column = columns[cells];
      const from = at + 1;
      at = column.repeats
        ? readRepeat(column, bytes, view, from, limit, delimiter, slot)
        : readShort(column, bytes, view, from, delimiter, slot);
      if (at < 0) at = this.readCell(bytes, from, limit, isLast, cells, slot);
      if (at === NEEDS_MORE) return this.forgetRow();
      filled |= column.block[slot];
    } while (++cells < columns.length && bytes[at] === delimiter);

    if (bytes[at] === delimiter) at = this.skipExtraCells(bytes, at, limit, isLast);
    if (at === NEEDS_MORE) return this.forgetRow();
    if (filled === 0 || cells < columns.length || this.oddities.length > 0)
      this.noteRow(filled !== 0, cells, slot, bytes[start] === QUOTE);
    if (filled !== 0) this.keepRow();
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
    const first = bytes[from];
    const last = bytes[end - 1];
    const isBare =
      end === from || (first > SPACE && first !== NO_BREAK_FIRST && last > SPACE && last !== NO_BREAK_LAST);
    if (!isWhole || !isBare) return this.readOdd(bytes, start, limit, isLast, index, slot);
    const code = column.values.intern(bytes, from, end);
    column.repeats = quoted === 0 && code === column.last && end - from > LONGEST_SHORT_VALUE;
    column.block[slot] = column.last = code;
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
    column.repeats = false;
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

  private keepRow(): void {
    if (this.line !== this.expectedLine) this.lineBreaks.push(this.rowCount, this.line);
    this.expectedLine = this.line + 1;
    if ((++this.rowCount & (BLOCK_ROWS - 1)) === 0)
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

/** Long IDs repeat for row after row. Like `readShort`, this gives where the cell ends, or -1 to pass. */
function readRepeat(
  column: ColumnBuilder,
  bytes: Uint8Array,
  view: DataView,
  from: number,
  limit: number,
  delimiter: number,
  slot: number,
): number {
  const end = column.values.endOfMatch(column.last, view, from, limit);
  if (end < 0 || (bytes[end] !== delimiter && !isLineEnd(bytes[end]))) return -1;
  column.block[slot] = column.last;
  return end;
}

/** Takes only ASCII above the comma, which rules out quotes and padding. It reads two words past `from`. */
function readShort(
  column: ColumnBuilder,
  bytes: Uint8Array,
  view: DataView,
  from: number,
  delimiter: number,
  slot: number,
): number {
  let end = from;
  let byte = view.getInt8(end);
  while (byte > COMMA && byte !== delimiter && end - from < LONGEST_SHORT_VALUE) byte = view.getInt8(++end);
  if (byte !== delimiter && byte !== LINE_FEED && byte !== RETURN) return -1;
  const bits = 8 * (end - from);
  const low = view.getInt32(from, true) & (bits >= 32 ? -1 : ~(-1 << bits));
  const high = bits <= 32 ? 0 : view.getInt32(from + 4, true) & (-1 >>> (64 - bits));
  let code = column.shortValues.get(low, high);
  if (code === 0 && end > from)
    column.shortValues.add(low, high, (code = column.values.intern(bytes, from, end)));
  column.block[slot] = code;
  return end;
}

const describeDoubledReturn = (): string => 'Lines end in two carriage returns and a line feed (CR CR LF).';

const ODD_CELLS: Partial<Record<Quirk['kind'], string>> = {
  paddedValue: 'has spaces around it',
  strayQuote: 'holds a quotation mark that is not doubled inside quotes',
  unclosedQuote: 'opens a quotation that is never closed, so the mark is taken as text',
  lineBreakInValue: 'holds a line break',
};
