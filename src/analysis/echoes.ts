/** Some feeds list a vehicle twice: under its trip, and as an extra trip named after it. */
import { groupBy } from '../base/collections';
import { MINUTE } from '../base/time';
import type { Logbook, LoggedTrip } from '../trips/events/logbook';

/** Two listings of one vehicle differ by less than this at some stop. */
const SAME_MOMENT = 2 * MINUTE;

/** Unmatched trips with no vehicle, whose ID extends that of a trip that was at the same stop at the same time. */
export function echoesOf(logbook: Logbook): Set<LoggedTrip> {
  const { trips } = logbook;
  const crewed = groupBy(
    trips.filter(({ vehicleIds }) => vehicleIds.length > 0),
    ({ tripIds }) => tripIds[0],
  );
  const isEcho = (trip: LoggedTrip): boolean => {
    const [id = ''] = trip.tripIds;
    return [...id.matchAll(/[^\p{L}\p{N}]/gu)].some(({ index }) =>
      crewed.get(id.slice(0, index))?.some((other) => meet(logbook, trip, other)),
    );
  };
  return new Set(trips.filter((trip) => !trip.match && trip.vehicleIds.length === 0 && isEcho(trip)));
}

function meet({ events }: Logbook, one: LoggedTrip, other: LoggedTrip): boolean {
  if (one.routeId !== other.routeId) return false;
  const { stop, arrival } = events;
  for (let a = one.firstEvent; a < one.firstEvent + one.eventCount; a++) {
    for (let b = other.firstEvent; b < other.firstEvent + other.eventCount; b++)
      if (stop[a] === stop[b] && arrival[a] > 0 && Math.abs(arrival[a] - arrival[b]) < SAME_MOMENT)
        return true;
  }
  return false;
}
