import type { ReactNode } from 'react';
import { useOverview } from '../state/session';

/** Why there are no trips or stop events. */
export function NoTrips(): ReactNode {
  return (
    useOverview().streams.find((stream) => stream.withoutSchedule)?.withoutSchedule ??
    'Drop a GTFS-Realtime archive that holds trip updates or vehicle positions. Issues lists any file that could not be read.'
  );
}
