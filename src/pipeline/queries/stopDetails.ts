/** One stop's observed calls, for its panel. */
import { kept, valuesOf } from '../../analysis/observations';
import { isObserved } from '../../analysis/served';
import { medianOf } from '../../analysis/statistics';
import { groupBy, naturalKey, sortedByText } from '../../base/collections';
import type { Filter } from '../api';
import type { StopDetails } from '../api/map';
import type { QueryContext } from './context';
import { observerOf } from './observer';
import { stopWithId } from './places';

const MOST_CALLS = 500;

const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value);

/**
 * Of the filter it obeys routes, direction, days and time. A station has the calls of its platforms.
 * `null` for a stop that nothing open knows.
 */
export function stopDetails(
  { results, presentation }: QueryContext,
  id: string,
  filter: Filter,
): StopDetails | null {
  const { trips, events, stopIds } = results.logbook;
  const stop = stopWithId(results, id);
  if (!stop && !stopIds.includes(id)) return null;
  const platforms = results.schedules
    .flatMap(({ stops }) =>
      stops.filter(({ parent, locationType }) => locationType === 0 && parent === (stop?.parent ?? stop)),
    )
    .map((platform) => platform.id)
    .filter((other) => other !== id);
  const stops = stop?.locationType === 1 ? [id, ...platforms] : [id];
  const observer = observerOf(results);
  const rows = kept(
    presentation.select({ table: 'stop_events', filter: { ...filter, actions: [], text: '', stops } }),
    (row) => isObserved(results.logbook, row),
  );
  const [delay, headway] = [
    valuesOf(rows, (row) => observer.delayAt(row)),
    observer.headways.observedAt(rows),
  ];
  const order = [...rows.keys()].sort((a, b) => events.arrival[rows[a]] - events.arrival[rows[b]]);
  const byRoute = groupBy(order, (at) => trips[events.trip[rows[at]]].routeId);
  return {
    name: stop?.name ?? results.logbook.stopNames.get(id) ?? '',
    platforms,
    routes: sortedByText(byRoute, ([routeId]) => naturalKey(routeId)).map(([routeId, members]) => ({
      id: routeId,
      calls: members.length,
      headway: medianAmong(headway, members),
      delay: medianAmong(delay, members),
    })),
    total: rows.length,
    calls: order.slice(0, MOST_CALLS).map((at) => {
      const { uniqueId, firstEvent, routeId } = trips[events.trip[rows[at]]];
      return {
        trip: uniqueId,
        stopOrder: rows[at] - firstEvent + 1,
        routeId,
        time: events.arrival[rows[at]],
        delay: orNull(delay[at]),
        headway: orNull(headway[at]),
      };
    }),
  };
}

function medianAmong(values: Float32Array, members: readonly number[]): number | null {
  const median = medianOf(Float32Array.from(members, (at) => values[at]));
  return Number.isNaN(median) ? null : median;
}
