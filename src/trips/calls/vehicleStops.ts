/** The stops of a run as its vehicle shows them, alone or beside those that trip updates list. */
import { MINUTE } from '../../base/time';
import { align } from '../matching/alignment';
import type { Plan } from '../matching/plan';
import { cruisingSpeed } from '../paths/laps';
import { scheduledAt } from '../paths/stretches';
import { Visit } from './itinerary';
import { headingTo, type Progress, standingAt } from './progress';
import { saysStopped } from './reportHabits';
import { namesStop } from './reports';
import { placesOfFixes, type Vehicle } from './vehicle';
import type { VehicleEvidence } from './vehicleReports';

/** A vehicle that takes up a trip this near its start has only just passed the stops before. */
const JUST_STARTED = 3 * MINUTE;
/** One whose first fix is within this long a drive of its first stop has just left it. */
const JUST_GONE = 2 * MINUTE;
/** Metres a second, for a vehicle that has not shown its own speed. */
const USUAL_CRUISE = 9;

/** `opens`: the run was there when the data began, or began again. Of two calls at one stop, the vehicle is
 * taken to be at the one nearer to the call `near`. */
export function vehicleVisits(vehicle: Vehicle, plan: Plan | null, opens: boolean, near = 0): Visit[] {
  const first = plan ? firstCall(vehicle, plan, opens, near) : -1;
  const visits =
    plan && first >= 0
      ? plan.stopIds
          .slice(first)
          .map((stopId, at) =>
            Object.assign(new Visit(stopId, plan.sequences[first + at]), { call: first + at }),
          )
      : namedVisits(vehicle);
  for (const visit of visits) visit.unlisted = true;
  return visits;
}

/** -1 where no report can be placed on the scheduled trip. */
function firstCall(vehicle: Vehicle, plan: Plan, opens: boolean, near: number): number {
  const { reports, marks, timeline, course } = vehicle;
  const places = placesOfFixes(vehicle);
  for (const [at, report] of reports.entries()) {
    const call = namesStop(report) ? plan.findNear(report, near) : -1;
    if (call >= 0) return !opens && plan.departures[call - 1] - plan.departures[0] <= JUST_STARTED ? 0 : call;
    if (places[at] < 0) continue;
    const { time, along } = marks[0];
    const left = time - (along - course!.path.start) / (cruisingSpeed(marks) || USUAL_CRUISE);
    const wasFeedUp = left >= timeline.times[0] && timeline.downtime(left, time) === 0;
    return time - left <= JUST_GONE && wasFeedUp ? 0 : places[at] >> 1;
  }
  return -1;
}

/** With no schedule, the stops are those that the vehicle names. Going back to a recent one is no new call. */
function namedVisits({ reports }: Vehicle): Visit[] {
  const visits: Visit[] = [];
  const isNumbered = new Set(reports.map(({ sequence }) => sequence)).size > 2;
  for (const { stopId, sequence } of reports.filter(namesStop)) {
    const isRecent = visits.slice(-2).some((visit) => visit.stopId === stopId && visit.sequence === sequence);
    const last = visits.at(-1);
    // Another stop under the same number is another platform, unless the numbers never change.
    if (last?.sequence === sequence && sequence >= 0 && isNumbered) last.stopId = stopId || last.stopId;
    else if (!isRecent) visits.push(new Visit(stopId, sequence));
  }
  return visits;
}

/**
 * Adds to the listed visits those that only the vehicle shows: before the updates begin, beyond their last stop,
 * and between, where it said that it stood. `leadsTo` says whether one stop is known to come just before another.
 */
