import { useEffect, useRef, type ReactElement } from 'react';
import { NO_FILTER, type TableName, type TableQuery } from '../../pipeline/api';
import { TripAlerts } from '../alerts/TripAlerts';
import { RouteBadge, TermBadge } from '../common/Badges';
import { DownloadButton } from '../common/DownloadButton';
import { EmptyState } from '../common/EmptyState';
import { formatSpan, readableTime, sentenceCase } from '../common/format';
import { Icon } from '../common/Icon';
import { useEscape } from '../common/useEscape';
import { TERMS } from '../common/vocabulary';
import { EventLink } from '../inspector/EventLink';
import { navigate, usePlace } from '../state/navigation';
import { engine, useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { recordOf, type RowRecord } from '../table/columns';
import '../common/side-panel.css';

/** Far more than any real trip has. */
const MOST_STOPS = 5_000;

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
  const { timeZone } = useOverview();
  const facts = {
    Route: trip.route_name,
    Status: <TermBadge term={String(trip.status)} />,
    Reason: trip.reason,
    'In the feed': formatSpan(
      { from: Number(trip.first_seen_time), to: Number(trip.last_seen_time) },
      timeZone,
    ),
    Served: `${trip.stops_served ?? 0} of ${trip.stops ?? 0} stops`,
    Direction: trip.direction_id,
    Vehicle: trip.vehicle_ids ?? trip.vehicle_id,
    'All trip IDs': trip.trip_ids === trip.trip_id ? null : trip.trip_ids,
    'Scheduled as': trip.scheduled_trip_id,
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

function Stops({ trip, stops }: { trip: RowRecord; stops: RowRecord[] }): ReactElement {
  const { timeZone } = useOverview();
  const { stopOrder } = usePlace();
  const selected = useRef<HTMLTableRowElement>(null);
  useEffect(() => void selected.current?.scrollIntoView({ block: 'nearest' }), [stops, stopOrder]);
  const clock = (time: unknown): string =>
    typeof time === 'number' ? readableTime(time, timeZone).clock : '–';
  return (
    <table className="plain-table trip-stops">
      <thead>
        <tr>
          <th>Stop</th>
          <th>Action</th>
          <th className="numeric">Arrival</th>
          <th className="numeric">Departure</th>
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
              {stop.stop_name ?? stop.stop_id}
            </th>
            <td className="muted">{sentenceCase(String(stop.action))}</td>
            <td className="numeric">{clock(stop.arrival_time)}</td>
            <td className="numeric">{clock(stop.departure_time)}</td>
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
