/** Trips that a consumer would lose track of. */
import { formatDuration } from '../../../base/time';
import type { Break, Trip } from '../../../trips/events/trip';
import type { Rule } from '../../rule';
import type { StreamReport } from './context';

const FLICKER: Rule = {
  code: 'TripFlickers',
  severity: 'Warning',
  explanation:
    'A trip left the feed and came back. Riders see it vanish from their apps. It is treated as one trip.',
  fix: 'Keep publishing the last prediction through short losses of contact.',
};

const CHANGED_ID: Rule = {
  code: 'TripIdChanged',
  severity: 'Warning',
  explanation: 'One vehicle’s run went on under another trip_id. It is treated as one trip.',
  fix: 'Keep one trip_id from the first listing to the last stop.',
};

export const CONTINUITY_RULES: readonly Rule[] = [FLICKER, CHANGED_ID];

export function checkContinuity(report: StreamReport, trip: Trip, breaks: readonly Break[]): void {
  const id = trip.tripIds[0] ?? trip.vehicleIds[0] ?? '';
  for (const { time, missed, absence, oldId, newId } of breaks) {
    if (missed > 0) {
      report.at(
        time,
        FLICKER,
        'trip',
        id,
        () => `It came back after ${formatDuration(absence)}, having missed ${missed} of the snapshots.`,
      );
    }
    if (oldId !== newId) report.at(time, CHANGED_ID, 'trip', id, () => `${oldId} became ${newId}.`);
  }
}
