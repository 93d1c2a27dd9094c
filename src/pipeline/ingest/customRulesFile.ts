/** Reads files of speed limits. */
import type { Entry } from '../../archive/entry';
import { messageOf } from '../../base/errors';
import { textOf } from '../../schedule/encoding';
import { INVALID_CUSTOM_RULES } from '../../validation/inputRules';
import { looksLikeCustomRules, parseCustomRules } from '../../validation/schedule/customRules';
import type { InputFile, Settings } from '../api';
import { type InputFormat, oneByOne } from './inputFormat';
import { attempt, type Job } from './job';

export const CUSTOM_RULES: InputFormat = {
  recognises: ({ text }) => looksLikeCustomRules(text),
  read: oneByOne(readCustomRules),
};

/** For a file that is known to be one. Throws an error that names file, line and cause. */
export async function readSpeedLimits({ path, blob }: InputFile): Promise<Settings['speedLimits']> {
  try {
    return await parseCustomRules(await textOf(blob));
  } catch (error) {
    throw new Error(`${path}: ${messageOf(error)}`, { cause: error });
  }
}

/** For one that was found among dropped files. */
async function readCustomRules(entry: Entry, job: Job): Promise<void> {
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
