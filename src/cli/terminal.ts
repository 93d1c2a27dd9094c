/** What the command says. It all goes to standard error, which leaves standard output for results. */
import { NO_FILTER, type Progress } from '../pipeline/api';
import type { Engine } from '../pipeline/engine';
import { describeProgress, PHASES } from '../pipeline/api/progressText';
import { hideKeys } from './secrets';

export const EXIT = { done: 0, failed: 1, usage: 2, faulty: 3 } as const;

const { stderr } = process;
const MOST_FAULTS_SHOWN = 20;

/** Names and details come from users' files, and must not steer the terminal. */
export function say(text: string): void {
  stderr.write(`tripbook: ${hideKeys(text).replace(/\p{Cc}/gu, ' ')}\n`);
}

export function clearProgress(): void {
  if (stderr.isTTY) stderr.write('\r\x1b[K');
}

export function showProgress(progress: Progress): void {
  if (!stderr.isTTY) return;
  clearProgress();
  stderr.write(
    `${PHASES[progress.phase]}… ${describeProgress(progress)}`.slice(0, (stderr.columns || 80) - 1),
  );
}

export function showScoring(done: number): void {
  if (!stderr.isTTY) return;
  clearProgress();
  stderr.write(`Scoring predictions… ${Math.floor(100 * done)}%`);
}

/** Names the files that could not be used, and tells whether any was lost whole. */
export async function sayFileFaults(engine: Engine): Promise<boolean> {
  const query = { table: 'issues', filter: NO_FILTER, where: { object_type: 'file' } } as const;
  const { columns, rows, total } = await engine.rows(query, 0, MOST_FAULTS_SHOWN);
  const [severity, file, details] = ['severity', 'file', 'details'].map((name) =>
    columns.findIndex((column) => column.name === name),
  );
  for (const row of rows) say(`${row[file]}: ${row[details]}`);
  if (total > rows.length) say(`${total - rows.length} more files have faults.`);
  return rows.some((row) => row[severity] === 'Fatal');
}

/** Says what was repaired, and where a stream's reports came to little or nothing. */
export async function sayStreamFaults(engine: Engine): Promise<void> {
  for (const code of ['StreamRepaired', 'ReportsUnused', 'NoStopsServed']) {
    const { columns, rows } = await engine.rows(
      { table: 'issues', filter: NO_FILTER, where: { code } },
      0,
      MOST_FAULTS_SHOWN,
    );
    const [source, file, details] = ['source', 'file', 'details'].map((name) =>
      columns.findIndex((column) => column.name === name),
    );
    for (const row of rows) say(`${row[source] ?? row[file]}: ${row[details]}`);
  }
}
