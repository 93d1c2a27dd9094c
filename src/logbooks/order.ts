/** A logbook gives the order of a trip's stops by that of its rows, which sorting in a spreadsheet destroys. */
import { getOrAdd, groupBy, sumOf } from '../base/collections';
import type { StopEvent } from '../trips/events/trip';
import type { Log } from './log';

/** Reroutes put a few rows out of time order in an untouched file. */
const MOST_BACKWARD = 0.1;
const NEVER = 2 ** 32;

const closing = (event: StopEvent): number => event.maximumTime || NEVER;
const compareTimes = (a: StopEvent, b: StopEvent): number =>
  closing(a) - closing(b) || (a.minimumTime || 0) - (b.minimumTime || 0);

export function runsBackward(logs: readonly Log[]): boolean {
  const steps = logs.flatMap(({ events }) =>
    events.slice(1).map((event, at) => closing(event) - closing(events[at])),
  );
  return (
    sumOf(steps, (step) => Number(step < 0)) > MOST_BACKWARD * sumOf(steps, (step) => Number(step !== 0))
  );
}

/** By time. Stops with the same window go in the order in which the route's other trips served them. */
export function restoreOrder(logs: readonly Log[]): void {
  for (const ofRoute of groupBy(logs, (log) => log.routeId).values()) {
    const followers = new Map<string, Set<string>>();
    for (const { events } of ofRoute) {
      events.sort(compareTimes);
      events.forEach((event, at) => {
        const after = getOrAdd(followers, event.stopId, () => new Set());
        for (const later of events.slice(at + 1))
          if (closing(later) > closing(event)) after.add(later.stopId);
      });
    }
    for (const { events } of ofRoute) {
      const place = new Map(
        events.map((event) => [
          event,
          sumOf(events, ({ stopId }) => Number(followers.get(stopId)!.has(event.stopId))) -
            sumOf(events, ({ stopId }) => Number(followers.get(event.stopId)!.has(stopId))),
        ]),
      );
      events.sort((a, b) => compareTimes(a, b) || place.get(a)! - place.get(b)!);
    }
  }
}
