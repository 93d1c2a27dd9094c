import type { ReactElement } from 'react';
import { NoTrips } from '../common/NoTrips';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { DataTable } from '../table/DataTable';

const LEADING = [
  'route_id',
  'stop_name',
  'stop_id',
  'arrival_time',
  'arrival_margin',
  'delay',
  'action',
  'trip_id',
  'direction_id',
  'stop_order',
  'departure_time',
  'departure_margin',
  'scheduled_arrival_time',
  'basis',
  'minimum_time',
  'maximum_time',
  'vehicle_id',
];

export default function EventsView(): ReactElement {
  const { trip, stopOrder } = usePlace();
  const { stops, matchedTrips } = useOverview();
  const empty = [
    ...(stops.some((stop) => stop.name) ? [] : ['stop_name']),
    ...(matchedTrips > 0 ? [] : ['scheduled_arrival_time', 'delay']),
  ];
  return (
    <DataTable
      table="stop_events"
      noun="stop event"
      leading={LEADING.filter((name) => !empty.includes(name))}
      whenEmpty={<NoTrips />}
      onOpen={(row) =>
        navigate({ trip: String(row.unique_trip_id), stopOrder: Number(row.stop_order), stop: null })
      }
      isSelected={(row) =>
        row.unique_trip_id === trip && (stopOrder === null || row.stop_order === stopOrder)
      }
    />
  );
}
