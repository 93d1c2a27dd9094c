import type { ReactElement } from 'react';
import { Icon } from '../common/Icon';
import { linkTo, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import type { RowRecord } from '../table/columns';
import { placeOfEvent } from './places';

/** Leads from a stop event to the snapshot that last told of it. */
export function EventLink({ trip, event }: { trip: RowRecord; event: RowRecord }): ReactElement | null {
  const place = usePlace();
  // A trip from a CSV logbook has no snapshots.
  if (!useOverview().streams.some(({ name }) => name === trip.stream)) return null;
  const label = `Open the snapshot behind stop ${event.stop_order}`;
  return (
    <a
      href={linkTo(place, 'inspector', { snapshot: placeOfEvent(trip, event) })}
      aria-label={label}
      title={label}
    >
      <Icon name="braces" />
    </a>
  );
}
