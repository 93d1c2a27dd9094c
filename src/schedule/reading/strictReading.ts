/** Keeps what the canonical validator would report of a file's form, which reading it leniently smooths over. */
import { MOST_PADDED_EXAMPLES, type StrictReading } from '../data';

export const strictReadingOf = (header: string[]): StrictReading => ({
  header,
  blankRows: [],
  unevenRows: [],
  padded: [],
});

export function addToRuns(runs: number[], line: number, cells: number): void {
  const last = runs.length - 3;
  if (last >= 0 && runs[last] + runs[last + 1] === line && runs[last + 2] === cells) runs[last + 1]++;
  else runs.push(line, 1, cells);
}

export function addPadded(
  { padded }: StrictReading,
  column: string,
  line: number,
  value: () => string,
): void {
  let own = padded.find((one) => one.column === column);
  if (!own) padded.push((own = { column, count: 0, examples: [] }));
  if (own.count++ < MOST_PADDED_EXAMPLES) own.examples.push({ line, value: value() });
}
