/** Trip modifications, against the schedule and the updates that name them. */
import { shapeIdFor } from '../../../realtime/amendments/amendments';
import { changesOf } from '../../../trips/detours/detour';
import { type Selected, selectedTrips } from '../../../trips/detours/selected';
import type { Rule } from '../../rule';
import type { StreamReport } from './context';

const MISFIT: Rule = {
  code: 'TripModificationsDoNotFit',
  severity: 'Error',
  explanation:
    'A TripModifications entity names a trip, stop or shape that neither the schedule nor a feed has, or has a modification that selects no span of the trip or overlaps another. Such a modification is not applied.',
  fix: 'Select stops by the schedule’s own stop_sequence or stop_id, and publish each new stop and shape.',
};

const NOT_OPEN: Rule = {
  code: 'TripModificationsNotFound',
  severity: 'Warning',
  explanation:
    'A modified_trip names a trip that no open feed modifies. It is read as the scheduled trip, so its delays, and stops given only by stop_sequence, may be wrong.',
  fix: 'Open the feed that has the TripModifications too.',
};

export const MODIFICATION_RULES: readonly Rule[] = [MISFIT, NOT_OPEN];

function misfitOf({ version, tripId, original, shape }: Selected): string | undefined {
  if (!original) return `trips.txt has no trip “${tripId}”.`;
  const { modifications = [] } = version.content;
  const applied = changesOf(original, version).map(({ modification }) => modification);
  const unapplied = modifications.findIndex((modification) => !applied.includes(modification));
  if (unapplied >= 0)
    return `Its modification ${unapplied + 1} selects no stops of trip ${tripId}, or those of another.`;
  const unknown = modifications
    .flatMap(({ replacement_stops = [] }) => replacement_stops)
    .find(({ stop_id }) => stop_id && !original.match.schedule.stopsById.has(stop_id.trim()));
  if (unknown) return `Neither stops.txt nor a Stop entity has the stop “${unknown.stop_id}”.`;
  const shapeId = shapeIdFor(version, tripId);
  return shapeId && !shape ? `Neither shapes.txt nor a Shape entity has the shape “${shapeId}”.` : undefined;
}

export function checkModifications(report: StreamReport): void {
  const { stream } = report;
  if (!stream.timetables.hasTrips) return;
  for (const selected of selectedTrips(stream)) {
    const { id, seenAt } = selected.version;
    const misfit = stream.timetables.inForce(seenAt).length > 0 && misfitOf(selected);
    if (misfit) report.at(seenAt, MISFIT, 'entity', id, () => misfit);
  }
  for (const trail of stream.trails) {
    const { modified } = trail.subject;
    if (!modified || stream.amendments?.modificationsOf(modified.tripId).length) continue;
    report.during(
      [trail],
      NOT_OPEN,
      'trip',
      modified.tripId,
      () => `It names the modifications “${modified.modificationsId}”.`,
    );
  }
}
