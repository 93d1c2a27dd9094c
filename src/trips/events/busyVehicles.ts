/** Remembers when each vehicle was on a trip, so that a run that was found one way is not found again in another. */
import { addTo } from '../../base/collections';
import type { Trip } from './trip';
import type { TracedStream } from '../streams/traced';

interface FoundSoFar {
  hasVehicleOf(trip: Trip): boolean;
  /** Trips that name no vehicle are known only by their route. */
  hasRouteOf(trip: Trip): boolean;
}

/** Two networks may well give their vehicles the same numbers. */
const keyOf = ({ timetables }: TracedStream, name: string): string =>
  `${timetables.best?.name ?? ''} ${name}`;

export class BusyVehicles {
  private readonly spells = new Map<string, { from: number; to: number; place: number }[]>();
  private count = 0;

  add(stream: TracedStream, { vehicleIds, routeId, startTime, endTime, lastSeen, status }: Trip): void {
    if (status === 'never_started' || status === 'canceled') return;
    const spell = { from: startTime, to: Math.min(endTime, lastSeen), place: this.count++ };
    for (const name of vehicleIds.length > 0 ? vehicleIds : [`route ${routeId}`])
      addTo(this.spells, keyOf(stream, name), spell);
  }

  /** Leaves out whatever is added later. */
  soFar(stream: TracedStream): FoundSoFar {
    const { count } = this;
    const isBusy = (name: string, { startTime, endTime }: Trip): boolean => {
      const middle = (startTime + endTime) / 2;
      return (this.spells.get(keyOf(stream, name)) ?? []).some(
        ({ from, to, place }) => place < count && from <= middle && middle <= to,
      );
    };
    return {
      hasVehicleOf: (trip) => trip.vehicleIds.some((id) => isBusy(id, trip)),
      hasRouteOf: (trip) => isBusy(`route ${trip.routeId}`, trip),
    };
  }
}
