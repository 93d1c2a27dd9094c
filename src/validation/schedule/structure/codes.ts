/** Judges each distinct value of a column once, and goes through the rows only if one fails. */
import type { GtfsColumn } from '../../../schedule/table';

export function forEachFailingRow<Failure>(
  column: GtfsColumn,
  judge: (code: number) => Failure | undefined,
  visit: (row: number, failure: Failure) => void,
): void {
  const { codes, size } = column;
  let failures: (Failure | undefined)[] | undefined;
  for (let code = 0; code < size; code++) {
    const failure = judge(code);
    // Every column has a code for the empty value, whether or not a row uses it.
    if (failure === undefined || (code === 0 && !codes.includes(0))) continue;
    (failures ??= new Array<Failure | undefined>(size))[code] = failure;
  }
  if (!failures) return;
  for (let row = 0; row < codes.length; row++) {
    const failure = failures[codes[row]];
    if (failure !== undefined) visit(row, failure);
  }
}

/** The first of some rows, and how many they are. */
export interface Tally {
  row: number;
  count: number;
}

export function addRow<Key>(tallies: Map<Key, Tally>, key: Key, row: number): void {
  const tally = tallies.get(key);
  if (tally) tally.count++;
  else tallies.set(key, { row, count: 1 });
}
