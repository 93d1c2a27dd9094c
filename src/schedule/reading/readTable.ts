/** Streams one text file into a table, however it was saved. It never holds the whole file. */
import { resized } from '../../base/collections';
import { messageOf } from '../../base/errors';
import { LONGEST_LINE, MOST_COLUMNS } from '../../base/limits';
import { isLineEnd, LINE_FEED, RETURN, SPACE, TAB } from './csvCells';
import { findHeader, type Header, splitCells } from './csvHeader';
import { type NoteQuirk, RowReader } from './csvRows';
import type { ColumnData, Quirk, TableData } from '../data';
import { isUtf8, utf16Order } from '../encoding';
import { SCHEMA } from '../schema';
import type { FileSpec } from '../schema/types';
import { addToRuns, strictReadingOf } from './strictReading';
import { GtfsTable } from '../table';

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** The header is looked for in this much of the file. */
const HEAD_BYTES = 1 << 16;
const HEAD_LINES = 30;
const DELIMITER_NAMES: Record<string, string> = { ';': 'semicolons', '\t': 'tabs', '|': 'vertical bars' };

/** Never throws: what goes wrong is among the table's quirks, and the rows before it are kept. */
export async function readTable(
  name: string,
  path: string,
  chunks: Chunks,
  spec = SCHEMA.get(name),
): Promise<TableData> {
  const reader = new TableReader(name, spec);
  try {
    for await (const chunk of asUtf8(chunks, reader.note)) reader.add(chunk, false);
    reader.add(Uint8Array.of(LINE_FEED), true);
  } catch (error) {
    reader.note('unreadable', reader.line, () => `The file cannot be read: ${messageOf(error)}.`);
  }
  return reader.finish(path);
}

