/** How columns are titled, sized and drawn. A column not named here follows its kind. */
import type { ReactNode } from 'react';
import { formatDuration } from '../../base/time';
import type { Cell, ColumnInfo } from '../../pipeline/api';
import { RouteBadge, TermBadge } from '../common/Badges';
import { readableTime, sentenceCase } from '../common/format';

export type RowRecord = Record<string, Cell>;

interface Look {
  title?: string;
  width?: number;
  help?: string;
  draw?: (text: string) => ReactNode;
}

const asTerm = (term: string): ReactNode => <TermBadge term={term} />;

/** A long path loses its start, since its end names the file. */
const asPath = (path: string): ReactNode => (
  <div className="path clipped" title={path}>
    <bdi dir="ltr">{path}</bdi>
  </div>
);

const LOOKS: Record<string, Look | undefined> = {
  route_id: { title: 'Route', width: 80, draw: (id) => <RouteBadge id={id} /> },
  direction_id: { title: 'Dir.', width: 62, help: 'Direction' },
  unique_trip_id: { width: 260 },
  trip_id: { title: 'Trip', width: 170, help: 'The first ID that the trip bore' },
  trip_ids: { title: 'All trip IDs', width: 280 },
  vehicle_id: { title: 'Vehicle', width: 165 },
  vehicle_ids: { title: 'All vehicle IDs', width: 280 },
  stop_order: { title: 'Order', width: 76, help: 'The stop’s place in the trip' },
  stop_id: { title: 'Stop', width: 90 },
  stop_name: { width: 220 },
  first_stop_id: { title: 'From', width: 90 },
  last_stop_id: { title: 'To', width: 90 },
  stops: { width: 76 },
  stops_served: { title: 'Served', width: 84 },
  action: { width: 165, draw: asTerm },
  status: { width: 130, draw: asTerm },
  severity: { width: 120, draw: asTerm },
  arrival_time: { help: 'Best estimate' },
  departure_time: { help: 'Best estimate' },
  minimum_time: {
    title: 'Window from',
    help: 'The last snapshot before the vehicle is known to have reached the stop',
  },
  maximum_time: { title: 'Window to', help: 'The first snapshot by which it is known to have left' },
  latest_information_time: { title: 'Settled', help: 'The snapshot that settled the action' },
  arrival_local: { title: 'Arrival (ISO 8601)', width: 210 },
  start_local: { title: 'Start (ISO 8601)', width: 210 },
  basis: { width: 105, help: 'Where the estimates come from' },
  track: { width: 76 },
  reason: { title: 'Why not in the clean logbook', width: 420 },
  first_time: { title: 'First seen' },
  last_time: { title: 'Last seen' },
  file: { width: 290, draw: asPath },
  line: { width: 70 },
  count: { width: 80 },
  code: { title: 'Rule', width: 200 },
  details: { width: 380 },
};

const WIDTHS = { text: 150, number: 120, time: 134, seconds: 110 };

export const titleOf = ({ name }: ColumnInfo): string =>
  LOOKS[name]?.title ?? sentenceCase(name.replace(/_time$/, ''));

export const helpOf = ({ name }: ColumnInfo): string =>
  LOOKS[name]?.help ? `${LOOKS[name].help} (${name})` : name;

export const widthOf = ({ name, kind }: ColumnInfo): number => LOOKS[name]?.width ?? WIDTHS[kind];

export const recordOf = (columns: ColumnInfo[], cells: Cell[]): RowRecord =>
  Object.fromEntries(columns.map(({ name }, index) => [name, cells[index]]));

export function drawCell({ name, kind }: ColumnInfo, cell: Cell, zone: string): ReactNode {
  if (cell === null) return null;
  if (kind === 'time' && typeof cell === 'number') {
    const { day, year, clock } = readableTime(cell, zone);
    return (
      <span title={`${day} ${year}, ${clock} (Unix time ${cell})`}>
        <span className="muted">{day}</span> {clock}
      </span>
    );
  }
  if (kind === 'seconds' && typeof cell === 'number') return formatDuration(cell);
  const text = String(cell);
  return LOOKS[name]?.draw?.(text) ?? <span title={text}>{text}</span>;
}
