/** Adds a detour's replacement stops to a run whose updates, being for the unmodified trip, cannot name them. */
import { dueTime } from '../../trails/trail';
import type { Plan } from '../matching/plan';
import { Visit } from './itinerary';
import { interpolateUnlisted } from './listProgress';

/** The visits must have their calls. Those before the first listed stop are added if not yet due at `since`. */
export function addReplacementStops(visits: Visit[], plan: Plan, since: number): void {
  const origins = plan.match.detour?.origins;
  if (!origins) return;
  for (let at = visits.length - 1; at >= 0; at--) {
    const next = visits[at];
    for (
      let call = next.call - 1;
      origins[call] < 0 && !visits.some((visit) => visit.call === call);
      call--
    ) {
      if (at === 0 && !(dueTime(next) - plan.arrivals[next.call] + plan.arrivals[call] >= since)) break;
      const visit = new Visit(plan.stopIds[call], plan.sequences[call]);
      visits.splice(at, 0, Object.assign(visit, { call, derived: true }));
    }
  }
  const isUntimed = (visit: Visit): boolean => origins[visit.call] < 0 && visit.derived && !dueTime(visit);
  if (!visits.some(isUntimed)) return;
  interpolateUnlisted(visits, plan);
  // Those that end the trip have no stop after them, and keep the delay of the one before.
  visits.forEach((visit, at) => {
    const before = visits[at - 1];
    if (!before || !isUntimed(visit)) return;
    visit.arrival = visit.departure =
      (before.departure || before.arrival) + plan.arrivals[visit.call] - plan.departures[before.call];
    visit.saidAt = before.saidAt;
  });
}
