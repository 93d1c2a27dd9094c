/** Matches fixes to a path, and picks out the stretches in which the vehicle ran its trip. */
import { metresBetween } from '../../base/geo';
import { MINUTE } from '../../base/time';
import { bestChain } from './chain';
import type { Course } from './course';

export interface Fix {
  /** The vehicle's own timestamp, else the header time. It may be stale, repeated or out of order. */
  time: number;
  latitude: number;
  longitude: number;
  /** Metres a second, or `NaN`. */
  speed: number;
}

/** A fix on the path. */
export interface Mark {
  /** Its index among the trip's fixes. */
  fix: number;
  time: number;
  along: number;
  speed: number;
}

/** Metres by which noise can set a vehicle back. */
const JITTER = 50;
/** Metres a second: at least this, or three times the trip's scheduled mean. */
const TOP_SPEED = 40;
/** A fix may be this many seconds older than it says. */
const CLOCK_SLACK = 20;
/** Starting over must explain more fixes than this, so that an outlier or two cannot do it. */
const RESTART_COST = 2.5;
/** Metres within which a vehicle is at either end of its path. */
const NEAR_END = 100;
/** A stretch this far off the timetable counts half. */
const FAR_OFF_SCHEDULE = 15 * MINUTE;
/** A further lap covers at least this share of the path. */
const LEAST_LAP = 0.6;

/** Seconds from the start of the service day at which the timetable has the vehicle at a place. */
export function scheduledAt(along: number, { path, arrivals, departures }: Course): number {
  const { stops } = path;
  const next = path.stopFrom(along);
  if (next === stops.length) return arrivals[next - 1];
  if (next === 0 || stops[next] === along) return departures[next];
  const share = (along - stops[next - 1]) / (stops[next] - stops[next - 1]);
  return departures[next - 1] + share * (arrivals[next] - departures[next - 1]);
}

/** 0 where the timetable does not say. */
function offSchedule(time: number, along: number, course: Course): number {
  return Math.abs(time - course.offset - scheduledAt(along, course)) / FAR_OFF_SCHEDULE || 0;
}

/** `order` lists the fixes to use, by time. Within a stretch the vehicle only goes forward, but for noise. */
export function matchFixes(fixes: readonly Fix[], order: readonly number[], course: Course): Mark[][] {
  const { path } = course;
  const duration = course.arrivals[course.arrivals.length - 1] - course.departures[0];
  const topSpeed = Math.max(TOP_SPEED, duration > 0 ? (3 * (path.end - path.start)) / duration : 0);
  const chain = bestChain(order.length, {
    candidates: (point) => path.candidates(fixes[order[point]].latitude, fixes[order[point]].longitude),
    gain(approach) {
      // Vehicles stand at terminals, so a fix by one is likelier there than on a pass beside it.
      const toTerminal = Math.min(Math.abs(approach.along - path.start), Math.abs(approach.along - path.end));
      return (toTerminal <= JITTER ? 1.25 : 1) - 0.6 * path.misfit(approach);
    },
    stepCost(from, point, along) {
      const a = fixes[order[from.point]];
      const b = fixes[order[point]];
      const seconds = b.time - a.time + CLOCK_SLACK;
      const metres = along - from.along;
      if (metres < -JITTER || metres > topSpeed * seconds) return Infinity;
      // Between near fixes, the way along the path is about as long as the way across.
      const across = metresBetween(a.latitude, a.longitude, b.latitude, b.longitude);
      return Math.min(1, Math.abs(metres - across) / (100 + 10 * seconds));
    },
    openingCost(from, point, along) {
      const midway = along > path.start + NEAR_END ? 0.3 : 0;
      if (from) return RESTART_COST + midway + (from.along < path.end - NEAR_END ? 0.3 : 0);
      // Only the timetable tells a vehicle about to start round a loop from one that has finished.
      return midway / 3 + 0.3 * Math.min(1, offSchedule(fixes[order[point]].time, along, course));
    },
  });
  const stretches: Mark[][] = [];
  for (const { point, along, opens } of chain) {
    if (opens) stretches.push([]);
    const { time, speed } = fixes[order[point]];
    stretches[stretches.length - 1].push({ fix: order[point], time, along, speed });
  }
  return stretches;
}

const endOf = (marks: readonly Mark[]): number => marks[marks.length - 1].along;
const lengthOf = (marks: readonly Mark[]): number => Math.max(0, endOf(marks) - marks[0].along);

/** Leaves out running in and running on, and joins the stretches either side of a step back. */
export function chooseLaps(stretches: readonly Mark[][], course: Course): Mark[][] {
  if (stretches.length <= 1) return [...stretches];
  const { path } = course;
  const joined: Mark[][] = [];
  for (const marks of stretches) {
    const before = joined.at(-1);
    const goesOn =
      before &&
      lengthOf(before) > NEAR_END &&
      lengthOf(marks) > NEAR_END &&
      endOf(marks) > endOf(before) &&
      marks[0].along > (before[0].along + endOf(before)) / 2;
    if (goesOn)
      joined[joined.length - 1] = before.concat(marks.filter(({ along }) => along >= endOf(before)));
    else joined.push(marks);
  }
  const worth = (marks: readonly Mark[]): number => {
    const { time, along } = marks[marks.length >> 1];
    return (NEAR_END + lengthOf(marks)) / (1 + offSchedule(time, along, course));
  };
  const main = joined.reduce((best, marks) => (worth(marks) > worth(best) ? marks : best));
  // The first lap takes the trip's name, so none may come before the one that the timetable points to.
  const laps = Number.isNaN(course.offset) ? joined : joined.slice(joined.indexOf(main));
  return laps.filter((marks) => marks === main || lengthOf(marks) >= LEAST_LAP * (path.end - path.start));
}
