/** Places a vehicle's own reports on its trip's itinerary: by stop and status, or by GPS. */
import { VEHICLE_STATUS } from '../../realtime/snapshot';
import type { Timeline } from '../../realtime/timeline';
import type { Fix, Lap } from '../gps/trace';
import { Visit } from './itinerary';
import { headingTo, Progress, type Sighting, standingAt } from './progress';
import type { PositionSpan } from '../../trails/trail';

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

/** A report further than this many stops from where the updates put the vehicle is about another one. */
const FURTHEST_FROM_LIST = 4;
/** A report dated further ahead than clocks differ is a plan, as NYCT gives for trips not yet running. */
const MOST_CLOCK_SKEW = 60;

export function withoutPlans(reports: readonly PositionSpan[], { times }: Timeline): PositionSpan[] {
  return reports.filter((report) => !(report.timestamp > times[report.last] + MOST_CLOCK_SKEW));
}

export const namesStop = ({ stopId, sequence }: PositionSpan): boolean => stopId !== '' || sequence >= 0;
export const hasFix = ({ latitude, longitude }: PositionSpan): boolean =>
  Math.abs(latitude) + Math.abs(longitude) > 0;

export function fixesOf(reports: readonly PositionSpan[], { times }: Timeline): Fix[] {
  return reports.map(({ timestamp, first, latitude, longitude }) => ({
    time: timestamp || times[first],
    latitude,
    longitude,
  }));
}

/**
 * A trip is often first seen standing at a stop that its list has already lost, and this adds it. `leadsTo`
 * says whether one stop is known to come just before another.
 */
export function addOpeningStop(
  visits: Visit[],
  opening: PositionSpan | undefined,
  leadsTo: (from: string, to: string) => boolean,
): void {
  if (opening?.status !== VEHICLE_STATUS.STOPPED_AT) return;
  const listed = visits.slice(0, FURTHEST_FROM_LIST).some((visit) => visit.stopId === opening.stopId);
  const sequence = visits[0].sequence < 0 ? -1 : opening.sequence;
  if (!listed && leadsTo(opening.stopId, visits[0].stopId))
    visits.unshift(new Visit(opening.stopId, sequence));
}

export function placeReports(
  reports: readonly PositionSpan[],
  visits: readonly Visit[],
  list: Progress,
  timeline: Timeline,
): VehicleEvidence {
  const { times } = timeline;
  const sightings: Sighting[] = [];
  const stays: VehicleEvidence['stays'] = visits.map(() => undefined);
  const listEnds = list.seenBefore(Infinity);
  for (const report of reports) {
    const last = sightings.at(-1);
    if (!namesStop(report) || (last && report.first <= last.last)) continue;
    const [firstSeen, lastSeen] = [times[report.first], times[report.last]];
    // Past the end of its updates, the vehicle is followed from its own last report.
    const index =
      firstSeen <= listEnds
        ? findNear(visits, report, list.placeAt(firstSeen) >> 1)
        : findFrom(visits, report, (last?.place ?? list.placeAt(firstSeen)) >> 1);
    if (index < 0) continue;
    const stands = report.status === VEHICLE_STATUS.STOPPED_AT;
    addSighting(sightings, report, stands ? standingAt(index) : headingTo(index));
    if (!stands) continue;
    const since = Math.min(report.timestamp || firstSeen, firstSeen);
    const until = Math.min(report.timestamp || lastSeen, lastSeen);
    const stay = (stays[index] ??= { firstSeen, lastSeen, since, until });
    stay.lastSeen = lastSeen;
    stay.until = Math.max(stay.until, until);
  }
  return { progress: new Progress(sightings, timeline), stays };
}

/** For visits that are the calls of the lap's pattern from `firstCall` on. */
export function placeFixes(
  reports: readonly PositionSpan[],
  lap: Lap,
  firstCall: number,
  timeline: Timeline,
): VehicleEvidence {
  const sightings: Sighting[] = [];
  reports.forEach(({ first, last, timestamp }, at) => {
    if (lap.places[at] < 0 || first <= (sightings.at(-1)?.last ?? -1)) return;
    // A dated fix that is sent again says nothing of the later snapshots.
    addSighting(
      sightings,
      { first, last: timestamp ? first : last },
      Math.max(0, lap.places[at] - headingTo(firstCall)),
    );
  });
  return { progress: new Progress(sightings, timeline), stays: [] };
}

function addSighting(
  sightings: Sighting[],
  { first, last }: { first: number; last: number },
  place: number,
): void {
  const previous = sightings.at(-1);
  if (previous?.place === place && previous.last + 1 === first) previous.last = last;
  else sightings.push({ first, last, place });
}

/** 3 where stop and sequence agree, 2 for the stop alone, 1 for the sequence alone, else 0. */
function fit(visit: Visit, { stopId, sequence }: PositionSpan): number {
  const sameSequence = sequence >= 0 && visit.sequence === sequence;
  if (stopId === '' || (visit.stopId !== stopId && visit.assignedStopId !== stopId))
    return Number(sameSequence);
  return sameSequence || sequence < 0 || visit.sequence < 0 ? 3 : 2;
}

function findNear(visits: readonly Visit[], report: PositionSpan, near: number): number {
  let [best, bestFit] = [-1, 0];
  // Nearest first: 0, -1, 1, -2 and so on.
  for (let step = 0; step <= 2 * FURTHEST_FROM_LIST && bestFit < 3; step++) {
    const at = near + (step % 2 === 0 ? step / 2 : -(step + 1) / 2);
    const found = at >= 0 && at < visits.length ? fit(visits[at], report) : 0;
    if (found > bestFit) [best, bestFit] = [at, found];
  }
  return best;
}

function findFrom(visits: readonly Visit[], report: PositionSpan, from: number): number {
  let best = findNear(visits, report, from);
  let bestFit = best < from - 1 ? 0 : fit(visits[best] ?? visits[0], report) * Number(best >= 0);
  // A stop that fits well further on beats one that fits worse nearby, and one that lies well behind.
  for (let at = from; at < visits.length && bestFit < 3; at++) {
    if (fit(visits[at], report) > bestFit) [best, bestFit] = [at, fit(visits[at], report)];
  }
  return best;
}
