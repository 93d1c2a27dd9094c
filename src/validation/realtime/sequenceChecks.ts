/** Checks on how a stream's snapshots follow one another. */
import { groupBy, naturalKey, sortedByText } from '../../base/collections';
import type { Stream } from '../../realtime/streams';
import { type Findings, once } from '../findings';
import type { Rule } from '../rule';

const DUPLICATE_SNAPSHOT: Rule = {
  code: 'DuplicateSnapshot',
  severity: 'Information',
  explanation:
    'A snapshot has the same header timestamp as another of its stream. The first by name is used.',
  fix: 'Nothing, if the recorder asks more often than the feed changes.',
  alsoKnownAs: ['feed_updates_with_duplicate_timestamps'],
};

const OUT_OF_ORDER: Rule = {
  code: 'SnapshotOutOfOrder',
  severity: 'Warning',
  explanation:
    'A snapshot is older than the one whose name comes before it. It is used in the place that its timestamp gives it.',
  fix: 'Check that all servers of the feed, and any cache before them, give the newest snapshot.',
  alsoKnownAs: ['feed_update_goes_backwards_in_time'],
};

export const SEQUENCE_RULES: readonly Rule[] = [DUPLICATE_SNAPSHOT, OUT_OF_ORDER];

export function checkSequence(stream: Stream, findings: Findings): void {
  for (const { file, of } of stream.duplicates) {
    findings.add(
      DUPLICATE_SNAPSHOT.code,
      'file',
      file.path,
      once(file.time),
      () => `It has the same timestamp, ${file.time}, as ${of.path}.`,
    );
  }
  for (const family of groupBy(stream.snapshots, (file) => file.family).values()) {
    const files = sortedByText(family, (file) => naturalKey(file.path));
    const steps = files.slice(1).map((file, at) => ({ file, before: files[at] }));
    const backwards = steps.filter(({ file, before }) => file.time < before.time);
    // Names that are hashes go backwards half the time, and say nothing of order.
    if (3 * backwards.length > Math.max(files.length, 3)) continue;
    for (const { file, before } of backwards) {
      findings.add(
        OUT_OF_ORDER.code,
        'file',
        file.path,
        once(file.time),
        () => `It is ${before.time - file.time} s older than ${before.path}.`,
      );
    }
  }
}
