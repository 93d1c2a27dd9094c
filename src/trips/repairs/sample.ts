/** The trails that a stream's faults are judged by, as they were recorded. */
import { evenSample } from '../../base/collections';
import type { Subject } from '../../realtime/subject';
import { readPositions, readUpdates, type Trail } from '../../trails/reader';
import type { PositionSpan, UpdateSpan } from '../../trails/trail';

export interface Sampled<Kind> {
  subject: Subject;
  spans: Kind[];
}

export interface StreamSample {
  updates: Sampled<UpdateSpan>[];
  positions: Sampled<PositionSpan>[];
}

const SAMPLED_TRAILS = 40;
/** A fault of the whole stream shows in any part of it, so a trail that runs for days is cut short. */
const MOST_SPANS = 200;

export function sampleOf(trails: readonly Trail[], times: readonly number[]): StreamSample {
  const take = <Kind>(
    kind: Trail['kind'],
    read: (pieces: Trail['pieces'], times: readonly number[]) => Kind[],
  ): Sampled<Kind>[] =>
    evenSample(
      trails.filter((trail) => trail.kind === kind),
      SAMPLED_TRAILS,
    ).map(({ subject, pieces }) => ({ subject, spans: read(pieces, times).slice(0, MOST_SPANS) }));
  return { updates: take('update', readUpdates), positions: take('position', readPositions) };
}
