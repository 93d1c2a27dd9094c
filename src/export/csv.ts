/** RFC 4180 CSV in UTF-8. */
import type { Cell, Column, Table } from '../tables/table';
import { inChunks } from './chunks';

export const CSV_TYPE = 'text/csv;charset=utf-8';

/** Spreadsheets run these as formulas, even behind white space. A plain number is safe. */
const FORMULA = /^(\s*[=+\-@]|[\t\r])/;
const PLAIN_NUMBER = /^[+-]?\d+(\.\d+)?$/;
/** Semicolons and tabs separate cells in some locales. */
const NEEDS_QUOTES = /[",\r\n;\t]/;
const ROWS_IN_A_CHUNK = 8192;

export function verbatimCell(cell: Cell): string {
  if (typeof cell !== 'string') return cell === null ? '' : String(cell);
  return NEEDS_QUOTES.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** An apostrophe goes before text that a spreadsheet would run. */
export function csvCell(cell: Cell): string {
  const wouldRun = typeof cell === 'string' && FORMULA.test(cell) && !PLAIN_NUMBER.test(cell);
  return verbatimCell(wouldRun ? `'${cell}` : cell);
}

/** For rows that are worked out as they are written. */
export function csvOfRows(
  header: readonly string[],
  rows: Iterable<Cell[]>,
  write: (cell: Cell) => string,
): Iterable<string> {
  function* lines(): Generator<string> {
    yield `${header.join()}\r\n`;
    for (const row of rows) yield `${row.map(write).join()}\r\n`;
  }
  return inChunks(lines());
}

function writerFor(column: Column): (row: number) => string {
  if (!column.dictionary) return (row) => csvCell(column.cell(row));
  const { size, codes, value } = column.dictionary;
  const written = new Array<string | undefined>(size);
  return (row) => (written[codes[row]] ??= csvCell(value(codes[row])));
}

/** All rows, where none are named. */
export function* csvChunks(table: Table, rows?: Int32Array): Generator<string> {
  yield `${table.columns.map((column) => csvCell(column.name)).join()}\r\n`;
  const writers = table.columns.map(writerFor);
  const count = rows?.length ?? table.rowCount;
  for (let start = 0; start < count; start += ROWS_IN_A_CHUNK) {
    let chunk = '';
    for (let at = start; at < Math.min(start + ROWS_IN_A_CHUNK, count); at++) {
      const row = rows ? rows[at] : at;
      chunk += `${writers.map((write) => write(row)).join()}\r\n`;
    }
    yield chunk;
  }
}

/** Each chunk becomes a blob at once, so the browser can move it out of memory. */
export function csvBlob(table: Table, rows?: Int32Array): Blob {
  return new Blob(
    Array.from(csvChunks(table, rows), (chunk) => new Blob([chunk])),
    { type: CSV_TYPE },
  );
}
