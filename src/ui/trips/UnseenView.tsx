import type { ReactElement } from 'react';
import { sum } from '../../base/collections';
import { formatCount, plural } from '../../base/units';
import { useOverview } from '../state/session';
import { DataTable } from '../table/DataTable';

const LEADING = [
  'route_id',
  'scheduled_trip_id',
  'scheduled_start_time',
  'scheduled_end_time',
  'first_stop_name',
  'last_stop_name',
  'stops',
  'block_id',
];

/** Scheduled trips that the feed never showed. */
export default function UnseenView(): ReactElement {
  const { scheduledTrips, streams } = useOverview();
  const unmatched = sum(streams.map(({ trips, matched }) => (matched > 0 ? trips - matched : 0)));
  const note = (
    <p>
      The feed never showed {formatCount(scheduledTrips.unseen)} of the{' '}
      {plural(scheduledTrips.due, 'scheduled trip')} due to start while it was up. Only routes that the feed
      carries are counted. A trip may have run without reporting
      {unmatched > 0 && `, or as one of the ${plural(unmatched, 'trip')} not matched to the schedule`}.
    </p>
  );
  return (
    <DataTable
      table="unseen_trips"
      noun="unseen trip"
      leading={LEADING}
      note={scheduledTrips.unseen > 0 && note}
      whenEmpty={
        scheduledTrips.due > 0
          ? `The feed showed every trip that was due to start on its routes while it was up, ${formatCount(scheduledTrips.due)} in all.`
          : 'This needs a realtime archive of ten minutes or more, and a schedule that its trips match.'
      }
    />
  );
}
