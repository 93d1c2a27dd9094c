/** Which of the open schedules belongs to each stream. */
import { compareText, sumOf } from '../../base/collections';
import type { Schedule } from '../../schedule/schedule';
import type { Logbook } from '../../trips/events/logbook';
import type { Results } from './results';

/** By stream name. A stream of which no schedule knows a stop or a route is left out. */
export type ScheduleChoice = ReadonlyMap<string, Schedule>;

const choices = new WeakMap<Results, ScheduleChoice>();

/** The schedule that knows most of a stream's stop IDs wins; then most of its routes; then the first by name. */
export function chooseSchedules(results: Results): ScheduleChoice {
  const { streams, logbook, logbooks, schedules } = results;
  const known = choices.get(results);
  if (known) return known;
  const choice = new Map<string, Schedule>();
  for (const { name, routes } of schedules.length > 0 ? [...streams, ...logbooks] : []) {
    const stopIds = stopIdsOf(logbook, name);
    const [best] = schedules
      .map((schedule) => ({
        schedule,
        stops: sumOf(stopIds, (id) => Number(schedule.stopsById.has(id))),
        routes: sumOf(routes, (id) => Number(schedule.routesById.has(id))),
      }))
      .sort(
        (a, b) => b.stops - a.stops || b.routes - a.routes || compareText(a.schedule.name, b.schedule.name),
      );
    if (best.stops + best.routes > 0) choice.set(name, best.schedule);
  }
  choices.set(results, choice);
  return choice;
}

function stopIdsOf({ trips, events, stopIds }: Logbook, stream: string): string[] {
  const seen = new Uint8Array(stopIds.length);
  for (const trip of trips) {
    if (trip.stream !== stream) continue;
    for (let at = 0; at < trip.eventCount; at++) seen[events.stop[trip.firstEvent + at]] = 1;
  }
  return stopIds.filter((_, code) => seen[code]);
}
