/** Known faults of particular feeds, which the user may choose to correct. */
import type { Visit } from './itinerary';

export interface TripOptions {
  /** NYC's feed gives the M train the opposite platform at the stations that it shares with the J and Z. */
  correctMTrain: boolean;
}

export function correctStops(
  visits: readonly Visit[],
  routeId: string,
  { correctMTrain }: TripOptions,
): void {
  if (!correctMTrain || routeId !== 'M') return;
  for (const visit of visits) {
    if (/^M1[123468][NS]$/.test(visit.stopId))
      visit.stopId = visit.stopId.slice(0, 3) + (visit.stopId[3] === 'N' ? 'S' : 'N');
  }
}
