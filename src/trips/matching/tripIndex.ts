/** Finds a schedule's trips by what a realtime feed says of them. Each look-up is built on first use. */
import { getOrAdd, groupBy } from '../../base/collections';
import { DAY } from '../../base/time';
import type { Schedule } from '../../schedule/schedule';
import { lastCallOf, leavesAt, type Pattern, reachesAt, type ScheduledTrip } from '../../schedule/trips';
import { type NyctId, parseNyctId } from './claims';

const indexes = new WeakMap<Schedule, TripIndex>();

export const indexOf = (schedule: Schedule): TripIndex => {
  let index = indexes.get(schedule);
  if (!index) indexes.set(schedule, (index = new TripIndex(schedule)));
  return index;
};

/** Seconds into the service day at which a trip leaves its first stop; `NaN` if it has no time. */
export function startOf(trip: ScheduledTrip): number {
  const time = leavesAt(trip, 0);
  return time >= 0 ? time : NaN;
}

/** Seconds from a trip's start to its last stop that has a time. */
export function durationOf(trip: ScheduledTrip): number {
  for (let at = lastCallOf(trip); at > 0; at--) {
    const time = reachesAt(trip, at);
    if (time >= 0) return time - startOf(trip);
  }
  return 0;
}

export const timeOfDay = (seconds: number): number => ((seconds % DAY) + DAY) % DAY;

/** Where frequency-based trips stand among start times. */
const ANY_START = -1;

class TripIndex {
  private padded?: Map<string, ScheduledTrip>;
  private partial?: Map<string | undefined, ScheduledTrip[]>;
  private routes?: Map<string | undefined, ScheduledTrip[]>;
  private readonly starts = new Map<string, Map<number, ScheduledTrip[]>>();
  private readonly stations = new Map<Pattern, string[]>();

  constructor(private readonly schedule: Schedule) {}

  /** Spaces around the schedule's IDs do not count. */
  withId(id: string): ScheduledTrip[] {
    const { trips, tripsById } = this.schedule;
    this.padded ??= new Map(
      trips.filter((trip) => trip.id !== trip.id.trim()).map((trip) => [trip.id.trim(), trip]),
    );
    const trip = id === '' ? undefined : (tripsById.get(id) ?? this.padded.get(id));
    return trip ? [trip] : [];
  }

  /** Those on any path: a rerouted train keeps its origin time but not its path. */
  withPartialId({ key }: NyctId): ScheduledTrip[] {
    this.partial ??= groupBy(this.schedule.trips, (trip) => parseNyctId(trip.id)?.key);
    return this.partial.get(key) ?? [];
  }

  /** Those that start at this time of day, and the route's frequency-based trips. */
  startingAt(routeId: string, start: number): ScheduledTrip[] {
    const starts = getOrAdd(this.starts, routeId, () =>
      groupBy(this.ofRoute(routeId), (trip) =>
        trip.frequencies.length > 0 ? ANY_START : timeOfDay(startOf(trip)),
      ),
    );
    return [...(starts.get(timeOfDay(start)) ?? []), ...(starts.get(ANY_START) ?? [])];
  }

  ofRoute(routeId: string): readonly ScheduledTrip[] {
    this.routes ??= groupBy(this.schedule.trips, (trip) => trip.route?.id.trim());
    return this.routes.get(routeId) ?? [];
  }

  /** A stop's station, else the stop itself; empty if the schedule lacks it. */
  stationOf(stopId: string): string {
    const { stopsById } = this.schedule;
    const stop = stopsById.get(stopId) ?? stopsById.get(stopId.trim());
    return (stop?.parent ?? stop)?.id ?? '';
  }

  stationsOf(pattern: Pattern): readonly string[] {
    return getOrAdd(this.stations, pattern, () => pattern.stopIds.map((id) => this.stationOf(id)));
  }
}
