/** Picks rows of a table. A selection is an array of row numbers, which must not be changed. */
import { resized } from '../base/collections';
import { Room, sharedIndices } from '../base/room';
import type { Cell, Column, Table } from './table';

export type RowTest = (row: number) => boolean;

const selecting = new Room(Int32Array);

/** Of all rows, or of those `among`. No test may itself select rows. */
export function selectRows(
  rowCount: number,
  tests: readonly RowTest[],
  among = sharedIndices(rowCount),
): Int32Array {
  let rows = among;
  for (const passes of tests) {
    const kept = selecting.take(rows.length);
    let count = 0;
    for (let at = 0; at < rows.length; at++) if (passes(rows[at])) kept[count++] = rows[at];
    if (count < rows.length) rows = kept.subarray(0, count);
  }
  return rows === among ? rows : rows.slice();
}

/** Whether any of these columns has a cell that passes. */
function tryCells(columns: readonly Column[], passes: (cell: Cell) => boolean): RowTest {
  const tests: RowTest[] = [];
  // Columns that share their codes, as all of a trip's do, are tested as one.
  const verdictsByCodes = new Map<ArrayLike<number>, Uint8Array>();
  for (const column of columns) {
    if (!column.dictionary) {
      tests.push((row) => passes(column.cell(row)));
      continue;
    }
    const { size, codes, value } = column.dictionary;
    const earlier = verdictsByCodes.get(codes) ?? new Uint8Array();
    const verdicts = resized(earlier, Math.max(size, earlier.length));
    verdictsByCodes.set(codes, verdicts);
    for (let code = 0; code < size; code++) verdicts[code] ||= Number(passes(value(code)));
  }
  for (const [codes, verdicts] of verdictsByCodes)
    if (verdicts.includes(1)) tests.unshift((row) => verdicts[codes[row]] === 1);
  // Text is mostly found in one column or none, and then no row pays for a loop.
  return tests.length === 0 ? () => false : tests.reduce((either, or) => (row) => either(row) || or(row));
}

export function cellIsOneOf(column: Column, cells: readonly Cell[]): RowTest {
  const wanted = new Set(cells);
  return tryCells([column], (cell) => wanted.has(cell));
}

/** Looks in every text column and every field of a schedule's file, ignoring case. */
export function holdsText(table: Table, text: string): RowTest {
  const needle = text.trim().toLowerCase();
  return tryCells(
    table.columns.filter((column) => (column.kind === 'text' || column.field) && !column.spells),
    (cell) => cell !== null && String(cell).toLowerCase().includes(needle),
  );
}
