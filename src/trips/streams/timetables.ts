/** Which of the open schedules describe a stream's network, and which of those is in force on a day. */
import { distinctNames, evenSample } from '../../base/collections';
import { localDay } from '../../base/time';
import { TRIP_RELATIONSHIP, tripIdOf } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import type { Schedule } from '../../schedule/schedule';
import { piecesAround, readPositions, readUpdates, type Trail } from '../../trails/reader';

const SAMPLED_TRIPS = 200;
/** Fewer IDs than this say too little to rule a schedule out. */
const ENOUGH_IDS = 10;
const LEAST_SHARE = 0.2;
/** Trips that agree in both ID and stops are no coincidence, so this many show a schedule of part of the network. */
const ENOUGH_TRIPS = 2;

export class Timetables {
  /** Whether any of them has trips, which a lone `stops.txt` has not. */
  readonly hasTrips: boolean;

  constructor(
    /** The best fit first. */
    readonly all: readonly Schedule[],
    /** The one that names its stops and routes; none where no schedule knows any of its IDs or places. */
    readonly best: Schedule | undefined,
    /** Whether schedules with trips are open, but all describe other networks. */
    readonly leavesOutAll: boolean,
    /** Whether the feed names routes as the best does, so that a route which that lacks is really another. */
    readonly knowsRoutes: boolean,
  ) {
    this.hasTrips = all.some(hasTrips);
  }

  /** Those whose service dates take in this moment, the one that took effect last first. */
  inForce(time: number): Schedule[] {
    const covers = (schedule: Schedule): boolean => {
      const day = localDay(time, schedule.timeZone ?? 'UTC');
      // The last service day runs on past midnight, and trips of the first are listed ahead.
      return day >= schedule.firstDay - 1 && day <= schedule.lastDay + 1;
    };
    const hasBegun = (schedule: Schedule): number =>
      Number(localDay(time, schedule.timeZone ?? 'UTC') >= schedule.firstDay);
    return this.all.filter(covers).sort((a, b) => hasBegun(b) - hasBegun(a) || b.firstDay - a.firstDay);
  }
}

const hasTrips = ({ trips }: Schedule): boolean => trips.length > 0;

export function timetablesFor(listed: readonly ListedTrip[], open: readonly Schedule[]): Timetables {
  const sample = open.length > 0 ? sampleOf(listed) : [];
  const ids = {
    stops: distinctNames(sample.flatMap(({ stopIds }) => stopIds)),
    routes: distinctNames(sample.map(({ routeId }) => routeId)),
    trips: distinctNames(sample.map(({ tripId }) => tripId)),
  };
  const share = (named: string[], known: ReadonlyMap<string, unknown>): number =>
    named.filter((id) => known.has(id) || known.has(id.trim())).length / (named.length || 1);
  const fits = open.map((schedule) => {
    const trips = share(ids.trips, schedule.tripsById);
    // Route IDs such as `1` are common to many agencies, so they count only where there are no stop IDs.
    const network =
      ids.stops.length > 0 ? share(ids.stops, schedule.stopsById) : share(ids.routes, schedule.routesById);
    // A sample of all trips could miss the few that a schedule of a small part has.
    const known = listed.filter(({ tripId }) => schedule.tripsById.has(tripId.trim()));
    const agreeing = sampleOf(known).filter((trip) => agrees(trip, schedule));
    const isPart = distinctNames(agreeing.map(({ tripId }) => tripId)).length >= ENOUGH_TRIPS;
    return { schedule, network: Math.max(network, trips), trips, isPart };
  });
  // Where no ID tells, the vehicles' places do.
  if (ids.stops.length === 0 && fits.every(({ network }) => network === 0)) {
    const places = evenSample(listed, SAMPLED_TRIPS).flatMap((trip) => trip.readPlace?.() ?? []);
    for (const fit of fits) fit.network = shareNearStops(places, fit.schedule);
  }
  const best = Math.max(0, ...fits.map((fit) => fit.network));
  const isTelling = Math.max(ids.stops.length, ids.trips.length) >= ENOUGH_IDS;
  const kept = fits
    .filter(
      ({ network, isPart }) => isPart || (network >= 0.75 * best && (network >= LEAST_SHARE || !isTelling)),
    )
    .sort((a, b) => b.trips - a.trips || b.network - a.network);
  const all = kept.map((fit) => fit.schedule);
  const naming = kept.find(
    ({ schedule, network }) => network + share(ids.routes, schedule.routesById) > 0,
  )?.schedule;
  const knowsRoutes = naming !== undefined && share(ids.routes, naming.routesById) >= 0.5;
  return new Timetables(all, naming, !all.some(hasTrips) && open.some(hasTrips), knowsRoutes);
}

/** A trip of a stream or logbook. Its stops are read only if it is sampled. */
export interface ListedTrip {
  tripId: string;
  routeId: string;
  readStopIds(): string[];
  readPlace?(): Place | undefined;
}

interface Place {
  latitude: number;
  longitude: number;
}

/** In the same square of about a kilometre as some stop. */
function shareNearStops(places: readonly Place[], { stops }: Schedule): number {
  const squareOf = ({ latitude, longitude }: Place): string =>
    `${latitude.toFixed(2)} ${longitude.toFixed(2)}`;
  const served = new Set(places.length > 0 ? stops.filter(({ located }) => located).map(squareOf) : []);
  return places.filter((place) => served.has(squareOf(place))).length / (places.length || 1);
}

interface SampledTrip {
  tripId: string;
  routeId: string;
  stopIds: string[];
}

function agrees({ tripId, routeId, stopIds }: SampledTrip, { tripsById }: Schedule): boolean {
  const trip = tripsById.get(tripId.trim());
  if (!trip || (routeId !== '' && routeId !== trip.route?.id)) return false;
  return 2 * stopIds.filter((id) => trip.pattern.stopIds.includes(id)).length > stopIds.length;
}

function sampleOf(listed: readonly ListedTrip[]): SampledTrip[] {
  return evenSample(listed, SAMPLED_TRIPS).map((trip) => ({ ...trip, stopIds: trip.readStopIds() }));
}

const OWN_ID: readonly number[] = [TRIP_RELATIONSHIP.NEW, TRIP_RELATIONSHIP.ADDED];

export function listedTrips(trails: readonly Trail[], { times }: Timeline): ListedTrip[] {
  return trails.map((trail) => ({
    // An extra trip's own ID says nothing of how the schedule's are spelt.
    tripId: OWN_ID.includes(trail.subject.relationship)
      ? ''
      : trail.subject.tripId || tripIdOf(trail.subject),
    routeId: trail.subject.routeId,
    readStopIds() {
      const pieces = piecesAround(trail, trail.first, trail.first);
      if (trail.kind === 'update') return readUpdates(pieces, times)[0].stops.map((stop) => stop.stopId);
      return trail.kind === 'position' ? [readPositions(pieces, times)[0].stopId] : [];
    },
    readPlace: () =>
      trail.kind === 'position'
        ? readPositions(piecesAround(trail, trail.last, trail.last), times).findLast(
            ({ latitude, longitude }) => latitude && longitude,
          )
        : undefined,
  }));
}
