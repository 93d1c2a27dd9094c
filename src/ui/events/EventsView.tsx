import type { ReactElement } from 'react';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { DataTable } from '../table/DataTable';

const LEADING = [
  'route_id',
  'direction_id',
  'trip_id',
  'stop_order',
  'stop_id',
  'stop_name',
  'action',
  'arrival_time',
  'departure_time',
  'basis',
  'minimum_time',
  'maximum_time',
  'vehicle_id',
];
const WITHOUT_SCHEDULE = LEADING.filter((name) => name !== 'stop_name');

export default function EventsView(): ReactElement {
  const { trip, stopOrder } = usePlace();
  const hasSchedule = useOverview().stops.some((stop) => stop.name);
  return (
    <DataTable
      table="stop_events"
      noun="stop event"
      leading={hasSchedule ? LEADING : WITHOUT_SCHEDULE}
      whenEmpty="Drop a GTFS-Realtime archive that holds trip updates. Issues lists any file that could not be read."
      onOpen={(row) => navigate({ trip: String(row.unique_trip_id), stopOrder: Number(row.stop_order) })}
      isSelected={(row) =>
        row.unique_trip_id === trip && (stopOrder === null || row.stop_order === stopOrder)
      }
    />
  );
}
