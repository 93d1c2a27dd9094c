/**
 * Reads dropped files into a workspace. Files are scanned in the order of their names, in the hope that it
 * is their order in time: then each is inflated only once. `coverage.ts` mends the cases where it is not.
 */
import { type Entry, isSystemLitter, storedSize } from '../archive/entry';
import { listZip } from '../archive/zip';
import { groupBy, naturalKey, sortedByText, sumOf } from '../base/collections';
import { messageOf } from '../base/errors';
import { familyOf } from '../realtime/names';
import { INVALID_ARCHIVE, UNRECOGNIZED_FILE } from '../validation/inputRules';
import type { InputFile } from './api';
import { cutIntoBatches, scanBatches } from './batches';
import { attempt, type Job } from './job';

/** Real archives nest two or three deep. A zip can be made to hold itself. */
const DEEPEST_NESTING = 8;
/** Families smaller than this are scanned together, as their names may just be arbitrary. */
const SMALLEST_FAMILY = 3;

export async function ingest(files: readonly InputFile[], job: Job): Promise<void> {
  const bytes = sumOf(files, (file) => file.blob.size);
  job.meter.expect(bytes);
  job.meter.enter('listing');
  for (const { path, blob } of files) job.workspace.files.push({ path, bytes: blob.size });
  const entries = files.map(({ path, blob }) => ({ path, size: blob.size, blob: job.store.add(blob) }));
  await readEntries(entries, bytes, 0, job);
}

/** `worth` is how many bytes of progress these entries make up together. */
async function readEntries(all: readonly Entry[], worth: number, depth: number, job: Job): Promise<void> {
  const { workspace, meter } = job;
  const entries = sortedByText(
    all.filter((entry) => !isSystemLitter(entry.path)),
    (entry) => naturalKey(entry.path),
  );
  const scale = worth / (sumOf(entries, storedSize) || 1);
  const families = groupBy(entries, (entry) => familyOf(entry.path));
  const familyByEntry = new Map(
    [...families].flatMap(([family, members]) => members.map((entry) => [entry, family])),
  );
  const runs = [...families.values()].filter((members) => members.length >= SMALLEST_FAMILY);
  runs.push(entries.filter((entry) => families.get(familyByEntry.get(entry)!)!.length < SMALLEST_FAMILY));

  const archives = new Set<Entry>();
  await scanBatches(cutIntoBatches(runs, job), job, (batch, result) => {
    batch.entries.forEach((entry, at) => {
      const { path, size } = entry;
      const verdict = result?.verdicts[at];
      if (verdict?.kind === 'archive') return void archives.add(entry);
      if (verdict?.kind === 'fault')
        workspace.faults.push({ path, code: verdict.code, details: verdict.details });
      if (verdict?.kind === 'snapshot') {
        workspace.snapshots.push({
          ...verdict.fingerprint,
          path,
          size,
          family: familyByEntry.get(entry)!,
          entry,
        });
        meter.enter('reading');
      }
      meter.advance(scale * storedSize(entry), Number(verdict?.kind === 'snapshot'));
    });
  });
  // One at a time, so that only one inner archive need be unpacked at once.
  for (const entry of entries)
    if (archives.has(entry)) await readArchive(entry, scale * storedSize(entry), depth + 1, job);
}

async function readArchive(entry: Entry, worth: number, depth: number, job: Job): Promise<void> {
  const { path } = entry;
  const { faults } = job.workspace;
  const number = job.store.add(entry);
  const blob = await attempt(job, path, 'this archive', () => job.store.get(number));
  let entries: Entry[] = [];
  try {
    if (depth > DEEPEST_NESTING)
      throw new Error(`it is nested deeper than the limit of ${DEEPEST_NESTING} archives`);
    if (blob) entries = await listZip(blob, path, number);
    if (blob && entries.length === 0)
      faults.push({ path, code: UNRECOGNIZED_FILE.code, details: 'The zip holds no files.' });
  } catch (error) {
    faults.push({
      path,
      code: INVALID_ARCHIVE.code,
      details: `The zip cannot be opened: ${messageOf(error)}.`,
    });
  }
  if (entries.length > 0) job.meter.enter('reading');
  if (entries.length > 0) await readEntries(entries, worth, depth, job);
  else job.meter.advance(worth, 0);
}
