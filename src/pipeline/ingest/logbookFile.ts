/** Reads CSV logbooks. */
import type { Entry } from '../../archive/entry';
import { LOGBOOK_FILE, missingLogbookColumns } from '../../logbooks/form';
import { UNREADABLE_FILE } from '../../validation/inputRules';
import { type InputFormat, oneByOne } from './inputFormat';
import { attempt, type Job } from './job';

export const LOGBOOK: InputFormat = {
  recognises: ({ text }) => missingLogbookColumns(text) !== null,
  read: oneByOne(openLogbook),
};

async function openLogbook(entry: Entry, job: Job): Promise<void> {
  const table = await attempt(job, entry.path, 'this logbook', async () => {
    const blobs = await job.store.holding([entry]);
    return job.pool.run((tasks) =>
      tasks.readTable({ blobs, entry, name: LOGBOOK_FILE.name, spec: LOGBOOK_FILE }),
    );
  });
  if (!table) return;
  const missing = missingLogbookColumns(table.columns.map(({ name }) => name).join()) ?? [];
  if (missing.length === 0) return void job.workspace.logbooks.push(table);
  const details = `It looks like a logbook, but has no column ${missing.join(' or ')}.`;
  job.workspace.faults.push({ path: entry.path, code: UNREADABLE_FILE.code, details });
}
