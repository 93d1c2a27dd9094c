import type { ReactElement } from 'react';
import { NoTrips } from '../common/NoTrips';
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
  const { trip, unmatched } = usePlace();
  const hasNames = useOverview().stops.some((stop) => stop.name);
  return (
    <DataTable
      table="trips"
      noun="trip"
      leading={hasNames ? WITH_NAMES : LEADING}
      where={unmatched ? { stream: unmatched.stream, match_reason: unmatched.reason } : undefined}
      note={
        unmatched && (
          <>
            <p>
              Only trips of {unmatched.stream} that were not matched for this reason: {unmatched.reason}
            </p>
            <button className="button" onClick={() => navigate({ unmatched: null })}>
              Show all trips
            </button>
          </>
        )
      }
      whenEmpty={unmatched ? 'No trip that is open has this reason.' : <NoTrips />}
      onOpen={(row) => navigate({ trip: String(row.unique_trip_id), stopOrder: null, stop: null })}
      isSelected={(row) => row.unique_trip_id === trip}
    />
  );
}
