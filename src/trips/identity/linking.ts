/** Decides which runs are one vehicle's trip, through absences, outages and changes of ID. */
import { firstIndexWhere, groupBy } from '../../base/collections';
import { HOUR, MINUTE } from '../../base/time';
import { type Subject, tripNameOf } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import { type ListedRun, LONGEST_STEP_BACK, type Run } from './runs';

/** What two runs have in common, strongest first. */
const SAME_ID = 0;
const SAME_VEHICLE = 1;
const SAME_ID_OTHER_VEHICLE = 2;
const SAME_STOPS = 3;

/** For each of those, how long a trip may be missing from a feed that is up. */
const LONGEST_ABSENCE = [3 * HOUR, HOUR, 10 * MINUTE, 5 * MINUTE];
/** And how far the time of its next stop may move, beyond the time for which it was out of sight. */
const MOST_DRIFT = [15 * MINUTE, 15 * MINUTE, 5 * MINUTE, 2 * MINUTE];
/** An NYCT train ID names one run of one train, however late it is dispatched. */
const MOST_TRAIN_DRIFT = HOUR;
/** With no times to compare, only this long a break is bridged, or the longer one for a dated trip. */
const LONGEST_BLIND_BREAK = 30 * MINUTE;
const LONGEST_DATED_BREAK = 6 * HOUR;

/** The first character of an NYCT train ID is the kind of service, which can change on the way. */
export function vehicleKey(subject: Subject): string {
  return subject.vehicleId || subject.trainId.slice(1) || subject.vehicleLabel;
}

export const differ = (a: string, b: string): boolean => a !== '' && b !== '' && a !== b;

/** Whether two subjects with one trip ID name different vehicles or departures. */
export function areRivals(a: Subject, b: Subject): boolean {
  const vehicles =
    a.vehicleId && b.vehicleId ? a.vehicleId !== b.vehicleId : differ(a.trainId.slice(1), b.trainId.slice(1));
  const labels = !a.vehicleId && !b.vehicleId && differ(a.vehicleLabel, b.vehicleLabel);
  return vehicles || labels || differ(a.startTime, b.startTime);
}

interface Link {
  from: number;
  to: number;
  kind: number;
  cost: number;
}

/** Groups runs, which must be in order of their first snapshot, into trips. */
export function linkRuns(runs: readonly Run[], timeline: Timeline): Run[][] {
  const links = [
    ...candidates(runs, timeline, LONGEST_ABSENCE[SAME_ID], (run) => tripNameOf(run.trail.subject)),
    ...candidates(runs, timeline, LONGEST_ABSENCE[SAME_VEHICLE], (run) => vehicleKey(run.trail.subject)),
    ...candidates(runs, timeline, LONGEST_ABSENCE[SAME_STOPS], (run) =>
      run.closing.length > 0 ? `${run.trail.subject.routeId} ${run.closing.at(-1)}` : '',
    ),
  ].sort((a, b) => a.kind - b.kind || a.cost - b.cost || a.from - b.from || a.to - b.to);

  const next = new Int32Array(runs.length).fill(-1);
  const previous = new Int32Array(runs.length).fill(-1);
  const join = (from: number, to: number): void => {
    next[from] = to;
    previous[to] = from;
  };
  for (const { from, to } of links) {
    if (next[from] < 0 && previous[to] < 0) join(from, to);
    // A stronger link may have leapt a brief spell under another ID, which belongs inside it.
    else if (next[from] >= 0 && previous[to] < 0 && next[to] < 0 && runs[to].last < runs[next[from]].first) {
      if (!assess(runs[to], runs[next[from]], timeline)) continue;
      join(to, next[from]);
      join(from, to);
    }
  }

  const trips: Run[][] = [];
  for (let first = 0; first < runs.length; first++) {
    if (previous[first] >= 0) continue;
    const trip = [runs[first]];
    for (let at = next[first]; at >= 0; at = next[at]) trip.push(runs[at]);
    trips.push(trip);
  }
  return trips;
}

/** A trip that flickers has many later runs, of which only the next few can follow this one. */
const MOST_SUCCESSORS = 8;

