/** Finds the vehicle reports that belong to a trip, and remembers which were claimed. */
import { addTo, groupBy } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { type Subject, tripNameOf } from '../../realtime/subject';
import { areRivals, vehicleKey } from './linking';
import type { StreamReader } from '../streams/reader';
import type { PositionSpan, Span } from '../../trails/trail';
import type { Trail } from '../../trails/reader';

export interface Reports {
  reader: StreamReader;
  /** In order. */
  spans: PositionSpan[];
  /** Where they come from. */
  pieces: (Span & { trail: Trail })[];
}

/** Header times: when the trip's updates begin and end, and beyond which its ID is another trip's. */
export interface Extent {
  firstSeen: number;
  lastSeen: number;
  notBefore: number;
  notAfter: number;
}

/** Outside the time of its updates, a trip's reports are followed until they pause for this long. */
const LONGEST_PAUSE = 10 * MINUTE;

export class PositionIndex {
  /** Those that name a trip. */
  readonly trails: readonly Trail[];
  private readonly byTrip: Map<string, Trail[]>;
  private readonly claims = new Map<Trail, Span[]>();

  constructor(
    readonly reader: StreamReader,
    trails: readonly Trail[],
  ) {
    this.trails = trails.filter((trail) => trail.kind === 'position' && tripNameOf(trail.subject) !== '');
    this.byTrip = groupBy(this.trails, (trail) => tripNameOf(trail.subject));
  }

  claim(subjects: readonly Subject[], { firstSeen, lastSeen, notBefore, notAfter }: Extent): Reports {
    const { reader } = this;
    const { times } = reader.timeline;
    const first = reader.timeline.indexFrom(notBefore);
    const last = reader.timeline.indexFrom(notAfter + 1) - 1;
    const trails = new Set<Trail>();
    for (const subject of subjects) {
      for (const trail of this.byTrip.get(tripNameOf(subject)) ?? []) {
        if (trail.last >= first && trail.first <= last && !areRivals(subject, trail.subject))
          trails.add(trail);
      }
    }
    // The feeds disagree on the vehicle, but if only one vehicle claims the trip, it is this trip's.
    if (trails.size === 0) {
      const near = subjects.flatMap((subject) =>
        (this.byTrip.get(tripNameOf(subject)) ?? []).filter(
          (trail) =>
            !subject.trainId &&
            times[trail.last] >= firstSeen &&
            times[trail.first] <= lastSeen &&
            !startsDiffer(subject, trail.subject),
        ),
      );
      if (new Set(near.map((trail) => trail.subject.vehicleId)).size === 1)
        for (const trail of near) trails.add(trail);
    }
    const owned = [...trails].map((trail) => ({ trail, spans: reader.positions(trail, first, last) }));
    let spans =
      owned.length === 1
        ? owned[0].spans
        : owned.flatMap((found) => found.spans).sort((a, b) => a.first - b.first);
    const isPause = (at: number, since: number): boolean => times[spans[at].first] - since > LONGEST_PAUSE;
    const end = spans.findIndex((_, at) =>
      isPause(at, Math.max(lastSeen, at > 0 ? times[spans[at - 1].last] : 0)),
    );
    if (end >= 0) spans = spans.slice(0, end);

    const from = spans.at(0)?.first ?? 0;
    const to = spans.at(-1)?.last ?? -1;
    const used = owned.filter((found) => found.spans.length > 0 && found.spans[0].first <= to);
    for (const { trail } of used) this.addClaim(trail, { first: from, last: to });
    return { reader, spans, pieces: used.map(({ trail }) => ({ trail, first: from, last: to })) };
  }

  /** Those under any of these names that are in the feed between two times. */
  between(names: Iterable<string>, from: number, to: number): Trail[] {
    const { times } = this.reader.timeline;
    return [...names].flatMap((name) =>
      (this.byTrip.get(name) ?? []).filter(({ first, last }) => times[last] >= from && times[first] <= to),
    );
  }

  addClaim(trail: Trail, claim: Span): void {
    addTo(this.claims, trail, claim);
  }

  /** Each trail's in order of time, whichever trip was drafted first. */
  get allClaims(): (Span & { trail: Trail })[] {
    return [...this.claims].flatMap(([trail, claims]) =>
      claims.toSorted((a, b) => a.first - b.first).map((claim) => ({ ...claim, trail })),
    );
  }

  /** What trip updates have claimed of the reports under a trip's name. */
  claimsOf(name: string): (Span & { trail: Trail })[] {
    return (this.byTrip.get(name) ?? []).flatMap((trail) =>
      (this.claims.get(trail) ?? []).map((claim) => ({ ...claim, trail })),
    );
  }

  hasVehicleOf(subject: Subject): boolean {
    return (
      this.byTrip
        .get(tripNameOf(subject))
        ?.some((trail) => vehicleKey(trail.subject) === vehicleKey(subject)) ?? false
    );
  }

  isClaimed(trail: Trail, { first, last }: Span): boolean {
    return this.claims.get(trail)?.some((claim) => claim.first <= last && claim.last >= first) ?? false;
  }
}

const startsDiffer = (a: Subject, b: Subject): boolean =>
  a.startTime !== '' && b.startTime !== '' && a.startTime !== b.startTime;
