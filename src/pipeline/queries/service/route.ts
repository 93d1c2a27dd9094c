/** Chooses the line of a route's page, and gathers what it shows. */
import type { Line, Lines } from '../../../analysis/lines';
import { CATALOGUE } from '../../../analysis/measures/catalogue';
import type { Selection } from '../../../analysis/measures/eventMeasures';
import { travelEnds } from '../../../analysis/measures/travelEnds';
import { pool, routesAlong } from '../../../analysis/pooling';
import { routeProfile } from '../../../analysis/routeProfile';
import { groupBy } from '../../../base/collections';
import { plural } from '../../../base/units';
import type { Headline, RoutePage, RouteQuery } from '../../api/service';
import type { QueryContext } from '../context';
import { type Measurer, measurerOf } from './measurer';
import { breakdownsOf, headlinesOf } from './standing';

const busiest = (lines: readonly Line[]): Line | undefined =>
  lines.reduce<Line | undefined>(
    (most, line) => (most && most.tripCount >= line.tripCount ? most : line),
    undefined,
  );

const isShown = ({ directionId, tripCount }: Line): boolean =>
  (directionId === 0 || directionId === 1) && tripCount > 0;

/** With fewer trips seen from end to end, a shorter stretch that more of them ran says more. */
const LEAST_WHOLE_TRIPS = 3;

/** The commonest ends of the trips that were timed from end to end. */
function terminalsOf(selection: Selection): (string | null)[] {
  const { stop, stopIds } = selection.calls;
  const { runs } = selection.tripTime(() => true);
  const [from, to] = [runs.from, runs.from.map((_, run) => runs.endOf(run))];
  const [most = []] = [...groupBy(from.keys(), (at) => `${stop[from[at]]} ${stop[to[at]]}`).values()].sort(
    (a, b) => b.length - a.length,
  );
  return [from, to].map((rows) => (most.length >= LEAST_WHOLE_TRIPS ? stopIds[stop[rows[most[0]]]] : null));
}

/** Those that more than one of the pooled routes was seen to leave. */
function sharedStops({ calls: { stop, trip, stopIds, departure }, rows }: Selection, lines: Lines): string[] {
  const [first, shared] = [new Array<string | undefined>(stopIds.length), new Set<string>()];
  for (const row of rows) {
    if (departure[row] === 0) continue;
    const { routeId } = lines.all[lines.ofTrip[trip[row]]];
    if ((first[stop[row]] ??= routeId) !== routeId) shared.add(stopIds[stop[row]]);
  }
  return [...shared];
}

/** A rider gains from pooled routes only where they share stops, so their regularity is measured there. */
function headlinesFor(measurer: Measurer, scope: RouteQuery, stops: string[]): Headline[] {
  const whole = headlinesOf(breakdownsOf(measurer, scope).total, scope);
  if (stops.length === 0) return whole;
  const shared = headlinesOf(
    breakdownsOf(measurer, { ...scope, filter: { ...scope.filter, stops } }).total,
    scope,
  );
  return whole.flatMap((headline) =>
    CATALOGUE[headline.measure].family !== 'Regularity'
      ? [headline]
      : shared
          .filter(({ measure }) => measure === headline.measure)
          .map((one) => ({ ...one, sample: `${one.sample} at ${plural(stops.length, 'shared stop')}` })),
  );
}

/** `null` where the filter's route has no trip. Its stops, actions and text do not apply. */
export function routePage(
  { presentation }: Pick<QueryContext, 'presentation'>,
  query: RouteQuery,
): RoutePage | null {
  const { lines, clock } = presentation;
  const { routes, direction } = query.filter;
  const candidates = (routes.length > 0 ? lines.ofRoute(routes[0]) : lines.all).filter(isShown);
  const own =
    busiest(candidates.filter(({ directionId }) => directionId === direction)) ?? busiest(candidates);
  if (!own) return null;
  const both = lines.ofRoute(own.routeId).filter(isShown);
  const poolable = [...new Set([own, ...both].flatMap((line) => routesAlong(lines, line)))];
  const routeIds = [own.routeId, ...routes.filter((id) => poolable.includes(id))];
  const filter = {
    ...query.filter,
    routes: routeIds,
    direction: own.directionId as 0 | 1,
    stops: [],
    actions: [],
    text: '',
  };
  const scope = { ...query, filter, pooled: true };

  const measurer = measurerOf(presentation);
  const selection = measurer.select(scope);
  const directions = routeIds.length > 1 ? pool(lines, routeIds).lines.filter(isShown) : both;
  const line = directions.find(({ directionId }) => directionId === own.directionId)!;
  const [origin, destination] =
    query.origin === null ? terminalsOf(selection) : [query.origin, query.destination];
  const travel = travelEnds(measurer.observer, selection.rows, origin, destination);
  const { rows, delay } = selection.punctuality(query.early, query.late);
  const spacing = selection.spacing();
  const samples = {
    delays: { rows, values: delay },
    headways: { rows: spacing.rows, values: spacing.headway, scheduled: spacing.scheduled() },
    travel: selection.travel(travel.origin, travel.destination),
  };
  const nameOf = (id: string): string => lines.nameOfStop(line, id);
  return {
    ...routeProfile(selection.calls, line, nameOf, clock, samples, query.cover),
    routeIds,
    directionId: own.directionId,
    directions: directions
      .map(({ directionId, towards }) => ({ id: directionId, towards }))
      .sort((a, b) => a.id - b.id),
    poolable,
    headlines: headlinesFor(measurer, scope, sharedStops(selection, lines)),
    travel,
  };
}
