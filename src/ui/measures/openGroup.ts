import { GROUPINGS, type MeasureQuery } from '../../pipeline/api/measures';
import { navigate } from '../state/navigation';
import type { RowRecord } from '../table/columns';
import { LOOKS } from './catalogue';

/** A stop is selected. A route or direction becomes the filter, and is broken down further. */
export function openGroup({ filter, ...choice }: MeasureQuery, row: RowRecord): void {
  if (row.stop_id != null) return navigate({ stop: String(row.stop_id) });
  if (row.route_id == null) return;
  const direction = row.direction_id === 0 || row.direction_id === 1 ? row.direction_id : filter.direction;
  const by = LOOKS[choice.measure].groupings.find(
    (name) => GROUPINGS.indexOf(name) >= GROUPINGS.indexOf('stop'),
  );
  navigate({
    filter: { ...filter, routes: [String(row.route_id)], direction },
    measures: { ...choice, by: by ?? null },
    sort: undefined,
  });
}
