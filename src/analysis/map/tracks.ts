/** The movements of vehicles: from GPS where there is any, or else between their stop events. */
import { addTo, firstIndexWhere } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { tripIdOf, vehicleOf } from '../../realtime/subject';
import { isPlace, type Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import type { TracedStream } from '../../trips/streams/traced';
import type { Logbook, LoggedTrip } from '../../trips/events/logbook';
import { StreamReader } from '../../trips/streams/reader';
import type { Trail } from '../../trails/reader';
import { isServed } from '../../trips/events/trip';
import { ACTIONS } from '../../trips/events/vocabulary';
import { colorOf } from './network';
import { pathBetween, placeOf } from '../../trips/paths/ways';
import { LONGEST_GPS_SILENCE, type Track, type VehicleProperties } from './replay';

/** A fix stamped further than this from its snapshot is dated by the snapshot. */
const STALEST_FIX = 10 * MINUTE;
const TERMINAL_LINGER = 30;

export interface Fleet {
  streams: readonly TracedStream[];
  logbook: Logbook;
  scheduleOf(stream: string): Schedule | undefined;
}

/** `trip` is missing for a vehicle that is out of service. */
export type TrackTest = (trip: LoggedTrip | undefined, routeId: string) => boolean;

/** Time, longitude and latitude of each fix. */
export function fixesOf(reader: StreamReader, trail: Trail, first = 0, last = Infinity): number[] {
  const { times } = reader.timeline;
  const points: number[] = [];
  const add = (time: number, longitude: number, latitude: number): void => {
    if (!(time <= points[points.length - 3])) points.push(time, longitude, latitude);
  };
  for (const span of reader.positions(trail, first, last)) {
    if (!isPlace(span.latitude, span.longitude)) continue;
    const isStamped = Math.abs(span.timestamp - times[span.first]) <= STALEST_FIX;
    add(isStamped ? span.timestamp : times[span.first], span.longitude, span.latitude);
    // A vehicle that stands still stays on the map.
    const step = LONGEST_GPS_SILENCE / 2;
    for (let time = times[span.first] + step; time <= times[span.last]; time += step)
      add(time, span.longitude, span.latitude);
  }
  return points;
}

export function pointsBetweenStops(
  { events, stopIds }: Logbook,
  trip: LoggedTrip,
  schedule: Schedule,
): number[] {
  const points: number[] = [];
  let previous: { stop: Stop; left: number } | undefined;
  for (let row = trip.firstEvent; row < trip.firstEvent + trip.eventCount; row++) {
    const stop = schedule.stopsById.get(stopIds[events.stop[row]]);
    const time = events.arrival[row] || events.departure[row];
    if (!stop?.located || !time || !isServed(ACTIONS[events.action[row]])) continue;
    const came = Math.max(time, previous?.left ?? 0);
    if (previous) {
      const { left } = previous;
      const { places, metres } = pathBetween(schedule, previous.stop, stop, trip.match?.detour?.shape);
      if (points.length === 3) points.splice(1, 2, ...places[0]);
      const length = metres[metres.length - 1] || 1;
      places.forEach((place, at) => points.push(left + ((came - left) * metres[at]) / length, ...place));
    } else points.push(came, ...placeOf(stop));
    previous = { stop, left: Math.max(came, events.departure[row]) };
  }
  return points;
}

function tripFinder(trips: readonly LoggedTrip[]): (trail: Trail, from: number, to: number) => LoggedTrip[] {
  const index = new Map<string, LoggedTrip[]>();
  for (const trip of trips) {
    for (const key of [
      ...trip.tripIds.map((id) => `trip ${id}`),
      ...trip.vehicleIds.map((id) => `vehicle ${id}`),
    ])
      addTo(index, key, trip);
  }
  return ({ subject }, from, to) => {
    const [id, vehicle] = [tripIdOf(subject), vehicleOf(subject)];
    const found = (index.get(id ? `trip ${id}` : `vehicle ${vehicle}`) ?? []).filter(
      (trip) => trip.firstSeen <= to && trip.lastSeen >= from,
    );
    // Runs of a frequency-based trip share its ID.
    const own = found.filter((trip) => trip.vehicleIds.includes(vehicle));
    return own.length > 0 ? own : found;
  };
}

/** The tracks that are on the map at some time from `from` to `to`, in order of their start. */
export function tracksOf(fleet: Fleet, from: number, to: number, passes: TrackTest): Track[] {
  const { streams, logbook, scheduleOf } = fleet;
  const [earliest, latest] = [from - LONGEST_GPS_SILENCE, to + LONGEST_GPS_SILENCE];
  const trips = logbook.trips.filter((trip) => trip.firstSeen <= latest && trip.lastSeen >= earliest);
  const tripsOf = tripFinder(trips);
  const tracks: Track[] = [];
  const followed = new Set<LoggedTrip>();
  const describe = (
    stream: string,
    routeId: string,
    trip: LoggedTrip | undefined,
    vehicle: string,
  ): Omit<VehicleProperties, 'vehicle' | 'source'> => {
    const route = scheduleOf(trip?.stream ?? stream)?.routesById.get(routeId);
    const label = route?.shortName || routeId;
    return {
      trip: trip?.uniqueId ?? '',
      idle: !trip && !routeId,
      label: label.length <= 4 ? label : '',
      name: [route?.name ?? routeId, vehicle ? `vehicle ${vehicle}` : trip?.tripIds[0]]
        .filter(Boolean)
        .join(' · '),
      color: routeId ? colorOf(route, routeId) : '#7a8496',
    };
  };

  for (const stream of streams) {
    const { times } = stream.timeline;
    const first = firstIndexWhere(times.length, (at) => times[at] >= earliest);
    const last = firstIndexWhere(times.length, (at) => times[at] > latest) - 1;
    const reader = new StreamReader(stream);
    stream.trails.forEach((trail, index) => {
      if (trail.kind !== 'position' || trail.first > last) return;
      if (trail.last < first && !reader.isDifferential) return;
      const points = Float64Array.from(fixesOf(reader, trail, first, last));
      if (points.length === 0) return;
      const end = points[points.length - 3];
      const own = tripsOf(
        trail,
        times[Math.max(trail.first, first)],
        Math.max(end, times[Math.min(trail.last, last)]),
      );
      const vehicle = vehicleOf(trail.subject);
      const until = end + Math.min(stream.timeline.patience, LONGEST_GPS_SILENCE);
      // A vehicle that names no trip runs several in one trail: each takes over when it starts.
      (own.length > 0 ? own : [undefined]).forEach((trip, order) => {
        if (trip) followed.add(trip);
        const routeId = trip?.routeId || trail.subject.routeId;
        const indexAt = (time: number): number =>
          3 * firstIndexWhere(points.length / 3, (at) => points[3 * at] >= time);
        const next = own.at(order + 1);
        const part = points.slice(
          trip && order > 0 ? indexAt(trip.startTime) : 0,
          next ? indexAt(next.startTime) + 3 : undefined,
        );
        if (part.length === 0 || !passes(trip, routeId)) return;
        const key = `${stream.name} ${vehicle || index}`;
        tracks.push({
          properties: { ...describe(stream.name, routeId, trip, vehicle), vehicle: key, source: 'gps' },
          points: part,
          until: next ? part[part.length - 3] : until,
        });
      });
    });
  }
  for (const trip of trips) {
    const schedule = scheduleOf(trip.stream);
    if (!schedule || followed.has(trip) || !passes(trip, trip.routeId)) continue;
    const points = Float64Array.from(pointsBetweenStops(logbook, trip, schedule));
    const until = points[points.length - 3] + TERMINAL_LINGER;
    if (!(points[0] <= to && until >= from)) continue;
    const described = describe(trip.stream, trip.routeId, trip, trip.vehicleIds[0] ?? '');
    tracks.push({ properties: { ...described, vehicle: trip.uniqueId, source: 'stops' }, points, until });
  }
  return tracks.sort((a, b) => a.points[0] - b.points[0]);
}
