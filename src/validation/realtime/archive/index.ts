/** The checks that need more than one snapshot. */
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../../../realtime/snapshot';
import type { TracedStream } from '../../../trips/streams/traced';
import type { Rule } from '../../rule';
import { SCHEDULE_FIT_RULES } from './againstSchedule';
import { CHECKS_NOT_RUN, type StreamReport } from './context';
import { CONTINUITY_RULES } from './continuity';
import { checkModifications, MODIFICATION_RULES } from './modifications';
import { checkPairing, PAIRING_RULES } from './pairing';
import { PLACE_RULES } from './places';
import { SCHEDULED_STOP_RULES } from './scheduledStops';
import { SCHEDULED_TRIP_RULES } from './scheduledTrips';
import { checkSequence, SEQUENCE_RULES } from './sequence';

export const ARCHIVE_RULES: readonly Rule[] = [
  ...SEQUENCE_RULES,
  ...CONTINUITY_RULES,
  ...PAIRING_RULES,
  ...SCHEDULE_FIT_RULES,
  ...SCHEDULED_TRIP_RULES,
  ...SCHEDULED_STOP_RULES,
  ...MODIFICATION_RULES,
  ...PLACE_RULES,
  CHECKS_NOT_RUN,
];

/** A DIFFERENTIAL snapshot does not show what is absent, and nor does a table. */
const showsAbsence = ({ snapshots: [first] }: TracedStream): boolean =>
  !first.differential && first.table === undefined;

/** `pairs` gives each stream of positions its trip updates. Yields now and then, so that the caller can pause. */
export function* checkArchive(
  reports: ReadonlyMap<TracedStream, StreamReport>,
  pairs: ReadonlyMap<TracedStream, TracedStream>,
): Generator<void> {
  const paired = new Set([...pairs].flat());
  for (const [stream, report] of reports) {
    if (stream.snapshots[0].table === undefined) checkSequence(report);
    else
      report.notRun(
        'of snapshots',
        `${stream.name} comes from a table, which does not keep the feed’s messages, or show when each was published and what it left out.`,
      );
    const kinds = stream.holds & (HOLDS_TRIP_UPDATE | HOLDS_POSITION);
    const updates = kinds === (HOLDS_TRIP_UPDATE | HOLDS_POSITION) ? stream : pairs.get(stream);
    if (updates && showsAbsence(updates) && showsAbsence(stream)) checkPairing(reports.get(updates)!, report);
    if (kinds !== 0 && !updates && !paired.has(stream)) {
      report.notRun(
        'between feeds',
        `No ${kinds === HOLDS_POSITION ? 'trip updates' : 'vehicle positions'} for the same trips and hours are open.`,
      );
    }
    checkModifications(report);
    yield;
  }
}
