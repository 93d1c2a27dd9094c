/** Finds the vehicle reports that belong to a trip. */
import { groupBy } from '../base/collections';
import { type Subject, tripNameOf } from '../realtime/subject';
import type { Timeline } from '../realtime/timeline';
import { areRivals } from './linking';
import type { PositionSpan } from './trail';
import { piecesAround, readPositions, type Trail } from './trailReader';

export class PositionIndex {
  private readonly byTrip: Map<string, Trail[]>;

  constructor(
    trails: readonly Trail[],
    private readonly timeline: Timeline,
  ) {
    this.byTrip = groupBy(trails, (trail) => tripNameOf(trail.subject));
    this.byTrip.delete('');
  }

  /** The reports, in order, for any of these subjects between two snapshots, and whom they were about. */
  find(
    subjects: readonly Subject[],
    first: number,
    last: number,
  ): { reports: PositionSpan[]; reporters: Subject[] } {
    const trails = new Set<Trail>();
    for (const subject of subjects) {
      for (const trail of this.byTrip.get(tripNameOf(subject)) ?? []) {
        if (trail.last >= first && trail.first <= last && !areRivals(subject, trail.subject))
          trails.add(trail);
      }
    }
    const reports: PositionSpan[] = [];
    const reporters: Subject[] = [];
    for (const trail of trails) {
      const before = reports.length;
      for (const span of readPositions(piecesAround(trail, first, last), this.timeline.times)) {
        if (span.last < first || span.first > last) continue;
        span.first = Math.max(span.first, first);
        span.last = Math.min(span.last, last);
        reports.push(span);
      }
      if (reports.length > before) reporters.push(trail.subject);
    }
    return { reports: trails.size > 1 ? reports.sort((a, b) => a.first - b.first) : reports, reporters };
  }
}
