/** Follows one trip's GPS fixes along its path. */
import { MINUTE } from '../../base/time';
import type { Timeline } from '../../realtime/timeline';
import type { Plan } from '../matching/plan';
import { headingTo, standingAt } from '../calls/progress';
import { cruisingSpeed, expectArrivals, steady, timePassages } from './passages';
import { pathOf } from './path';
import { chooseLaps, matchFixes } from './stretches';
import type { Fix, Lap } from './trace';

/** A fix from this long before the next is left over from when the vehicle last ran. */
const LEFT_OVER = 30 * MINUTE;

/** Normally one lap; more where the vehicle goes round again, and none if it is never on its path. */
export function traceLaps(fixes: readonly Fix[], plan: Plan, timeline: Timeline): Lap[] {
  const path = pathOf(plan.match.trip);
  if (!path) return [];
  const laps = chooseLaps(matchFixes(fixes, inTimeOrder(fixes, timeline), path, plan), path, plan);
  const bounds = [0];
  for (const marks of laps.slice(1)) bounds.push(Math.max(marks[0].fix, bounds[bounds.length - 1]));
  bounds.push(fixes.length);

  return laps.flatMap((marks, at) => {
    const [from, to] = [bounds[at], bounds[at + 1]];
    if (from === to) return [];
    steady(marks, path);
    const cruise = cruisingSpeed(marks);
    const passages = timePassages(marks, path, cruise, timeline);
    const boardsFrom = passages[0]?.arrival ?? Infinity;
    const places = new Array<number>(to - from).fill(-1);
    let overtaking = to;
    for (const { fix, time, along } of marks.toReversed()) {
      // A fix that came after a newer one helps with times, but is no news of where the vehicle is.
      if (fix < from || fix >= overtaking) continue;
      overtaking = fix;
      const stop = along === path.end ? path.stops.length - 1 : path.stopFrom(along);
      const isCalling = path.stops[stop] === along && (stop > 0 || time >= boardsFrom);
      places[fix - from] = isCalling ? standingAt(stop) : headingTo(stop);
    }

    return {
      from,
      to,
      places,
      passages,
      expected: expectArrivals(marks[marks.length - 1], path, plan, cruise),
    };
  });
}

/** The indexes of the fixes, with only the first of those that share a time. */
function inTimeOrder(fixes: readonly Fix[], timeline: Timeline): number[] {
  const sorted = fixes.map((_, at) => at);
  if (fixes.some(({ time }, at) => at > 0 && time < fixes[at - 1].time))
    sorted.sort((a, b) => fixes[a].time - fixes[b].time);
  const order = sorted.filter((fix, at) => at === 0 || fixes[fix].time > fixes[sorted[at - 1]].time);
  if (order.length < 2) return order;
  const [first, second] = [fixes[order[0]].time, fixes[order[1]].time];
  return second - first - timeline.downtime(first, second) > LEFT_OVER ? order.slice(1) : order;
}
