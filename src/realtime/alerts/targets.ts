/** Resolves informed entities to agencies, routes, stops and trip instances. */
import { naturalKey, sortedByText } from '../../base/collections';
import { parseClock, parseGtfsDate } from '../../base/time';
import type { Agency, Route, Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import { type ScheduledTrip, startTimesOf } from '../../schedule/trips';
import type { EntitySelector, TripDescriptor } from './message';

export interface TripTarget {
  /** Empty where the descriptor identifies no trip. */
  id: string;
  /** As written, so perhaps malformed; empty where absent. */
  startDate: string;
  startTime: string;
  scheduled?: ScheduledTrip;
  /** When `scheduled` leaves its first stop and comes to it, in seconds of the service day. */
  scheduledStarts: number[];
  /** Why it names no run, which voids the selector. */
  flaw: 'unnamed' | 'malformed' | 'date' | 'time' | 'grid' | null;
}

/** One selector, with whatever the schedules know of its IDs. All that it gives must hold at once. */
export interface Target {
  selector: EntitySelector;
  agency?: Agency;
  route?: Route;
  stop?: Stop;
  trip?: TripTarget;
  /** The routes that it narrows to, by their ID, their type or its trip. */
  routeIds: string[];
}

export function findIn<Item>(
  schedules: readonly Schedule[],
  find: (schedule: Schedule) => Item | undefined,
): Item | undefined {
  return schedules.map(find).find((item) => item !== undefined);
}

/** Names come from `schedules`. Trips are held only to those `inForce`. */
export function resolve(
  selector: EntitySelector,
  schedules: readonly Schedule[],
  inForce: readonly Schedule[],
): Target {
  const { agency_id: agencyId, route_id: routeId, route_type: routeType, stop_id: stopId } = selector;
  const descriptor = selector.trip && Object.keys(selector.trip).length > 0 ? selector.trip : undefined;
  const trip = descriptor && resolveTrip(descriptor, inForce);
  const named = routeId || trip?.scheduled?.route?.id || descriptor?.route_id;
  const ofType = (): string[] =>
    schedules
      .flatMap(({ routes }) => routes)
      .filter(
        ({ type, agency }) => type === routeType && (!agencyId || !agency?.id || agency.id === agencyId),
      )
      .map(({ id }) => id);
  return {
    selector,
    agency: agencyId
      ? findIn(schedules, ({ agencies }) => agencies.find(({ id }) => id === agencyId))
      : undefined,
    route: findIn(schedules, ({ routesById }) => routesById.get(named ?? '')),
    stop: findIn(schedules, ({ stopsById }) => stopsById.get(stopId ?? '')),
    trip,
    routeIds: named ? [named] : routeType === undefined || stopId || trip ? [] : ofType(),
  };
}

export const isEmpty = ({ selector, trip }: Target): boolean =>
  !trip &&
  !selector.agency_id &&
  !selector.route_id &&
  !selector.stop_id &&
  (selector.route_type ?? selector.direction_id) === undefined;

function resolveTrip(descriptor: TripDescriptor, schedules: readonly Schedule[]): TripTarget {
  const { modified_trip: modified } = descriptor;
  const id = descriptor.trip_id || modified?.affected_trip_id || '';
  const startDate = descriptor.start_date || modified?.start_date || '';
  const startTime = descriptor.start_time || modified?.start_time || '';
  const [day, start] = [parseGtfsDate(startDate), parseClock(startTime)];
  const candidates = schedules.flatMap((schedule) => {
    const scheduled = id ? schedule.tripsById.get(id) : onlyTripAt(schedule, descriptor, day, start);
    if (!scheduled) return [];
    const scheduledStarts = startTimesOf(scheduled);
    return [
      { id: scheduled.id, scheduled, scheduledStarts, flaw: flawOf(scheduled, scheduledStarts, day, start) },
    ];
  });
  const best = candidates.find(({ flaw }) => !flaw) ?? candidates.at(0);
  const target: TripTarget = {
    id,
    startDate,
    startTime,
    scheduledStarts: [],
    flaw: id ? null : 'unnamed',
    ...best,
  };
  if ((startDate && Number.isNaN(day)) || (startTime && Number.isNaN(start))) target.flaw = 'malformed';
  return target;
}

/** The reference lets route, direction, date and time stand for a trip_id. */
function onlyTripAt(
  schedule: Schedule,
  descriptor: TripDescriptor,
  day: number,
  start: number,
): ScheduledTrip | undefined {
  if (Number.isNaN(day + start)) return undefined;
  const found = schedule.trips.filter(
    (trip) =>
      trip.route?.id === descriptor.route_id &&
      trip.directionId === descriptor.direction_id &&
      trip.frequencies.length === 0 &&
      trip.service?.runsOn(day) &&
      startTimesOf(trip).includes(start),
  );
  return found.length === 1 ? found[0] : undefined;
}

function flawOf(
  { service, frequencies }: ScheduledTrip,
  starts: number[],
  day: number,
  start: number,
): TripTarget['flaw'] {
  if (!Number.isNaN(day) && service && !service.runsOn(day)) return 'date';
  if (Number.isNaN(start)) return null;
  if (frequencies.length === 0) return starts.length === 0 || starts.includes(start) ? null : 'time';
  const around = frequencies.filter((period) => period.start <= start && start < period.end);
  const fits = around.some((period) => !period.exact || (start - period.start) % period.headway === 0);
  // Without exact times a run may start at any moment, even outside its periods.
  return fits || (around.length === 0 && frequencies.some(({ exact }) => !exact)) ? null : 'grid';
}

export const distinctIds = (ids: (string | undefined)[]): string[] =>
  sortedByText(new Set(ids.filter((id): id is string => !!id)), naturalKey);
