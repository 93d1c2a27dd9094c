/** Picks rows of a table. A selection is an array of row numbers, which must not be changed. */
import { Room, sharedIndices } from '../base/room';
import type { Cell, Column, Table } from './table';

export type RowTest = (row: number) => boolean;

const selecting = new Room(Int32Array);

/** No test may itself select rows. */
export function selectRows(rowCount: number, tests: readonly RowTest[]): Int32Array {
  let rows = sharedIndices(rowCount);
  for (const passes of tests) {
    const kept = selecting.take(rows.length);
    let count = 0;
    for (let at = 0; at < rows.length; at++) if (passes(rows[at])) kept[count++] = rows[at];
    if (count < rows.length) rows = kept.subarray(0, count);
  }
  return rows.length === rowCount ? rows : rows.slice();
}

/** `null` where no row can pass. */
function tryCells(column: Column, passes: (cell: Cell) => boolean): RowTest | null {
  if (!column.dictionary) return (row) => passes(column.cell(row));
  const { size, codes, value } = column.dictionary;
  const verdicts = new Uint8Array(size);
  for (let code = 0; code < size; code++) verdicts[code] = Number(passes(value(code)));
  return verdicts.includes(1) ? (row) => verdicts[codes[row]] === 1 : null;
}

export function cellIsOneOf(column: Column, cells: readonly Cell[]): RowTest {
  const wanted = new Set(cells);
  return tryCells(column, (cell) => wanted.has(cell)) ?? (() => false);
}

/** Looks in every text column and every field of a schedule's file, ignoring case. */
export function holdsText(table: Table, text: string): RowTest {
  const needle = text.trim().toLowerCase();
  const tests = table.columns
    .filter((column) => (column.kind === 'text' || column.field) && !column.spells)
    .map((column) => tryCells(column, (cell) => cell !== null && String(cell).toLowerCase().includes(needle)))
    .filter((test) => test !== null);
  // Text is mostly found in one column or none, and then no row pays for a loop.
  return tests.length === 0 ? () => false : tests.reduce((either, or) => (row) => either(row) || or(row));
}
