/**
 * Reads an Excel workbook that has a sheet for each table. A cell's meaning is taken from its column's type in the
 * reference, not from its format, so that 25:10:00 stays a time where a general library would make it a date.
 */
import { LONGEST_LINE } from '../../base/limits';
import { DAY, formatClock, gtfsDate } from '../../base/time';
import type { TableData } from '../data';
import { fileNameOf, standardNameOf } from '../feedFiles';
import { SCHEMA } from '../schema';
import type { FieldType, FileSpec } from '../schema/types';
import { readTable } from './readTable';

/** Gives a part of the workbook's zip by its name there. */
export type OpenPart = (name: string) => AsyncIterable<Uint8Array> | undefined;

export interface Workbook {
  tables: TableData[];
  /** The names of the sheets that are no tables of the reference. */
  otherSheets: string[];
}

/** Days from the spreadsheet's day 0 to 1970. Old Macs count from 1904. */
const [EPOCH_1900, EPOCH_1904] = [25_569, 24_107];
/** A greater number in a column of dates is YYYYMMDD already. */
const LAST_SERIAL_DAY = 2_958_465;
/** A greater number in a column of times is not a count of days, but something like 830 for 8:30. */
const MOST_DAYS = 5;
/** Spreadsheets keep this many digits, and store noise beyond them. */
const DIGITS = 15;
/** The most that a sheet can have. */
const MOST_ROWS = 1 << 20;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function unescaped(text: string): string {
  return text.replace(/&(#?\w+);|_x([\dA-F]{4})_/g, (whole, name: string | undefined, hex: string) => {
    if (name === undefined) return String.fromCharCode(parseInt(hex, 16));
    return name.startsWith('#')
      ? String.fromCodePoint(Number(`0${name.slice(1)}`))
      : (ENTITIES[name] ?? whole);
  });
}

/** Matches an element with any prefix, and captures its attributes and its content. */
const element = (name: string): RegExp =>
  new RegExp(`<(?:\\w+:)?${name}\\b([^>]*?)(?:/>|>(.*?)</(?:\\w+:)?${name}>)`, 'gs');
const attribute = (name: string): ((attributes: string) => string | undefined) => {
  const pattern = new RegExp(`[\\s:]${name}=(?:"([^"]*)"|'([^']*)')`);
  return (attributes) => {
    const found = pattern.exec(attributes);
    return found ? (found[1] ?? found[2]) : undefined;
  };
};

const [CELL, VALUE, TEXT, PRONUNCIATION] = ['c', 'v', 't', 'rPh'].map(element);
const [placeOf, kindOf] = ['r', 't'].map(attribute);

/** The elements of one name, a chunk's worth at a time, as a sheet can be larger than a string may be. */
async function* elementsIn(
  chunks: AsyncIterable<Uint8Array> | undefined,
  name: string,
): AsyncGenerator<RegExpExecArray[]> {
  const [decoder, pattern] = [new TextDecoder(), element(name)];
  let rest = '';
  for await (const chunk of chunks ?? []) {
    rest += decoder.decode(chunk, { stream: true });
    const found = [...rest.matchAll(pattern)];
    const last = found.at(-1);
    if (last) rest = rest.slice(last.index + last[0].length);
    else if (rest.length > LONGEST_LINE)
      throw new Error(`a row is longer than the limit of ${LONGEST_LINE >> 20} MB`);
    yield found;
  }
}

async function allOf<Item>(
  chunks: AsyncIterable<Uint8Array> | undefined,
  name: string,
  read: (attributes: string, content: string) => Item,
): Promise<Item[]> {
  const items: Item[] = [];
  for await (const found of elementsIn(chunks, name))
    for (const [, attributes, content = ''] of found) items.push(read(attributes, content));
  return items;
}

/** Text may be in several runs, and Japanese text has its reading beside it. */
const textIn = (xml: string): string =>
  unescaped(Array.from(xml.replace(PRONUNCIATION, '').matchAll(TEXT), (run) => run[2] ?? '').join(''));

function numberAsText(value: number, type: FieldType | undefined, epoch: number): string {
  if (type === 'time' && value >= 0 && value < MOST_DAYS) return formatClock(Math.round(value * DAY));
  if (type === 'date' && value >= 0 && value <= LAST_SERIAL_DAY) return gtfsDate(Math.floor(value) - epoch);
  // A number has lost the zeros that a colour such as 000000 or 008000 began with.
  return String(Number(value.toPrecision(DIGITS))).padStart(type === 'color' ? 6 : 0, '0');
}

