/** Opens an archive, within the limits, and notes what cannot be had from it. */
import { type Entry, type Listing, readRange, storedSize } from '../../archive/entry';
import { isTarHeader, listTar } from '../../archive/tar';
import { endsLikeZip, listZip } from '../../archive/zip';
import { sumOf } from '../../base/collections';
import { messageOf } from '../../base/errors';
import { assertEntryCount, assertExpansion, assertNesting } from '../../base/limits';
import { DAMAGED_ARCHIVE, INVALID_ARCHIVE, UNRECOGNIZED_FILE } from '../../validation/inputRules';
import type { Rule } from '../../validation/rule';
import { attempt, type Job } from './job';

/** Where an archive lies in a dropped file. */
export interface Nesting {
  depth: number;
  /** What the dropped file has grown to in its inner archives. They all share it, as a bomb's are each small. */
  totals: { packed: number; unpacked: number; entries: number };
}

interface OpenArchive {
  entries: Entry[];
  nesting: Nesting;
  /** The bytes of progress that are left for its entries. */
  worth: number;
}

/** Of an archive's progress, where it must be unpacked before it is read. */
const UNPACKING_SHARE = 0.5;
const TAR_HEADER_LENGTH = 512;

/** `outer` is `null` for a dropped file. */
export async function openArchive(
  entry: Entry,
  worth: number,
  outer: Nesting | null,
  job: Job,
): Promise<OpenArchive> {
  const { path } = entry;
  const totals = outer?.totals ?? { packed: entry.size, unpacked: 0, entries: 0 };
  const archive: OpenArchive = { entries: [], nesting: { depth: (outer?.depth ?? 0) + 1, totals }, worth };
  const note = ({ code }: Rule, details: string, at = path): void =>
    void job.workspace.faults.push({ path: at, code, details });
  const onRead = (bytes: number): void => {
    const done = Math.min(archive.worth, (UNPACKING_SHARE * worth * bytes) / storedSize(entry));
    archive.worth -= done;
    job.meter.enter('reading');
    job.meter.advance(done, 0);
  };
  const assertTotals = (): void => {
    assertExpansion(totals.packed, totals.unpacked);
    assertEntryCount(totals.entries);
  };
  try {
    assertNesting(archive.nesting.depth);
    assertTotals();
    const number = job.store.add(entry);
    const spooled = await attempt(job, path, 'this archive', () => job.store.open(number, onRead));
    if (!spooled) return archive;
    const {
      entries,
      skipped,
      damage = spooled.cutShort,
    } = await list(spooled.blob, entry, number, job.signal);
    totals.entries += entries.length;
    if (outer) totals.unpacked += sumOf(entries, ({ size }) => size);
    assertTotals();
    for (const member of skipped)
      note(UNRECOGNIZED_FILE, `It is ${member.kind}, which is not read.`, member.path);
    if (damage && entries.length === 0) throw new Error(damage);
    if (damage)
      note(
        DAMAGED_ARCHIVE,
        `Only part of the archive can be read: ${damage}. Whole files found: ${entries.length}.`,
      );
    else if (entries.length === 0) note(UNRECOGNIZED_FILE, 'The archive holds no files.');
    archive.entries = entries;
  } catch (error) {
    noteUnopened(path, error, job);
  }
  return archive;
}

export function noteUnopened(path: string, error: unknown, job: Job): void {
  job.signal.throwIfAborted();
  const details = `The archive cannot be opened: ${messageOf(error)}.`;
  job.workspace.faults.push({ path, code: INVALID_ARCHIVE.code, details });
}

async function list(
  blob: Blob,
  { path, partSizes }: Entry,
  number: number,
  signal: AbortSignal,
): Promise<Listing> {
  const isTar = isTarHeader(await readRange(blob, 0, TAR_HEADER_LENGTH));
  return isTar ? listTar(blob, path, number, signal) : listZip(blob, path, number, signal, partSizes);
}

/** Whether a file of no known kind is a zip with something before it. Inside a zip, only the name makes it worth a look. */
export async function isPrefixedZip(entry: Entry, job: Job): Promise<boolean> {
  if (entry.member && !/\.(zip|exe)$/i.test(entry.path)) return false;
  return job.store.contentOf(entry).then(endsLikeZip, () => false);
}
