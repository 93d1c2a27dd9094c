/** Reads CSV into batches. It notes where cells lie, and makes no string for one that it has seen before. */
import { viewOf } from '../../archive/source';
import { ByteInterner } from '../../base/byteInterner';
import { decodeUtf8 } from '../../base/text';
import { decodeLegacy } from '../../schedule/encoding';
import { isLineEnd, LINE_FEED, QUOTE, readOddCell, RETURN, SPACE } from '../../schedule/reading/csvCells';
import {
  type Batch,
  BATCH_ROWS,
  type Cells,
  type ReadOptions,
  type TableReader,
  type TableSource,
} from './cells';
import { CsvCutter } from './csvCutter';
import { type CsvHeader, findCsvHeader, HEAD_LINES } from './csvHeader';
import { Lines, partsOfText } from './lines';

/** The first byte of a no-break space, and its last. */
const [NO_BREAK_FIRST, NO_BREAK_LAST] = [0xc2, 0xa0];
const NEEDS_MORE = -1;
/** The header is looked for in this much of the file. */
const HEAD_BYTES = 1 << 16;

export const CSV: TableReader = { read, partsOf: partsOfText };

async function* read(source: TableSource, { part, reject }: ReadOptions): AsyncGenerator<Batch, number> {
  let lines = new Lines(source);
  let batch: CsvBatch | undefined;
  try {
    let [header, at] = await readHeader(lines);
    if (part && part.from > 0) [header, at] = [{ ...header, lines: 0 }, 0];
    if (part) {
      await lines.close();
      lines = new Lines(source, part);
      while (lines.limit < at && (await lines.next(0)));
    }
    batch = new CsvBatch(header, lines, reject);
    for (; ; at = 0) {
      batch.cutter.load(lines.bytes.subarray(0, lines.limit));
      for (at = batch.fill(at); batch.length > 0; at = batch.fill(at)) yield batch;
      if (!(await lines.next(at))) return batch.line;
    }
  } finally {
    batch?.cutter.close();
    await lines.close();
  }
}

/** Also gives where the rows begin. */
async function readHeader(lines: Lines): Promise<[CsvHeader, number]> {
  while (lines.limit < HEAD_BYTES && (await lines.next(0)));
  // One character a byte, so that places in the text are places in the bytes.
  const head = new TextDecoder('latin1').decode(
    lines.bytes.subarray(0, Math.min(lines.limit, 4 * HEAD_BYTES)),
  );
  const found = [...head.matchAll(/([^\r\n]*)(\r\n?|\n)/gy)].slice(0, HEAD_LINES + 1);
  const header = findCsvHeader(
    found.map(({ index, 1: text }) => textOf(lines.bytes.subarray(index, index + text.length))),
  );
  if (!header) throw new Error('it has no header');
  return [header, found[header.lines]?.index ?? lines.limit];
}

const textOf = (bytes: Uint8Array): string => decodeLegacy(bytes, 'windows-1252');
/** A cell keeps its outer quotes only where there are doubled ones inside. */
const unquoted = (text: string): string =>
  /^".*""/s.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;

class CsvBatch implements Batch {
  readonly columns: string[];
  readonly lines = new Float64Array(BATCH_ROWS);
  readonly cutter: CsvCutter;
  length = 0;
  /** The last line that was read. */
  line: number;
  private readonly delimiter: number;
  private readonly views: CsvCells[];
  private lineBreaks = 0;

  constructor(
    header: CsvHeader,
    readonly source: Lines,
    private readonly reject: ReadOptions['reject'],
  ) {
    this.columns = header.columns;
    this.line = header.lines;
    this.delimiter = header.delimiter.charCodeAt(0);
    this.cutter = new CsvCutter(this.columns.length, this.delimiter);
    this.views = this.columns.map((_, column) => new CsvCells(this, column));
  }

  cells(column: number): Cells {
    return this.views[column];
  }

  /** Replaces its rows with the next, and gives where the first unread one starts. */
  fill(start: number): number {
    this.length = 0;
    while (start < this.source.limit && this.length < BATCH_ROWS) {
      for (let left = this.cutter.cut(start, this.length); left > 0; left--)
        this.lines[this.length++] = ++this.line;
      start = this.cutter.next;
      if (start >= this.source.limit || this.length === BATCH_ROWS) break;
      const next = this.readRow(start);
      if (next === NEEDS_MORE) break;
      start = next;
    }
    return start;
  }

