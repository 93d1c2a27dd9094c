/** Checks that need only one snapshot. They run in the pass that records trails. */
import type { SnapshotDecoder } from '../../realtime/decoder';
import { entityIdOf, type Snapshot } from '../../realtime/snapshot';
import { isCanceled, tripIdOf, tripNameOf } from '../../realtime/subject';
import { type Findings, once } from '../findings';
import type { Rule } from '../rule';

const MISSING_TRIP_ID: Rule = {
  code: 'MissingTripId',
  severity: 'Warning',
  explanation:
    'A trip update has no trip_id. It is followed by its route and start time or by its vehicle, and left out if it has neither.',
  fix: 'Give the trip_id of the schedule.',
  alsoKnownAs: ['message_with_null_trip_id'],
};

const NO_STOPS_LEFT: Rule = {
  code: 'TripUpdateWithoutStops',
  severity: 'Warning',
  explanation: 'A trip that is not cancelled lists no stops. It is taken to have ended.',
  fix: 'Remove a trip from the feed once it has finished.',
  alsoKnownAs: ['trip_has_trip_update_with_no_stops_remaining'],
};

const NO_VEHICLE: Rule = {
  code: 'TripUpdateWithoutVehicle',
  severity: 'Information',
  explanation:
    'A snapshot that holds vehicle positions has none for a trip. That is normal before a trip starts, and the trip is kept.',
  fix: 'Nothing, unless the trip is under way.',
  alsoKnownAs: ['trip_id_with_trip_update_but_no_vehicle_update'],
};

export const SNAPSHOT_RULES: readonly Rule[] = [MISSING_TRIP_ID, NO_STOPS_LEFT, NO_VEHICLE];

export function checkSnapshot(snapshot: Snapshot, decoder: SnapshotDecoder, findings: Findings): void {
  const subjects = decoder.subjects.all;
  const now = once(snapshot.time);
  const located = new Set(snapshot.positions.map(({ subject }) => tripNameOf(subjects[subject])));
  for (const update of snapshot.updates) {
    const subject = subjects[update.subject];
    const name = tripNameOf(subject);
    if (update.entity.deleted) continue;
    if (!tripIdOf(subject)) {
      const entity = entityIdOf(snapshot.bytes, update.entity);
      findings.add(MISSING_TRIP_ID.code, 'entity', entity, now, () => 'The trip update has no trip_id.');
    }
    if (isCanceled(subject)) continue;
    if (update.from === update.to)
      findings.add(NO_STOPS_LEFT.code, 'trip', name, now, () => 'It lists no stops.');
    if (located.size > 0 && !located.has(name)) {
      findings.add(NO_VEHICLE.code, 'trip', name, now, () => 'No vehicle position names this trip.');
    }
  }
}
