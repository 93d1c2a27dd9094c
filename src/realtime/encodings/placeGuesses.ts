/** Decides which snapshots with a guessed time a stream can trust. One in the wrong place would make trips step back. */
import { compareText, firstIndexWhere, naturalKey } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { timeInName } from '../fileTimes';
import { type SnapshotFile, type Stream, streamOf } from '../streams';

/** No guess is expected to be further out than this. */
const NEAR = 30 * MINUTE;

const isNamedBefore = (a: SnapshotFile, b: SnapshotFile): boolean =>
  a.family === b.family && compareText(naturalKey(a.path), naturalKey(b.path)) < 0;

/** Whether something besides the guess shows it to lie between the dated snapshots on either side. */
function fitsAmong(dated: readonly SnapshotFile[], file: SnapshotFile): boolean {
  const at = firstIndexWhere(dated.length, (index) => dated[index].time >= file.time);
  const [before, after] = [dated[at - 1], dated[at]].map((other) =>
    other && Math.abs(other.time - file.time) <= NEAR ? other : undefined,
  );
  if (after?.time === file.time) return false;
  // Entities' clocks can run ahead of the header's or behind it, so like is compared with like.
  const isReportedBetween =
    (before?.reportedAt ?? 0) < file.time && (!after || (after.reportedAt ?? 0) > file.time);
  if (file.datedBy === 'entities' && isReportedBetween) return true;
  return (!before || isNamedBefore(before, file)) && (!after || isNamedBefore(file, after));
}

/** The most files, given in time order, that are also in the order of the times in their names. */
function inOrderOfNames<File extends SnapshotFile>(files: readonly File[]): File[] {
  type Link = { file: File; named: number; previous?: Link };
  const kept: File[] = [];
  const ends: Link[] = [];
  for (const file of files) {
    const named = timeInName(file.path)?.seconds;
    if (named === undefined) kept.push(file);
    else {
      const at = firstIndexWhere(ends.length, (index) => ends[index].named > named);
      ends[at] = { file, named, previous: ends[at - 1] };
    }
  }
  for (let link = ends.at(-1); link; link = link.previous) kept.push(link.file);
  return kept;
}

export function placeGuesses<File extends SnapshotFile>(stream: Stream<File>): Stream<File> {
  const files = stream.snapshots.concat(stream.duplicates.map(({ file }) => file));
  if (!files.some(({ datedBy }) => datedBy)) return stream;
  files.sort((a, b) => a.time - b.time || compareText(naturalKey(a.path), naturalKey(b.path)));
  const dated = files.filter(({ datedBy }) => !datedBy);
  const guessed = files.filter(({ datedBy }) => datedBy);
  const placed = new Set(inOrderOfNames(guessed.filter((file) => fitsAmong(dated, file))));
  return {
    ...streamOf(stream.name, [...dated, ...placed]),
    unplaced: guessed.filter((file) => !placed.has(file)),
  };
}
