/** Places a vehicle's own reports (stop and status) on its trip's itinerary. */
import { VEHICLE_STATUS } from '../realtime/snapshot';
import type { Timeline } from '../realtime/timeline';
import { type Itinerary, Visit } from './itinerary';
import { headingTo, Progress, type Sighting, standingAt } from './progress';
import type { PositionSpan } from './trail';

/** A spell for which the vehicle said that it stood at a stop. */
export interface Stay {
  /** Header times of the first and last snapshots to say so. */
  firstSeen: number;
  lastSeen: number;
  /** The earliest and latest of the vehicle's own timestamps, or of the header times where it has none. */
  since: number;
  until: number;
}

export interface VehicleEvidence {
  progress: Progress;
  /** By visit. */
  stays: (Stay | undefined)[];
}

/** A report further than this many stops from the trip update's first is about another vehicle or trip. */
const FURTHEST_FROM_LIST = 4;
/** A report dated further ahead than clocks differ is a plan, as NYCT gives for trips not yet running. */
const MOST_CLOCK_SKEW = 60;

/**
 * Also numbers the visits. It may add one first: a trip is often first seen standing at a stop that its list
 * has already lost. `leadsTo` says whether one stop is known to come just before another.
 */
export function placeReports(
  reports: readonly PositionSpan[],
  { visits, heads }: Itinerary,
  timeline: Timeline,
  leadsTo: (from: string, to: string) => boolean,
): VehicleEvidence {
  const { times } = timeline;
  const usable = reports.filter((report) => !(report.timestamp > times[report.last] + MOST_CLOCK_SKEW));
  const opening = usable.at(0);
  if (opening?.status === VEHICLE_STATUS.STOPPED_AT && opening.stopId !== visits[0].stopId) {
    const listed = visits.slice(0, FURTHEST_FROM_LIST).some((visit) => visit.stopId === opening.stopId);
    const sequence = visits[0].sequence < 0 ? -1 : opening.sequence;
    if (!listed && leadsTo(opening.stopId, visits[0].stopId))
      visits.unshift(new Visit(opening.stopId, sequence));
  }
  visits.forEach((visit, index) => (visit.index = index));

  const sightings: Sighting[] = [];
  const stays: VehicleEvidence['stays'] = visits.map(() => undefined);
  let head = 0;
  for (const report of usable) {
    while (heads[head + 1]?.first <= report.first) head++;
    // Past the end of its updates, the vehicle is followed from its own last report.
    const last = sightings.at(-1);
    const near = last && report.first > heads[head].last ? last.place >> 1 : heads[head].visit.index;
    const index = findVisit(visits, report, near);
    if (index < 0 || (last && report.first <= last.last)) continue;
    const stands = report.status === VEHICLE_STATUS.STOPPED_AT;
    const place = stands ? standingAt(index) : headingTo(index);
    if (last?.place === place && last.last + 1 === report.first) last.last = report.last;
    else sightings.push({ first: report.first, last: report.last, place });
    if (!stands) continue;
    const [firstSeen, lastSeen] = [times[report.first], times[report.last]];
    const since = Math.min(report.timestamp || firstSeen, firstSeen);
    const until = Math.min(report.timestamp || lastSeen, lastSeen);
    const stay = (stays[index] ??= { firstSeen, lastSeen, since, until });
    stay.lastSeen = lastSeen;
    stay.until = Math.max(stay.until, until);
  }
  return { progress: new Progress(sightings, timeline), stays };
}

/** The stop ID decides. The sequence number tells two calls apart, and stands in for an unknown ID. */
function findVisit(visits: readonly Visit[], { stopId, sequence }: PositionSpan, near: number): number {
  let byId = -1;
  let bySequence = -1;
  // Nearest first: 0, -1, 1, -2 and so on.
  for (let step = 0; step <= 2 * FURTHEST_FROM_LIST; step++) {
    const at = near + (step % 2 === 0 ? step / 2 : -(step + 1) / 2);
    if (at < 0 || at >= visits.length) continue;
    const sameId = stopId !== '' && visits[at].stopId === stopId;
    const sameSequence = sequence >= 0 && visits[at].sequence === sequence;
    if (sameId && (sameSequence || sequence < 0 || visits[at].sequence < 0)) return at;
    if (sameId && byId < 0) byId = at;
    if (sameSequence) bySequence = at;
  }
  return byId >= 0 ? byId : bySequence;
}
