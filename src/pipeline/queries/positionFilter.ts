/** What the shared filter means for vehicle positions, which have no action. */
import { cellIsOneOf, holdsText, type RowTest } from '../../tables/select';
import { type Cell, columnNamed, type Table } from '../../tables/table';
import type { Filter } from '../api';

export function positionTests(table: Table, { routes, direction, stops, from, to, text }: Filter): RowTest[] {
  const wanted: Record<string, Cell[]> = {
    route_id: routes,
    direction_id: direction === null ? [] : [direction],
    stop_id: stops,
  };
  const [first, last] = ['first_seen_time', 'last_seen_time'].map((name) => columnNamed(table, name));
  return [
    ...Object.entries(wanted)
      .filter(([, cells]) => cells.length > 0)
      .map(([name, cells]) => cellIsOneOf(columnNamed(table, name), cells)),
    (row) => Number(last.cell(row)) >= (from ?? 0) && Number(first.cell(row)) <= (to ?? Infinity),
    ...(text.trim() ? [holdsText(table, text)] : []),
  ];
}
