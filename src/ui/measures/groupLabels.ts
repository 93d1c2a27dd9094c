/** What the rows of a measure's table are called on a chart. */
import { parseGtfsDate } from '../../base/time';
import type { Overview } from '../../pipeline/api';
import type { MeasureReport } from '../../pipeline/api/measures';
import { formatHour, formatShortDay, formatWeekday } from '../common/format';
import type { RowRecord } from '../table/columns';

type Routes = Overview['routes'];

/** Pooled routes come as one ID. */
export const routeIdsOf = (row: RowRecord): string[] => String(row.route_id ?? '').split(' | ');

export function routeLabel(row: RowRecord, routes: Routes): string {
  const labels = routeIdsOf(row).map((routeId) => {
    const name = routes.find(({ id }) => id === routeId)?.shortName;
    const isShared = name && routes.some(({ id, shortName }) => shortName === name && id !== routeId);
    return isShared ? `${name} (${routeId})` : name || routeId || 'No route';
  });
  return labels.join(' + ');
}

function stopLabel(row: RowRecord): string {
  const stop = String(row.stop_name ?? row.stop_id);
  return 'next_stop_id' in row ? `${stop} → ${row.next_stop_name ?? row.next_stop_id ?? 'end'}` : stop;
}

/** A stop is named with its route where the chart has several, and `in full` with its direction too. */
export function labelOf(row: RowRecord, routes: Routes, detail: 'bare' | 'with route' | 'in full'): string {
  if ('hour' in row) return formatHour(row.hour!);
  if ('service_date' in row) return formatShortDay(parseGtfsDate(String(row.service_date)));
  if ('weekday' in row) return formatWeekday(String(row.weekday));
  const route = routeLabel(row, routes);
  const line = row.towards ? `${route} to ${row.towards}` : route;
  if (!('stop_id' in row)) return line;
  return detail === 'bare' ? stopLabel(row) : `${detail === 'in full' ? line : route} · ${stopLabel(row)}`;
}

/** For a chart's axis. Where both directions of a route call at one place, their labels say which is which. */
export function labelsOf(rows: readonly RowRecord[], routes: Routes, isOneRoute: boolean): string[] {
  const labels = rows.map((row) => labelOf(row, routes, isOneRoute ? 'bare' : 'with route'));
  if (isOneRoute) return labels;
  return labels.map((label, at) =>
    rows[at].towards && labels.indexOf(label) !== labels.lastIndexOf(label)
      ? `${label}, to ${rows[at].towards}`
      : label,
  );
}

/** The table's columns that have values, with the figures before any name or ID that only repeats another column. */
export function leadingColumns({ charted }: MeasureReport): string[] {
  const filled = Object.keys(charted[0]).filter((name) => charted.some((row) => row[name] !== null));
  const repeats = (name: string): boolean =>
    name === 'route_name' || (name.endsWith('stop_id') && filled.includes('stop_name'));
  const isBeside = (name: string): boolean => name === 'towards' || name === 'poor_coverage';
  const [first, ...rest] = filled.filter(
    (name) => !repeats(name) && !isBeside(name) && name !== 'direction_id',
  );
  return [first, ...filled.filter(isBeside), ...rest, ...filled.filter(repeats)];
}
