import type { GtfsColumn } from './table';

export interface Groups {
  /** Rows of the table, group by group. */
  rows: Int32Array;
  /** The rows for code `n` of the grouping column are `rows[starts[n] .. starts[n + 1]]`. */
  starts: Int32Array;
  /** Whether the table has them in just this order, with no number twice in a group. */
  isAsWritten: boolean;
}

/** Most files are in order, which one quick pass shows. Codes count up as values first appear. */
function groupsAsWritten(
  { codes, size }: GtfsColumn,
  { codes: orderCodes, numbers }: GtfsColumn,
): Groups | null {
  const starts = new Int32Array(size + 1);
  const rows = new Int32Array(codes.length);
  let group = 0;
  let last = -Infinity;
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] !== group) {
      if (codes[row] !== ++group) return null;
      starts[group] = row;
      last = -Infinity;
    }
    const place = numbers[orderCodes[row]];
    if (!(place > last)) return null;
    last = place;
    rows[row] = row;
  }
  return { rows, starts: starts.fill(codes.length, group + 1), isAsWritten: true };
}

/** Groups rows by one column, and orders each group by another. Rows with no readable number are left out. */
export const groupRows = (by: GtfsColumn, order: GtfsColumn): Groups =>
  groupsAsWritten(by, order) ?? sortedGroups(by, order);

function sortedGroups(by: GtfsColumn, order: GtfsColumn): Groups {
  const { codes } = by;
  const { codes: orderCodes, numbers } = order;
  const starts = new Int32Array(by.size + 1);
  for (let row = 0; row < codes.length; row++)
    if (!Number.isNaN(numbers[orderCodes[row]])) starts[codes[row] + 1]++;
  for (let code = 0; code < by.size; code++) starts[code + 1] += starts[code];

  const rows = new Int32Array(starts[by.size]);
  const next = starts.slice();
  const last = new Float64Array(by.size).fill(-Infinity);
  const unsorted = new Set<number>();
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    const place = numbers[orderCodes[row]];
    if (Number.isNaN(place)) continue;
    if (place < last[code]) unsorted.add(code);
    last[code] = place;
    rows[next[code]++] = row;
  }
  for (const code of unsorted) {
    rows
      .subarray(starts[code], starts[code + 1])
      .sort((a, b) => numbers[orderCodes[a]] - numbers[orderCodes[b]] || a - b);
  }
  return { rows, starts, isAsWritten: false };
}
