/** Finds the trips that only vehicle positions tell of. */
import { groupBy, sumOf } from '../../base/collections';
import { metresBetween } from '../../base/geo';
import { HOUR, MINUTE } from '../../base/time';
import { tripNameOf } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import type { Trail } from '../../trails/reader';
import type { PositionSpan, Span } from '../../trails/trail';
import type { StreamReader } from '../streams/reader';
import { differ, vehicleKey } from './linking';
import type { PositionIndex } from './positionIndex';
import { sequenceStartsOver } from './runs';

type Place = Pick<PositionSpan, 'latitude' | 'longitude'>;

export interface PositionRun extends Span {
  trail: Trail;
  /** -1 where not given. */
  openingSequence: number;
  closingSequence: number;
  /** Where its first and last reports put the vehicle; `NaN` where they do not say. */
  opensAt: Place;
  closesAt: Place;
  /** Spells within it in which its vehicle bore another trip's ID. */
  interludes?: PositionRun[];
}

/** Outages do not count towards this. */
const LONGEST_ABSENCE = 30 * MINUTE;
/** Nor is any break longer than this bridged, as a trip's ID comes round again next day. */
const LONGEST_BREAK = 3 * HOUR;
/** A vehicle that is back on its trip within this long had only been given a wrong ID. */
const LONGEST_INTERLUDE = 15 * MINUTE;
/** Coupled cars are within this many metres of each other, in this share of their reports. */
const COUPLED = { metres: 200, share: 0.8 };

/** Metres within which one vehicle takes a trip over from another. It allows for one that is renamed on the move. */
const HANDOVER = 2000;

export const snapshotsIn = (spans: readonly Span[]): number =>
  sumOf(spans, ({ first, last }) => last - first + 1);

function follows(before: Span, after: Span, timeline: Timeline): boolean {
  const [from, to] = [timeline.times[before.last], timeline.times[after.first]];
  return (
    to > from && to - from <= LONGEST_BREAK && to - from - timeline.downtime(from, to) <= LONGEST_ABSENCE
  );
}

/** Where the second vehicle begins somewhere else, neither served the stops between. */
const takesOver = ({ closesAt: from }: PositionRun, { opensAt: to }: PositionRun): boolean =>
  !(metresBetween(from.latitude, from.longitude, to.latitude, to.longitude) > HANDOVER);

/**
 * Each chain is one trip. `isScheduled` says whether the schedule knows a trail's trip ID. `coupled` counts the
 * reports of cars that ran with another.
 */
export function positionChains(
  all: readonly PositionRun[],
  index: PositionIndex,
  isScheduled: (trail: Trail) => boolean,
): { chains: PositionRun[][]; coupled: number } {
  const { reader } = index;
  const { timeline } = reader;
  const runs = all.filter((run) => !index.isClaimed(run.trail, run)).sort((a, b) => a.first - b.first);

  const chains: PositionRun[][] = [];
  let coupled = 0;
  for (const [name, namesakes] of groupBy(runs, (run) => tripNameOf(run.trail.subject))) {
    const own: PositionRun[][] = [];
    for (const run of namesakes) {
      const { subject } = run.trail;
      const leader = [...index.claimsOf(name), ...own.flat()].find((other) => areCoupled(other, run, reader));
      if (leader) {
        coupled += Math.min(leader.last, run.last) - run.first + 1;
        run.first = leader.last + 1;
        // Once updates have spoken for the train, what its other cars go on saying is no trip.
        if (run.first > run.last || !own.flat().includes(leader as PositionRun)) continue;
        run.openingSequence = -1;
        run.opensAt = { latitude: NaN, longitude: NaN };
      }
      const open = own.filter((chain) => {
        const before = chain[chain.length - 1];
        return (
          follows(before, run, timeline) &&
          !differ(before.trail.subject.startTime, subject.startTime) &&
          !sequenceStartsOver(before.closingSequence, run.openingSequence)
        );
      });
      const chain =
        open.find((found) => vehicleKey(found[found.length - 1].trail.subject) === vehicleKey(subject)) ??
        open.find((found) => takesOver(found[found.length - 1], run));
      if (chain) chain.push(run);
      else own.push([run]);
    }
    chains.push(...own);
  }
  chains.sort((a, b) => a[0].first - b[0].first);
  return { chains: joinRenamed(chains, isScheduled, timeline), coupled };
}

export function positionRunsOf(
  trail: Trail,
  spans: readonly PositionSpan[],
  timeline: Timeline,
): PositionRun[] {
  const runs: PositionRun[] = [];
  for (const span of spans) {
    const run = runs.at(-1);
    if (!run || !follows(run, span, timeline) || sequenceStartsOver(run.closingSequence, span.sequence))
      runs.push(runOf(trail, span));
    else extend(run, span);
  }
  return runs;
}

