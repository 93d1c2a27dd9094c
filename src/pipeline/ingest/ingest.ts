/**
 * Reads dropped files into a workspace. Files are scanned in the order of their names, in the hope that it
 * is their order in time: then each is inflated only once. `coverage.ts` mends the cases where it is not.
 */
import { type Entry, isSystemLitter, storedSize } from '../../archive/entry';
import { plainName } from '../../archive/magic';
import { groupBy, naturalKey, sortedByText, sumOf } from '../../base/collections';
import { familyOf } from '../../realtime/names';
import { hasLogbookHeader } from '../../logbooks/form';
import { UNRECOGNIZED_FILE } from '../../validation/inputRules';
import { looksLikeCustomRules } from '../../validation/schedule/customRules';
import type { InputFile } from '../api';
import { isPrefixedZip, type Nesting, openArchive } from './archives';
import { cutIntoBatches, scanBatches } from './batches';
import { isChosen } from '../api/choice';
import { readCustomRules } from './customRulesFile';
import { attempt, type Job } from './job';
import { openLogbook } from '../results/logbooks';
import type { Verdict } from '../pool/scan';
import { findFeeds, readFeed, topOf } from './scheduleFiles';
import { openWorkspace } from './workspaceFile';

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

/** `archive` is the path of what holds the entries, and `worth` how many bytes of progress they make up. */
async function readEntries(
  all: readonly Entry[],
  archive: string,
  worth: number,
  nesting: Nesting | null,
  job: Job,
): Promise<void> {
  const { workspace, meter } = job;
  const entries = sortedByText(
    all.filter((entry) => !isSystemLitter(entry.path) && (!job.choice || isChosen(job.choice, entry.path))),
    (entry) => naturalKey(entry.path),
  );
  const scale = worth / (sumOf(entries, storedSize) || 1);
  const families = groupBy(entries, (entry) => familyOf(plainName(entry.path)));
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
          path,
          size,
          family: familyByEntry.get(entry)!,
          entry,
          // Last, or V8 gives each snapshot a hidden class of its own, four times its size.
          ...verdict.fingerprint,
        });
        meter.enter('reading');
      }
      meter.advance(scale * storedSize(entry), Number(verdict?.kind === 'snapshot'));
    });
  });
  for (const [entry, { code }] of unused) {
    if (code !== UNRECOGNIZED_FILE.code || !(await isPrefixedZip(entry, job))) continue;
    archives.add(entry);
    unused.delete(entry);
  }
  const leftovers = entries
    .filter((entry) => unused.has(entry))
    .map((entry) => ({ entry, head: unused.get(entry)!.head ?? '' }));
  const rules = leftovers.filter(({ head }) => looksLikeCustomRules(head));
  for (const { entry } of rules) {
    await readCustomRules(entry, job);
    unused.delete(entry);
  }
  for (const { entry } of leftovers.filter(({ head }) => hasLogbookHeader(head))) {
    await openLogbook(entry, job);
    unused.delete(entry);
    meter.advance(scale * storedSize(entry), 0);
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
    if (!job.memory.admits(entry.path)) break;
    const blob = await attempt(job, entry.path, 'this workspace', () => job.store.get(job.store.add(entry)));
    if (blob) await openWorkspace(blob, entry.path, job);
  }
  // One at a time, so that only one inner archive need be unpacked at once.
  for (const entry of entries)
    if (archives.has(entry) && job.memory.admits(entry.path))
      await readArchive(entry, scale * storedSize(entry), nesting, job);
}

async function readArchive(entry: Entry, share: number, outer: Nesting | null, job: Job): Promise<void> {
  const { entries, nesting, worth } = await openArchive(entry, share, outer, job);
  if (entries.length === 0) return job.meter.advance(worth, 0);
  job.meter.enter('reading');
  await readEntries(entries, entry.path, worth, nesting, job);
}