async function* asUtf8(chunks: Chunks, note: NoteQuirk): AsyncGenerator<Uint8Array> {
  let decoder: TextDecoder | null | undefined;
  let head = new Uint8Array();
  const encoder = new TextEncoder();
  for await (let chunk of chunks) {
    if (decoder === undefined) {
      // The encoding shows in the first four bytes.
      if (head.length > 0) chunk = Uint8Array.from([...head, ...chunk]);
      if (chunk.length < 4) {
        head = chunk.slice();
        continue;
      }
      const order = utf16Order(chunk);
      decoder = order && new TextDecoder(order);
      if (order) note('utf16', 1, () => 'The file is UTF-16.');
    }
    yield decoder ? encoder.encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
  if (decoder === undefined) yield head;
}

class TableReader {
  private readonly quirks = new Map<Quirk['kind'], Quirk>();
  /** Bytes that are not read yet: the start of a row, or of the file. */
  private buffer = new Uint8Array(1 << 12);
  private length = 0;
  private rows: RowReader | undefined;
  private delimiter = ',';

  constructor(
    private readonly name: string,
    private readonly spec: FileSpec | undefined,
  ) {}

  get line(): number {
    return this.rows?.line ?? 1;
  }

  readonly note: NoteQuirk = (kind, line, details) => {
    const known = this.quirks.get(kind);
    if (known) known.count++;
    else this.quirks.set(kind, { kind, line, count: 1, details: details() });
  };

  /** The last chunk is a line feed, in case the file does not end with one. */
  add(chunk: Uint8Array, isLast: boolean): void {
    if (this.length > LONGEST_LINE)
      throw new Error(`a line is longer than the limit of ${LONGEST_LINE >> 20} MB`);
    const needed = this.length + chunk.length;
    if (needed > this.buffer.length) this.buffer = resized(this.buffer, 2 * needed);
    const { buffer } = this;
    const isEnded = isLast && (this.length === 0 || buffer[this.length - 1] === LINE_FEED);
    buffer.set(chunk, this.length);
    if (!isEnded) this.length += chunk.length;
    if (!this.rows && !isLast && this.length < HEAD_BYTES) return;

    // One or two returns at the very end may be part of a line end.
    let limit = this.length;
    while (limit > this.length - 2 && buffer[limit - 1] === RETURN) limit--;
    while (limit > 0 && !isLineEnd(buffer[limit - 1])) limit--;
    if (limit === 0 && !isLast) return;
    const start = this.rows ? 0 : this.readHeader(limit);
    const unread = this.rows!.read(buffer, start, limit, isLast);
    // Spaces after the last line end do make a row, unlike those on a line of their own.
    if (isLast && !isEnded && endsInSpaces(buffer.subarray(0, limit - 1)))
      addToRuns(this.rows!.strict.blankRows, this.line - 1, 1);
    buffer.copyWithin(0, unread, this.length);
    this.length -= unread;
  }

  finish(path: string): TableData {
    const { rows, name, delimiter } = this;
    rows?.finish();
    const rowCount = rows?.rowCount ?? 0;
    // Spreadsheets leave unnamed, empty columns at the side.
    const columns = (rows?.columns ?? [])
      .filter((column) => column.name !== '' || column.values.size > 1)
      .map((column) => column.finish(rowCount));
    const table = {
      name,
      path,
      rowCount,
      columns,
      lineBreaks: rows?.lineBreaks ?? [],
      delimiter,
      quirks: [],
      ...(rows && { strict: rows.strict }),
    };
    this.noteLegacyText(table);
    return { ...table, quirks: [...this.quirks.values()] };
  }

  /** Gives where the rows begin. */
  private readHeader(limit: number): number {
    // One character a byte, so that places in the text are places in the buffer.
    const head = new TextDecoder('latin1').decode(this.buffer.subarray(0, Math.min(limit, 4 * HEAD_BYTES)));
    const lines = [...head.matchAll(/([^\r\n]*)(\r{0,2}\n|\r)/gy)].slice(0, HEAD_LINES);
    const texts = lines.map(({ index, 1: text }) =>
      new TextDecoder().decode(this.buffer.subarray(index, index + text.length)).replace(/^\ufeff+/, ''),
    );
    const header = findHeader(texts, this.spec);
    if (!header) throw new Error(/\S/.test(head.replace('ï»¿', '')) ? 'it has no header' : 'it is empty');
    if (texts[header.line].includes('\0')) throw new Error('it is not text');
    if (header.names.length > MOST_COLUMNS)
      throw new Error(`it has more than the limit of ${MOST_COLUMNS} columns`);
    this.noteHeader(header, texts);
    this.delimiter = header.delimiter;
    const strict = strictReadingOf(
      splitCells(
        texts.find((text) => /\S/.test(text))!,
        ',',
      ).map((cell) => cell.trim()),
    );
    this.rows = new RowReader(
      header.names,
      header.delimiter.charCodeAt(0),
      header.line + 2,
      this.note,
      strict,
    );
    return lines[header.line].index + lines[header.line][0].length;
  }

  private noteHeader({ line: index, delimiter, cells, names }: Header, texts: readonly string[]): void {
    const line = index + 1;
    const title = texts.slice(0, index).findIndex((text) => /[^\s,;]/.test(text));
    if (title >= 0)
      this.note(
        'titleAboveHeader',
        title + 1,
        () => `“${texts[title].slice(0, 80)}” stands above the header.`,
      );
    else if (index > 0) this.note('blankRow', 1, () => 'The file starts with a blank row.');
    if (delimiter !== ',')
      this.note('delimiter', line, () => `Cells are separated by ${DELIMITER_NAMES[delimiter]}.`);
    names.forEach((name, at) => {
      if (name !== cells[at])
        this.note('headerForm', line, () => `The column ${name} is written “${cells[at]}”.`);
      if (name !== '' && names.indexOf(name) < at)
        this.note('duplicateColumn', line, () => `There are two columns named ${name}. The first is used.`);
    });
  }

  private noteLegacyText(table: TableData): void {
    const found = table.columns.flatMap((column) => {
      const code = firstLegacyCode(column);
      return code < 0 ? [] : [{ name: column.name, row: column.codes.indexOf(code) }];
    });
    const [first] = found.sort((a, b) => a.row - b.row);
    if (first)
      this.note(
        'legacyEncoding',
        new GtfsTable(table, '').line(first.row),
        () => `The ${first.name} is not UTF-8.`,
      );
  }
}

function endsInSpaces(bytes: Uint8Array): boolean {
  const last = bytes.findLastIndex((byte) => byte !== SPACE && byte !== TAB);
  return last < bytes.length - 1 && (last < 0 || isLineEnd(bytes[last]));
}

/** Codes are given in the order of first appearance. -1 where all values are UTF-8. */
function firstLegacyCode({ pool, offsets }: ColumnData): number {
  for (let code = 1, at = 0; at < pool.length; at++) {
    if (pool[at] < 0x80) continue;
    while (offsets[code + 1] <= at) code++;
    if (!isUtf8(pool.subarray(offsets[code], offsets[code + 1]))) return code;
    at = offsets[code + 1] - 1;
  }
  return -1;
}
