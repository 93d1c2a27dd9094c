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

export function addPadded(strict: StrictReading, column: string, line: number, value: () => string): void {
  const padded = paddedIn(strict, column);
  if (padded.count++ < MOST_PADDED_EXAMPLES) padded.examples.push({ line, value: value() });
}

function paddedIn({ padded }: StrictReading, column: string): StrictReading['padded'][number] {
  const known = padded.find((one) => one.column === column);
  return known ?? padded[padded.push({ column, count: 0, examples: [] }) - 1];
}

/** Adds a later part of the same file, whose lines are numbered `shift` too low. */
export function appendReading(whole: StrictReading, part: StrictReading, shift: number): void {
  for (const kind of ['blankRows', 'unevenRows'] as const) {
    const runs = part[kind];
    for (let at = 0; at < runs.length; at += 3)
      for (let step = 0; step < runs[at + 1]; step++)
        addToRuns(whole[kind], runs[at] + step + shift, runs[at + 2]);
  }
  for (const { column, count, examples } of part.padded) {
    const padded = paddedIn(whole, column);
    const room = MOST_PADDED_EXAMPLES - padded.examples.length;
    padded.examples.push(
      ...examples.slice(0, room).map(({ line, value }) => ({ line: line + shift, value })),
    );
    padded.count += count;
  }
}
