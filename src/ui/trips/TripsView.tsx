import type { ReactElement } from 'react';
import { navigate, usePlace } from '../state/navigation';
import { DataTable } from '../table/DataTable';

const LEADING = [
  'route_id',
  'direction_id',
  'trip_id',
  'status',
  'start_time',
  'end_time',
  'first_stop_id',
  'last_stop_id',
  'stops',
  'stops_served',
  'vehicle_id',
  'reason',
];

export default function TripsView(): ReactElement {
  const { trip } = usePlace();
  return (
    <DataTable
      table="trips"
      noun="trip"
      leading={LEADING}
      whenEmpty="Add a run of snapshots that hold trip updates. Issues lists any file that could not be read."
      onOpen={(row) => navigate({ trip: String(row.unique_trip_id), stopOrder: null })}
      isSelected={(row) => row.unique_trip_id === trip}
    />
  );
}
