/** Dates anew the snapshots of a feed whose header stopped while its content went on. They would pass for repeats. */
import { groupBy } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { fetchTimes } from '../../realtime/fileTimes';
import { toSeconds } from '../../realtime/snapshot';
import { type SnapshotFile, type Stream, streamOf } from '../../realtime/streams';

/** Two or three versions within a minute are servers that differ, and no stopped clock. */
const LEAST_FREEZE = { versions: 3, seconds: MINUTE };

/** `thaws` says whether a file may be dated anew. The stream's `frozen` counts all that could be. */
export function thawHeader<File extends SnapshotFile>(
  stream: Stream<File>,
  thaws: (file: File) => boolean,
): Stream<File> {
  const changed = stream.duplicates.filter(({ file, of }) => file.bodyHash !== of.bodyHash);
  const redated = new Map<File, File>();
  let frozen = 0;
  for (const [kept, repeats] of groupBy(changed, ({ of }) => of)) {
    const files = [kept, ...new Map(repeats.toReversed().map(({ file }) => [file.bodyHash, file])).values()];
    const nextTime = stream.snapshots[stream.snapshots.indexOf(kept) + 1]?.time ?? Infinity;
    const isMoving = (times: number[]): boolean =>
      new Set(times.filter(Boolean)).size >= LEAST_FREEZE.versions &&
      times.some((time) => Math.abs(time - times[0]) >= LEAST_FREEZE.seconds);
    const clock = [fetchTimes(files), files.map(({ reportedAt = 0 }) => toSeconds(reportedAt) || NaN)].find(
      isMoving,
    );
    if (!clock) continue;
    // The header was right when it stopped, unless that was before the recording began.
    const first = clock.reduce((least, time) => (time < least ? time : least));
    const shift = Math.abs(kept.time - first) <= LEAST_FREEZE.seconds ? kept.time - first : 0;
    files.forEach((file, at) => {
      const time = clock[at] + shift;
      if (!(time > kept.time && time < nextTime)) return;
      frozen++;
      if (thaws(file)) redated.set(file, { ...file, time, isThawed: true });
    });
  }
  if (redated.size === 0) return frozen > 0 ? { ...stream, frozen } : stream;
  const thawed = new Set([...redated.keys()].map(({ hash }) => hash));
  const all = [...stream.snapshots, ...stream.duplicates.map(({ file }) => file)];
  const files = all.flatMap((file) => redated.get(file) ?? (thawed.has(file.hash) ? [] : file));
  return { ...stream, ...streamOf(stream.name, files), frozen };
}
