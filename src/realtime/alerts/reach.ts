/** Which trips an alert touched. */
import { addTo } from '../../base/collections';
import { localDay, parseClock, parseGtfsDate } from '../../base/time';
import type { Period } from './message';
import { findIn, isEmpty, type Target, type TripTarget } from './targets';
import type { AlertVersion } from './versions';

/** One run of a vehicle, as alerts see it. */
export interface Journey {
  tripIds: readonly string[];
  routeId: string;
  /** -1 where unknown. */
  directionId: number;
  /** The service day, counted from 1970-01-01. */
  day: number;
  /** The start_time that its feed gave, in seconds of that day, or `NaN`. */
  start: number;
  /** Its stops and their stations. */
  stopIds: ReadonlySet<string>;
  /** When it was first listed, set off and was last heard of. */
  listed: number;
  from: number;
  to: number;
}

/** Whether it was both in the feed and active at some moment from `from` to `to`. */
function isInForce(
  { published, periods }: Pick<AlertVersion, 'published' | 'periods'>,
  from: number,
  to: number,
): boolean {
  return published.some(({ start, end }) => isActive(periods, Math.max(from, start), Math.min(to, end - 1)));
}

function isActive(periods: readonly Period[], from: number, to: number): boolean {
  return (
    from <= to &&
    (periods.length === 0 || periods.some(({ start, end }) => Math.max(start, from) <= Math.min(end - 1, to)))
  );
}

export function touches(alert: AlertVersion, journey: Journey, zone: string): boolean {
  const { listed, from, to } = journey;
  return alert.targets.some((target) => {
    if (isEmpty(target) || !sharesNetwork(alert, target, journey)) return false;
    if (!target.trip) return isInForce(alert, from, to);
    if (!namesRun(alert, target.trip, journey, zone)) return false;
    // An alert about one dated run concerns it even if it was shown only ahead of time.
    return target.trip.startDate !== '' || isInForce(alert, Math.min(listed, from), to);
  });
}

function sharesNetwork({ schedules }: AlertVersion, { selector, trip }: Target, journey: Journey): boolean {
  const {
    agency_id: agencyId,
    route_id: routeId,
    route_type: routeType,
    direction_id: direction,
    stop_id: stopId,
  } = selector;
  const scheduled = findIn(schedules, ({ tripsById }) => tripsById.get(journey.tripIds[0]));
  const ownRouteId = journey.routeId || scheduled?.route?.id || '';
  const ownDirection = journey.directionId >= 0 ? journey.directionId : (scheduled?.directionId ?? -1);
  const route = findIn(schedules, ({ routesById }) => routesById.get(ownRouteId));
  if (routeId && routeId !== ownRouteId && !(trip && ownRouteId === '')) return false;
  if (stopId && !journey.stopIds.has(stopId)) return false;
  if (direction !== undefined && (!(routeId || trip) || (ownDirection >= 0 && direction !== ownDirection)))
    return false;
  if (agencyId && route?.agency?.id && route.agency.id !== agencyId) return false;
  // Without a schedule a route's type is unknown, and only the selector's other fields can decide.
  return routeType === undefined || (route ? route.type === routeType : Boolean(routeId || stopId || trip));
}

function namesRun(
  { firstSeen, lastSeen, schedules }: AlertVersion,
  trip: TripTarget,
  journey: Journey,
  zone: string,
): boolean {
  if (trip.flaw || !journey.tripIds.includes(trip.id)) return false;
  if (trip.startDate && parseGtfsDate(trip.startDate) !== journey.day) return false;
  if (!trip.startTime) return true;
  const isOnlyRun = trip.scheduled ? trip.scheduled.frequencies.length === 0 : Number.isNaN(journey.start);
  if (!isOnlyRun && parseClock(trip.startTime) !== journey.start) return false;
  // A time without a date means the day of the snapshot.
  const dayOf = (time: number): number => localDay(time, schedules[0]?.timeZone ?? zone);
  return trip.startDate !== '' || (dayOf(firstSeen) <= journey.day && journey.day <= dayOf(lastSeen));
}

export type Detours = (Pick<AlertVersion, 'published' | 'periods'> & {
  tripIds: string[];
  routeIds: string[];
})[];

/** As plain data: those of the DETOUR alerts that are in force between two times. */
export const detoursIn = (alerts: readonly AlertVersion[], from: number, to: number): Detours =>
  alerts
    .filter((alert) => alert.effect === 'DETOUR' && isInForce(alert, from, to))
    .map(({ published, periods, targets }) => ({
      published,
      periods,
      tripIds: targets.flatMap(({ trip }) => trip?.id || []),
      routeIds: targets.flatMap(({ trip, routeIds }) => (trip?.id ? [] : routeIds)),
    }));

/** Whether a detour is announced for a trip or its route at a moment. */
export function detourTest(detours: Detours): (tripId: string, routeId: string, time: number) => boolean {
  const [byTrip, byRoute] = [new Map<string, Detours>(), new Map<string, Detours>()];
  for (const detour of detours) {
    for (const id of detour.tripIds) addTo(byTrip, id, detour);
    for (const id of detour.routeIds) addTo(byRoute, id, detour);
  }
  return (tripId, routeId, time) =>
    [...(byTrip.get(tripId) ?? []), ...(byRoute.get(routeId) ?? [])].some((detour) =>
      isInForce(detour, time, time),
    );
}
