/** Loops over a column of a batch. Each is a function of its own, so that it is compiled once and quickly. */
import { BATCH_ROWS } from './cells';
import { NONE, ROW_WIDTH } from './packing/packedRows';
import { EARLIEST, LATEST } from './values';

/** No sequence, delay or time from now comes near this, and it leaves room for NONE. */
export const LARGEST = 2 ** 29;

export const ZEROS = new Float64Array(BATCH_ROWS);

export function either(first: Float64Array, second: Float64Array, into: Float64Array): void {
  for (let at = 0; at < into.length; at++) into[at] = Number.isNaN(first[at]) ? second[at] : first[at];
}

/** Writers that cannot leave a place out put 0, 0. */
export function clearZeroPlaces(latitudes: Float64Array, longitudes: Float64Array, length: number): void {
  for (let at = 0; at < length; at++)
    if (latitudes[at] === 0 && longitudes[at] === 0) latitudes[at] = longitudes[at] = NaN;
}

export function isEmpty(values: Float64Array, length: number): boolean {
  for (let at = 0; at < length; at++) if (!Number.isNaN(values[at])) return false;
  return true;
}

/** Fills one slot of each row with its value, less its `origins`, times `scale`. Says whether any is other than 0. */
export function writeSlot(
  values: Float64Array,
  origins: Float64Array,
  scale: number,
  rows: Int32Array,
  slot: number,
): boolean {
  let isUsed = false;
  for (let at = 0; at < values.length; at++, slot += ROW_WIDTH) {
    const value = Math.floor((values[at] - origins[at]) * scale + 0.5);
    rows[slot] = Math.abs(value) <= LARGEST ? value | 0 : NONE;
    isUsed ||= Math.abs(value) > 0;
  }
  return isUsed;
}

export function firstOutside(
  values: Float64Array,
  from: number,
  length: number,
  least: number,
  most: number,
): number {
  while (from < length && !(values[from] < least || values[from] > most)) from++;
  return from;
}

/** As far as the values are Unix seconds. Gives how far that is. */
export function floorUnixTimes(values: Float64Array, length: number): number {
  let row = 0;
  for (; row < length && values[row] >= EARLIEST && values[row] < LATEST; row++)
    values[row] = Math.floor(values[row]);
  return row;
}
