/** Whether each trip can be ridden: somewhere to go, and times that make sense. */
import { formatClock } from '../../../base/time';
import type { Schedule } from '../../../schedule/schedule';
import {
  arrivalOf,
  departureOf,
  lastCallOf,
  type Pattern,
  type ScheduledTrip,
} from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { aboutStopTime, aboutTrip } from './subjects';

const UNUSABLE_TRIP: Rule = {
  code: 'UnusableTrip',
  severity: 'Warning',
  explanation:
    'A trip serves fewer than two different stops, so nobody can ride it. Two stop times in one Flex zone or location group are enough.',
  fix: 'Add its missing stop times, or remove the trip.',
  alsoKnownAs: ['unusable_trip', 'unused_trip'],
};

const IMPOSSIBLE_TO_INTERPOLATE: Rule = {
  code: 'ImpossibleToInterpolateStopTimes',
  severity: 'Error',
  explanation:
    'The first or last stop of a trip lacks a time and has no Flex window, so the times between cannot be worked out.',
  fix: 'Give an arrival_time and a departure_time at both ends of the trip.',
  alsoKnownAs: ['missing_trip_edge'],
};

const NEGATIVE_STOP_DURATION: Rule = {
  code: 'NegativeStopDuration',
  severity: 'Warning',
  explanation: 'A trip leaves a stop before it arrives there.',
  fix: 'Correct the two times, which may be swapped. After midnight, count on from 24:00:00.',
  alsoKnownAs: ['start_and_end_range_out_of_order'],
};

export const TRIP_ENDS_CHECK: ScheduleCheck = {
  rules: [UNUSABLE_TRIP, IMPOSSIBLE_TO_INTERPOLATE],
  run(schedule, report) {
    const table = schedule.table('stop_times.txt');
    // A missing file or column is reported once, and not again for every trip.
    if (!table.has('trip_id')) return;
    const unordered = tripsWithUnorderedRows(schedule);
    const times = ['arrival_time', 'departure_time'].map((field) => table.column(field));
    const windows = ['start', 'end'].map((edge) => table.column(`${edge}_pickup_drop_off_window`));
    const { rows } = schedule.stopTimes;
    const lacksTime = (at: number): boolean =>
      times.some((time) => time.isEmpty(rows[at])) && windows.every((window) => window.isEmpty(rows[at]));

    for (const trip of schedule.tripsById.values()) {
      if (unordered.has(trip.id)) continue;
      const { from, to, pattern } = trip;
      if (!goesSomewhere(pattern))
        report(UNUSABLE_TRIP, () => ({ ...aboutTrip(schedule, trip), details: whyUnusable(pattern) }));
      if (from === to || !(lacksTime(from) || lacksTime(to - 1))) continue;
      report(IMPOSSIBLE_TO_INTERPOLATE, () => {
        const at = lacksTime(from) ? from : to - 1;
        const empty = times.filter((time) => time.isEmpty(rows[at])).map((time) => time.name);
        return {
          ...aboutStopTime(schedule, trip, at),
          details: `The ${at === from ? 'first' : 'last'} stop time, at stop_sequence ${pattern.sequences[at - from]}, has no ${empty.join(' or ')}.`,
        };
      });
    }
  },
};

/** An empty ID stands for a Flex zone or group, within which one can travel. */
function goesSomewhere({ stopIds }: Pattern): boolean {
  return stopIds.length > 1 && stopIds.some((id) => id === '' || id !== stopIds[0]);
}

function whyUnusable({ stopIds }: Pattern): string {
  if (stopIds.length === 0) return 'The trip has no stop times.';
  return stopIds.length === 1
    ? 'The trip has only one stop time.'
    : `All ${stopIds.length} of the trip’s stop times are at stop ${stopIds[0]}.`;
}

/** Where a stop_sequence is unreadable, a trip's ends are not known. */
function tripsWithUnorderedRows(schedule: Schedule): Set<string> {
  const table = schedule.table('stop_times.txt');
  const found = new Set<string>();
  if (schedule.stopTimes.rows.length === table.rowCount) return found;
  const [trip, sequence] = [table.column('trip_id'), table.column('stop_sequence')];
  for (let row = 0; row < table.rowCount; row++)
    if (Number.isNaN(sequence.number(row))) found.add(trip.text(row));
  return found;
}

export const STOP_DURATION_CHECK: ScheduleCheck = {
  rules: [NEGATIVE_STOP_DURATION],
  run(schedule, report) {
    for (const trip of schedule.trips) {
      for (let at = 0, last = lastCallOf(trip); at <= last; at++) {
        const departure = departureOf(trip, at);
        if (departure >= 0 && departure < arrivalOf(trip, at)) reportStay(schedule, trip, at, report);
      }
    }
  },
};

function reportStay(schedule: Schedule, trip: ScheduledTrip, at: number, report: ReportIssue): void {
  report(NEGATIVE_STOP_DURATION, () => ({
    ...aboutStopTime(schedule, trip, trip.from + at),
    details: `At stop_sequence ${trip.pattern.sequences[at]} the trip arrives at ${formatClock(arrivalOf(trip, at))} but leaves at ${formatClock(departureOf(trip, at))}.`,
  }));
}