function candidates(
  runs: readonly Run[],
  timeline: Timeline,
  horizon: number,
  keyOf: (run: Run) => string,
): Link[] {
  const links: Link[] = [];
  const groups = groupBy(runs.keys(), (index) => keyOf(runs[index]));
  groups.delete('');
  for (const group of groups.values()) {
    for (const from of group) {
      const before = runs[from];
      const start = firstIndexWhere(group.length, (at) => runs[group[at]].first > before.last);
      for (let at = start; at < group.length; at++) {
        const after = runs[group[at]];
        if (absence(before, after, timeline) > horizon) break;
        if (
          at - start >= MOST_SUCCESSORS &&
          after.first > runs[group[at - 1]].first &&
          linksFrom(links, from)
        )
          break;
        const link = assess(before, after, timeline);
        if (link) links.push({ from, to: group[at], ...link });
      }
    }
  }
  return links;
}

const linksFrom = (links: readonly Link[], from: number): boolean => links.at(-1)?.from === from;

/** The seconds for which the feed was up and showed neither run. */
function absence(before: Run, after: Run, timeline: Timeline): number {
  const from = timeline.times[before.last];
  const to = timeline.times[after.first - 1];
  return to - from - timeline.downtime(from, to);
}

function kindOfLink(a: Subject, b: Subject): number {
  const sameId = tripNameOf(a) !== '' && tripNameOf(a) === tripNameOf(b);
  if (sameId && !areRivals(a, b)) return SAME_ID;
  if (vehicleKey(a) !== '' && vehicleKey(a) === vehicleKey(b)) return SAME_VEHICLE;
  if (sameId) return SAME_ID_OTHER_VEHICLE;
  return a.routeId === b.routeId && !differ(vehicleKey(a), vehicleKey(b)) ? SAME_STOPS : -1;
}

/** How well `after` carries on from `before`; `null` where it cannot. */
function assess(before: Run, after: Run, timeline: Timeline): Pick<Link, 'kind' | 'cost'> | null {
  const a = before.trail.subject;
  const b = after.trail.subject;
  const kind = kindOfLink(a, b);
  const absent = absence(before, after, timeline);
  if (kind < 0 || absent > LONGEST_ABSENCE[kind]) return null;
  const elapsed = timeline.times[after.first] - timeline.times[before.last];
  const sameName = tripNameOf(a) === tripNameOf(b);
  const dated = kind === SAME_ID && a.startDate !== '' && a.startDate === b.startDate;
  const goesOn =
    kind === SAME_ID &&
    vehicleKey(a) !== '' &&
    vehicleKey(a) === vehicleKey(b) &&
    after.openingSequence > before.closingSequence;
  const bridgesBlind =
    elapsed <= (dated ? LONGEST_DATED_BREAK : goesOn ? LONGEST_ABSENCE[SAME_VEHICLE] : LONGEST_BLIND_BREAK);
  if (before.closing.length === 0 || after.opening.length === 0) {
    const sameTrip = sameName && !differ(a.startDate, b.startDate) && !differ(a.startTime, b.startTime);
    return (sameTrip || isSameTrain(a, b)) && bridgesBlind ? { kind, cost: elapsed } : null;
  }
  if (kind === SAME_ID && isRenumbered(a, b) && absent <= timeline.patience) return { kind, cost: elapsed };
  if (isRehearsal(before, after) && bridgesBlind) return { kind, cost: elapsed };
  if (kind === SAME_STOPS && elapsed > 2 * LONGEST_ABSENCE[SAME_STOPS]) return null;

  if (!sameName && !mayBeRenamed(before, after, timeline)) return null;
  const stepsBack = stepsBackBetween(before, after, sameName);
  if (stepsBack === null) return null;
  const briefly = absent <= timeline.patience;
  const hasArrived = before.closing.length === 1 && before.advanced;
  if (stepsBack > 0 && hasArrived && (stepsBack > 1 || after.first > before.last + 1)) return null;
  if (stepsBack > 0 && !briefly && before.advanced) return null;

  const drift = Math.abs(after.openingTime - before.closingTimes[Math.max(0, -stepsBack)]);
  if (Number.isNaN(drift) || !sharesStops(before, after)) {
    return bridgesBlind && (kind !== SAME_STOPS || (briefly && stepsBack <= 0))
      ? { kind, cost: elapsed }
      : null;
  }
  const unbroken = kind === SAME_ID && after.first === before.last + 1 && elapsed <= timeline.patience;
  const unseen = Math.min(absent, MOST_DRIFT[kind]) + Math.min(elapsed - absent, 2 * HOUR);
  // A stop that comes back was due before the one it is compared with.
  const allowed =
    (isSameTrain(a, b) ? MOST_TRAIN_DRIFT : MOST_DRIFT[kind]) + unseen + Math.max(0, stepsBack) * MINUTE;
  return unbroken || drift <= allowed
    ? { kind, cost: drift + 10 * absent + MINUTE * Math.max(0, stepsBack) }
    : null;
}

