import type { Weekday } from '../../base/periods';
import { HOUR, isoDate, parseGtfsDate } from '../../base/time';
import type { Filter, Overview } from '../../pipeline/api';
import { CATALOGUE } from '../../pipeline/api/catalogue';
import type { Grouping, MeasureQuery } from '../../pipeline/api/measures';
import { changeMeasures, navigate } from '../state/navigation';
import type { RowRecord } from '../table/columns';
import { routeIdsOf } from './groupLabels';

/** The filter that keeps only a row's samples, and the groupings to break those down by, the best first. */
function narrowing(row: RowRecord, routes: Overview['routes']): [Partial<Filter>, Grouping[]] {
  const hour = Number(row.hour);
  if ('hour' in row) return [{ hours: { from: hour * HOUR, to: (hour + 1) * HOUR } }, ['route']];
  if ('service_date' in row) return [{ days: [isoDate(parseGtfsDate(String(row.service_date)))] }, ['hour']];
  if ('weekday' in row) return [{ weekdays: [row.weekday as Weekday] }, ['hour']];
  const ids = routeIdsOf(row);
  const own = routes.find(({ id }) => id === ids[0])?.directions;
  const direction =
    row.direction_id ?? own?.find(({ towards }) => String(row.towards).startsWith(towards))?.id;
  return [
    { routes: ids, ...((direction === 0 || direction === 1) && { direction }) },
    ['stop', 'segment', 'hour'],
  ];
}

/** A stop is selected. Any other group becomes the filter, and is broken down further. */
export function openGroup(
  { filter, measure }: MeasureQuery,
  row: RowRecord,
  routes: Overview['routes'],
): void {
  if (row.stop_id != null) return navigate({ stop: String(row.stop_id) });
  const [narrowed, finer] = narrowing(row, routes);
  const by = CATALOGUE[measure].groupings.find((name) => finer.includes(name)) ?? null;
  changeMeasures({ by }, { filter: { ...filter, ...narrowed } });
}
