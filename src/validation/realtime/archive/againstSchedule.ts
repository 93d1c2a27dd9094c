/** Whether a stream can be checked against a schedule at all, and if not, why. */
import { isoDate, localDay } from '../../../base/time';
import type { Schedule } from '../../../schedule/schedule';
import type { Trail } from '../../../trails/reader';
import type { TracedStream } from '../../../trips/streams/traced';
import type { Rule } from '../../rule';
import type { StreamReport } from './context';
import { isExtra } from './scheduledTrips';

const OTHER_PERIOD: Rule = {
  code: 'ScheduleFromOtherPeriod',
  severity: 'Warning',
  explanation:
    'The schedule has no service at the time of these snapshots. It still gives names and places, but the snapshots are not checked against it.',
  fix: 'Open the schedule that was in force then.',
};

const OTHER_TRIP_IDS: Rule = {
  code: 'TripIdsDifferFromSchedule',
  severity: 'Error',
  explanation:
    'Most of a stream’s trip_ids are not in the schedule. It is probably another edition, or the agency numbers its realtime trips apart, so they are not listed one by one.',
  fix: 'Open the edition that the feed was made from, or publish the same IDs in both.',
  alsoKnownAs: ['E003'],
};

export const SCHEDULE_FIT_RULES: readonly Rule[] = [OTHER_PERIOD, OTHER_TRIP_IDS];

const ENOUGH_TRIPS = 20;
const AGAINST_SCHEDULE = 'against the schedule';

/** `otherIds`: most of its trip IDs are not the schedule's, which is said once for all of them. */
export type ScheduleFit = 'none' | 'otherIds' | 'sameIds';

export function scheduleFor(
  { subject, first }: Trail,
  { timetables, timeline }: TracedStream,
): Schedule | undefined {
  const inForce = timetables.inForce(timeline.times[first]);
  return inForce.find((schedule) => schedule.tripsById.has(subject.tripId)) ?? inForce[0];
}

export function checkScheduleFit(report: StreamReport, anyOpen: boolean): ScheduleFit {
  const { timetables, timeline } = report.stream;
  const trails = report.stream.trails.filter((trail) => trail.kind !== 'deletion');
  const [best] = timetables.all.filter((schedule) => !schedule.isLoneStops);
  if (trails.length === 0) return 'none';
  if (!best) {
    const why = anyOpen
      ? 'No schedule that is open has this stream’s trips and stops.'
      : 'No schedule is open.';
    report.notRun(AGAINST_SCHEDULE, why);
    return 'none';
  }
  const schedules = trails.map((trail) => scheduleFor(trail, report.stream));
  const outside = trails[schedules.indexOf(undefined)];
  if (outside) {
    const day = isoDate(localDay(timeline.times[outside.first], best.timeZone ?? 'UTC'));
    const period = Number.isNaN(best.firstDay)
      ? 'has no days of service'
      : `runs from ${isoDate(best.firstDay)} to ${isoDate(best.lastDay)}`;
    report.overall(
      OTHER_PERIOD,
      'schedule',
      best.name,
      `${best.name} ${period}, and these snapshots include ${day}.`,
    );
  }

  const [ids, unknown] = [new Set<string>(), new Set<string>()];
  trails.forEach(({ subject }, at) => {
    if (!schedules[at] || !subject.tripId || isExtra(subject)) return;
    ids.add(subject.tripId);
    if (!schedules[at].tripsById.has(subject.tripId)) unknown.add(subject.tripId);
  });
  const idsDiffer = unknown.size >= ENOUGH_TRIPS && 2 * unknown.size > ids.size;
  if (idsDiffer) {
    const [example] = unknown;
    report.overall(
      OTHER_TRIP_IDS,
      'schedule',
      best.name,
      `${unknown.size} of ${ids.size} trip_ids, such as “${example}”, are not in it.`,
    );
  }
  if (best.shapes.size === 0 && trails.some((trail) => trail.kind === 'position'))
    report.notRun('against shapes', `${best.name} has no shapes.`);
  return idsDiffer ? 'otherIds' : 'sameIds';
}