export function addVehicleVisits(
  listed: Visit[],
  vehicle: Vehicle,
  plan: Plan | null,
  opens: boolean,
  leadsTo: (from: string, to: string) => boolean,
): void {
  if (vehicle.reports.length === 0) return;
  const shown = vehicleVisits(vehicle, plan, opens, Math.max(0, listed[0].call));
  const stays = vehicle.reports.filter(saysStopped);
  const stoodAt = (visit: Visit): boolean =>
    stays.some(({ stopId, sequence }) => (stopId ? stopId === visit.stopId : sequence === visit.sequence));
  const isPlanned = shown[0]?.call >= 0 && listed.some(({ call }) => call >= 0);
  const orderOf = (visit: Visit): number => (isPlanned ? visit.call : visit.sequence);
  if (isPlanned || [...listed, ...shown].every(({ sequence }) => sequence >= 0)) {
    const reached =
      plan && isPlanned ? furthestCall(vehicle, plan, listed[listed.length - 1].call) : Infinity;
    const orders = listed.map(orderOf).filter((order) => order >= 0);
    const least = Math.min(...orders);
    const most = Math.max(...orders);
    // Two feeds that number stops differently must not double them.
    const known = isPlanned ? [] : align(listed, shown, (a, b) => Number(a.stopId === b.stopId), 1);
    shown.forEach((visit, at) => {
      const order = orderOf(visit);
      if (known[at] >= 0 || orders.includes(order) || order > reached) return;
      if (order > least && order < most && !stoodAt(visit)) return;
      const before = listed.findIndex((other) => orderOf(other) > order);
      listed.splice(before < 0 ? listed.length : before, 0, visit);
    });
    return;
  }
  for (const visit of shown.filter(stoodAt).reverse()) {
    if (listed.some(({ stopId }) => stopId === visit.stopId)) continue;
    const before = listed.findIndex(
      (next, at) =>
        leadsTo(visit.stopId, next.stopId) && (at === 0 || leadsTo(listed[at - 1].stopId, visit.stopId)),
    );
    if (before >= 0)
      listed.splice(before, 0, Object.assign(visit, listed[before].sequence < 0 && { sequence: -1 }));
  }
}

function furthestCall(vehicle: Vehicle, plan: Plan, near: number): number {
  const named = vehicle.reports.findLast(namesStop);
  const placed = placesOfFixes(vehicle).findLast((place) => place >= 0) ?? -1;
  return Math.max(named ? plan.findNear(named, near) : -1, placed >> 1);
}

/** What it would take to reach the unlisted stops ahead says which were served, if the run now leaves the feed. */
export function expectAhead(
  visits: readonly Visit[],
  { marks, course }: Vehicle,
  { progress, stays }: VehicleEvidence,
  plan: Plan,
): void {
  const lastSeen = progress.seenBefore(Infinity);
  const place = progress.placeAt(lastSeen);
  const next = visits[place >> 1];
  const mark = marks.at(-1);
  const cruise = cruisingSpeed(marks) || USUAL_CRUISE;
  for (const visit of visits.slice(place >> 1)) {
    if (!visit.unlisted || visit.call < 0 || stays[visit.index]) continue;
    visit.arrival = byStatus(visit, next, plan, progress, lastSeen);
    if (mark && course && visit.waypoint >= 0) {
      // At the timetable's pace from the last fix, but no faster than cruising, and with no early start.
      const scheduled = scheduledAt(mark.along, course);
      const from =
        place === headingTo(0) && visits[0].call === 0
          ? Math.max(mark.time, plan.offset + scheduled || 0)
          : mark.time;
      const drive = (course.path.stops[visit.waypoint] - mark.along) / cruise;
      const isThere = place === standingAt(visit.index);
      visit.arrival = isThere
        ? mark.time
        : Math.ceil(from + Math.max(course.arrivals[visit.waypoint] - scheduled || 0, drive));
    }
    visit.saidAt = lastSeen;
    visit.derived = true;
  }
}

/** At the schedule's pace from when the vehicle made for its next stop, but no sooner than its last report allows. */
function byStatus(visit: Visit, next: Visit, plan: Plan, progress: Progress, lastSeen: number): number {
  const isStanding = progress.placeAt(lastSeen) === standingAt(next.index);
  if (isStanding || next.call === 0) return lastSeen + plan.arrivals[visit.call] - plan.departures[next.call];
  const hop = plan.arrivals[next.call] - plan.departures[next.call - 1];
  const there = Math.max(progress.firstReached(standingAt(next.index) - 1) + hop, lastSeen + 1);
  return there + plan.arrivals[visit.call] - plan.arrivals[next.call];
}
