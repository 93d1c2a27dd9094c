/** Finds the trips that only vehicle positions tell of. */
import { groupBy } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { tripNameOf } from '../../realtime/subject';
import { differ, vehicleKey } from './linking';
import type { PositionIndex } from './positionIndex';
import { sequenceStartsOver } from './runs';
import type { PositionSpan, Span } from '../../trails/trail';
import type { Trail } from '../../trails/reader';

export interface PositionRun extends Span {
  trail: Trail;
  /** -1 where not given. */
  openingSequence: number;
  closingSequence: number;
}

/** Outages do not count towards this. */
const LONGEST_ABSENCE = 30 * MINUTE;
/** Nor is any break longer than this bridged, as a trip's ID comes round again next day. */
const LONGEST_BREAK = 3 * 60 * MINUTE;

/** Each chain is one trip. `isScheduled` says whether the schedule knows a trail's trip ID. */
export function positionChains(
  index: PositionIndex,
  isScheduled: (trail: Trail) => boolean,
): PositionRun[][] {
  const { timeline } = index.reader;
  const { times } = timeline;
  const follows = (before: Span, after: Span): boolean => {
    const [from, to] = [times[before.last], times[after.first]];
    return (
      to > from && to - from <= LONGEST_BREAK && to - from - timeline.downtime(from, to) <= LONGEST_ABSENCE
    );
  };
  const runs = index.trails
    .filter((trail) => !index.isWhollyClaimed(trail))
    .flatMap((trail) => cut(trail, index.reader.positions(trail), follows))
    .filter((run) => !index.isClaimed(run.trail, run))
    .sort((a, b) => a.first - b.first);

  const chains: PositionRun[][] = [];
  for (const namesakes of groupBy(runs, (run) => tripNameOf(run.trail.subject)).values()) {
    const own: PositionRun[][] = [];
    for (const run of namesakes) {
      const { subject } = run.trail;
      const open = own.filter((chain) => {
        const before = chain[chain.length - 1];
        return (
          follows(before, run) &&
          !differ(before.trail.subject.startTime, subject.startTime) &&
          !sequenceStartsOver(before.closingSequence, run.openingSequence)
        );
      });
      const chain =
        open.find((found) => vehicleKey(found[found.length - 1].trail.subject) === vehicleKey(subject)) ??
        open[0];
      if (chain) chain.push(run);
      else own.push([run]);
    }
    chains.push(...own);
  }
  return joinRenamed(
    chains.sort((a, b) => a[0].first - b[0].first),
    isScheduled,
    (before, after) =>
      times[after.first] - times[before.last] <= timeline.patience && after.first > before.last,
  );
}

function cut(
  trail: Trail,
  spans: readonly PositionSpan[],
  follows: (before: Span, after: Span) => boolean,
): PositionRun[] {
  const runs: PositionRun[] = [];
  for (const { first, last, sequence } of spans) {
    const run = runs.at(-1);
    if (!run || !follows(run, { first, last }) || sequenceStartsOver(run.closingSequence, sequence)) {
      runs.push({ trail, first, last, openingSequence: sequence, closingSequence: sequence });
    } else {
      run.last = last;
      if (sequence >= 0) run.closingSequence = sequence;
    }
  }
  return runs;
}

/** A vehicle that goes straight on along its route under an ID that the schedule lacks is on the same trip. */
function joinRenamed(
  chains: PositionRun[][],
  isScheduled: (trail: Trail) => boolean,
  isAdjacent: (before: Span, after: Span) => boolean,
): PositionRun[][] {
  const latest = new Map<string, PositionRun[]>();
  return chains.filter((chain) => {
    const [run] = chain;
    const { subject } = run.trail;
    const earlier = vehicleKey(subject) === '' ? undefined : latest.get(vehicleKey(subject));
    const before = earlier?.at(-1);
    const goesOn =
      before !== undefined &&
      isAdjacent(before, run) &&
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