/** A trip that takes up or gives up modifications has other stops and numbers, so its lists cannot be compared. */
const isRenumbered = (a: Subject, b: Subject): boolean =>
  a.modified?.modificationsId !== b.modified?.modificationsId &&
  !differ((a.modified ?? a).startDate, (b.modified ?? b).startDate) &&
  !differ((a.modified ?? a).startTime, (b.modified ?? b).startTime);

/** NYCT moves a trip that has no train along its timetable, then starts it afresh once a train is given it. */
export function isRehearsal(before: ListedRun, after: ListedRun): boolean {
  const a = before.trail.subject;
  const b = after.trail.subject;
  return (
    a.assigned === false &&
    b.assigned === true &&
    isSameTrain(a, b) &&
    before.advanced &&
    before.opening[0] === after.opening[0]
  );
}

/** Lists that keep past stops, or hold just one, look much the same at the end of a trip and the start of the next. */
function mayBeRenamed(before: Run, after: Run, { times }: Timeline): boolean {
  const a = before.trail.subject;
  const b = after.trail.subject;
  if (isSameTrain(a, b)) return true;
  if (before.closing.length === 1 && after.opening.length === 1) {
    const goesOn =
      after.openingSequence === before.closingSequence ||
      (after.openingSequence > before.closingSequence && vehicleKey(a) !== '');
    return (
      goesOn &&
      a.routeId === b.routeId &&
      a.directionId === b.directionId &&
      (before.closingSequence >= 0 || !differ(a.startTime, b.startTime))
    );
  }
  const end = before.closingTimes[before.closing.length - 1] ?? NaN;
  return before.advanced || end > times[before.last] + MINUTE;
}

const isSameTrain = (a: Subject, b: Subject): boolean => a.trainId !== '' && vehicleKey(a) === vehicleKey(b);

const sharesStops = (before: Run, after: Run): boolean =>
  after.opening.some((stop) => before.closing.includes(stop));

/** How many stops `after` opens behind where `before` closed, negative for ahead; `null` for another trip. */
function stepsBackBetween(before: Run, after: Run, sameName: boolean): number | null {
  const { closing } = before;
  const { opening } = after;
  const grown = opening.length - closing.length;
  if (closing.at(-1) === opening.at(-1)) {
    // Counting from the shared end is right for loops too, where a stop is listed twice.
    if (grown > 0 && opening[grown] === closing[0]) return grown > LONGEST_STEP_BACK ? null : grown;
    if (grown <= 0 && closing[-grown] === opening[0]) return grown;
  }
  const shared = opening.filter((stop) => closing.includes(stop)).length;
  if (shared === 0) {
    // Feeds that list a stop or two at a time move on without overlap.
    const forward = after.openingSequence >= before.closingSequence;
    const isSameRun =
      sameName || (before.closingSequence > 1 && opening.length === 1 && closing.length === 1);
    return isSameRun && forward && (grown <= LONGEST_STEP_BACK || !before.advanced) ? 0 : null;
  }
  // One shared stop is where a vehicle ends one trip and starts its next.
  if (shared === 1 && grown > 0 && (before.advanced || !sameName)) return null;
  if (!sameName && 2 * shared < Math.min(opening.length, closing.length)) return null;
  const inOrder = opening.filter((stop) => closing.includes(stop));
  if (closing.indexOf(inOrder[0]) > closing.lastIndexOf(inOrder[shared - 1])) return null;
  if (closing.includes(opening[0])) return -closing.indexOf(opening[0]);
  const behind = opening.indexOf(closing[0]);
  return behind > LONGEST_STEP_BACK ? null : Math.max(behind, 0);
}
