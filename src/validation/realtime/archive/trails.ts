/** The job that checks each trail by itself: its speeds, and its trip, stops and places against the schedule. */
import { type Detours, detourTest } from '../../../realtime/alerts/reach';
import { isReplacement } from '../../../realtime/subject';
import type { Schedule } from '../../../schedule/schedule';
import type { ScheduledTrip } from '../../../schedule/trips';
import { readPositions, readUpdates, type Trail } from '../../../trails/reader';
import type { ListedStop, PositionSpan, Span } from '../../../trails/trail';
import type { Task } from '../../../trips/jobs/job';
import { isRestOf } from '../../../trips/repairs/lists';
import { Findings, type FindingsData } from '../../findings';
import type { SpeedLimits } from '../../schedule/check';
import { scheduleFor, type ScheduleFit } from './againstSchedule';
import { StreamReport } from './context';
import { checkPlace, checkSpeeds, type DetourTest } from './places';
import { stopFaults, stopIdFaults } from './scheduledStops';
import { isExtra, type ScheduleConflict, tripFaults, UNKNOWN_TRIP } from './scheduledTrips';

export interface TrailOrder {
  fit: ScheduleFit;
  speedLimits: SpeedLimits;
  detours: Detours;
}

export const TRAIL_CHECKS: Task<TrailOrder, FindingsData> = {
  name: 'checks',
  *work({ fit, speedLimits, detours }, { reader: { stream }, trails }) {
    const findings = new Findings();
    const report = new StreamReport(stream, findings);
    const isDetoured = detourTest(detours);
    const { times } = stream.timeline;
    for (const trail of trails) {
      yield;
      const { kind, subject, pieces } = trail;
      const schedule = fit === 'none' ? undefined : scheduleFor(trail, stream);
      const positions = kind === 'position' ? readPositions(pieces, times) : [];
      if (positions.length > 0) checkSpeeds(report, trail, positions, speedLimits);
      if (!schedule) continue;
      const lists = kind === 'update' ? readUpdates(pieces, times) : [];
      for (const fault of tripFaults(subject, kind === 'position', schedule, times[trail.first]))
        if (fit !== 'otherIds' || fault[0] !== UNKNOWN_TRIP)
          note(report, kind === 'update' ? lists : positions, fault);
      const hasOwnStops = isExtra(subject) || isReplacement(subject) || subject.modified;
      const trip = hasOwnStops ? undefined : schedule.tripsById.get(subject.tripId);
      checkLists(report, lists, trip, schedule);
      checkPositions(report, trail, positions, trip, schedule, isDetoured);
    }
    return findings.finish();
  },
};

function note(
  report: StreamReport,
  spans: readonly Span[],
  [rule, type, id, details]: ScheduleConflict,
): void {
  report.during(spans, rule, type, id, () => details);
}

function checkLists(
  report: StreamReport,
  spans: readonly (Span & { stops: ListedStop[] })[],
  trip: ScheduledTrip | undefined,
  schedule: Schedule,
): void {
  // Most lists are what is left of the one before, so their stops have been judged. `left` counts from the end.
  let faults: { left: number; fault: ScheduleConflict }[] = [];
  spans.forEach((span, at) => {
    const { stops } = span;
    if (!isRestOf(stops, spans[at - 1]?.stops)) {
      faults = [];
      for (let place = 0; place < stops.length; place++)
        for (const fault of stopFaults(stops[place], trip, schedule))
          faults.push({ left: stops.length - place, fault });
    }
    for (const { left, fault } of faults) if (left <= stops.length) note(report, [span], fault);
  });
}

function checkPositions(
  report: StreamReport,
  trail: Trail,
  spans: readonly PositionSpan[],
  trip: ScheduledTrip | undefined,
  schedule: Schedule,
  isDetoured: DetourTest,
): void {
  let faults: ScheduleConflict[] = [];
  spans.forEach((span, at) => {
    if (span.stopId !== spans[at - 1]?.stopId) faults = stopIdFaults(span.stopId, schedule);
    for (const fault of faults) note(report, [span], fault);
    checkPlace(report, trail, span, trip, schedule, isDetoured);
  });
}
