/** How columns are titled, sized and drawn. A column not named here follows its kind. */
import { Fragment, type ReactNode } from 'react';
import { formatDuration } from '../../base/time';
import { LINE_COLUMN, type Cell, type ColumnInfo, type RouteSummary } from '../../pipeline/api';
import { RouteBadge, TermBadge } from '../common/Badges';
import { formatDelay, readableTime, sentenceCase } from '../common/format';
import { MEASURE_COLUMNS } from './measureColumns';
import { StopLink } from '../stops/StopLink';
import { FieldCell } from './FieldCell';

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

const asStop = (id: string): ReactNode => <StopLink id={id} inGrid />;

const asWords = (name: string): ReactNode => <span title={name}>{sentenceCase(name)}</span>;

const asRoutes = (ids: string): ReactNode => (
  <span title={ids}>
    {ids.split(' | ').map((id) => (
      <Fragment key={id}>
        <RouteBadge id={id} />{' '}
      </Fragment>
    ))}
  </span>
);

const LOOKS: Record<string, Look | undefined> = {
  ...MEASURE_COLUMNS,
  route_id: { title: 'Route', width: 80, draw: asRoutes },
  direction_id: { title: 'Direction', width: 150 },
  poor_coverage: {
    title: 'Coverage',
    width: 100,
    help: 'Poor where the data lacks so much that the figures may not be the service’s',
    draw: (flaw) => (
      <span className="poor-mark" title={flaw}>
        Poor
      </span>
    ),
  },
  unique_trip_id: { width: 260 },
  trip_id: { title: 'Trip', width: 170, help: 'The first ID that the trip bore' },
  trip_ids: { title: 'All trip IDs', width: 280 },
  vehicle_id: { title: 'Vehicle', width: 165 },
  vehicle_ids: { title: 'All vehicle IDs', width: 280 },
  stop_order: { title: 'Order', width: 76, help: 'The stop’s place in the trip' },
  stop_id: { title: 'Stop', width: 90, draw: asStop },
  stop_name: { width: 220 },
  route_name: { width: 220 },
  first_stop_name: { title: 'From', width: 200 },
  last_stop_name: { title: 'To', width: 200 },
  source: { width: 180 },
  object_id: { title: 'Object' },
  [LINE_COLUMN]: {
    width: 88,
    help: 'Where the row begins in its file',
    draw: (line) => <span className="muted">{line}</span>,
  },
  first_stop_id: { title: 'From stop', width: 90, draw: asStop },
  last_stop_id: { title: 'To stop', width: 90, draw: asStop },
  stops: { width: 76 },
  stops_served: { title: 'Served', width: 84 },
  action: { width: 165, draw: asTerm },
  status: { width: 130, draw: asTerm },
  severity: { width: 120, draw: asTerm },
  arrival_time: { width: 146, help: 'Best estimate; ~ marks a prediction' },
  departure_time: { width: 146, help: 'Best estimate; ~ marks a prediction' },
  arrival_margin: {
    title: 'Arrival ±',
    width: 96,
    help: 'Nine in ten true arrivals lie within this, either way',
  },
  departure_margin: { title: 'Departure ±', help: 'Nine in ten true departures lie within this, either way' },
  scheduled_arrival_time: { title: 'Scheduled', help: 'Scheduled arrival' },
  scheduled_departure_time: { width: 170 },
  scheduled_start_time: { width: 150 },
  scheduled_end_time: { width: 150 },
  scheduled_start_local: { title: 'Scheduled start (ISO 8601)', width: 210 },
  scheduled_trip_id: { title: 'Scheduled trip', width: 220 },
  delay: { width: 125, help: 'Arrival less scheduled arrival' },
  matched_by: { draw: asWords },
  match_reason: { title: 'Why not matched', width: 420 },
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
  file: { width: 230, draw: asPath },
  line: { width: 70 },
  count: { width: 80 },
  code: { title: 'Rule', width: 200 },
  category: { width: 130, draw: asTerm },
  header_text: { title: 'Header', width: 440 },
  description_text: { title: 'Description', width: 440 },
  effect: { draw: asWords },
  cause: { draw: asWords },
  route_ids: { title: 'Routes', draw: asRoutes },
  version: { width: 84 },
  details: { width: 440 },
};

const WIDTHS = { text: 150, number: 120, time: 134, seconds: 110 };

/** A schedule's own columns keep their names, and are as wide as their values. */
export const titleOf = ({ name, field }: ColumnInfo): string =>
  field ? name : (LOOKS[name]?.title ?? sentenceCase(name.replace(/_time$/, '')));

export const helpOf = ({ name, field }: ColumnInfo): string =>
  !field && LOOKS[name]?.help ? `${LOOKS[name].help} (${name})` : name;

export function widthOf({ name, kind, field }: ColumnInfo): number {
  if (!field) return LOOKS[name]?.width ?? WIDTHS[kind];
  const values = Math.min(340, field.longest * 8 + (field.type === 'color' ? 48 : 26));
  return Math.max(values, Math.min(340, name.length * 7 + 40));
}

export const recordOf = (columns: ColumnInfo[], cells: Cell[]): RowRecord =>
  Object.fromEntries(columns.map(({ name }, index) => [name, cells[index]]));

export function drawCell({ name, kind, field }: ColumnInfo, cell: Cell, zone: string): ReactNode {
  if (cell === null) return null;
  if (field) return <FieldCell field={field} text={String(cell)} />;
  if (kind === 'time' && typeof cell === 'number') {
    const { day, year, clock } = readableTime(cell, zone);
    return (
      <span title={`${day} ${year}, ${clock} (Unix time ${cell})`}>
        <span className="muted">{day}</span> {clock}
      </span>
    );
  }
  if (kind === 'seconds' && typeof cell === 'number')
    return (/delay$|_lost$|^(excess|change|low|high)_/.test(name) ? formatDelay : formatDuration)(cell);
  const text = String(cell);
  return LOOKS[name]?.draw?.(text) ?? <span title={text}>{text}</span>;
}

/** A direction goes by where it leads. Without a `direction_id` the route's other trips cannot say. */
export function towardsOf(
  { route_id: routeId, direction_id: direction }: RowRecord,
  routes: RouteSummary[],
): string | undefined {
  return routes.find(({ id }) => id === routeId)?.directions.find(({ id }) => id === direction)?.towards;
}

const ESTIMATES = ['arrival_time', 'departure_time', 'arrival_local', 'delay'];

export const isPrediction = (event: RowRecord): boolean => event.action === 'EN_ROUTE_TO';

/** The times of a stop that the vehicle had yet to reach are the feed's forecast, and must not pass for facts. */
export function markPrediction(row: RowRecord, column: string, drawn: ReactNode): ReactNode {
  if (!isPrediction(row) || !ESTIMATES.includes(column) || row[column] == null) return drawn;
  return (
    <span className="predicted" title="Predicted: the data ends before the vehicle gets there">
      <span aria-hidden="true">~</span>
      <span className="visually-hidden">Predicted </span>
      {drawn}
    </span>
  );
}
