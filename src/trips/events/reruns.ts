/** One scheduled run is made once. A vehicle that goes over the same stops again under its ID is on some other trip. */
import { groupBy } from '../../base/collections';
import { median } from '../../base/statistics';
import { MISMATCHES } from '../matching/match';
import { isServed, type StopEvent, type Trip } from './trip';

interface Run {
  trip: Trip;
  events: StopEvent[];
}

const servedOf = ({ events }: Run): StopEvent[] => events.filter(({ action }) => isServed(action));
const plannedOf = (run: Run): StopEvent[] =>
  servedOf(run).filter(({ scheduledArrival }) => scheduledArrival > 0);
const lateness = (run: Run): number =>
  Math.abs(median(servedOf(run).map((event) => event.arrival - event.scheduledArrival))) || 0;

/**
 * Takes the timetable from each rerun, and gives the ones that are no trips at all: a few stops reported before or
 * after the real run, by a vehicle that is really running in, or on its next trip.
 */
export function setRerunsApart<Found extends Run>(runs: readonly Found[]): Set<Found> {
  const fragments = new Set<Found>();
  const matched = runs.filter(({ trip: { match } }) => match && !match.isCopy && !Number.isNaN(match.offset));
  for (const rivals of groupBy(
    matched,
    ({ trip: { match } }) => `${match!.trip.id} ${match!.offset}`,
  ).values()) {
    if (rivals.length === 1) continue;
    const { length } = rivals[0].trip.match!.trip.pattern.stops;
    const isSubstantial = (run: Run): boolean => 2 * plannedOf(run).length >= length;
    const [real, ...others] = rivals.toSorted(
      (a, b) =>
        Number(isSubstantial(b)) - Number(isSubstantial(a)) ||
        (isSubstantial(a) ? lateness(a) - lateness(b) : plannedOf(b).length - plannedOf(a).length),
    );
    const made = plannedOf(real).map(({ scheduledArrival }) => scheduledArrival);
    const [from, to] = [made[0], made[made.length - 1]];
    for (const run of others) {
      const { trip, events } = run;
      const served = servedOf(run);
      // The real run has been through every stop before its last, seen or not.
      const repeated = served.filter(({ scheduledArrival }) =>
        trip.firstSeen > real.trip.firstSeen ? !(scheduledArrival > to) : !(scheduledArrival < from),
      );
      // Two vehicles that are out at once are both real, and so is one that relieves another on the way.
      const isApart = trip.firstSeen > real.trip.lastSeen || trip.lastSeen < real.trip.firstSeen;
      if (!isApart || 2 * repeated.length <= served.length) continue;
      const isSameVehicle = trip.vehicleIds.every((id) => real.trip.vehicleIds.includes(id));
      if (2 * served.length < length && isSameVehicle && trip.status !== 'partial') fragments.add(run);
      Object.assign(trip, { match: null, mismatch: MISMATCHES.rerun.reason });
      for (const event of events) event.scheduledArrival = event.scheduledDeparture = NaN;
    }
  }
  return fragments;
}
