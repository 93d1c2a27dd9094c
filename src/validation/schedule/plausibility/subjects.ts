/** How stops, routes and trips are named in issues. */
import { type LonLat, metresBetween } from '../../../base/geo';
import type { Route, Stop } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import type { Place } from '../../../schedule/timeZone';
import type { ScheduledTrip } from '../../../schedule/trips';
import type { ScheduleFinding } from '../check';

type Subject = Omit<ScheduleFinding, 'details'>;
type Related = NonNullable<ScheduleFinding['related']>[number];

export const relatedStop = ({ id, name }: Stop): Related => ({ objectType: 'Stop', id, name });

export const relatedRoute = ({ id, longName, name }: Route): Related => ({
  objectType: 'Route',
  id,
  name: longName || name,
});

export function relatedTrip(schedule: Schedule, { id, row }: ScheduledTrip): Related {
  return { objectType: 'Trip', id, name: schedule.table('trips.txt').column('trip_headsign').text(row) };
}

export const stopLabel = ({ id, name }: Stop): string =>
  name.includes(`(${id})`) ? name : name && name !== id ? `${name} (${id})` : id;

export function placesOf(stops: readonly (Stop | null)[]): LonLat[] | undefined {
  const places = stops.flatMap((stop): LonLat[] => (stop?.located ? [[stop.longitude, stop.latitude]] : []));
  return places.length > 0 ? places : undefined;
}

/** A stop at 0, 0 counts: trip planners will take it at its word. */
export const isOnEarth = (stop: Stop | null | undefined): stop is Stop =>
  !!stop && Math.abs(stop.latitude) <= 90 && Math.abs(stop.longitude) <= 180;

/** A boarding area or a node may leave its place to its platform or station. */
export function placeOf(stop: Stop | null | undefined): Place | null {
  return [stop, stop?.parent, stop?.parent?.parent].find(isOnEarth) ?? null;
}

export const metresApart = (a: Place, b: Place): number =>
  metresBetween(a.latitude, a.longitude, b.latitude, b.longitude);

export function aboutStop(stop: Stop, ...others: Stop[]): Subject {
  return {
    file: 'stops.txt',
    row: stop.row,
    objectType: 'Stop',
    objectId: stop.id,
    objectName: stop.name,
    related: others.map(relatedStop),
    geometry: placesOf([stop, ...others]),
  };
}

export function aboutTrip(schedule: Schedule, trip: ScheduledTrip): Subject {
  return {
    file: 'trips.txt',
    row: trip.row,
    objectType: 'Trip',
    objectId: trip.id,
    objectName: relatedTrip(schedule, trip).name,
    related: trip.route ? [relatedRoute(trip.route)] : [],
    geometry: placesOf(trip.pattern.stops),
  };
}

/** `at` is an index in `schedule.stopTimes`. */
export function aboutStopTime(schedule: Schedule, trip: ScheduledTrip, at: number): Subject {
  const subject = aboutTrip(schedule, trip);
  const stop = trip.pattern.stops[at - trip.from];
  return {
    ...subject,
    file: 'stop_times.txt',
    row: schedule.stopTimes.rows[at],
    related: [...(stop ? [relatedStop(stop)] : []), ...subject.related!],
    geometry: placesOf([stop]),
  };
}
