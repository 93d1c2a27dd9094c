/** How a stream's snapshots follow one another, and how their times compare with their files'. */
import { groupBy, naturalKey, sortedByText } from '../../../base/collections';
import { formatDuration, MINUTE } from '../../../base/time';
import { fetchTimes } from '../../../realtime/fileTimes';
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../../../realtime/snapshot';
import type { Rule } from '../../rule';
import type { StreamReport } from './context';

const LONGEST_REFRESH = 35;
const OLDEST_HEADER = 65;
const MOST_AHEAD = 60;
/** No fleet stands wholly still, with unchanged timestamps and predictions, for this long. */
const SHORTEST_FREEZE = 3 * MINUTE;

const DUPLICATE_SNAPSHOT: Rule = {
  code: 'DuplicateSnapshot',
  severity: 'Information',
  explanation:
    'A snapshot has the same header timestamp as another of its stream. The first by name is used.',
  fix: 'Nothing, if the recorder asks more often than the feed changes.',
  alsoKnownAs: ['feed_updates_with_duplicate_timestamps'],
};

const CHANGED_UNDER_SAME_TIMESTAMP: Rule = {
  code: 'ContentChangedWithSameTimestamp',
  severity: 'Error',
  explanation:
    'Two snapshots have the same header timestamp and different content, so a consumer cannot tell which is newer.',
  fix: 'Move the timestamp on with every change, and keep each consumer on one server.',
  alsoKnownAs: ['E017'],
};

const OUT_OF_ORDER: Rule = {
  code: 'SnapshotOutOfOrder',
  severity: 'Warning',
  explanation:
    'A snapshot is older than the one whose name comes before it. It is used in the place that its timestamp gives it.',
  fix: 'Check that all servers of the feed, and any cache before them, give the newest snapshot.',
  alsoKnownAs: ['feed_update_goes_backwards_in_time', 'E018'],
};

const SLOW_REFRESH: Rule = {
  code: 'SlowRefresh',
  severity: 'Warning',
  explanation: `More than ${LONGEST_REFRESH} s passed between two snapshots. An archive cannot show whether the feed or its recorder was slow.`,
  fix: 'Publish, and record, at least every 30 s.',
  alsoKnownAs: ['W007'],
};

const OUTAGE: Rule = {
  code: 'FeedOutage',
  severity: 'Warning',
  explanation:
    'The archive has no new snapshot for much longer than usual. What happened meanwhile is unknown.',
  fix: 'Check the feed and its recorder for that time.',
};

const FROZEN: Rule = {
  code: 'FrozenFeed',
  severity: 'Warning',
  explanation: 'The feed went on answering, but its trips and vehicles stayed exactly the same for minutes.',
  fix: 'Check the system behind the feed, and publish an empty feed rather than an old one.',
};

const OLD_HEADER: Rule = {
  code: 'OldHeaderTimestamp',
  severity: 'Warning',
  explanation: `A snapshot was more than ${OLDEST_HEADER} s old when it was fetched, going by the time in its file’s name.`,
  fix: 'Publish more often, and check for caches between the feed and its consumers.',
  alsoKnownAs: ['W008'],
};

const FUTURE_HEADER: Rule = {
  code: 'HeaderTimestampInFuture',
  severity: 'Error',
  explanation: `A header timestamp is more than ${MOST_AHEAD} s after the time in its file’s name.`,
  fix: 'Set the server’s clock from a time service, and give UTC.',
  alsoKnownAs: ['E050'],
};

export const SEQUENCE_RULES: readonly Rule[] = [
  DUPLICATE_SNAPSHOT,
  CHANGED_UNDER_SAME_TIMESTAMP,
  OUT_OF_ORDER,
  SLOW_REFRESH,
  OUTAGE,
  FROZEN,
  OLD_HEADER,
  FUTURE_HEADER,
];

