/** Applies the reference's Modifications to a scheduled trip. */
import { getOrAdd } from '../../base/collections';
import type { Modifications } from '../../realtime/amendments/published';
import type { Message } from '../../realtime/messages';
import type { Shape } from '../../schedule/shapes';
import type { Pattern } from '../../schedule/trips';
import type { Detour } from '../matching/match';
import { fillGaps, type Plan } from '../matching/plan';

/** A modification, placed on a trip: it replaces the calls from `from` up to `to`, which may be none. */
export interface Change {
  from: number;
  to: number;
  modification: Message<'Modification'>;
}

/** -1 where the trip has no such call. A stop's ID outranks a number that names another stop. */
function callOf({ stopIds, sequences }: Plan, selector: Message<'StopSelector'> = {}, from = 0): number {
  const stopId = selector.stop_id?.trim();
  const numbered = sequences.indexOf(selector.stop_sequence ?? NaN, from);
  if (!stopId || stopIds[numbered] === stopId) return numbered;
  const named = stopIds.indexOf(stopId, from);
  return named >= 0 ? named : numbered;
}

/** `undefined` where its selectors name no span of the trip's calls. */
function changeOf(original: Plan, modification: Message<'Modification'>): Change | undefined {
  const { start_stop_selector: start, end_stop_selector: end } = modification;
  const from = callOf(original, start);
  const to = end ? callOf(original, end, Math.max(0, from)) + 1 : from;
  return from < 0 || (end && to === 0) ? undefined : { from, to, modification };
}

export const overlap = (a: Change, b: Change): boolean =>
  a.from === b.from ? a.from < a.to === b.from < b.to : a.from < b.to && b.from < a.to;

/** Those that fit the trip. Of two that overlap, which the reference forbids, the first counts. */
export function changesOf(original: Plan, { content }: Modifications): Change[] {
  const changes: Change[] = [];
  for (const modification of content.modifications ?? []) {
    const change = changeOf(original, modification);
    if (change && !changes.some((other) => overlap(other, change))) changes.push(change);
  }
  return changes;
}

/** Runs that make the same detour share its pattern, and with it their path. */
const patterns = new WeakMap<object, Map<string, Pattern>>();

/** The changes must not overlap. */
export function detourOf(original: Plan, changes: readonly Change[], shape: Shape | null): Detour {
  const stopIds: string[] = [];
  const [origins, arrivals, departures]: number[][] = [[], [], []];
  const add = (stopId: string, origin: number, arrival: number, departure: number): void => {
    stopIds.push(stopId);
    origins.push(origin);
    arrivals.push(arrival);
    departures.push(departure);
  };
  let [next, delay] = [0, 0];
  const keepUpTo = (end: number): void => {
    for (; next < end; next++)
      add(original.stopIds[next], next, original.arrivals[next] + delay, original.departures[next] + delay);
  };
  for (const { from, to, modification } of changes.toSorted((a, b) => a.from - b.from || a.to - b.to)) {
    keepUpTo(from);
    // Travel times count from the arrival at the stop before, or at the first stop where there is none before.
    const reference = original.arrivals[Math.max(0, from - 1)] + delay;
    delay += modification.propagated_modification_delay ?? 0;
    const stops = (modification.replacement_stops ?? []).filter(({ stop_id }) => stop_id);
    stops.forEach(({ stop_id, travel_time_to_stop = NaN }, at) => {
      let time = reference + travel_time_to_stop;
      // A new end of the trip has no stop beyond it to be spaced against, so it takes the old end's time.
      if (Number.isNaN(time) && stopIds.length === 0) time = reference;
      if (Number.isNaN(time) && to === original.stopIds.length && at === stops.length - 1)
        time = original.arrivals[to - 1] + delay;
      add(stop_id!.trim(), -1, time, time);
    });
    next = to;
  }
  keepUpTo(original.stopIds.length);

  const { stopsById } = original.match.schedule;
  if (!patterns.has(stopsById)) patterns.set(stopsById, new Map());
  const pattern = getOrAdd(patterns.get(stopsById)!, JSON.stringify(stopIds), () => ({
    stopIds,
    stops: stopIds.map((id) => stopsById.get(id) ?? null),
    sequences: stopIds.map((_, at) => at + 1),
    trips: [],
  }));
  fillGaps(pattern, arrivals, departures);
  return { pattern, shape, origins, arrivals, departures };
}
