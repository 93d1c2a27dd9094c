/** Says which snapshots had no header timestamp, and what became of them. */
import { groupBy } from '../../base/collections';
import type { TimeSource } from '../../realtime/encodings/guessTime';
import type { Stream } from '../../realtime/streams';
import { GUESSED_SNAPSHOT_TIME, UNDATED_SNAPSHOT } from '../../validation/inputRules';
import type { Issue } from '../../validation/issue';

const SOURCES: Record<TimeSource, string> = {
  entities: 'the latest timestamp of its entities',
  name: 'the time in the file’s name',
  stopTimes: 'a rough time from its stop times or its trips’ starts',
};

export function guessedTimeIssues({ name: source, snapshots, unplaced = [] }: Stream): Issue[] {
  const guessed = groupBy(
    snapshots.filter(({ datedBy }) => datedBy),
    ({ datedBy }) => datedBy!,
  );
  const used = Array.from(guessed, ([datedBy, files]): Issue => ({
    rule: GUESSED_SNAPSHOT_TIME,
    source,
    file: files[0].path,
    firstTime: files[0].time,
    lastTime: files[files.length - 1].time,
    objectType: 'field',
    objectId: 'FeedHeader.timestamp',
    count: files.length,
    details: `The snapshot has no usable header timestamp, so ${SOURCES[datedBy]} is used.`,
  }));
  return used.concat(
    unplaced.map(({ path, datedBy }) => ({
      rule: UNDATED_SNAPSHOT,
      source,
      file: path,
      objectType: 'file',
      objectId: path,
      count: 1,
      details: `The snapshot has no usable header timestamp, and ${SOURCES[datedBy!]} does not settle its place among the others.`,
    })),
  );
}
