/** Cuts the track of a vehicle that names no usable trip into runs, and finds the pattern that each follows. */
import { getOrAdd, groupBy } from '../../base/collections';
import { metresBetween } from '../../base/geo';
import { localDay, MINUTE, serviceDayStart } from '../../base/time';
import type { Subject } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import { departureOf, type ScheduledTrip } from '../../schedule/trips';
import { Plan } from '../matching/plan';
import { type Course, plannedCourse } from './course';
import { inTimeOrder } from './laps';
import { type Fix, type Mark, matchFixes, scheduledAt } from './stretches';

export interface FoundRun {
  /** Of any one trip of the pattern. It gives stops and running times, but no time of day. */
  plan: Plan;
  /** When the vehicle set off, and when it got to the run's end. */
  from: number;
  to: number;
}

/** The trips that share a pattern and a shape. */
type Line = readonly ScheduledTrip[];

/** Degrees: a few hundred metres. */
const CELL = 0.004;
/** Without a route, only this many of the lines that share most ground with a track are tried. */
const MOST_LINES = 40;
/** Scores count hundreds of metres covered along a line. A run must earn this much, or less where the data cuts it off. */
const RUN_COST = { whole: 4, cutOff: 1 };
/** For beginning or ending this many metres from the line's end, though the track goes on. */
const LOOSE_END = { metres: 300, cost: 4 };
/** A vehicle that can have covered less of a line than this was on its way to somewhere else. */
const LEAST_SHARE = 0.25;
/** For each minute from the nearest scheduled trip, up to a limit. */
const OFF_TIMETABLE = { perMinute: 0.15, most: 6 };
/** Ground that is covered under another route or direction counts for this share. */
const UNDER_OTHER_SIGN = 0.3;
/** A vehicle that is off a line for this long has left it. */
const LONGEST_DETOUR = 10 * MINUTE;
/** Almost any two places are joined by some line, so fixes further apart than this are no evidence of one. */
const LONGEST_STEP = 6 * MINUTE;
/** Metres within which a vehicle has not yet set off, or has already arrived. */
const AT_REST = 60;
/** Lines in and out of a terminal share their last streets, so runs may overlap by this share, up to this long. */
const OVERLAP = { share: 0.1, seconds: 3 * MINUTE };

/** `subjects` are parallel to the fixes. */
export function findRuns(
  fixes: readonly Fix[],
  subjects: readonly Subject[],
  schedule: Schedule,
  timeline: Timeline,
): FoundRun[] {
  const order = inTimeOrder(fixes, timeline);
  if (order.length < 2) return [];
  const track = { fixes, order, subjects, timeline, places: new Map(order.map((fix, at) => [fix, at])) };
  const candidates = linesFor(fixes, subjects, schedule).flatMap((line) => {
    const plan = new Plan({ schedule, trip: line[0], day: NaN, offset: NaN, by: 'path_and_time' });
    const course = plannedCourse(plan);
    if (!course) return [];
    return matchFixes(fixes, order, course)
      .flatMap((marks) => partedAtDetours(marks, track.places))
      .flatMap((marks) => {
        const core = coreOf(marks);
        const score =
          core.length > 1 ? groundCovered(core, line[0], track) - cost(core, marks, course, track) : 0;
        return score > 0
          ? {
              plan,
              from: core[0].time,
              to: core[core.length - 1].time,
              score: score - offTimetable(core, line, course, plan) / 2,
            }
          : [];
      });
  });
  return bestApart(candidates);
}

interface Track {
  fixes: readonly Fix[];
  order: readonly number[];
  subjects: readonly Subject[];
  timeline: Timeline;
  /** By fix: its place in `order`. */
  places: ReadonlyMap<number, number>;
}

const cellOf = (latitude: number, longitude: number): number =>
  Math.floor(latitude / CELL) * 1e6 + Math.floor(longitude / CELL);
const AROUND = [-1e6, 0, 1e6].flatMap((row) => [row - 1, row, row + 1]);

const grids = new WeakMap<Schedule, { lines: Line[]; cells?: Map<number, Set<Line>> }>();

function linesFor(fixes: readonly Fix[], subjects: readonly Subject[], schedule: Schedule): Line[] {
  if (!grids.has(schedule))
    grids.set(schedule, {
      lines: schedule.patterns
        .filter(({ stops }) => stops.length > 1)
        .flatMap(({ trips }) => [
          ...groupBy(trips, ({ shape, route }) => `${route?.row} ${shape?.id}`).values(),
        ]),
    });
  const grid = grids.get(schedule)!;
  const distinct = [...new Set(subjects)];
  const routes = new Set(distinct.map(({ routeId }) => schedule.routesById.get(routeId)));
  const blocks = new Set(distinct.map(({ blockId }) => blockId || undefined));
  const named = grid.lines.filter(
    (line) => routes.has(line[0].route ?? null!) || line.some(({ blockId }) => blocks.has(blockId)),
  );
  if (named.length > 0) return named;

  grid.cells ??= gridOf(grid.lines);
  const shared = new Map<Line, number>();
  for (const cell of new Set(fixes.map(({ latitude, longitude }) => cellOf(latitude, longitude))))
    for (const line of grid.cells.get(cell) ?? []) shared.set(line, (shared.get(line) ?? 0) + 1);
  return [...shared]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_LINES)
    .map(([line]) => line);
}

function gridOf(lines: readonly Line[]): Map<number, Set<Line>> {
  const cells = new Map<number, Set<Line>>();
  for (const line of lines) {
    const [{ shape, pattern }] = line;
    const own = [
      ...Array.from(shape?.latitudes ?? [], (latitude, at) => cellOf(latitude, shape!.longitudes[at])),
      ...pattern.stops.flatMap((stop) => (stop?.located ? cellOf(stop.latitude, stop.longitude) : [])),
    ];
    for (const cell of new Set(own))
      for (const step of AROUND) getOrAdd(cells, cell + step, () => new Set()).add(line);
  }
  return cells;
}

