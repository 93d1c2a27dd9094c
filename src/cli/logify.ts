/** `logify` and `merge`, which are one job: open the inputs, and save one download. */
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { sum } from '../base/collections';
import { plural } from '../base/units';
import { type RepairKind, WORKSPACE_FILE } from '../pipeline/api';
import { EVERY_HEADER, indexOfColumn, type TableAnswer } from '../pipeline/api/inputTables';
import { openInEngine } from './engine';
import { inputsAt } from './inputs';
import { checkWritable, STANDARD_OUTPUT, write } from './output';
import { EXIT, say, sayFileFaults, sayStreamFaults } from './terminal';

export const DOWNLOADS = {
  csv: 'logbook.csv',
  gtfs: 'stop_times.txt',
  events: 'stop_events.csv',
  parquet: 'stop_events.parquet',
  workspace: WORKSPACE_FILE,
};

export interface LogifyOptions {
  to: keyof typeof DOWNLOADS;
  clean: boolean;
  includeErrorLog?: boolean;
  schedule?: string[];
  timeZone?: string;
  columns?: TableAnswer;
  skipRepair?: RepairKind[];
  workers?: number;
}

const errorLogBeside = (out: string): string =>
  out === STANDARD_OUTPUT ? 'issues.csv' : `${out.slice(0, out.length - extname(out).length)}.issues.csv`;

export async function logify(inputs: string[], out: string, options: LogifyOptions): Promise<number> {
  const {
    to,
    clean,
    includeErrorLog = false,
    schedule = [],
    timeZone = null,
    columns,
    skipRepair = [],
    workers,
  } = options;
  // With OUT forgotten, the last input would stand in its place.
  if (to !== 'workspace' && extname(out) === extname(WORKSPACE_FILE) && existsSync(out))
    throw new Error(`${out} is a workspace, which only --to workspace replaces. The last argument is OUT.`);
  checkWritable(out);
  const files = (await Promise.all([...inputs, ...schedule].map(inputsAt))).flat();
  const { engine, overview } = await openInEngine(
    files,
    {
      validate: includeErrorLog,
      timeZone,
      skippedRepairs: skipRepair,
      tableAnswers: { [EVERY_HEADER]: columns },
    },
    workers,
  );
  const isIncomplete = await sayFileFaults(engine);
  if (includeErrorLog) await write(errorLogBeside(out), await engine.download('issues.csv'));
  const named = Object.values(columns?.columns ?? {}).filter(Boolean);
  const stray = named.find((name) =>
    overview.tables.every((table) => indexOfColumn(table.columns, name) < 0),
  );
  if (stray) throw new Error(`--columns names “${stray}”, which is no column of any table.`);
  if (overview.tables.some(({ isRead }) => !isRead) && overview.streams.length === 0)
    throw new Error('No table could be read.');
  if (overview.streams.length + overview.logbooks.length === 0)
    throw new Error(`There are no snapshots, logbooks or workspaces in ${inputs.join(', ')}.`);
  if (schedule.length > 0 && overview.schedules.length === 0)
    throw new Error(`There is no GTFS schedule in ${schedule.join(', ')}.`);
  for (const { name, withoutSchedule } of overview.streams)
    if (withoutSchedule) say(`${name}: ${withoutSchedule}`);
  await sayStreamFaults(engine);

  const name = to === 'csv' && clean ? 'logbook-clean.csv' : DOWNLOADS[to];
  await write(out, await engine.download(name, { clean }));
  const [trips, events] = [overview.trips, overview.events].map((counts) => sum(Object.values(counts)));
  const place = out === STANDARD_OUTPUT ? 'standard output' : out;
  say(`Found ${plural(trips, 'trip')} and ${plural(events, 'stop event')}, and wrote ${name} to ${place}.`);
  return isIncomplete ? EXIT.faulty : EXIT.done;
}
