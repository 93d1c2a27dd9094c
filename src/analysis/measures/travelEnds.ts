/** Which stops a travel time can be asked between. */
import { kept, type Observer } from '../observations';
import { isObserved } from '../served';

export interface TravelEnds {
  origin: string;
  destination: string;
  origins: string[];
  /** The stops that vehicles reached from the origin, the nearest first. */
  destinations: string[];
}

/** An end that is not given is taken so as to make a long journey that many vehicles made. */
export function travelEnds(
  { logbook, departures }: Observer,
  rows: Int32Array,
  origin: string | null,
  destination: string | null,
): TravelEnds {
  const { events, stopIds, trips } = logbook;
  const boardings = kept(rows, (row) => departures[row] > 0);
  const stopsAhead = new Float64Array(stopIds.length);
  const lastServed = Int32Array.from(trips, ({ firstEvent, servedCount }) => firstEvent + servedCount - 1);
  for (let at = 0; at < boardings.length; at++) {
    const row = boardings[at];
    stopsAhead[events.stop[row]] += Math.max(1, lastServed[events.trip[row]] - row);
  }
  const start = origin === null ? placeOfMost(stopsAhead) : stopIds.indexOf(origin);

  const [reached, distances] = [new Float64Array(stopIds.length), new Float64Array(stopIds.length)];
  for (const from of kept(boardings, (row) => events.stop[row] === start)) {
    for (let row = from + 1; events.trip[row] === events.trip[from]; row++) {
      if (!isObserved(logbook, row)) continue;
      reached[events.stop[row]]++;
      distances[events.stop[row]] += row - from;
    }
  }
  const codes = stopIds.map((_, code) => code);
  return {
    origin: origin ?? stopIds[start] ?? '',
    destination: destination ?? stopIds[placeOfMost(distances)] ?? '',
    origins: stopIds.filter((_, code) => stopsAhead[code] > 0),
    destinations: codes
      .filter((code) => reached[code] > 0)
      .sort((a, b) => distances[a] / reached[a] - distances[b] / reached[b])
      .map((code) => stopIds[code]),
  };
}

/** -1 where all are zero. */
function placeOfMost(values: Float64Array): number {
  return values.reduce((best, value, at) => (value > (values[best] ?? 0) ? at : best), -1);
}
