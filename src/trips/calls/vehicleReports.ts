/** Places a vehicle's own reports on its trip's itinerary: by stop and status, or else by GPS. */
import type { Schedule } from '../../schedule/schedule';
import type { PositionSpan } from '../../trails/trail';
import type { Visit } from './itinerary';
import { headingTo, Progress, type Sighting, standingAt } from './progress';
import { saysStopped } from './reportHabits';
import { namesStop } from './reports';
import { placesOfFixes, type Vehicle } from './vehicle';

/** A spell for which the vehicle named one stop, with one kind of status. */
export interface Spell {
  /** Header times of the first and last snapshots to say so. */
  firstSeen: number;
  lastSeen: number;
  /** The earliest and latest of the vehicle's own timestamps, or of the header times where it has none. */
  since: number;
  until: number;
}

export interface VehicleEvidence {
  progress: Progress;
  /** By visit: when the vehicle said that it stood there, and that it was on its way there. */
  stays: (Spell | undefined)[];
  approaches: (Spell | undefined)[];
}

/** A report further than this many stops from where the updates put the vehicle is about another one. */
export const FURTHEST_FROM_LIST = 4;

export function placeReports(vehicle: Vehicle, visits: readonly Visit[], list: Progress): VehicleEvidence {
  const { reports, timeline } = vehicle;
  const { times } = timeline;
  const sightings: Sighting[] = [];
  const stays: VehicleEvidence['stays'] = visits.map(() => undefined);
  const approaches = [...stays];
  const fit = fitAmong(vehicle.schedule);
  const listEnds = list.seenBefore(Infinity);
  const fixes = amongVisits(placesOfFixes(vehicle), visits);
  reports.forEach((report, at) => {
    const last = sightings.at(-1);
    if (last && report.first <= last.last) return;
    const firstSeen = times[report.first];
    const lastSeen = times[report.last];
    const listed = firstSeen <= listEnds ? list.placeAt(firstSeen) : -1;
    const own = fixes[at] >= 0 ? fixes[at] : last?.place;
    let index = namesStop(report) && listed >= 0 ? findNear(visits, report, listed >> 1, fit) : -1;
    // Where the updates end or stick, the vehicle is followed from its own last report.
    if (index < 0 && namesStop(report) && (listed < 0 || own !== undefined))
      index = (listed < 0 ? findFrom : findNear)(visits, report, (own ?? list.placeAt(firstSeen)) >> 1, fit);
    if (index < 0) {
      // A dated fix that is sent again says nothing of the later snapshots.
      if (fixes[at] >= 0)
        addSighting(sightings, report.first, report.timestamp ? report.first : report.last, fixes[at]);
      return;
    }
    // The platform that the vehicle names last is the one that it used.
    const visit = visits[index];
    if (
      visit.unlisted &&
      (report.stopId === visit.stopId || isSameStation(report.stopId, visit.stopId, vehicle.schedule))
    )
      visit.assignedStopId = report.stopId;
    const stands = saysStopped(report);
    addSighting(sightings, report.first, report.last, stands ? standingAt(index) : headingTo(index));
    const since = Math.min(report.timestamp || firstSeen, firstSeen);
    const until = Math.min(report.timestamp || lastSeen, lastSeen);
    const spell = ((stands ? stays : approaches)[index] ??= { firstSeen, lastSeen, since, until });
    spell.lastSeen = lastSeen;
    spell.until = Math.max(spell.until, until);
  });
  return { progress: new Progress(sightings, timeline), stays, approaches };
}

/** From places among the stops of the course, which never decrease. */
function amongVisits(places: readonly number[], visits: readonly Visit[]): number[] {
  let next = 0;
  return places.map((place) => {
    if (place < 0) return place;
    while (visits[next]?.waypoint < place >> 1) next++;
    return visits[next]?.waypoint === place >> 1 ? headingTo(next) + (place & 1) : headingTo(next);
  });
}

function addSighting(sightings: Sighting[], first: number, last: number, place: number): void {
  const previous = sightings.at(-1);
  if (previous?.place === place && previous.last + 1 === first) previous.last = last;
  else sightings.push({ first, last, place });
}

function isSameStation(one: string, other: string, schedule: Schedule | undefined): boolean {
  const station = schedule?.stopsById.get(one)?.parent;
  return station != null && station === schedule!.stopsById.get(other)?.parent;
}

/** How well a report names a visit: not at all, by number or station alone, by its stop, or by stop and number. */
const FITS = { none: 0, loosely: 1, stop: 2, wholly: 3 };
type Fit = (visit: Visit, report: PositionSpan) => number;

const fitAmong =
  (schedule: Schedule | undefined): Fit =>
  (visit, { stopId, sequence }) => {
    const sameSequence = sequence >= 0 && visit.sequence === sequence;
    if (stopId === '' || (visit.stopId !== stopId && visit.assignedStopId !== stopId))
      return sameSequence || (visit.unlisted && isSameStation(stopId, visit.stopId, schedule))
        ? FITS.loosely
        : FITS.none;
    return sameSequence || sequence < 0 || visit.sequence < 0 ? FITS.wholly : FITS.stop;
  };

function findNear(visits: readonly Visit[], report: PositionSpan, near: number, fit: Fit): number {
  let best = -1;
  let bestFit = 0;
  // Nearest first: 0, -1, 1, -2 and so on.
  for (let step = 0; step <= 2 * FURTHEST_FROM_LIST && bestFit < FITS.wholly; step++) {
    const at = near + (step % 2 === 0 ? step / 2 : -(step + 1) / 2);
    const found = at >= 0 && at < visits.length ? fit(visits[at], report) : 0;
    if (found > bestFit) {
      best = at;
      bestFit = found;
    }
  }
  return best;
}

function findFrom(visits: readonly Visit[], report: PositionSpan, from: number, fit: Fit): number {
  let best = findNear(visits, report, from, fit);
  let bestFit = best < from - 1 ? 0 : fit(visits[best] ?? visits[0], report) * Number(best >= 0);
  // A stop that fits well further on beats one that fits worse nearby, and one that lies well behind.
  for (let at = from; at < visits.length && bestFit < FITS.wholly; at++) {
    if (fit(visits[at], report) > bestFit) {
      best = at;
      bestFit = fit(visits[at], report);
    }
  }
  return best;
}
