/** The ground that a run covers: its path, and what the timetable allows along it. */
import { getOrAdd } from '../../base/collections';
import type { Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import { arrivalOf, departureOf } from '../../schedule/trips';
import type { Plan } from '../matching/plan';
import { type Path, pathOf, pathThrough } from './path';
import { pathBetween } from './ways';

export interface Course {
  path: Path;
  /** Seconds at each of the path's stops, from any start; `NaN` where the timetable does not say. */
  arrivals: readonly number[];
  departures: readonly number[];
  /** Added to those, this gives Unix seconds. `NaN` where the run is no particular one of the timetable. */
  offset: number;
}

export function plannedCourse({ match, arrivals, departures, offset }: Plan): Course | null {
  const { trip, detour, schedule } = match;
  const path = detour ? pathOf(detour, (from, to) => pathBetween(schedule, from, to)) : pathOf(trip);
  return path && { path, arrivals, departures, offset };
}

/** For a run that follows no scheduled trip: each leg is borrowed from some trip that makes it. */
export function courseThrough(schedule: Schedule, stopIds: readonly string[]): Course | null {
  const stops = stopIds.map((id) => schedule.stopsById.get(id) ?? schedule.stopsById.get(id.trim()) ?? null);
  const path = pathThrough(stops, (from, to) => pathBetween(schedule, from, to));
  if (!path) return null;
  const legs = legTimesOf(schedule);
  const [arrivals, departures] = [[NaN], [0]];
  let clock = 0;
  for (let at = 1; at < stops.length; at++) {
    const seconds = legs.get(stops[at - 1])?.get(stops[at]) ?? NaN;
    arrivals.push(clock + seconds);
    departures.push((clock += seconds || 0));
  }
  return { path, arrivals, departures, offset: NaN };
}

type LegTimes = Map<Stop | null, Map<Stop | null, number>>;
const legTimes = new WeakMap<Schedule, LegTimes>();

/** By the stop left and the stop reached, from the middle trip of a pattern. */
function legTimesOf(schedule: Schedule): LegTimes {
  let legs = legTimes.get(schedule);
  if (legs) return legs;
  legTimes.set(schedule, (legs = new Map()));
  for (const { stops, trips } of schedule.patterns) {
    const trip = trips[trips.length >> 1];
    for (let at = 1; at < stops.length; at++) {
      const [left, came] = [departureOf(trip, at - 1), arrivalOf(trip, at)];
      if (stops[at - 1] && stops[at] && left >= 0 && came >= left)
        getOrAdd(legs, stops[at - 1], () => new Map()).set(stops[at], came - left);
    }
  }
  return legs;
}
