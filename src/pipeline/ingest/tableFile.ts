/**
 * Finds tables of positions and trip updates. Only their headers are read here: a feed's rows can lie in any
 * of the dropped files, so `tableFeeds.ts` reads them once all are known.
 */
import { storedSize } from '../../archive/entry';
import { plainName } from '../../archive/magic';
import type { TableForm } from '../../realtime/tables/forms';
import type { Likeness } from '../../realtime/tables/recognise';
import { standardNameOf } from '../../schedule/feedFiles';
import { UNREADABLE_FILE } from '../../validation/inputRules';
import type { TableEntry } from '../pool/tableTasks';
import type { Tasks } from '../pool/tasks';
import type { Candidate, InputFormat } from './inputFormat';
import { attempt, inParallel, type Job } from './job';

const isParquet = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 4)) === 'PAR1';

const formOf = ({ bytes, hasRecords }: Candidate): TableForm =>
  isParquet(bytes) ? 'parquet' : hasRecords ? 'jsonLines' : 'csv';

async function likeness(file: Candidate): Promise<Likeness> {
  const form = formOf(file);
  // People call a table of updates stop_times.csv too, but no table of a schedule has timestamps.
  if (standardNameOf(plainName(file.entry.path)) && !/^.*timestamp/i.test(file.text)) return null;
  if (form !== 'csv') return 'named';
  if (!file.text || /^\s*[{[]/.test(file.text)) return null;
  return (await import('../../realtime/tables/recognise')).likenessOfCsv(file.text);
}

/** Runs a task of the pool on a table. A failure is noted, and gives `null`. */
export function onTable<Result>(
  { entry, form, updates }: Omit<TableEntry, 'blobs'>,
  job: Job,
  task: (tasks: Tasks, source: TableEntry) => Promise<Result>,
): Promise<Result | null> {
  return attempt(job, entry.path, 'this table', async () => {
    const blobs = await job.store.holding(updates ? [entry, updates.entry] : [entry]);
    return job.pool.run((tasks) => task(tasks, { blobs, entry, form, updates }));
  });
}

export const TABLE: InputFormat = {
  recognises: async (file) => (await likeness(file)) === 'named',

  async gathers(unknown): Promise<Candidate[]> {
    const likenesses = await Promise.all(unknown.map(likeness));
    return unknown.filter((_, at) => likenesses[at] === 'likely');
  },

  read: (files, { job, scale }) =>
    inParallel(files, job.pool.size, async (file) => {
      const [form, worth] = [formOf(file), scale * storedSize(file.entry)];
      const { path, size, member } = file.entry;
      // Parquet is read from many places, so a packed one is unpacked once for all of them.
      const isPacked = form === 'parquet' && (member !== undefined || plainName(path) !== path);
      const entry = isPacked ? { path, size, blob: job.store.add(file.entry) } : file.entry;
      const described = await onTable({ entry, form }, job, (tasks, source) =>
        tasks.describeTable(source, 0),
      );
      if (described?.sample) {
        job.workspace.tables.push({
          entry,
          form,
          columns: described.sample.columns,
          parts: described.parts,
          worth,
          isNew: true,
        });
        return;
      }
      if (described)
        job.workspace.faults.push({
          path,
          code: UNREADABLE_FILE.code,
          details: 'The table has a header, but no rows.',
        });
      job.meter.advance(worth, 0);
    }),
};
