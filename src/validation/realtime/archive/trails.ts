/** Checks each trail by itself: its speeds, and its trip, stops and places against the schedule. */
import { type Detours, detourTest } from '../../../realtime/alerts/reach';
import { isReplacement } from '../../../realtime/subject';
import type { Schedule } from '../../../schedule/schedule';
import type { ScheduledTrip } from '../../../schedule/trips';
import { sharedTail, type Trail } from '../../../trails/reader';
import type { ListedStop, PositionSpan, Span, UpdateSpan } from '../../../trails/trail';
import { isRestOf } from '../../../trips/repairs/lists';
import type { TracedStream } from '../../../trips/streams/traced';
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

/** Without a schedule, only speeds can be wrong. */
export const isChecked = ({ kind, pieces }: Trail, fit: ScheduleFit): boolean =>
  fit === 'none' ? kind === 'position' && pieces.some(({ packed }) => packed.hasSpeeds) : kind !== 'deletion';

/** It is given all of each trail's spans, as they were recorded. */
export class TrailChecker {
  private readonly findings = new Findings();
  private readonly report: StreamReport;
  private readonly isDetoured: DetourTest;

  constructor(
    private readonly order: TrailOrder,
    private readonly stream: TracedStream,
  ) {
    this.report = new StreamReport(stream, this.findings);
    this.isDetoured = detourTest(order.detours);
  }

  checkUpdates(trail: Trail, spans: readonly UpdateSpan[]): void {
    const schedule = this.checkTrip(trail, spans);
    if (schedule) checkLists(this.report, spans, tripToFollow(trail, schedule), schedule);
  }

  checkPositions(trail: Trail, spans: readonly PositionSpan[]): void {
    checkSpeeds(this.report, trail, spans, this.order.speedLimits);
    const schedule = this.checkTrip(trail, spans);
    if (schedule)
      checkPositions(this.report, trail, spans, tripToFollow(trail, schedule), schedule, this.isDetoured);
  }

  finish(): FindingsData {
    return this.findings.finish();
  }

  /** Gives the schedule that the trail is held against, if any. */
  private checkTrip(trail: Trail, spans: readonly Span[]): Schedule | undefined {
    const { fit } = this.order;
    const schedule = fit === 'none' ? undefined : scheduleFor(trail, this.stream);
    if (!schedule) return undefined;
    const time = this.stream.timeline.times[trail.first];
    for (const fault of tripFaults(trail.subject, trail.kind === 'position', schedule, time))
      if (fit !== 'otherIds' || fault[0] !== UNKNOWN_TRIP) note(this.report, spans, fault);
    return schedule;
  }
}

function tripToFollow({ subject }: Trail, schedule: Schedule): ScheduledTrip | undefined {
  const hasOwnStops = isExtra(subject) || isReplacement(subject) || subject.modified;
  return hasOwnStops ? undefined : schedule.tripsById.get(subject.tripId);
}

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
  // Most lists end as the one before did, and those stops have been judged. `left` counts from the end.
  let faults: { left: number; fault: ScheduleConflict }[] = [];
  spans.forEach((span, at) => {
    const { stops } = span;
    const before = at > 0 ? spans[at - 1].stops : [];
    if (!isRestOf(stops, before)) {
      const tail = sharedTail(before, stops);
      const judged = faults.filter(({ left }) => left <= tail);
      faults = [];
      for (let place = 0; place < stops.length - tail; place++)
        for (const fault of stopFaults(stops[place], trip, schedule))
          faults.push({ left: stops.length - place, fault });
      faults.push(...judged);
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
