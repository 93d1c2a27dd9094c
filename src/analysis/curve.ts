/** One run as distance over time: the curve through its calls, the evidence behind it, and the timetable. */
import { VEHICLE_STATUS } from '../realtime/snapshot';
import { stopName } from '../schedule/labels';
import type { Schedule } from '../schedule/schedule';
import { dueTime } from '../trails/trail';
import { fixesOf, hasFix, namesStop, timeOf } from '../trips/calls/reports';
import type { Logbook, LoggedTrip } from '../trips/events/logbook';
import type { Source } from '../trips/events/trip';
import { listsOnDetour, reportsOnDetour } from '../trips/detours/renumbering';
import { Plan } from '../trips/matching/plan';
import { type Course, courseThrough, plannedCourse } from '../trips/paths/course';
import { traceLaps } from '../trips/paths/laps';
import { isObserved } from './served';

/** Unix seconds, and a place along the run. */
export type CurvePoint = [time: number, along: number];

export interface CurveStop {
  name: string;
  along: number;
  /** `null` where the stop was not served, or has no time. */
  call: { arrival: number; departure: number; arrivalMargin: number; departureMargin: number } | null;
}

export interface RunCurve {
  /** Whether places are metres. Without coordinates they count stops. */
  inMetres: boolean;
  stops: CurveStop[];
  /** The fitted curve, closely enough sampled to be drawn with straight lines. */
  curve: CurvePoint[];
  scheduled: CurvePoint[];
  fixes: CurvePoint[];
  /** Reports of standing at a stop, and of being on the way to it. */
  stays: CurvePoint[];
  approaches: CurvePoint[];
  /** Times that trip updates gave: while still ahead, and once past. */
  predictions: CurvePoint[];
  reported: CurvePoint[];
}

/** Each stretch between two known points is drawn in this many steps. */
const STEPS = 6;
/** Predictions from further ahead than this many seconds say nothing of the final times. */
const FURTHEST_AHEAD = 300;
/** Metres. A fix this near a stop is drawn, but the call's own times shape the curve there. */
const BY_A_STOP = 30;

export function curveOf(logbook: Logbook, trip: LoggedTrip, schedule: Schedule | undefined): RunCurve {
  const { events, stopIds } = logbook;
  const plan = trip.match && new Plan(trip.match);
  // The stops that a detour bypasses have no number, and no place on its path.
  const rows = Array.from({ length: trip.eventCount }, (_, at) => trip.firstEvent + at).filter(
    (row) => !trip.match?.detour || events.sequence[row] >= 0,
  );
  const named = rows.map((row) => ({
    stopId: stopIds[events.stop[row]],
    sequence: events.sequence[row],
    call: -1,
  }));
  const { course, places } = layOut(named, plan, schedule);
  const stops = rows.map((row, at): CurveStop => ({
    name: stopName(schedule, named[at].stopId) || named[at].stopId,
    along: places[at],
    call: isObserved(logbook, row)
      ? {
          arrival: events.arrival[row],
          departure: events.departure[row] || events.arrival[row],
          arrivalMargin: Math.max(0, events.arrivalMargin[row]),
          departureMargin: Math.max(0, events.departureMargin[row]),
        }
      : null,
  }));
  /** Of two calls at one stop, the one nearer in time is meant. */
  const rowOf = ({ stopId, sequence }: { stopId: string; sequence: number }, time: number): number => {
    const byId = [...rows.keys()].filter((at) => named[at].stopId === stopId);
    const fitting =
      byId.length > 0
        ? byId
        : [...rows.keys()].filter((at) => sequence >= 0 && named[at].sequence === sequence);
    const gap = (at: number): number => Math.abs((events.arrival[rows[at]] || Infinity) - time);
    return fitting.reduce((best, at) => (gap(at) < gap(best) ? at : best), fitting[0] ?? -1);
  };

  const found: Omit<RunCurve, 'curve'> = {
    inMetres: course !== null,
    stops,
    scheduled: rows.flatMap((row, at) =>
      [events.scheduledArrival[row], events.scheduledDeparture[row]]
        .filter(Boolean)
        .map((time): CurvePoint => [time, places[at]]),
    ),
    fixes: course ? placedFixes(trip.sources ?? [], course) : [],
    stays: [],
    approaches: [],
    predictions: [],
    reported: [],
  };
  for (const source of trip.sources ?? []) {
    const { reader, trail, first, last } = source;
    const { timeline, stream } = reader;
    for (const report of trail.kind === 'position'
      ? reportsOnDetour(reader.positions(trail, first, last), [source], plan, stream).filter(namesStop)
      : []) {
      const time = timeOf(report, timeline);
      const at = rowOf(report, time);
      if (at >= 0)
        (report.status === VEHICLE_STATUS.STOPPED_AT ? found.stays : found.approaches).push([
          time,
          places[at],
        ]);
    }
    for (const span of trail.kind === 'update'
      ? listsOnDetour(reader.updates(trail, first, last), [source], plan, stream)
      : []) {
      const saidAt = span.saidAt ?? timeline.times[span.last];
      span.forecasts.forEach((forecast, place) => {
        const at = rowOf(span.stops[place], dueTime(forecast) || saidAt);
        if (at < 0) return;
        const arrival =
          forecast.arrival || (events.scheduledArrival[rows[at]] || NaN) + forecast.arrivalDelay;
        const departure =
          forecast.departure || (events.scheduledDeparture[rows[at]] || NaN) + forecast.departureDelay;
        for (const time of new Set([arrival, departure]))
          if (time <= saidAt + FURTHEST_AHEAD)
            (time <= saidAt ? found.reported : found.predictions).push([time, places[at]]);
      });
    }
  }
  const distinct = (points: CurvePoint[]): CurvePoint[] => [
    ...new Map(points.map((point) => [point.join(), point])).values(),
  ];
  return {
    ...found,
    predictions: distinct(found.predictions),
    reported: distinct(found.reported),
    curve: curveThrough(stops, found.fixes),
  };
}

