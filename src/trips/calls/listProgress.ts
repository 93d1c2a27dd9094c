/** Where a trip's updates put its vehicle: by their first stop where that tells, else by their times. */
import type { Timeline } from '../../realtime/timeline';
import type { Itinerary, Visit } from './itinerary';
import type { Plan } from '../matching/plan';
import { headingTo, Progress, type Sighting, standingAt } from './progress';
import type { UpdateStyle } from './style';
import { dueTime } from '../../trails/trail';

/** In seconds: how far a time that was worked out, not given, may be off. Windows allow for it. */
const DERIVED_MARGIN = 20;

const leavesAt = (visit: Visit): number => visit.departure || visit.arrival;

/** Gives the stops that no update named the delays of their named neighbours, in proportion. */
export function interpolateUnlisted(visits: readonly Visit[], plan: Plan): void {
  let before: Visit | undefined;
  let pending: Visit[] = [];
  for (const visit of visits) {
    if (visit.call < 0) continue;
    if (visit.derived || visit.skipped || Number.isNaN(dueTime(visit))) {
      pending.push(visit);
      continue;
    }
    const end = dueTime(visit);
    const plannedEnd = plan.arrivals[visit.call];
    const start = before ? leavesAt(before) : NaN;
    const plannedStart = before ? plan.departures[before.call] : NaN;
    for (const [at, between] of pending.entries()) {
      const timeOf = (planned: number): number => {
        if (!before) return end - (plannedEnd - planned);
        const share =
          plannedEnd > plannedStart
            ? (planned - plannedStart) / (plannedEnd - plannedStart)
            : (at + 1) / (pending.length + 1);
        return Math.round(start + share * Math.max(0, end - start));
      };
      between.arrival = timeOf(plan.arrivals[between.call]);
      between.departure = timeOf(plan.departures[between.call]);
      between.interpolated = true;
    }
    pending = [];
    before = visit;
  }
}

/** The visits must be numbered. */
export function listProgress(
  { visits, heads }: Itinerary,
  head: UpdateStyle['head'],
  timeline: Timeline,
): Progress {
  if (head === 'next' && !visits.some((visit) => visit.derived)) {
    return new Progress(
      heads.map(({ first, last, visit }) => ({ first, last, place: headingTo(visit.index) })),
      timeline,
    );
  }
  const lastNamed = visits.findLastIndex((visit) => !visit.derived);
  const sightings: Sighting[] = [];
  let next = 0;
  for (const { first, last, visit } of heads) {
    let behind = visit.index;
    while (behind > 0 && visits[behind - 1].derived) behind--;
    const furthest = headingTo(
      head === 'next' ? visit.index : head === 'passed' ? lastNamed + 1 : visits.length,
    );
    for (let at = first; at <= last; at++) {
      const now = timeline.times[at];
      next = firstNotLeft(visits, next, now);
      const upcoming = visits[next];
      const hasCome = upcoming !== undefined && dueTime(upcoming) - marginOf(upcoming) <= now;
      const place = Math.max(
        headingTo(behind),
        Math.min(hasCome ? standingAt(next) : headingTo(next), furthest),
      );
      const previous = sightings.at(-1);
      if (previous?.place === place && previous.last + 1 === at) previous.last = at;
      else sightings.push({ first: at, last: at, place });
    }
  }
  return new Progress(sightings, timeline);
}

const marginOf = (visit: Visit): number => (visit.derived ? DERIVED_MARGIN : 0);

/** A stop with no time is left once a later one is reached. */
function firstNotLeft(visits: readonly Visit[], from: number, now: number): number {
  let next = from;
  for (let at = from; at < visits.length; at++) {
    const visit = visits[at];
    if (visit.skipped || Number.isNaN(leavesAt(visit))) continue;
    if (dueTime(visit) + marginOf(visit) <= now) next = at;
    if (leavesAt(visit) + marginOf(visit) > now) break;
    next = at + 1;
  }
  return next;
}
