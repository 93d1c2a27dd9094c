/**
 * Reads dropped files into a workspace. Files are scanned in the order of their names, in the hope that it
 * is their order in time: then each is inflated only once. `coverage.ts` mends the cases where it is not.
 */
import { type Entry, isSystemLitter, storedSize } from '../archive/entry';
import { listZip } from '../archive/zip';
import { groupBy, naturalKey, sortedByText, sumOf } from '../base/collections';
import { messageOf } from '../base/errors';
import { familyOf } from '../realtime/names';
import { INVALID_ARCHIVE, INVALID_CUSTOM_RULES, UNRECOGNIZED_FILE } from '../validation/inputRules';
import { looksLikeCustomRules, parseCustomRules } from '../validation/schedule/customRules';
import type { InputFile } from './api';
import { cutIntoBatches, scanBatches } from './batches';
import { attempt, type Job } from './job';
import type { Verdict } from './scan';
import { findFeeds, readFeed } from './scheduleFiles';
import { openWorkspace } from './workspaceFile';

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
  await readEntries(entries, '', bytes, 0, job);
}

/** `archive` is the path of what holds the entries, and `worth` how many bytes of progress they make up. */
async function readEntries(
  all: readonly Entry[],
  archive: string,
  worth: number,
  depth: number,
  job: Job,
): Promise<void> {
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
  const workspaces = new Set<Entry>();
  const unused = new Map<Entry, Extract<Verdict, { kind: 'fault' }>>();
  await scanBatches(cutIntoBatches(runs, job), job, (batch, result) => {
    batch.entries.forEach((entry, at) => {
      const { path, size } = entry;
      const verdict = result?.verdicts[at];
      if (verdict?.kind === 'archive') return void archives.add(entry);
      if (verdict?.kind === 'workspace') workspaces.add(entry);
      if (verdict?.kind === 'fault') return void unused.set(entry, verdict);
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
  const leftovers = entries
    .filter((entry) => unused.has(entry))
    .map((entry) => ({ entry, head: unused.get(entry)!.head ?? '' }));
  const rules = leftovers.filter(({ head }) => looksLikeCustomRules(head));
  for (const { entry } of rules) {
    await readCustomRules(entry, job);
    unused.delete(entry);
  }
  // A bad snapshot beside a schedule is still a bad snapshot.
  const snapshotFamilies = new Set(
    entries.filter((entry) => !unused.has(entry)).map((entry) => familyByEntry.get(entry)),
  );
  const feeds = findFeeds(
    leftovers.filter(({ entry }) => unused.has(entry) && !snapshotFamilies.has(familyByEntry.get(entry))),
  );
  for (const feed of feeds) {
    await readFeed(feed, topOf(feed.folder, archive, entries), scale, job);
    for (const entry of feed.files.values()) unused.delete(entry);
  }
  for (const [entry, { code, details }] of unused) {
    workspace.faults.push({ path: entry.path, code, details });
    meter.advance(scale * storedSize(entry), 0);
  }
  for (const entry of entries.filter((each) => workspaces.has(each))) {
    const blob = await attempt(job, entry.path, 'this workspace', () => job.store.get(job.store.add(entry)));
    if (blob) await openWorkspace(blob, entry.path, job);
  }
  // One at a time, so that only one inner archive need be unpacked at once.
  for (const entry of entries)
    if (archives.has(entry)) await readArchive(entry, scale * storedSize(entry), depth + 1, job);
}

/** The zip or dropped folder in which a feed's files should lie at the top. */
function topOf(folder: string, archive: string, entries: readonly Entry[]): string {
  const top = archive || folder.split('/')[0];
  // A folder of several things is a collection, not a feed that was wrapped once too often.
  const isAlone = entries.every(({ path }) => !path.startsWith(`${top}/`) || path.startsWith(`${folder}/`));
  return archive !== '' || isAlone ? top : folder;
}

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
  if (entries.length > 0) await readEntries(entries, path, worth, depth, job);
  else job.meter.advance(worth, 0);
}
