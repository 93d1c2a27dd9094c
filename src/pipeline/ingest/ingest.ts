/**
 * Reads dropped files into a workspace. Files are scanned in the order of their names, in the hope that it
 * is their order in time: then each is inflated only once. `coverage.ts` mends the cases where it is not.
 */
import { type Entry, isSystemLitter, storedSize } from '../../archive/entry';
import { plainName } from '../../archive/magic';
import { groupBy, naturalKey, sortedByText, sumOf } from '../../base/collections';
import { familyOf } from '../../realtime/names';
import type { InputFile } from '../api';
import { isChosen } from '../api/choice';
import type { Nesting } from './archives';
import { cutIntoBatches, scanBatches } from './batches';
import { readByFormat } from './formats';
import type { Candidate } from './inputFormat';
import type { Job } from './job';
import { joinSplitZips } from './splitZips';

/** Families smaller than this are scanned together, as their names may just be arbitrary. */
const SMALLEST_FAMILY = 3;

export async function ingest(files: readonly InputFile[], job: Job): Promise<void> {
  const bytes = sumOf(files, (file) => file.blob.size);
  job.meter.expect(bytes);
  job.meter.enter('listing');
  for (const { path, blob } of files) job.workspace.files.push({ path, bytes: blob.size });
  const entries = files.map(({ path, blob }) => ({ path, size: blob.size, blob: job.store.add(blob) }));
  await readEntries(entries, '', bytes, null, job);
}

/** `path` is that of the archive which holds the entries, and `worth` how many bytes of progress they make up. */
async function readEntries(
  all: readonly Entry[],
  path: string,
  worth: number,
  nesting: Nesting | null,
  job: Job,
): Promise<void> {
  const files = await joinSplitZips(
    all.filter((entry) => !isSystemLitter(entry.path)),
    job,
  );
  const entries = sortedByText(
    files.filter((entry) => !job.choice || isChosen(job.choice, entry.path)),
    (entry) => naturalKey(entry.path),
  );
  const scale = worth / (sumOf(entries, storedSize) || 1);
  await readByFormat(await readSnapshots(entries, scale, job), {
    path,
    entries,
    litter: all.map((entry) => entry.path).filter(isSystemLitter),
    scale,
    nesting,
    job,
    readInner: (...inner) => readEntries(...inner, job),
  });
}

/**
 * Gives the files that are no sound snapshots, in order. A worker tells a snapshot by its first chunk and
 * reads on at once, as there may be a million of them, and none should be inflated twice.
 */
async function readSnapshots(entries: readonly Entry[], scale: number, job: Job): Promise<Candidate[]> {
  const { workspace, meter } = job;
  const families = groupBy(entries, (entry) => familyOf(plainName(entry.path)));
  const familyByEntry = new Map(
    [...families].flatMap(([family, members]) => members.map((entry) => [entry, family])),
  );
  const runs = [...families.values()].filter((members) => members.length >= SMALLEST_FAMILY);
  runs.push(entries.filter((entry) => families.get(familyByEntry.get(entry)!)!.length < SMALLEST_FAMILY));

  const others = new Map<Entry, Candidate>();
  await scanBatches(cutIntoBatches(runs, job), job, (batch, result) => {
    batch.entries.forEach((entry, at) => {
      const file = result?.files[at];
      if (file?.kind === 'other') return void others.set(entry, { ...file, entry });
      if (file?.kind === 'failure')
        return void others.set(entry, {
          entry,
          content: 'binary',
          bytes: new Uint8Array(),
          text: '',
          failure: file,
        });
      if (file) {
        workspace.snapshots.push({
          path: entry.path,
          size: entry.size,
          family: familyByEntry.get(entry)!,
          entry,
          // Last, or V8 gives each snapshot a hidden class of its own, four times its size.
          ...file.fingerprint,
        });
        meter.enter('reading');
      }
      meter.advance(scale * storedSize(entry), Number(file !== undefined));
    });
  });
  return entries.flatMap((entry) => others.get(entry) ?? []);
}