function partedAtDetours(marks: readonly Mark[], places: Track['places']): Mark[][] {
  const parts: Mark[][] = [];
  marks.forEach((mark, at) => {
    const before = marks[at - 1];
    if (
      !before ||
      (mark.time - before.time > LONGEST_DETOUR && places.get(mark.fix)! > places.get(before.fix)! + 2)
    )
      parts.push([]);
    parts[parts.length - 1].push(mark);
  });
  return parts;
}

/** Without the waits at either end. */
function coreOf(marks: readonly Mark[]): Mark[] {
  const furthest = marks.reduce((most, { along }) => Math.max(most, along), 0);
  const upToEnd = marks.slice(0, marks.findIndex(({ along }) => along >= furthest - AT_REST) + 1);
  const nearest = upToEnd.reduce((least, { along }) => Math.min(least, along), furthest);
  return upToEnd.slice(upToEnd.findLastIndex(({ along }) => along <= nearest + AT_REST));
}

/** Between two marks, the line and the vehicle must have gone about as far. Whatever either did besides counts against it. */
function groundCovered(
  core: readonly Mark[],
  trip: ScheduledTrip,
  { fixes, order, subjects, places }: Track,
): number {
  let metres = 0;
  for (let at = 1; at < core.length; at++) {
    const [from, to] = [places.get(core[at - 1].fix)!, places.get(core[at].fix)!];
    let driven = 0;
    for (let place = from; place < to; place++) {
      const [a, b] = [fixes[order[place]], fixes[order[place + 1]]];
      driven += metresBetween(a.latitude, a.longitude, b.latitude, b.longitude);
    }
    const { routeId, directionId } = subjects[core[at].fix];
    const isOtherSign =
      (routeId !== '' && routeId !== trip.route?.id) ||
      (directionId >= 0 && trip.directionId >= 0 && directionId !== trip.directionId);
    const along = core[at].along - core[at - 1].along;
    const fitting =
      to > from + 1 || core[at].time - core[at - 1].time > LONGEST_STEP
        ? 0
        : Math.min(along, driven) - Math.max(0, along - 1.5 * driven - AT_REST) / 2;
    metres += fitting * (isOtherSign ? UNDER_OTHER_SIGN : 1);
  }
  return metres / 100;
}

function cost(
  core: readonly Mark[],
  marks: readonly Mark[],
  { path }: Course,
  { order, places, fixes, timeline }: Track,
): number {
  const isCutOff = (mark: Mark, step: number): boolean => {
    const beyond = fixes[order[places.get(mark.fix)! + step]];
    return !beyond || Math.abs(beyond.time - mark.time) > timeline.patience;
  };
  const [opens, closes] = [isCutOff(marks[0], -1), isCutOff(marks[marks.length - 1], 1)];
  const reach = (closes ? path.end : core[core.length - 1].along) - (opens ? path.start : core[0].along);
  if (reach < LEAST_SHARE * (path.end - path.start)) return Infinity;
  const looseEnds =
    (core[0].along > path.start + LOOSE_END.metres ? (opens ? 0.1 : 1) : 0) +
    (core[core.length - 1].along < path.end - LOOSE_END.metres ? (closes ? 0.1 : 1) : 0);
  return (
    LOOSE_END.cost * looseEnds + (opens && closes ? 0 : opens || closes ? RUN_COST.cutOff : RUN_COST.whole)
  );
}

/** Of two patterns along the same streets, the timetable tells which runs at this hour. */
function offTimetable(
  core: readonly Mark[],
  line: Line,
  course: Course,
  { match: { schedule }, departures }: Plan,
): number {
  const { time, along } = core[core.length >> 1];
  const start = time - (scheduledAt(along, course) - departures[0]);
  const zone = schedule.timeZone ?? 'UTC';
  let least = Infinity;
  for (const day of Number.isNaN(start) ? [] : [localDay(start, zone) - 1, localDay(start, zone)]) {
    const clock = start - serviceDayStart(day, zone);
    for (const trip of line) {
      const { service, frequencies } = trip;
      const gaps =
        frequencies.length > 0
          ? frequencies.map((span) => Math.max(0, span.start - clock, clock - span.end))
          : [Math.abs(clock - departureOf(trip, 0))];
      if (service?.runsOn(day)) least = Math.min(least, ...gaps);
    }
  }
  return Math.min(OFF_TIMETABLE.most, (OFF_TIMETABLE.perMinute * least) / MINUTE);
}

/** The runs that do not overlap and together score most. */
function bestApart(candidates: (FoundRun & { score: number })[]): FoundRun[] {
  const slack = ({ from, to }: FoundRun): number => Math.min(OVERLAP.share * (to - from), OVERLAP.seconds);
  const runs = candidates.toSorted((a, b) => a.to - slack(a) - (b.to - slack(b)));
  const best: { score: number; runs: FoundRun[] }[] = [{ score: 0, runs: [] }];
  runs.forEach((run, at) => {
    const before =
      best[
        runs.findLastIndex((other, place) => place < at && other.to - slack(other) <= run.from + slack(run)) +
          1
      ];
    // A run that the timetable does not expect is still a run, unless a better one explains the same ground.
    const score = before.score + Math.max(run.score, 1 / (10 - run.score));
    best.push(score > best[at].score ? { score, runs: [...before.runs, run] } : best[at]);
  });
  return best[runs.length].runs;
}
