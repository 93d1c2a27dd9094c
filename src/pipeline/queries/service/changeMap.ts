/** A comparison, laid out on the ground. */
import {
  boundsOf,
  collectionOf,
  featureOf,
  lineThrough,
  placesOf,
  pointAt,
  STRAYS,
} from '../../../analysis/map/features';
import { networkOf } from '../../../analysis/map/network';
import type { Difference } from '../../../analysis/measures/differences';
import { groupsOf } from '../../../analysis/measures/groups';
import { POOL_SEPARATOR } from '../../../analysis/pooling';
import { pathBetween, placeOf } from '../../../trips/paths/ways';
import type { MeasureQuery } from '../../api/measures';
import type { ChangeMap, ChangeProperties } from '../../api/service';
import type { QueryContext } from '../context';
import { contrast } from './comparison';
import { measurerOf } from './measurer';

const propertiesOf = (name: string, { change, low, high, verdict }: Difference): ChangeProperties =>
  verdict === 'too little data' ? { name, verdict } : { name, change, low, high, verdict };

/** All routes at a stop or on a segment count together, as they share its place on the map. */
export function changeMap(
  { presentation, results }: Pick<QueryContext, 'presentation' | 'results'>,
  query: MeasureQuery,
): ChangeMap {
  const measurer = measurerOf(presentation);
  const noun =
    query.measure === 'run' ? 'segment' : ['trip_time', 'travel'].includes(query.measure) ? 'route' : 'stop';
  const taken = measurer.take({ ...query, by: noun });
  const { among } = contrast(measurer, taken, query.compare!, query);
  const { lines, lineOfTrip } = taken.calls;
  // Each line stands in for all those of its schedule.
  const merged = lines.map((line) => lines.findIndex(({ schedule }) => schedule === line.schedule));
  const calls =
    noun === 'route' ? taken.calls : { ...taken.calls, lineOfTrip: lineOfTrip.map((line) => merged[line]) };
  const shown = new Set(presentation.lines.all.map(({ routeId }) => routeId));
  const routes = networkOf(results.schedules, query.filter, shown).routes.features.filter(
    ({ properties }) => properties.active,
  );

  const { groups, parts } = groupsOf({ calls, rows: taken.rows }, noun, measurer.clock);
  const differences = among(parts);
  const changes = groups.flatMap(({ line, stopId, nextStopId, part }): ChangeMap['changes']['features'] => {
    const difference = differences[part];
    if (!difference) return [];
    if (noun === 'route') {
      const ids = line.routeId.split(POOL_SEPARATOR);
      return routes
        .filter(({ properties }) => ids.includes(properties.route_id))
        .map(({ geometry, properties }) =>
          featureOf(geometry, propertiesOf(`Route ${properties.name}`, difference)),
        );
    }
    const [from, to] = [stopId, nextStopId].map((id) => line.schedule?.stopsById.get(id));
    if (!from?.located) return [];
    const name = from.name || from.id;
    if (noun === 'stop')
      return [featureOf(pointAt(placeOf(from)), { ...propertiesOf(name, difference), stop_id: stopId })];
    if (!to?.located || to === from) return [];
    const way = lineThrough(pathBetween(line.schedule!, from, to).places);
    return [
      featureOf(way, { ...propertiesOf(`${name} → ${to.name || to.id}`, difference), stop_id: stopId }),
    ];
  });
  return {
    noun,
    changes: collectionOf(changes),
    routes: collectionOf(routes),
    bounds: boundsOf(
      changes.flatMap(({ geometry }) => placesOf(geometry)),
      STRAYS,
    ),
  };
}
