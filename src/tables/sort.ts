/** Sorts rows by one column. The sort is stable, and empty cells go last in either direction. */
import { compareText, getOrAdd, naturalKey } from '../base/collections';
import type { Cell, Column } from './table';

const EMPTY_KEY = 0xffffffff;
/** Two passes cover a month of seconds. */
const DIGIT_BITS = 12;
const DIGITS = 1 << DIGIT_BITS;

export function sortRows(rows: Int32Array, column: Column, descending: boolean): Int32Array {
  const keys = keysOf(rows, column.spells ?? column);
  const [least, greatest] = rangeOf(keys);
  rebase(keys, least, greatest, descending);
  return radixSort(rows, keys, greatest - least + 1);
}

// Each loop over the rows is a function of its own, so that it is compiled once and never falls back.

function rangeOf(keys: Uint32Array): [number, number] {
  let least = EMPTY_KEY;
  let greatest = 0;
  for (let at = 0; at < keys.length; at++) {
    if (keys[at] < least) least = keys[at];
    if (keys[at] > greatest && keys[at] !== EMPTY_KEY) greatest = keys[at];
  }
  return [Math.min(least, greatest), greatest];
}

/** Counts keys from 0 in the direction of the sort, as smaller keys take fewer passes. */
function rebase(keys: Uint32Array, least: number, greatest: number, descending: boolean): void {
  for (let at = 0; at < keys.length; at++) {
    if (keys[at] === EMPTY_KEY) keys[at] = greatest - least + 1;
    else keys[at] = descending ? greatest - keys[at] : keys[at] - least;
  }
}

function ranksOfRows(rows: Int32Array, codes: ArrayLike<number>, ranks: Uint32Array): Uint32Array {
  const keys = new Uint32Array(rows.length);
  for (let at = 0; at < rows.length; at++) keys[at] = ranks[codes[rows[at]]];
  return keys;
}

function positivesOfRows(rows: Int32Array, positives: Uint32Array): Uint32Array {
  const keys = new Uint32Array(rows.length);
  // An empty cell's 0 wraps round to EMPTY_KEY.
  for (let at = 0; at < rows.length; at++) keys[at] = positives[rows[at]] - 1;
  return keys;
}

/** Whole numbers in the order of the cells. */
function keysOf(rows: Int32Array, column: Column): Uint32Array {
  if (column.positives) return positivesOfRows(rows, column.positives);
  if (column.dictionary) {
    const { size, codes, value } = column.dictionary;
    return ranksOfRows(rows, codes, rank(Array.from({ length: size }, (_, code) => value(code))));
  }
  const keys = new Uint32Array(rows.length);

  const numbers = new Float64Array(rows.length);
  let [least, greatest] = [Infinity, -Infinity];
  for (let at = 0; at < rows.length; at++) {
    const cell = column.cell(rows[at]);
    if (cell === null) numbers[at] = NaN;
    else if (typeof cell === 'string' || !Number.isInteger(cell)) greatest = Infinity;
    else {
      numbers[at] = cell;
      least = Math.min(least, cell);
      greatest = Math.max(greatest, cell);
    }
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
  const places = new Map<Cell, number>();
  const placeOfCell = cells.map((cell) => getOrAdd(places, cell, () => places.size));
  const distinct = [...places.keys()];
  const placesOf = (kind: string): number[] =>
    [...distinct.keys()].filter((at) => typeof distinct[at] === kind);
  const keys = distinct.map((cell) => (typeof cell === 'string' ? naturalKey(cell.toLowerCase()) : ''));
  const numbers = placesOf('number').sort((a, b) => (distinct[a] as number) - (distinct[b] as number));
  const texts = placesOf('string').sort(
    (a, b) => compareText(keys[a], keys[b]) || compareText(distinct[a] as string, distinct[b] as string),
  );
  const ranks = new Uint32Array(distinct.length).fill(EMPTY_KEY);
  numbers.concat(texts).forEach((place, at) => (ranks[place] = at));
  return new Uint32Array(cells.length).map((_, at) => ranks[placeOfCell[at]]);
}

/** Millions of rows take a few linear passes, where a comparison sort would take seconds. */
function radixSort(given: Int32Array, givenKeys: Uint32Array, greatest: number): Int32Array {
  let [rows, spareRows] = [given.slice(), new Int32Array(given.length)];
  let [keys, spareKeys]: Uint32Array[] = [givenKeys, new Uint32Array(given.length)];
  for (let shift = 0; shift < 32 && greatest >>> shift > 0; shift += DIGIT_BITS) {
    scatter(rows, keys, shift, startsOfDigits(keys, shift), spareRows, spareKeys);
    [rows, spareRows, keys, spareKeys] = [spareRows, rows, spareKeys, keys];
  }
  return rows;
}

function startsOfDigits(keys: Uint32Array, shift: number): Int32Array {
  const starts = new Int32Array(DIGITS + 1);
  for (let at = 0; at < keys.length; at++) starts[((keys[at] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1] += starts[digit];
  return starts;
}

function scatter(
  rows: Int32Array,
  keys: Uint32Array,
  shift: number,
  starts: Int32Array,
  intoRows: Int32Array,
  intoKeys: Uint32Array,
): void {
  for (let at = 0; at < keys.length; at++) {
    const to = starts[(keys[at] >>> shift) & (DIGITS - 1)]++;
    intoRows[to] = rows[at];
    intoKeys[to] = keys[at];
  }
}
