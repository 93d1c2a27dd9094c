/** When a vehicle passed each stop, from its marks along the path. */
import { MINUTE } from '../../base/time';
import type { Timeline } from '../../realtime/timeline';
import type { Plan } from '../matching/plan';
import type { Path } from './path';
import { type Mark, scheduledAt } from './stretches';
import type { Passage } from './trace';

/** Metres from a stop within which a vehicle is at it: a bus's length and the noise of a fix. */
const AT_STOP = 25;
/** Terminals are larger, and a vehicle may lay over further off still. */
const AT_TERMINAL = 40;
const LAYOVER = { metres: 150, seconds: 90 };
/** Nothing is interpolated between fixes further apart than this, or than the feed's own patience. */
const LONGEST_SILENCE = 5 * MINUTE;
/** A vehicle first seen within this long a drive of its first stop has just left it. */
const JUST_GONE = 2 * MINUTE;
/** A vehicle calls at its first stop for at most this long before it leaves. Any wait before that is layover. */
const BOARDING = 2 * MINUTE;
/** Cruising speed is this quantile of the speeds between fixes on the move. */
const CRUISING_QUANTILE = 0.75;
/** Metres a second. */
const SLOWEST_MOVE = 1;
const USUAL_CRUISE = 9;

/** Moves the marks so that they never step back, and so that those at a stop are exactly there. */
export function steady(marks: readonly Mark[], path: Path): void {
  poolReversals(marks);
  const { stops, start, end } = path;
  const last = stops.length - 1;
  const startsBy = layoverReach(marks, (along) => along - start, (stops[1] - start) / 2);
  const endsFrom = layoverReach(marks, (along) => end - along, (end - stops[last - 1]) / 2);
  let near = 0;
  for (const mark of marks) {
    const { along } = mark;
    while (near < last && stops[near + 1] - along <= along - stops[near]) near++;
    if (along >= start - AT_TERMINAL && along - start <= startsBy) mark.along = start;
    else if (end - along <= endsFrom) mark.along = end;
    else if (Math.abs(along - stops[near]) <= AT_STOP) mark.along = stops[near];
  }
}

/** Marks that are out of order take their mean, which unlike their maximum does not creep forward with noise. */
function poolReversals(marks: readonly Mark[]): void {
  const means: number[] = [];
  const counts: number[] = [];
  for (const { along } of marks) {
    let mean = along;
    let count = 1;
    while (means.length > 0 && means[means.length - 1] > mean) {
      const more = counts.pop()!;
      mean = (mean * count + means.pop()! * more) / (count + more);
      count += more;
    }
    means.push(mean);
    counts.push(count);
  }
  let at = 0;
  means.forEach((mean, pool) => {
    for (let left = counts[pool]; left > 0; left--) marks[at++].along = mean;
  });
}

/** How far into the path, up to `most`, a terminal reaches: as far as any place near it where the vehicle lay over. */
function layoverReach(marks: readonly Mark[], depthOf: (along: number) => number, most: number): number {
  let reach = AT_TERMINAL;
  let since = 0;
  for (const { along, time } of marks) {
    while (along - marks[since].along > AT_STOP) since++;
    if (time - marks[since].time >= LAYOVER.seconds && depthOf(along) <= LAYOVER.metres)
      reach = Math.max(reach, depthOf(along) + AT_STOP);
  }
  return Math.min(reach, most);
}

export function cruisingSpeed(marks: readonly Mark[]): number {
  const speeds: number[] = [];
  for (let at = 1; at < marks.length; at++) {
    const speed = (marks[at].along - marks[at - 1].along) / (marks[at].time - marks[at - 1].time);
    if (speed >= SLOWEST_MOVE) speeds.push(speed);
  }
  if (speeds.length < 3) return Math.max(USUAL_CRUISE, ...speeds);
  return Float64Array.from(speeds).sort()[Math.floor(CRUISING_QUANTILE * speeds.length)];
}

/** The marks must be steady. */
export function timePassages(
  marks: readonly Mark[],
  path: Path,
  cruise: number,
  timeline: Timeline,
): (Passage | undefined)[] {
  const { stops } = path;
  const passages: (Passage | undefined)[] = stops.map(() => undefined);
  const seeAt = (stop: number, from: number, to: number): void => {
    (passages[stop] ??= { arrival: Math.round(from), departure: 0 }).departure = Math.round(to);
  };

  const silence = Math.max(LONGEST_SILENCE, timeline.patience);
  let first = 0;
  let isSeenToLeave = false;
  marks.forEach((to, at) => {
    const before = marks[at - 1] ?? to;
    const isBlind =
      to.time - before.time > silence || timeline.downtime(before.time, to.time) > timeline.patience / 2;
    const isUnseenStart = at === 0 || (isBlind && before.along <= path.start);
    const from = isUnseenStart ? departureBefore(to, path, cruise, timeline) : isBlind ? to : before;
    while (stops[first] < from.along) first++;
    let beyond = first;
    while (stops[beyond] <= to.along) beyond++;
    if (beyond === first) return;

    // Time that cruising does not need is spent at the stops, and at the first stop rather than any other.
    const driving = Math.min(to.time - from.time, (to.along - from.along) / cruise);
    const spare = to.time - from.time - driving;
    const pace = driving / (to.along - from.along) || 0;
    const waitsToStart = first === 0 && from.along === stops[0];
    isSeenToLeave ||= waitsToStart && to.along > from.along;
    let waited = 0;
    for (let stop = first; stop < beyond; stop++) {
      const arrival = from.time + waited + pace * (stops[stop] - from.along);
      const dwell = waitsToStart ? spare - waited : spare / (beyond - first);
      seeAt(stop, arrival, arrival + dwell);
      waited += dwell;
    }
  });
  for (let stop = 0; stops[stop] === path.start; stop++) {
    const stay = passages[stop];
    if (stay && isSeenToLeave) stay.arrival = Math.max(stay.arrival, stay.departure - BOARDING);
    else passages[stop] = undefined;
  }
  return keepInOrder(passages);
}

/** When a vehicle that has just gone left its first stop; the mark itself for any other. */
function departureBefore(mark: Mark, { start }: Path, cruise: number, timeline: Timeline): Mark {
  const time = mark.time - (mark.along - start) / cruise;
  const hasJustGone = time < mark.time && mark.time - time <= JUST_GONE;
  const wasFeedUp = time >= timeline.times[0] && timeline.downtime(time, mark.time) === 0;
  return hasJustGone && wasFeedUp ? { ...mark, time, along: start } : mark;
}

/** Stops that share a place each claim the whole stay there. */
function keepInOrder(passages: (Passage | undefined)[]): (Passage | undefined)[] {
  let ceiling = Infinity;
  for (const passage of passages.toReversed()) {
    if (!passage) continue;
    passage.departure = Math.min(passage.departure, ceiling);
    ceiling = passage.arrival = Math.min(passage.arrival, passage.departure);
  }
  return passages;
}

/** At the timetable's pace from the last mark, but no faster than cruising, and with no early start. */
export function expectArrivals({ time, along }: Mark, path: Path, plan: Plan, cruise: number): number[] {
  const scheduled = scheduledAt(along, path, plan);
  const isWaiting = along <= path.start;
  const from = isWaiting ? Math.max(time, plan.offset + scheduled || 0) : time;
  return path.stops.map((stop, at) =>
    stop <= along && !isWaiting
      ? NaN
      : Math.ceil(from + Math.max(plan.arrivals[at] - scheduled || 0, (stop - along) / cruise)),
  );
}