  /** For a row that is not plain. */
  private readRow(start: number): number {
    const { delimiter } = this;
    const { edges, stride } = this.cutter;
    const { bytes, limit } = this.source;
    const first = this.length * stride;
    const spare = first + stride - 2;
    let slot = first;
    let at = start - 1;
    let filled = 0;
    let extra = 0;
    this.lineBreaks = 0;
    do {
      const quoted = bytes[++at] === QUOTE ? 1 : 0;
      const from = at + quoted;
      let end = from;
      let byte = bytes[end];
      // Line ends and quotes all lie at or below the quote, so most bytes take two comparisons.
      while (byte !== delimiter && (byte > QUOTE || (byte !== QUOTE && !isLineEnd(byte))))
        byte = bytes[++end];
      const after = bytes[end + quoted];
      const isWhole = (quoted === 0 || byte === QUOTE) && (after === delimiter || isLineEnd(after));
      if (isWhole && (end === from || isBare(bytes[from], bytes[end - 1]))) {
        edges[slot] = from;
        edges[slot + 1] = end;
        at = end + quoted;
      } else if ((at = this.readOdd(at, slot)) === NEEDS_MORE) return NEEDS_MORE;
      filled |= edges[slot + 1] - edges[slot];
      if (slot < spare) slot += 2;
      else extra |= edges[slot + 1] - edges[slot];
    } while (bytes[at] === delimiter);

    const next = bytes[at] === RETURN && at + 1 < limit && bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
    this.lines[this.length] = ++this.line;
    if (
      filled !== 0 &&
      ((slot === spare && extra === 0) || this.mend((slot - first) / 2, extra !== 0, next === limit))
    )
      this.length++;
    this.line += this.lineBreaks;
    return next;
  }

  private readOdd(start: number, slot: number): number {
    const { bytes, limit, isLast } = this.source;
    const cell = readOddCell(bytes, start, limit, this.delimiter, isLast);
    if (!cell) return NEEDS_MORE;
    const isInPlace = cell.value.buffer === bytes.buffer;
    this.cutter.edges[slot] = isInPlace ? cell.value.byteOffset : bytes.indexOf(QUOTE, start);
    this.cutter.edges[slot + 1] = isInPlace
      ? cell.value.byteOffset + cell.value.length
      : bytes.lastIndexOf(QUOTE, cell.end) + 1;
    this.lineBreaks += cell.lineBreaks;
    return cell.end;
  }

  /** Whether a row of the wrong length can be used. Spreadsheets leave off empty cells at the end. */
  private mend(count: number, isLong: boolean, isFinal: boolean): boolean {
    const { length: width } = this.columns;
    if (isLong) this.reject(this.line, `It has more cells than the header’s ${width}.`);
    else if (2 * count < width || (isFinal && this.source.wasOpen))
      this.reject(this.line, `It ends after ${count} of ${width} cells.`);
    else {
      this.cutter.edges.fill(
        0,
        this.length * this.cutter.stride + 2 * count,
        (this.length + 1) * this.cutter.stride,
      );
      return true;
    }
    return false;
  }
}

const isBare = (first: number, last: number): boolean =>
  first > SPACE && first !== NO_BREAK_FIRST && last > SPACE && last !== NO_BREAK_LAST;

class CsvCells implements Cells {
  private readonly values = new ByteInterner();
  private readonly texts: string[] = [];

  constructor(
    private readonly batch: CsvBatch,
    private readonly column: number,
  ) {}

  numbers(into: Float64Array): void {
    this.batch.cutter.numbers(this.column, this.batch.length, into);
  }

  codes(into: Int32Array): void {
    const {
      cutter: { edges, stride },
      length,
      source: { bytes },
    } = this.batch;
    const view = viewOf(bytes);
    for (let row = 0, slot = 2 * this.column, code = -1; row < length; row++, slot += stride)
      into[row] = code = this.values.internAfter(code, bytes, view, edges[slot], edges[slot + 1]);
  }

  textOfCode(code: number): string {
    return (this.texts[code] ??= unquoted(textOf(this.values.bytes(code))));
  }

  text(row: number): string {
    const {
      cutter: { edges, stride },
      source,
    } = this.batch;
    const slot = row * stride + 2 * this.column;
    return unquoted(decodeUtf8(source.bytes, edges[slot], edges[slot + 1]));
  }
}