export function checkSequence(report: StreamReport): void {
  const { name, snapshots, duplicates } = report.stream;
  for (const { file, of } of duplicates) {
    report.at(
      file.time,
      DUPLICATE_SNAPSHOT,
      'file',
      file.path,
      () => `It has the same timestamp, ${file.time}, as ${of.path}.`,
    );
    if (file.hash !== of.hash)
      report.at(
        file.time,
        CHANGED_UNDER_SAME_TIMESTAMP,
        'file',
        file.path,
        () => `It differs from ${of.path}.`,
      );
  }
  if (snapshots.length === 1) report.notRun('between snapshots', `${name} has only one snapshot.`);
  checkOrder(report);
  checkPauses(report);
  checkFreezes(report);
  checkAgainstFiles(report);
}

function checkOrder(report: StreamReport): void {
  for (const family of groupBy(report.stream.snapshots, (file) => file.family).values()) {
    const files = sortedByText(family, (file) => naturalKey(file.path));
    const backwards = [...files.keys()].filter((at) => at > 0 && files[at].time < files[at - 1].time);
    // Names that are hashes go backwards half the time, and say nothing of order.
    if (3 * backwards.length > Math.max(files.length, 3)) continue;
    for (const at of backwards) {
      const [before, file] = [files[at - 1], files[at]];
      report.at(
        file.time,
        OUT_OF_ORDER,
        'file',
        file.path,
        () => `It is ${before.time - file.time} s older than ${before.path}.`,
      );
    }
  }
}

function checkPauses(report: StreamReport): void {
  const { name, timeline, holds } = report.stream;
  const { times } = timeline;
  for (let at = 1; at < times.length; at++) {
    const pause = times[at] - times[at - 1];
    const details = (): string => `${formatDuration(pause)} passed before this snapshot.`;
    // Alerts need not change often.
    if (pause > LONGEST_REFRESH && holds & (HOLDS_TRIP_UPDATE | HOLDS_POSITION))
      report.at(times[at], SLOW_REFRESH, 'stream', name, details);
    if (timeline.opensAt(at))
      report.at(times[at], OUTAGE, 'outage', `${times[at - 1]}-${times[at]}`, details);
  }
}

function checkFreezes(report: StreamReport): void {
  const { snapshots } = report.stream;
  for (let first = 0, next = 1; first < snapshots.length; first = next++) {
    const { time, bodyHash, holds } = snapshots[first];
    while (snapshots[next]?.bodyHash === bodyHash) next++;
    const length = snapshots[next - 1].time - time;
    if (length < SHORTEST_FREEZE || next - first < 3 || !(holds & (HOLDS_TRIP_UPDATE | HOLDS_POSITION)))
      continue;
    const details = (): string =>
      `The header moved on for ${formatDuration(length)} while no entity changed.`;
    report.during([{ first: first + 1, last: next - 1 }], FROZEN, 'freeze', String(time), details);
  }
}

function checkAgainstFiles(report: StreamReport): void {
  const { name, snapshots, duplicates, timeline } = report.stream;
  const files = snapshots.concat(duplicates.map(({ file }) => file));
  const fetched = fetchTimes(files);
  files.forEach(({ time, path }, at) => {
    const age = fetched[at] - time;
    if (age > OLDEST_HEADER)
      report.at(
        time,
        OLD_HEADER,
        'stream',
        name,
        () => `${path} was ${formatDuration(age)} old when fetched.`,
      );
    if (-age > MOST_AHEAD)
      report.at(time, FUTURE_HEADER, 'stream', name, () => `${path} is dated ${formatDuration(-age)} ahead.`);
  });
  if (fetched.every(Number.isNaN))
    report.notRun('against file times', 'The files’ names hold no time to the second.');

  // A feed that freezes whole, header and all, leaves copies where there should be new snapshots.
  for (const [kept, copies] of groupBy(duplicates, ({ of }) => of)) {
    const next = timeline.indexFrom(kept.time) + 1;
    const length =
      next < snapshots.length ? snapshots[next].time - kept.time : copies.length * (timeline.interval ?? 0);
    if (length < SHORTEST_FREEZE || copies.length < 3 || !(kept.holds & (HOLDS_TRIP_UPDATE | HOLDS_POSITION)))
      continue;
    report.at(
      kept.time,
      FROZEN,
      'freeze',
      String(kept.time),
      () => `The same snapshot was fetched ${copies.length + 1} times in a row.`,
    );
  }
}
