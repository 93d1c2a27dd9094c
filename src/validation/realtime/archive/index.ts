/** The checks that need more than one snapshot. */
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../../../realtime/snapshot';
import type { TracedStream } from '../../../trips/streams/traced';
import { readPositions } from '../../../trails/reader';
import type { Rule } from '../../rule';
import type { SpeedLimits } from '../../schedule/check';
import { checkAgainstSchedule, SCHEDULE_FIT_RULES } from './againstSchedule';
import { CHECKS_NOT_RUN, type StreamReport } from './context';
import { CONTINUITY_RULES } from './continuity';
import { checkModifications, MODIFICATION_RULES } from './modifications';
import { checkPairing, PAIRING_RULES } from './pairing';
import { checkSpeeds, type DetourTest, PLACE_RULES } from './places';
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

export interface ArchiveContext {
  /** For each stream of positions, its stream of trip updates. */
  pairs: ReadonlyMap<TracedStream, TracedStream>;
  anySchedule: boolean;
  speedLimits: SpeedLimits;
  isDetoured: DetourTest;
}

/** A DIFFERENTIAL snapshot does not show what is absent, and nor does a table. */
const showsAbsence = ({ snapshots: [first] }: TracedStream): boolean =>
  !first.differential && first.table === undefined;

/** Yields now and then, so that the caller can pause. */
export function* checkArchive(
  reports: ReadonlyMap<TracedStream, StreamReport>,
  context: ArchiveContext,
): Generator<void> {
  const paired = new Set([...context.pairs].flat());
  for (const [stream, report] of reports) {
    if (stream.snapshots[0].table === undefined) checkSequence(report);
    else
      report.notRun(
        'of snapshots',
        `${stream.name} comes from a table, which does not keep the feed’s messages, or show when each was published and what it left out.`,
      );
    const kinds = stream.holds & (HOLDS_TRIP_UPDATE | HOLDS_POSITION);
    const updates = kinds === (HOLDS_TRIP_UPDATE | HOLDS_POSITION) ? stream : context.pairs.get(stream);
    if (updates && showsAbsence(updates) && showsAbsence(stream)) checkPairing(reports.get(updates)!, report);
    if (kinds !== 0 && !updates && !paired.has(stream)) {
      report.notRun(
        'between feeds',
        `No ${kinds === HOLDS_POSITION ? 'trip updates' : 'vehicle positions'} for the same trips and hours are open.`,
      );
    }
    for (const trail of stream.trails) {
      if (trail.kind !== 'position' || !trail.pieces.some(({ packed }) => packed.hasSpeeds)) continue;
      checkSpeeds(report, trail, readPositions(trail.pieces, stream.timeline.times), context.speedLimits);
      yield;
    }
    checkModifications(report);
    yield* checkAgainstSchedule(report, context.anySchedule, context.isDetoured);
  }
}
