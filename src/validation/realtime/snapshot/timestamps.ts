/** The timestamps of trip updates and vehicle positions, judged against their snapshot's header. */
import { formatDuration, MINUTE } from '../../../base/time';
import { toSeconds, type TripUpdate, type VehiclePosition } from '../../../realtime/snapshot';
import type { Rule } from '../../rule';
import type { Fault, SnapshotReport } from './report';

/** The year 2001. Anything less is a time of day or a duration. */
export const EARLIEST_TIME = 1e9;
const MOST_CLOCK_SKEW = MINUTE;
const STALE_AFTER = 5 * MINUTE;

export const isPosixTime = (time: number): boolean => time >= EARLIEST_TIME && toSeconds(time) === time;

export const NOT_POSIX_TIME: Rule = {
  code: 'NotPosixTime',
  severity: 'Error',
  explanation: 'A time is not in seconds since 1970. One in milliseconds is converted and used.',
  fix: 'Give every time in Unix seconds.',
  alsoKnownAs: ['E001'],
};

const MISSING_TIMESTAMP: Rule = {
  code: 'MissingEntityTimestamp',
  severity: 'Warning',
  explanation: 'A trip update or vehicle position has no timestamp, so nobody can tell how old it is.',
  fix: 'Set timestamp to when the vehicle was last measured.',
  alsoKnownAs: ['W001'],
};

const AFTER_HEADER: Rule = {
  code: 'TimestampAfterHeader',
  severity: 'Error',
  explanation: 'A measurement is dated up to a minute after the snapshot that holds it.',
  fix: 'Set the header timestamp last, and keep the clocks of vehicles and servers in step.',
  alsoKnownAs: ['E012'],
};

const IN_FUTURE: Rule = {
  code: 'TimestampInFuture',
  severity: 'Error',
  explanation: 'A measurement is dated more than a minute after the snapshot that holds it.',
  fix: 'Give the time of the measurement, not a planned time, and check the clock and its time zone.',
  alsoKnownAs: ['E050', 'E012'],
};

const STALE_VEHICLE: Rule = {
  code: 'StaleVehicle',
  severity: 'Warning',
  explanation:
    'A vehicle position is more than five minutes older than its snapshot. The vehicle has stopped reporting or, in a feed that dates the last movement, stopped moving.',
  fix: 'Check the link to the vehicle, and drop positions that are no longer current.',
};

export const TIMESTAMP_RULES = [NOT_POSIX_TIME, MISSING_TIMESTAMP, AFTER_HEADER, IN_FUTURE, STALE_VEHICLE];

type TimestampFaults = Record<'missing' | 'odd' | 'ahead' | 'future', Fault>;

function faultsOf(field: string): TimestampFaults {
  const describe = (lead: number): string => `has a ${field} ${formatDuration(lead)} after the header's`;
  return {
    missing: { rule: MISSING_TIMESTAMP, per: { field }, describe: () => `has no ${field}` },
    odd: { rule: NOT_POSIX_TIME, per: { field }, describe: (time) => `has the ${field} ${time}` },
    ahead: { rule: AFTER_HEADER, per: { field }, describe },
    future: { rule: IN_FUTURE, per: 'route', describe },
  };
}

const OF_UPDATE = faultsOf('TripUpdate.timestamp');
const OF_POSITION = faultsOf('VehiclePosition.timestamp');
const STALE: Fault = {
  rule: STALE_VEHICLE,
  per: 'route',
  describe: (age) => `has a position that is ${formatDuration(age)} older than the header`,
};

/** A cancelled trip has no vehicle to measure, so it needs no timestamp. */
export function checkUpdateTime(update: TripUpdate, canceled: boolean, report: SnapshotReport): void {
  if (update.timestamp !== 0 || !canceled) checkTimestamp(update, OF_UPDATE, report);
}

export function checkPositionTime(position: VehiclePosition, report: SnapshotReport): void {
  const age = checkTimestamp(position, OF_POSITION, report);
  if (age > STALE_AFTER) report.count(STALE, position.subject, age);
}

/** Gives the age in seconds, or 0 where it is unknown. */
function checkTimestamp(
  { subject, timestamp }: TripUpdate | VehiclePosition,
  faults: TimestampFaults,
  report: SnapshotReport,
): number {
  if (timestamp === 0) report.count(faults.missing, subject);
  else if (!isPosixTime(timestamp)) report.count(faults.odd, subject, timestamp);
  const seconds = toSeconds(timestamp);
  if (seconds < EARLIEST_TIME) return 0;
  const lead = seconds - report.snapshot.time;
  if (lead > 0) report.count(lead > MOST_CLOCK_SKEW ? faults.future : faults.ahead, subject, lead);
  return -lead;
}
