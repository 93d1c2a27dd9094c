/** A run's own reports, with their fixes placed on its course and held against the stops that they name. */
import { firstIndexWhere, sumOf } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { VEHICLE_STATUS } from '../../realtime/snapshot';
import type { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import type { PositionSpan } from '../../trails/trail';
import type { Plan } from '../matching/plan';
import { type Course, plannedCourse } from '../paths/course';
import { AT_TERMINAL, type Lap, traceLaps } from '../paths/laps';
import type { Mark } from '../paths/stretches';
import { headingTo, standingAt } from './progress';
import { type ReportHabits, saysStopped, WALKING_PACE } from './reportHabits';
import { fixesOf, hasFix, namesStop, timeOf, unnamed } from './reports';

export interface Vehicle {
  timeline: Timeline;
  /** Its stream's. */
  schedule: Schedule | undefined;
  habits: ReportHabits;
  /** In order. One that names a stop against better evidence has lost that name. */
  reports: PositionSpan[];
  /** The course that the marks lie on. A mark's `fix` is its index in `reports`. */
  course: Course | null;
  marks: Mark[];
  /** How many reports named a stop that their coordinates rule out. */
  misnamed: number;
}

/** Metres from a stop within which a vehicle is at it: a bus's length and the noise of a fix. */
const AT_STOP = 25;
/** Metres by which a named stop may lie from where the fixes put the vehicle. Names lag, and so do fixes. */
const NAME_SLACK = 300;
/** Beside named stops, fixes count only if this share of them lie on the path. Fewer are another route's. */
const LEAST_PLACED = 1 / 3;
/** A vehicle calls at its first stop for at most this long before it leaves. Any wait before that is layover. */
export const BOARDING = 2 * MINUTE;

/** One for each time that the vehicle went along its scheduled trip, and never none. */
export function followPlan(vehicle: Vehicle, plan: Plan | null): Vehicle[] {
  const course = plan && plannedCourse(plan);
  const laps = course ? lapsOf(vehicle, course) : [];
  if (!plan || laps.length === 0) return [withoutFalseStays({ ...vehicle, course }, plan)];
  return laps.map(({ from, to, course: own, marks }) =>
    withoutFalseStays(
      withoutMisnamed(
        {
          ...vehicle,
          reports: vehicle.reports.slice(from, to),
          course: own,
          marks: from === 0 ? marks : marks.map((mark) => ({ ...mark, fix: mark.fix - from })),
        },
        plan,
      ),
      plan,
    ),
  );
}

/** For a run that leaves its scheduled trip, or has none. */
export function followCourse(vehicle: Vehicle, course: Course | null): Vehicle {
  return { ...vehicle, course, marks: (course && lapsOf(vehicle, course)[0]?.marks) ?? [] };
}

function lapsOf({ reports, timeline, habits }: Vehicle, course: Course): Lap[] {
  if (!reports.some(hasFix)) return [];
  const laps = traceLaps(fixesOf(reports, timeline), course, timeline);
  if (!habits.namesStops) return laps;
  const placed = sumOf(laps, ({ marks }) => marks.length);
  if (placed >= LEAST_PLACED * reports.length) return laps;
  return placed < LEAST_PLACED * new Set(reports.map((report) => timeOf(report, timeline))).size ? [] : laps;
}

function withoutMisnamed(vehicle: Vehicle, plan: Plan): Vehicle {
  const { marks, timeline } = vehicle;
  const { path } = vehicle.course!;
  let misnamed = 0;
  const reports = vehicle.reports.map((report) => {
    if (!namesStop(report)) return report;
    const time = timeOf(report, timeline);
    const next = firstIndexWhere(marks.length, (at) => marks[at].time >= time);
    const least = (marks[next]?.time === time ? marks[next] : marks[next - 1])?.along ?? -Infinity;
    const most = marks[next]?.along ?? Infinity;
    const near = plan.find(report, Math.max(0, path.stopFrom(least - NAME_SLACK) - 1));
    const call = near >= 0 ? near : plan.find(report, 0);
    // Some feeds go on naming a stop until the next is reached, so either of its legs will do.
    const isPossible =
      !((path.stops[call - 1] ?? path.stops[call]) - NAME_SLACK > most) &&
      !(path.stops[call + 1] + NAME_SLACK < least);
    if (isPossible) return report;
    misnamed++;
    return unnamed(report);
  });
  return { ...vehicle, reports, misnamed };
}

/** Where STOPPED_AT is said of moving vehicles as a rule, it counts only if the rest of the report bears it out. */
function withoutFalseStays(vehicle: Vehicle, plan: Plan | null): Vehicle {
  const { habits, marks, course } = vehicle;
  if (!habits.hasFalseStays) return vehicle;
  const markOf = new Map(marks.map((mark, at) => [mark.fix, at]));
  const reports = vehicle.reports.map((report, fix) => {
    const at = markOf.get(fix);
    if (at === undefined || !course || !plan)
      return saysStopped(report) && report.speed > WALKING_PACE
        ? { ...report, status: VEHICLE_STATUS.INCOMING_AT }
        : report;
    const { along } = marks[at];
    const isStill = Number.isNaN(report.speed)
      ? [marks[at - 1], marks[at + 1]].some((other) => Math.abs(other?.along - along) < AT_STOP / 2)
      : report.speed <= WALKING_PACE;
    const named = course.path.stops[plan.findNear(report, course.path.stopFrom(along))];
    return saysStopped(report) && isStill && Math.abs(along - named) <= AT_TERMINAL
      ? report
      : unnamed(report);
  });
  return { ...vehicle, reports };
}

/** For each report, a place as in `progress.ts` among the course's stops, or -1 where its fix gives none. */
export function placesOfFixes({ reports, course, marks }: Vehicle): number[] {
  const places = new Array<number>(reports.length).fill(-1);
  if (!course) return places;
  const { path } = course;
  const { stops } = path;
  const last = stops.length - 1;
  let next = last;
  const startsBy = path.start + Math.min(AT_TERMINAL, (stops[1] - path.start) / 2);
  const endsFrom = path.end - Math.min(AT_TERMINAL, (path.end - stops[last - 1]) / 2);
  const gone = marks.findIndex(({ along }) => along > startsBy);
  const boardsFrom = gone > 0 ? marks[gone - 1].time - BOARDING : Infinity;
  let overtaking = reports.length;
  for (let at = marks.length - 1; at >= 0; at--) {
    const { fix, time, along } = marks[at];
    // A fix that came after a newer one helps with times, but is no news of where the vehicle is.
    if (fix < 0 || fix >= overtaking) continue;
    overtaking = fix;
    if (along <= startsBy)
      places[fix] = time >= boardsFrom && along >= path.start - AT_TERMINAL ? standingAt(0) : headingTo(0);
    else if (along >= endsFrom) places[fix] = standingAt(last);
    else {
      // Marks never step back.
      while (stops[next - 1] >= along) next--;
      const nearest = along - stops[next - 1] < stops[next] - along ? next - 1 : next;
      places[fix] = Math.abs(along - stops[nearest]) <= AT_STOP ? standingAt(nearest) : headingTo(next);
    }
  }
  return places;
}
