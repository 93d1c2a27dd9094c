/** Reads a dropped file of speed limits into the workspace. */
import type { Entry } from '../archive/entry';
import { messageOf } from '../base/errors';
import { INVALID_CUSTOM_RULES } from '../validation/inputRules';
import { parseCustomRules } from '../validation/schedule/customRules';
import { attempt, type Job } from './job';

export async function readCustomRules(entry: Entry, job: Job): Promise<void> {
  const blobs = await job.store.holding([entry]);
  const text = await attempt(job, entry.path, 'this file', () =>
    job.pool.run((tasks) => tasks.readText({ blobs, entry })),
  );
  try {
    if (text !== null)
      job.workspace.speedLimits = { ...job.workspace.speedLimits, ...(await parseCustomRules(text)) };
  } catch (error) {
    job.workspace.faults.push({
      path: entry.path,
      code: INVALID_CUSTOM_RULES.code,
      details: messageOf(error),
    });
  }
}