/** `AB12` is in column 27, counted from 0. */
const columnOf = (place: string): number =>
  [...place.replace(/\d+$/, '')].reduce((column, letter) => 26 * column + parseInt(letter, 36) - 9, 0) - 1;

interface Book {
  strings: readonly string[];
  epoch: number;
}

function cellsOf(row: string, types: readonly (FieldType | undefined)[], { strings, epoch }: Book): string[] {
  const cells: string[] = [];
  let column = -1;
  for (const [, attributes, content = ''] of row.matchAll(CELL)) {
    const [place, kind = 'n'] = [placeOf(attributes), kindOf(attributes)];
    column = place ? columnOf(place) : column + 1;
    const [found] = content.matchAll(VALUE);
    const value = found?.[2] ?? '';
    let text =
      kind === 'inlineStr'
        ? textIn(content)
        : kind === 's'
          ? (strings[Number(value)] ?? '')
          : unescaped(value);
    if (kind === 'n' && value !== '') text = numberAsText(Number(value), types[column], epoch);
    if (text !== '') cells[column] = text;
  }
  return cells;
}

const quoted = (cell = ''): string => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** A sheet as CSV, with each row on the line of its number. */
async function* csvOf(
  sheet: AsyncIterable<Uint8Array> | undefined,
  { fields }: FileSpec,
  book: Book,
): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let types: (FieldType | undefined)[] = [];
  let line = 0;
  for await (const rows of elementsIn(sheet, 'row')) {
    let text = '';
    for (const [, attributes, content = ''] of rows) {
      const cells = cellsOf(content, types, book);
      if (cells.length === 0) continue;
      if (!types.some(Boolean))
        types = Array.from(cells, (cell = '') => fields[cell.trim().toLowerCase()]?.type);
      const number = Math.max(Number(placeOf(attributes) ?? 0), line + 1);
      cells.length = Math.max(cells.length, types.length);
      text += `${'\n'.repeat(Math.min(number - line - 1, MOST_ROWS))}${Array.from(cells, quoted).join()}\n`;
      line = number;
    }
    yield encoder.encode(text);
  }
}

const tableNamed = (name: string): string | null =>
  standardNameOf(
    name
      .trim()
      .replaceAll(' ', '_')
      .replace(/(\.\w+)?$/, '.txt'),
  );

/** Throws where the zip is no workbook. The only sheet of a workbook such as `stops.xlsx` may have any name. */
export async function readWorkbook(path: string, open: OpenPart): Promise<Workbook> {
  const [name, id, target, from1904] = ['name', 'id', 'Target', 'date1904'].map(attribute);
  const index = 'xl/workbook.xml';
  if (!open(index)) throw new Error('it is not in the xlsx format; save it as that, or each sheet as CSV');
  const sheets = await allOf(open(index), 'sheet', (own) => ({
    name: unescaped(name(own) ?? ''),
    id: id(own),
  }));
  const parts = new Map(
    await allOf(
      open('xl/_rels/workbook.xml.rels'),
      'Relationship',
      (own) => [attribute('Id')(own), target(own)] as const,
    ),
  );
  const [isFrom1904] = await allOf(open(index), 'workbookPr', (own) =>
    /^(1|true)$/.test(from1904(own) ?? ''),
  );
  const strings = await allOf(open('xl/sharedStrings.xml'), 'si', (_, content) => textIn(content));
  const book = { strings, epoch: isFrom1904 ? EPOCH_1904 : EPOCH_1900 };

  const workbook: Workbook = { tables: [], otherSheets: [] };
  for (const sheet of sheets) {
    const table = tableNamed(sheet.name) ?? (sheets.length === 1 ? tableNamed(fileNameOf(path)) : null);
    if (!table || workbook.tables.some((other) => other.name === table)) {
      workbook.otherSheets.push(sheet.name);
      continue;
    }
    const part = (parts.get(sheet.id) ?? '').replace(/^(\/xl\/)?/, 'xl/');
    workbook.tables.push({
      ...(await readTable(table, path, csvOf(open(part), SCHEMA.get(table)!, book))),
      sheet: sheet.name,
    });
  }
  return workbook;
}
