/** The FeedHeader. A missing timestamp is reported with the input rules. */
import type { Header } from '../../../realtime/snapshot';
import type { Rule } from '../../rule';
import { type SnapshotReport, requirement } from './report';
import { isPosixTime, NOT_POSIX_TIME } from './timestamps';

const INVALID_VERSION: Rule = {
  code: 'InvalidRealtimeVersion',
  severity: 'Error',
  explanation: 'The header gives no gtfs_realtime_version, or one that is neither 1.0 nor 2.0.',
  fix: 'Set gtfs_realtime_version to "2.0".',
  alsoKnownAs: ['E038'],
};

const MISSING_INCREMENTALITY = requirement({
  code: 'MissingIncrementality',
  explanation: 'The header does not say whether the snapshot is complete. It is taken to be.',
  fix: 'Set incrementality to FULL_DATASET, even though that is the default.',
  alsoKnownAs: ['E049'],
});

export const HEADER_RULES = [INVALID_VERSION, MISSING_INCREMENTALITY];

export function checkHeader({ version, incrementality, timestamp }: Header, report: SnapshotReport): void {
  if (version !== '1.0' && version !== '2.0') {
    const details = version === null ? 'The header has no version.' : `The version is "${version}".`;
    report.add(INVALID_VERSION, 'field', 'FeedHeader.gtfs_realtime_version', details);
  }
  if (incrementality !== 0 && incrementality !== 1) {
    const details = `The header has ${incrementality < 0 ? 'no' : 'an unknown'} incrementality.`;
    report.add(MISSING_INCREMENTALITY, 'field', 'FeedHeader.incrementality', details);
  }
  if (timestamp !== 0 && !isPosixTime(timestamp))
    report.add(NOT_POSIX_TIME, 'field', 'FeedHeader.timestamp', `The header timestamp is ${timestamp}.`);
}
