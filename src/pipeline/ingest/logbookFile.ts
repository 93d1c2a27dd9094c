/** Reads CSV logbooks. */
import type { Entry } from '../../archive/entry';
import { hasLogbookHeader, LOGBOOK_FILE } from '../../logbooks/form';
import { type InputFormat, oneByOne } from './inputFormat';
import { attempt, type Job } from './job';

export const LOGBOOK: InputFormat = {
  recognises: ({ text }) => hasLogbookHeader(text),
  read: oneByOne(openLogbook),
};

async function openLogbook(entry: Entry, job: Job): Promise<void> {
  const table = await attempt(job, entry.path, 'this logbook', async () => {
    const blobs = await job.store.holding([entry]);
    return job.pool.run((tasks) =>
      tasks.readTable({ blobs, entry, name: LOGBOOK_FILE.name, spec: LOGBOOK_FILE }),
    );
  });
  if (table) job.workspace.logbooks.push(table);
}
