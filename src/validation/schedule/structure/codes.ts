/** Judges each distinct value of a column once, and goes through the rows only if one fails. */
import type { GtfsColumn } from '../../../schedule/table';

export function forEachFailingRow<Verdict>(
  column: GtfsColumn,
  judge: (code: number) => Verdict | undefined,
  visit: (row: number, verdict: Verdict) => void,
): void {
  const { codes, size } = column;
  let verdicts: (Verdict | undefined)[] | undefined;
  for (let code = 0; code < size; code++) {
    const verdict = judge(code);
    // Every column has a code for the empty value, whether or not a row uses it.
    if (verdict === undefined || (code === 0 && !codes.includes(0))) continue;
    (verdicts ??= new Array<Verdict | undefined>(size))[code] = verdict;
  }
  if (!verdicts) return;
  for (let row = 0; row < codes.length; row++) {
    const verdict = verdicts[codes[row]];
    if (verdict !== undefined) visit(row, verdict);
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
