/** Runs the checks that need a schedule over a stream's trails, or says why it cannot. */
import { getOrAdd } from '../../../base/collections';
import { isoDate, localDay } from '../../../base/time';
import { isReplacement } from '../../../realtime/subject';
import type { Schedule } from '../../../schedule/schedule';
import type { ListedStop, Span } from '../../../trails/trail';
import { readSpansOf, type Trail } from '../../../trails/reader';
import type { Rule } from '../../rule';
import type { StreamReport } from './context';
import { checkPlace, type DetourTest } from './places';
import { stopFaults, stopIdFaults } from './scheduledStops';
import { type ScheduleConflict, isExtra, tripFaults, UNKNOWN_TRIP } from './scheduledTrips';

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

/** Yields after each trail, so that the caller can pause. */
export function* checkAgainstSchedule(
  report: StreamReport,
  anyOpen: boolean,
  isDetoured: DetourTest,
): Generator<void> {
  const { timetables, timeline } = report.stream;
  const trails = report.stream.trails.filter((trail) => trail.kind !== 'deletion');
  const [best] = timetables.all.filter((schedule) => !schedule.isLoneStops);
  if (trails.length === 0) return;
  if (!best) {
    const why = anyOpen
      ? 'No schedule that is open has this stream’s trips and stops.'
      : 'No schedule is open.';
    return report.notRun(AGAINST_SCHEDULE, why);
  }
  const scheduleFor = ({ subject, first }: Trail): Schedule | undefined => {
    const inForce = timetables.inForce(timeline.times[first]);
    return inForce.find((schedule) => schedule.tripsById.has(subject.tripId)) ?? inForce[0];
  };
  const covered = trails.flatMap((trail) => {
    const schedule = scheduleFor(trail);
    return schedule ? [{ trail, schedule }] : [];
  });
  const outside = trails.find((trail) => !scheduleFor(trail));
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

  const named = covered.filter(({ trail }) => trail.subject.tripId && !isExtra(trail.subject));
  const ids = new Set(named.map(({ trail }) => trail.subject.tripId));
  const unknown = new Set(
    named
      .filter(({ trail, schedule }) => !schedule.tripsById.has(trail.subject.tripId))
      .map(({ trail }) => trail.subject.tripId),
  );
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

  for (const { trail, schedule } of covered) {
    const spans = readSpansOf(trail, timeline.times);
    const note = (during: readonly Span[], [rule, type, id, details]: ScheduleConflict): void =>
      report.during(during, rule, type, id, () => details);
    for (const fault of tripFaults(
      trail.subject,
      trail.kind === 'position',
      schedule,
      timeline.times[trail.first],
    )) {
      if (!idsDiffer || fault[0] !== UNKNOWN_TRIP) note(spans, fault);
    }
    const hasOwnStops = isExtra(trail.subject) || isReplacement(trail.subject) || trail.subject.modified;
    const trip = hasOwnStops ? undefined : schedule.tripsById.get(trail.subject.tripId);
    // Consecutive lists share their stops, so each is judged once.
    const judged = new Map<ListedStop | string, ScheduleConflict[]>();
    for (const span of spans) {
      if ('stops' in span) {
        for (const stop of span.stops) {
          for (const fault of getOrAdd(judged, stop, () => [...stopFaults(stop, trip, schedule)]))
            note([span], fault);
        }
      } else {
        const { stopId } = span;

        for (const fault of getOrAdd(judged, stopId, () => [...stopIdFaults(stopId, schedule)]))
          note([span], fault);
        checkPlace(report, trail, span, trip, schedule, isDetoured);
      }
    }
    yield;
  }
}
