/** Reads a stream's trails as what was true in each snapshot, and says how a trip left it. */
import { firstIndexWhere, getOrAdd, groupBy, without } from '../../base/collections';
import { MINUTE } from '../../base/time';
import type { Timeline } from '../../realtime/timeline';
import { tripNameOf } from '../../realtime/subject';
import type { RepairLog } from '../repairs/kinds';
import { withLastPlatforms, withoutStale } from '../repairs/lists';
import { repairedUpdates, repairPositions } from './repaired';
import type { TracedStream } from './traced';
import type { PositionSpan, Span, UpdateSpan } from '../../trails/trail';
import {
  piecesAround,
  readDeletions,
  readPositions,
  readSpansOf,
  readUpdates,
  type Trail,
} from '../../trails/reader';

/** An entity of a DIFFERENTIAL feed that is neither sent again nor deleted lapses after this long. */
const LONGEST_SILENCE = 30 * MINUTE;

/** How a trip left the feed. */
export interface Ending {
  /** `unseen`: the data ends, or the feed goes down, while the trip is in it. */
  kind: 'unseen' | 'vanished' | 'canceled';
  /** The header time of the first snapshot without the trip, or infinite for `unseen`. */
  time: number;
}

export class StreamReader {
  readonly timeline: Timeline;
  /** Blank snapshots that some trip outlived: the feed faltered, so they end nothing. */
  readonly dropouts = new Set<number>();
  /** Only for a DIFFERENTIAL feed: its trails by entity ID, and the snapshots that speak of each entity. */
  private readonly byEntity: Map<string, Trail[]> | null;
  private readonly mentions = new Map<string, number[]>();

  constructor(readonly stream: TracedStream) {
    this.timeline = stream.timeline;
    const isDifferential = stream.snapshots.some((snapshot) => snapshot.differential);
    this.byEntity = isDifferential ? groupBy(stream.trails, (trail) => trail.subject.entityId) : null;
  }

  get isDifferential(): boolean {
    return this.byEntity !== null;
  }

  /** Cut to lie between two snapshots. */
  updates(trail: Trail, first = 0, last = Infinity): UpdateSpan[] {
    const spans = this.prolonged(trail, readUpdates(this.piecesFor(trail, first, last), this.timeline.times));
    return between(repairedUpdates(spans, trail, this.stream), first, last);
  }

  /** The whole trail, without what was sent again after it was out of date. Its faults go into `log`. */
  freshUpdates(
    trail: Trail,
    recorded: UpdateSpan[],
    log: RepairLog,
  ): { spans: UpdateSpan[]; stale: UpdateSpan[] } {
    const { stream, timeline } = this;
    const all = repairedUpdates(this.prolonged(trail, recorded), trail, stream, log);
    const fresh = withoutStale(all, timeline.times);
    const isStale =
      fresh.length < all.length &&
      log.note(
        'stale',
        `The update of ${tripNameOf(trail.subject)} goes back to what it said earlier.`,
        'Such updates were left out.',
        all.length - fresh.length,
      );
    return {
      spans: withLastPlatforms(isStale ? fresh : all, stream.timetables.best),
      stale: isStale ? without(all, fresh) : [],
    };
  }

  /** Cut to lie between two snapshots. */
  positions(trail: Trail, first = 0, last = Infinity): PositionSpan[] {
    const { stream, timeline } = this;
    const spans = this.prolonged(trail, readPositions(this.piecesFor(trail, first, last), timeline.times));
    repairPositions(spans, trail, stream);
    return between(spans, first, last);
  }

  /** As `freshUpdates`. */
  freshPositions(trail: Trail, recorded: PositionSpan[]): readonly PositionSpan[] {
    const spans = this.prolonged(trail, recorded);
    repairPositions(spans, trail, this.stream);
    return this.withoutStale(spans);
  }

  withoutStale(reports: readonly PositionSpan[]): readonly PositionSpan[] {
    return this.stream.repairs.log.allows('stale') ? withoutStale(reports, this.timeline.times) : reports;
  }

  /** Notes that a trip last seen in this snapshot came back later. */
  noteReturnAfter(last: number): void {
    for (let at = last + 1; this.stream.snapshots[at]?.entities === 0 && !this.dropouts.has(at); at++)
      this.dropouts.add(at);
  }

  endingAfter(last: number): Ending {
    const { times, patience } = this.timeline;
    let next = last + 1;
    while (this.dropouts.has(next)) next++;
    // A table has a row only now and then, so a vehicle that has none just before the data ends may well be there.
    const isFading = this.stream.snapshots[last].isHeld && times[times.length - 1] - times[last] < patience;
    const seen = next < times.length && times[next] - times[last] <= patience && !isFading;
    return seen ? { kind: 'vanished', time: times[next] } : { kind: 'unseen', time: Infinity };
  }

  private piecesFor(trail: Trail, first: number, last: number): Trail['pieces'] {
    return this.byEntity ? trail.pieces : piecesAround(trail, first, last);
  }

  /** In a DIFFERENTIAL feed, what was said holds until the entity is next spoken of. */
  private prolonged<Kind extends Span>(trail: Trail, spans: Kind[]): Kind[] {
    if (!this.byEntity || trail.subject.entityId === '') return spans;
    const { timeline } = this;
    const { times } = timeline;
    const mentions = getOrAdd(this.mentions, `${trail.kind} ${trail.subject.entityId}`, () =>
      this.byEntity!.get(trail.subject.entityId)!
        .filter(({ kind }) => kind === trail.kind || kind === 'deletion')
        .flatMap((other): Span[] =>
          other.kind === 'deletion' ? readDeletions(other.pieces) : readSpansOf(other, times),
        )
        .map((span) => span.first)
        .sort((a, b) => a - b),
    );
    return spans.map((span) => {
      const next =
        mentions[firstIndexWhere(mentions.length, (at) => mentions[at] > span.last)] ?? times.length;
      let { last } = span;
      while (
        last + 1 < next &&
        times[last + 1] - times[span.last] <= LONGEST_SILENCE &&
        !timeline.opensAt(last + 1)
      )
        last++;
      return { ...span, last, saidAt: times[span.last] };
    });
  }
}

/** Changes the spans at either end in place. */
function between<Kind extends Span>(spans: Kind[], first: number, last: number): Kind[] {
  const isWhole = spans.length > 0 && spans[0].last >= first && spans[spans.length - 1].first <= last;
  const inside = isWhole ? spans : spans.filter((span) => span.last >= first && span.first <= last);
  if (inside.length > 0) {
    inside[0].first = Math.max(inside[0].first, first);
    inside[inside.length - 1].last = Math.min(inside[inside.length - 1].last, last);
  }
  return inside;
}
