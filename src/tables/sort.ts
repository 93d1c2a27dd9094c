/** Sorts rows by one column. The sort is stable, and empty cells go last in either direction. */
import { compareText, naturalKey } from '../base/collections';
import type { Cell, Column } from './table';

const EMPTY_KEY = 0xffffffff;
const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

export function sortRows(rows: Int32Array, column: Column, descending: boolean): Int32Array {
  const keys = keysOf(rows, column.spells ?? column);
  let greatest = 0;
  for (const key of keys) if (key !== EMPTY_KEY && key > greatest) greatest = key;
  for (let at = 0; at < keys.length; at++) {
    if (keys[at] === EMPTY_KEY) keys[at] = greatest + 1;
    else if (descending) keys[at] = greatest - keys[at];
  }
  return radixSort(rows, keys, greatest + 1);
}

/** Whole numbers in the order of the cells. */
function keysOf(rows: Int32Array, column: Column): Uint32Array {
  const keys = new Uint32Array(rows.length);
  if (column.dictionary) {
    const { size, codes, value } = column.dictionary;
    const ranks = rank(Array.from({ length: size }, (_, code) => value(code)));
    for (let at = 0; at < rows.length; at++) keys[at] = ranks[codes[rows[at]]];
    return keys;
  }
  const numbers = new Float64Array(rows.length);
  let [least, greatest] = [Infinity, -Infinity];
  for (let at = 0; at < rows.length; at++) {
    const cell = column.cell(rows[at]);
    if (cell === null) numbers[at] = NaN;
    else if (typeof cell === 'string' || !Number.isInteger(cell)) greatest = Infinity;
    else [numbers[at], least, greatest] = [cell, Math.min(least, cell), Math.max(greatest, cell)];
    if (greatest === Infinity) break;
  }
  if (greatest === Infinity || greatest - least >= EMPTY_KEY - 1)
    return rank(Array.from(rows, (row) => column.cell(row)));
  for (let at = 0; at < rows.length; at++)
    keys[at] = Number.isNaN(numbers[at]) ? EMPTY_KEY : numbers[at] - least;
  return keys;
}

/** Numbers come before text, and text sorts naturally and without regard to case. */
function rank(cells: readonly Cell[]): Uint32Array {
  const distinct = [...new Set(cells)];
  const numbers = distinct.filter((cell) => typeof cell === 'number').sort((a, b) => a - b);
  const texts = distinct
    .filter((cell) => typeof cell === 'string')
    .map((text) => [naturalKey(text.toLowerCase()), text])
    .sort((a, b) => compareText(a[0], b[0]) || compareText(a[1], b[1]));
  const ranks = new Map<Cell, number>(
    [...numbers, ...texts.map(([, text]) => text)].map((cell, at) => [cell, at]),
  );
  return Uint32Array.from(cells, (cell) => ranks.get(cell) ?? EMPTY_KEY);
}

/** Millions of rows take a few linear passes, where a comparison sort would take seconds. */
function radixSort(given: Int32Array, givenKeys: Uint32Array, greatest: number): Int32Array {
  let [rows, spareRows] = [given.slice(), new Int32Array(given.length)];
  let [keys, spareKeys]: Uint32Array[] = [givenKeys, new Uint32Array(given.length)];
  for (let shift = 0; shift < 32 && greatest >>> shift > 0; shift += DIGIT_BITS) {
    const starts = new Int32Array(DIGITS + 1);
    for (let at = 0; at < keys.length; at++) starts[((keys[at] >>> shift) & (DIGITS - 1)) + 1]++;
    for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1] += starts[digit];
    for (let at = 0; at < keys.length; at++) {
      const to = starts[(keys[at] >>> shift) & (DIGITS - 1)]++;
      spareRows[to] = rows[at];
      spareKeys[to] = keys[at];
    }
    [rows, spareRows, keys, spareKeys] = [spareRows, rows, spareKeys, keys];
  }
  return rows;
}