const placeOf = ({ latitude, longitude }: PositionSpan): Place => ({ latitude: latitude || NaN, longitude });

const runOf = (trail: Trail, span: PositionSpan): PositionRun => ({
  trail,
  first: span.first,
  last: span.last,
  openingSequence: span.sequence,
  closingSequence: span.sequence,
  opensAt: placeOf(span),
  closesAt: placeOf(span),
});

function extend(run: PositionRun, span: PositionSpan): void {
  run.last = span.last;
  if (span.sequence >= 0) run.closingSequence = span.sequence;
  run.closesAt.latitude = span.latitude || NaN;
  run.closesAt.longitude = span.longitude;
}

function areCoupled(one: Span & { trail: Trail }, other: PositionRun, reader: StreamReader): boolean {
  const [first, last] = [Math.max(one.first, other.first), Math.min(one.last, other.last)];
  if (
    first > last ||
    one.trail === other.trail ||
    differ(one.trail.subject.startTime, other.trail.subject.startTime)
  )
    return false;
  const theirs = reader.positions(one.trail, first, last);
  let next = 0;
  const near = reader.positions(other.trail, first, last).flatMap((own) => {
    while (theirs[next]?.last < own.first) next++;
    const beside = theirs[next];
    if (!(beside?.first <= own.last)) return [];
    const apart = metresBetween(own.latitude, own.longitude, beside.latitude, beside.longitude);
    return apart >= 0
      ? apart <= COUPLED.metres
      : own.stopId === beside.stopId && own.sequence === beside.sequence;
  });
  // Two vehicles that only wait at one terminal together must still be told apart once they leave.
  return (
    near.length > 0 &&
    2 * (last - first + 1) > other.last - other.first &&
    near.filter(Boolean).length >= COUPLED.share * near.length
  );
}

/**
 * A vehicle is on the same trip if it goes straight on along its route under an ID that the schedule lacks, or if it
 * bears another ID for a few minutes and then its own again.
 */
function joinRenamed(
  chains: PositionRun[][],
  isScheduled: (trail: Trail) => boolean,
  { times, patience }: Timeline,
): PositionRun[][] {
  const latest = new Map<string, PositionRun[]>();
  return chains.filter((chain) => {
    const [run] = chain;
    const { subject } = run.trail;
    const earlier = vehicleKey(subject) === '' ? undefined : latest.get(vehicleKey(subject));
    const before = earlier?.at(-1);
    const { last } = chain[chain.length - 1];
    const isInterlude =
      before !== undefined &&
      last < before.last &&
      times[last] - times[run.first] <= LONGEST_INTERLUDE &&
      tripNameOf(subject) !== tripNameOf(before.trail.subject) &&
      vehicleKey(before.trail.subject) === vehicleKey(subject);
    if (isInterlude) {
      (before.interludes ??= []).push(...chain);
      return false;
    }
    const goesOn =
      before !== undefined &&
      run.first > before.last &&
      times[run.first] - times[before.last] <= patience &&
      before.trail.subject.routeId === subject.routeId &&
      before.trail.subject.directionId === subject.directionId &&
      !isScheduled(run.trail) &&
      (run.openingSequence >= 0
        ? run.openingSequence >= before.closingSequence && run.openingSequence > 1
        : isScheduled(earlier![0].trail) && !differ(before.trail.subject.startTime, subject.startTime));
    if (goesOn) earlier!.push(...chain);
    else latest.set(vehicleKey(subject), chain);
    return !goesOn;
  });
}

/** Each vehicle's reports that name no trip, cut wherever it is out of the feed for long. One chain may hold many runs. */
export function namelessChains(reader: StreamReader): PositionRun[][] {
  const trails = reader.stream.trails.filter(
    ({ kind, subject }) => kind === 'position' && tripNameOf(subject) === '',
  );
  return [...groupBy(trails, ({ subject }) => vehicleKey(subject) || subject.entityId).values()].flatMap(
    (own) => {
      const spans = own
        .flatMap((trail) => reader.positions(trail).map((span) => ({ trail, span })))
        .sort((a, b) => a.span.first - b.span.first);
      const chains: PositionRun[][] = [];
      for (const { trail, span } of spans) {
        const run = chains.at(-1)?.at(-1);
        if (run && span.first <= run.last) continue;
        if (!run || !follows(run, span, reader.timeline)) chains.push([runOf(trail, span)]);
        else if (run.trail === trail) extend(run, span);
        else chains.at(-1)!.push(runOf(trail, span));
      }
      return chains;
    },
  );
}
