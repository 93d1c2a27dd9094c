/** Follows one trip's GPS fixes along its path. */
import { quantile } from '../../base/statistics';
import { MINUTE } from '../../base/time';
import type { Timeline } from '../../realtime/timeline';
import type { Course } from './course';
import type { Path } from './path';
import { chooseLaps, type Fix, type Mark, matchFixes } from './stretches';

/** One run along a course. */
export interface Lap {
  course: Course;
  /** Its fixes are those from `from` up to `to`. */
  from: number;
  to: number;
  /** The fixes that show it, in order of time. They never step back. */
  marks: Mark[];
}

/** A fix from this long before the next is left over from when the vehicle last ran. */
const LEFT_OVER = 30 * MINUTE;
/** Metres from a terminal within which a vehicle is at it. Terminals are larger than other stops. */
export const AT_TERMINAL = 40;
/** A vehicle may lay over further off still, which shows in how long it stays. */
const LAYOVER = { metres: 150, seconds: 90 };
/** Metres by which the fixes of a standing vehicle wander. */
const WANDER = 25;
/** Cruising speed is this quantile of the speeds between fixes on the move. */
const CRUISING_QUANTILE = 0.75;
/** Metres a second. */
const SLOWEST_MOVE = 1;

/** Normally one lap; more where the vehicle goes round again, and none if it is never on its path. */
export function traceLaps(fixes: readonly Fix[], course: Course, timeline: Timeline): Lap[] {
  const laps = chooseLaps(matchFixes(fixes, inTimeOrder(fixes, timeline), course), course);
  const bounds = [0];
  for (const marks of laps.slice(1)) bounds.push(Math.max(marks[0].fix, bounds[bounds.length - 1]));
  bounds.push(fixes.length);
  return laps.flatMap((marks, at) => {
    const from = bounds[at];
    const to = bounds[at + 1];
    poolReversals(marks);
    gatherAtTerminals(marks, course.path);
    return from === to ? [] : { course, from, to, marks };
  });
}

/** The indexes of the fixes that have a place, with only the first of those that share a time. */
export function inTimeOrder(fixes: readonly Fix[], timeline: Timeline): number[] {
  let order: number[] = [];
  let isRising = true;
  let latest = -Infinity;
  for (let at = 0; at < fixes.length; at++) {
    if (Number.isNaN(fixes[at].latitude)) continue;
    isRising &&= fixes[at].time > latest;
    latest = fixes[at].time;
    order.push(at);
  }
  if (!isRising)
    order = order
      .sort((a, b) => fixes[a].time - fixes[b].time)
      .filter((fix, at, sorted) => at === 0 || fixes[fix].time > fixes[sorted[at - 1]].time);
  if (order.length < 2) return order;
  const first = fixes[order[0]].time;
  const second = fixes[order[1]].time;
  return second - first - timeline.downtime(first, second) > LEFT_OVER ? order.slice(1) : order;
}

/** Marks that are out of order take their mean, which unlike their maximum does not creep forward with noise. */
function poolReversals(marks: readonly Mark[]): void {
  const means: number[] = [];
  const counts: number[] = [];
  for (const { along } of marks) {
    let mean = along;
    let count = 1;
    while (means.length > 0 && means[means.length - 1] > mean) {
      const more = counts.pop()!;
      mean = (mean * count + means.pop()! * more) / (count + more);
      count += more;
    }
    means.push(mean);
    counts.push(count);
  }
  let at = 0;
  means.forEach((mean, pool) => {
    for (let left = counts[pool]; left > 0; left--) marks[at++].along = mean;
  });
}

/** Wherever a vehicle lays over near either end of its path, that is its terminal. */
function gatherAtTerminals(marks: readonly Mark[], { stops, start, end }: Path): void {
  const startsBy = start + layoverReach(marks, (along) => along - start, (stops[1] - start) / 2);
  const endsFrom = end - layoverReach(marks, (along) => end - along, (end - stops[stops.length - 2]) / 2);
  for (const mark of marks) {
    if (mark.along >= start - AT_TERMINAL && mark.along <= startsBy) mark.along = start;
    else if (mark.along >= endsFrom) mark.along = end;
  }
}

/** How far into the path, up to `most`, the furthest layover by a terminal lies. */
function layoverReach(marks: readonly Mark[], depthOf: (along: number) => number, most: number): number {
  let reach = 0;
  let since = 0;
  for (const { along, time } of marks) {
    while (along - marks[since].along > WANDER) since++;
    if (time - marks[since].time >= LAYOVER.seconds && depthOf(along) <= LAYOVER.metres)
      reach = Math.max(reach, depthOf(along) + 1);
  }
  return Math.min(reach, most);
}

/** In metres a second; `NaN` where the vehicle was hardly seen to move. */
export function cruisingSpeed(marks: readonly Mark[]): number {
  const speeds: number[] = [];
  for (let at = 1; at < marks.length; at++) {
    const speed = (marks[at].along - marks[at - 1].along) / (marks[at].time - marks[at - 1].time);
    if (speed >= SLOWEST_MOVE) speeds.push(speed);
  }
  return speeds.length < 3 ? NaN : quantile(speeds, CRUISING_QUANTILE);
}