function layOut(
  stops: { stopId: string; sequence: number; call: number }[],
  plan: Plan | null,
  schedule: Schedule | undefined,
): { course: Course | null; places: number[] } {
  plan?.assignCalls(stops);
  const planned = plan && stops.every(({ call }) => call >= 0) ? plannedCourse(plan) : null;
  const course =
    planned ??
    (schedule
      ? courseThrough(
          schedule,
          stops.map(({ stopId }) => stopId),
        )
      : null);
  return { course, places: stops.map(({ call }, at) => course?.path.stops[planned ? call : at] ?? at) };
}

function placedFixes(sources: readonly Source[], course: Course): CurvePoint[] {
  const own = sources.filter(({ trail }) => trail.kind === 'position');
  const reports = own
    .flatMap(({ reader, trail, first, last }) => reader.positions(trail, first, last))
    .filter(hasFix);
  if (reports.length === 0) return [];
  const { timeline } = own[0].reader;
  return traceLaps(fixesOf(reports, timeline), course, timeline).flatMap(({ marks }) =>
    marks.map(({ time, along }): CurvePoint => [time, along]),
  );
}

/** Through the calls and the fixes between them, never backwards, and at a standstill wherever two points are level. */
function curveThrough(stops: readonly CurveStop[], fixes: readonly CurvePoint[]): CurvePoint[] {
  const knots: CurvePoint[] = [];
  for (const { call, along } of stops) {
    if (!call) continue;
    const [left, from] = knots.at(-1) ?? [Infinity, 0];
    knots.push(
      ...fixes.filter(
        ([time, place]) =>
          time > left && time < call.arrival && place > from + BY_A_STOP && place < along - BY_A_STOP,
      ),
    );
    for (const time of new Set([call.arrival, call.departure])) knots.push([time, along]);
  }
  const speedAfter = (at: number): number =>
    (knots[at + 1]?.[1] - knots[at]?.[1]) / (knots[at + 1]?.[0] - knots[at]?.[0]);
  // The harmonic mean of the speeds on either side keeps a cubic from overshooting.
  const speeds = knots.map((_, at) => 2 / (1 / speedAfter(at - 1) + 1 / speedAfter(at)) || 0);
  return knots.flatMap(([time, along], at): CurvePoint[] => {
    const [nextTime, nextAlong] = knots[at + 1] ?? [time, along];
    if (nextAlong === along || nextTime === time) return [[time, along]];
    return Array.from({ length: STEPS }, (_, step) => {
      const share = step / STEPS;
      const bend =
        (nextTime - time) * share * (1 - share) * ((1 - share) * speeds[at] - share * speeds[at + 1]);
      return [
        time + share * (nextTime - time),
        along + share * share * (3 - 2 * share) * (nextAlong - along) + bend,
      ];
    });
  });
}
