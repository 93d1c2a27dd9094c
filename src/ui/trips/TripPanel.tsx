import { lazy, Suspense, useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { NO_FILTER, type TableName, type TableQuery } from '../../pipeline/api';
import { TripAlerts } from '../alerts/TripAlerts';
import { RouteBadge, TermBadge } from '../common/Badges';
import { DownloadButton } from '../common/DownloadButton';
import { EmptyState } from '../common/EmptyState';
import { formatDelay, formatSpan, readableTime, sentenceCase } from '../common/format';
import { Icon } from '../common/Icon';
import { useEscape } from '../common/useEscape';
import { TERMS } from '../common/vocabulary';
import { EventLink } from '../inspector/EventLink';
import { navigate, usePlace } from '../state/navigation';
import { engine, useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { StopLink } from '../stops/StopLink';
import { isPrediction, markPrediction, recordOf, towardsOf, type RowRecord } from '../table/columns';
import '../common/side-panel.css';

const TripCurve = lazy(() => import('./TripCurve'));

/** Far more than any real trip has. */
const MOST_STOPS = 5_000;

const MATCHED_BY: Record<string, string> = {
  trip_id: 'trip ID',
  partial_id: 'partial ID',
  stops_and_time: 'its stops and times',
  path_and_time: 'its path and times',
  route_and_start: 'route, direction and start',
};

const close = (): void => navigate({ trip: null, stopOrder: null });

const queryOf = (table: TableName, id: string): TableQuery => ({
  table,
  filter: NO_FILTER,
  where: { unique_trip_id: id },
});

async function recordsOf(table: TableName, id: string): Promise<RowRecord[]> {
  const { columns, rows } = await engine().rows(queryOf(table, id), 0, MOST_STOPS);
  return rows.map((cells) => recordOf(columns, cells));
}

function Facts({ trip }: { trip: RowRecord }): ReactElement {
  const { timeZone, routes } = useOverview();
  const towards = towardsOf(trip, routes) ?? trip.last_stop_name ?? trip.last_stop_id;
  const facts = {
    Route: trip.route_name,
    Status: <TermBadge term={String(trip.status)} />,
    Reason: trip.reason,
    'In the feed': formatSpan(
      { from: Number(trip.first_seen_time), to: Number(trip.last_seen_time) },
      timeZone,
    ),
    Served: `${trip.stops_served ?? 0} of ${trip.stops ?? 0} stops`,
    Direction: towards && `To ${towards}${trip.direction_id === null ? '' : ` (${trip.direction_id})`}`,
    Vehicle: trip.vehicle_ids ?? trip.vehicle_id,
    'All trip IDs': trip.trip_ids === trip.trip_id ? null : trip.trip_ids,
    'Scheduled as': trip.scheduled_trip_id,
    'Matched by': MATCHED_BY[String(trip.matched_by)],
    'Not matched': trip.match_reason,
  };
  return (
    <dl className="facts">
      {Object.entries(facts).map(
        ([name, fact]) =>
          fact != null && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{fact}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

const margin = (seconds: unknown): ReactNode =>
  typeof seconds === 'number' && (
    <span className="margin" title="Nine in ten true times lie within this many seconds">
      {' '}
      ±{seconds}
    </span>
  );

function Stops({ trip, stops }: { trip: RowRecord; stops: RowRecord[] }): ReactElement {
  const { timeZone } = useOverview();
  const { stopOrder } = usePlace();
  const selected = useRef<HTMLTableRowElement>(null);
  useEffect(() => void selected.current?.scrollIntoView({ block: 'nearest' }), [stops, stopOrder]);
  const clock = (time: unknown): string =>
    typeof time === 'number' ? readableTime(time, timeZone).clock : '–';
  const hasSchedule = stops.some((stop) => stop.scheduled_arrival_time !== null);
  const times = (stop: RowRecord, column: 'arrival_time' | 'departure_time'): ReactNode => (
    <td className="numeric">
      {markPrediction(stop, column, clock(stop[column]))}
      {margin(stop[column.replace('time', 'margin')])}
      {hasSchedule && <span className="hint">{clock(stop[`scheduled_${column}`])}</span>}
    </td>
  );
  return (
    <table className="plain-table trip-stops">
      <thead>
        <tr>
          <th>Stop</th>
          <th className="numeric">Arrival{hasSchedule && <span className="hint">scheduled</span>}</th>
          <th className="numeric">Departure{hasSchedule && <span className="hint">scheduled</span>}</th>
          {hasSchedule && <th className="numeric">Delay</th>}
          <th aria-label="Snapshot" />
        </tr>
      </thead>
      <tbody>
        {stops.map((stop) => (
          <tr
            key={stop.stop_order}
            ref={stop.stop_order === stopOrder ? selected : undefined}
            aria-current={stop.stop_order === stopOrder}
            data-tone={TERMS[String(stop.action)]?.tone}
          >
            <th scope="row" title={String(stop.stop_id ?? '')}>
              {stop.stop_id != null && (
                <StopLink id={String(stop.stop_id)}>{stop.stop_name ?? stop.stop_id}</StopLink>
              )}
              <span className="hint">{sentenceCase(String(stop.action))}</span>
            </th>
            {times(stop, 'arrival_time')}
            {times(stop, 'departure_time')}
            {hasSchedule && (
              <td className="numeric">
                {typeof stop.delay === 'number'
                  ? markPrediction(stop, 'delay', formatDelay(stop.delay))
                  : '–'}
              </td>
            )}
            <td>
              <EventLink trip={trip} event={stop} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** One trip from end to end, whatever the filter. */
export default function TripPanel({ id }: { id: string }): ReactElement {
  const { value, error } = useEngineQuery(id, () =>
    Promise.all([recordsOf('trips', id), recordsOf('stop_events', id)]),
  );
  const trip = value?.[0][0];
  useEscape(close);

  return (
    <aside className="trip-panel" aria-label="Selected trip">
      <header>
        {trip?.route_id != null && <RouteBadge id={String(trip.route_id)} />}
        <h2 className="clipped" title={id}>
          {trip?.trip_id ?? id}
        </h2>
        <DownloadButton
          className="button quiet"
          aria-label="Download this trip’s stops"
          title="Download this trip’s stops"
          fileName="stop_events-trip.csv"
          disabled={!trip}
          make={() => engine().downloadRows(queryOf('stop_events', id))}
        />
        <button className="button quiet" aria-label="Close the trip" title="Close (Esc)" onClick={close}>
          <Icon name="close" />
        </button>
      </header>
      <div className="trip-body" tabIndex={0} role="group" aria-label="Details and stops">
        {value && trip && (
          <>
            <Facts trip={trip} />
            <TripAlerts trip={id} />
            <Suspense>
              <TripCurve id={id} />
            </Suspense>
            {value[1].some((stop) => isPrediction(stop) && stop.arrival_time !== null) && (
              <p className="hint trip-legend">~ marks the feed’s prediction for a stop not yet reached.</p>
            )}
            <Stops trip={trip} stops={value[1]} />
          </>
        )}
        {(error || (value && !trip)) && (
          <EmptyState title="No such trip">
            <p>{error ?? 'It is not in what is open now. Choose another from the table.'}</p>
          </EmptyState>
        )}
      </div>
    </aside>
  );
}
