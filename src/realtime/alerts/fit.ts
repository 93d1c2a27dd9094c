/** Which schedules speak of the network that a stream's alerts do. */
import type { Schedule } from '../../schedule/schedule';
import type { AlertMessage } from './message';

/** Fewer IDs of a kind than this say too little to rule a schedule out. */
export const ENOUGH_IDS = 10;
export const LEAST_SHARE = 0.25;

/** The best fit first. One alerts feed may span several schedules, as New York's buses do. */
export function schedulesFitting(
  messages: readonly AlertMessage[],
  candidates: readonly Schedule[],
): Schedule[] {
  const selectors = messages.flatMap(({ informed_entity = [] }) => informed_entity);
  const distinct = (ids: (string | undefined)[]): string[] =>
    [...new Set(ids)].filter((id): id is string => !!id);
  const stops = distinct(selectors.map(({ stop_id }) => stop_id));
  const routes = distinct(selectors.flatMap(({ route_id, trip }) => [route_id, trip?.route_id]));
  const trips = distinct(selectors.map(({ trip }) => trip?.trip_id));
  const agencies = distinct(selectors.map(({ agency_id }) => agency_id));
  const fits = candidates
    .map((schedule) => {
      const known = [
        stops.filter((id) => schedule.stopsById.has(id)),
        routes.filter((id) => schedule.routesById.has(id)),
        trips.filter((id) => schedule.tripsById.has(id)),
        agencies.filter((id) => schedule.agencies.some((agency) => agency.id === id)),
      ];
      return { schedule, stops: known[0], routes: known[1], known: known.flat().length };
    })
    .sort((a, b) => b.known - a.known);
  // Stop IDs tell networks apart better than route IDs, such as `1`, which many share.
  const kind = stops.length >= ENOUGH_IDS ? 'stops' : 'routes';
  const named = { stops, routes }[kind];
  const covered = new Set<string>();
  const chosen = fits.filter((fit, at) => {
    const isPeer = at === 0 || (fit.known > 0 && fit.known >= 0.75 * fits[0].known);
    const adds = fit[kind].filter((id) => !covered.has(id)).length >= ENOUGH_IDS / 2;
    if (isPeer || adds) for (const id of fit[kind]) covered.add(id);
    return isPeer || adds;
  });
  return named.length >= ENOUGH_IDS && covered.size < LEAST_SHARE * named.length
    ? []
    : chosen.map(({ schedule }) => schedule);
}
