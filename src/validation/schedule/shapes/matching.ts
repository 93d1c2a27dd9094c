/** Lays a trip's stops along its shape, by their places or by their shape_dist_traveled. */
import { firstIndexWhere } from '../../../base/collections';
import type { Polyline } from '../../../base/polyline';
import type { Shape } from '../../../schedule/shapes';
import type { GtfsColumn } from '../../../schedule/table';
import type { Place } from '../../../schedule/timeZone';
import { metresApart } from '../plausibility/subjects';

/** A point of the shape at which a stop could lie: metres from the shape's start, and from the stop. */
export interface Match {
  along: number;
  off: number;
}

export function placeAlong({ latitudes, longitudes }: Shape, { distances }: Polyline, along: number): Place {
  const next = Math.min(
    firstIndexWhere(distances.length, (at) => distances[at] > along),
    distances.length - 1,
  );
  const before = Math.max(next - 1, 0);
  const share = (along - distances[before]) / (distances[next] - distances[before]) || 0;
  const between = (values: Float64Array): number => values[before] + share * (values[next] - values[before]);
  return { latitude: between(latitudes), longitude: between(longitudes) };
}

/** For each point, the greatest shape_dist_traveled so far, so that they can be searched even where they fall. */
export function measuresOf({ rows }: Shape, column: GtfsColumn): Float64Array {
  let greatest = 0;
  return Float64Array.from(rows, (row) => (greatest = Math.max(greatest, column.number(row) || 0)));
}

/** Where a stop's own shape_dist_traveled puts it. */
export function matchByMeasure(
  shape: Shape,
  line: Polyline,
  measures: Float64Array,
  measure: number,
  stop: Place,
): Match {
  const next = firstIndexWhere(measures.length, (at) => measures[at] > measure);
  const { distances } = line;
  let along = distances[Math.max(next - 1, 0)];
  if (next > 0 && next < measures.length)
    along +=
      ((measure - measures[next - 1]) / (measures[next] - measures[next - 1])) * (distances[next] - along);
  return { along, off: metresApart(stop, placeAlong(shape, line, along)) };
}

export const closestOf = (matches: readonly Match[]): Match =>
  matches.reduce((best, match) => (match.off < best.off ? match : best));

/** A choice of matches for the stops so far, which ends in `match`. */
interface Chain {
  match: Match;
  /** The sum of its distances from the stops. */
  cost: number;
  before: Chain | null;
}

const cheapest = (chains: Chain[], limit: number): Chain | null =>
  chains.reduce<Chain | null>(
    (best, chain) => (chain.match.along <= limit && !(best && best.cost <= chain.cost) ? chain : best),
    null,
  );

/** The closest choice of one match for each stop that never goes backwards. It ends before the first stop that has none. */
export function matchesInOrder(candidates: readonly (readonly Match[])[]): Match[] {
  let chains = candidates[0].map((match): Chain => ({ match, cost: match.off, before: null }));
  for (let at = 1; at < candidates.length; at++) {
    const longer: Chain[] = [];
    for (const match of candidates[at]) {
      const before = cheapest(chains, match.along);
      if (before) longer.push({ match, cost: before.cost + match.off, before });
    }
    if (longer.length === 0) break;
    chains = longer;
  }
  const chosen: Match[] = [];
  for (let chain = cheapest(chains, Infinity); chain; chain = chain.before) chosen.push(chain.match);
  return chosen.reverse();
}
