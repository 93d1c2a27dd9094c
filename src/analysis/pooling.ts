/** Several routes taken as one, as they are by a rider whom any of them will do. */
import { getOrAdd, sumOf } from '../base/collections';
import type { Succession, Surroundings } from './headways';
import { agreement, type Line, type Lines, weave } from './lines';

/** As in every list of IDs. */
export const POOL_SEPARATOR = ' | ';
/** Fewer stops in common are a junction, not a stretch that a rider could travel on either. */
const LEAST_SHARED_STOPS = 3;

/** Stands for the lines of the whole network. */
export interface Pooling {
  /** The pooled lines, one for each direction of the first route. */
  lines: Line[];
  /** For each line of the network its place in `lines`, or -1. */
  placeOf(line: number): number;
}

/** How many steps from stop to stop `other` makes forwards along `line`, less those backwards. */
const stepsAlong = (line: Line, other: Line): number =>
  Math.round(agreement(line.stopIds, other.stopIds) * (other.stopIds.length - 1));

/** The other routes that run along this line, the closest first. */
export function routesAlong(lines: Lines, line: Line): string[] {
  return [
    ...new Set(
      lines.all
        .filter(({ routeId, tripCount }) => routeId !== line.routeId && tripCount > 0)
        .map((other) => ({ routeId: other.routeId, steps: stepsAlong(line, other) }))
        .filter(({ steps }) => steps >= LEAST_SHARED_STOPS - 1)
        .sort((a, b) => b.steps - a.steps)
        .map(({ routeId }) => routeId),
    ),
  ];
}

/** Routes need not number their directions alike, so each is turned to run with those before it. */
export function pool(lines: Lines, routeIds: readonly string[]): Pooling {
  const pooled = new Map<number, Line>();
  const places = new Map<Line, Line>();
  for (const id of routeIds) {
    const own = lines.ofRoute(id).filter(({ directionId }) => directionId >= 0);
    const turned = ({ directionId }: Line): number => directionId ^ 1;
    const fit = (directionOf: (line: Line) => number): number =>
      sumOf(own, (line) => {
        const joined = pooled.get(directionOf(line));
        return joined ? stepsAlong(joined, line) : 0;
      });
    const isTurned = fit(turned) > fit(({ directionId }) => directionId);
    for (const line of own) {
      const directionId = isTurned ? turned(line) : line.directionId;
      const routeId = routeIds.join(POOL_SEPARATOR);
      const joined = getOrAdd(pooled, directionId, () => ({
        ...line,
        routeId,
        directionId,
        stopIds: [],
        tripCount: 0,
      }));
      weave(joined.stopIds, line.stopIds);
      joined.tripCount += line.tripCount;
      if (!joined.towards.includes(line.towards)) joined.towards += ` or ${line.towards}`;
      places.set(line, joined);
    }
  }
  const all = [...pooled.values()];
  return { lines: all, placeOf: (line) => all.indexOf(places.get(lines.all[line])!) };
}

export function pooledSuccessions(lines: Lines, pooling: Pooling, { unseen }: Surroundings): Succession[] {
  const all = pooling.lines.map((): Succession => ({ trips: [], unseen: [], hasDirection: true }));
  const places = lines.all.map((_, line) => pooling.placeOf(line));
  lines.ofTrip.forEach((line, trip) => all[places[line]]?.trips.push(trip));
  for (const run of unseen) all[pooling.placeOf(lines.ofRun(run))]?.unseen.push(run);
  return all;
}
