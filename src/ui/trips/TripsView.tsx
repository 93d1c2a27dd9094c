import type { ReactElement } from 'react';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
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
const WITH_NAMES = LEADING.map((name) => name.replace('_stop_id', '_stop_name'));

export default function TripsView(): ReactElement {
  const { trip } = usePlace();
  const hasNames = useOverview().stops.some((stop) => stop.name);
  return (
    <DataTable
      table="trips"
      noun="trip"
      leading={hasNames ? WITH_NAMES : LEADING}
      whenEmpty="Drop a GTFS-Realtime archive that holds trip updates. Issues lists any file that could not be read."
      onOpen={(row) => navigate({ trip: String(row.unique_trip_id), stopOrder: null })}
      isSelected={(row) => row.unique_trip_id === trip}
    />
  );
}
