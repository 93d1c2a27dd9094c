/** Settles each visit's action, and the snapshots between which it happened. */
import { MINUTE } from '../../base/time';
import type { Visit } from './itinerary';
import { headingTo, type Progress, standingAt } from './progress';
import { dueTime } from '../../trails/trail';
import type { StopEvent } from '../events/trip';
import type { Ending } from '../streams/reader';
import type { Action } from '../events/vocabulary';
import type { VehicleEvidence } from './vehicleReports';

/** Feeds drop a trip as it pulls in, often with its last stop still a little ahead. */
const TERMINAL_SLACK = 150;
/** With only that stop to go, a vehicle often takes up its next trip sooner still. */
const LAST_LEG_SLACK = 5 * MINUTE;
/** Feeds lag, so a stop that is overdue by less than this shows no hold-up. */
const USUAL_LAG = MINUTE;

/** `mayBeUnderWay`: the trip was there when the data opened, so it may have run without being seen to move. */
export function settle(
  visits: readonly Visit[],
  list: Progress,
  vehicle: VehicleEvidence,
  ending: Ending,
  mayBeUnderWay: boolean,
): StopEvent[] {
  const seenBefore = (time: number): number =>
    Math.max(list.seenBefore(time), vehicle.progress.seenBefore(time));
  const seenAfter = (time: number): number =>
    Math.min(list.seenAfter(time), vehicle.progress.seenAfter(time));
  const lastSeen = seenBefore(Infinity);
  // Windows open a little before a worked-out time, which is not yet an arrival.
  const hasCome = (visit: Visit): boolean =>
    vehicle.progress.reachedForGood(standingAt(visit.index)) < Infinity ||
    (list.reachedForGood(standingAt(visit.index)) < Infinity && dueTime(visit) < lastSeen);
  const events: StopEvent[] = [];
  let reachable: number | undefined;
  let previousLeft = -Infinity;

  for (const visit of visits) {
    const { index } = visit;
    const stay = vehicle.stays[index];
    const reached = Math.min(
      list.firstReached(standingAt(index)),
      vehicle.progress.firstReached(standingAt(index)),
    );
    let left = Math.min(
      list.reachedForGood(headingTo(index + 1)),
      vehicle.progress.reachedForGood(headingTo(index + 1)),
    );
    if (stay && left <= stay.lastSeen) {
      // The vehicle's word outweighs the list's, until the list is two stops on and shows it to be stale.
      left = Math.min(
        seenAfter(stay.lastSeen),
        Math.max(list.reachedForGood(headingTo(index + 2)), seenAfter(stay.firstSeen)),
      );
    }
    if (left < previousLeft && previousLeft < Infinity) left = previousLeft;
    previousLeft = left;

    let action: Action;
    let minimum = seenBefore(reached);
    if (stay) {
      action = 'STOPPED_AT';
    } else if (left < Infinity || hasCome(visit)) {
      action = 'STOPPED_OR_SKIPPED';
    } else if (ending.kind === 'unseen') {
      action = 'EN_ROUTE_TO';
      minimum = lastSeen;
    } else {
      reachable ??= lastReachable(visits, index, list, vehicle, lastSeen, ending, mayBeUnderWay);
      action = index <= reachable ? 'STOPPED_OR_SKIPPED' : 'ABANDONED';
    }
    const maximum = left < Infinity ? left : ending.time;
    events.push({
      stopId: visit.assignedStopId || visit.stopId,
      sequence: visit.sequence,
      track: visit.track,
      action: visit.skipped && !stay ? 'SKIPPED' : action,
      minimumTime: finite(minimum),
      maximumTime: finite(maximum),
      latestInformationTime: stay?.firstSeen ?? (maximum < Infinity ? maximum : lastSeen),
      arrival: NaN,
      departure: NaN,
      arrivalMargin: NaN,
      departureMargin: NaN,
      basis: '',
      scheduledArrival: NaN,
      scheduledDeparture: NaN,
    });
  }
  return events;
}

const finite = (time: number): number => (Number.isFinite(time) ? time : NaN);

/** The last visit that a trip could have made between its last sighting, short of `next`, and its end. */
function lastReachable(
  visits: readonly Visit[],
  next: number,
  list: Progress,
  vehicle: VehicleEvidence,
  lastSeen: number,
  ending: Ending,
  mayBeUnderWay: boolean,
): number {
  if (ending.kind === 'canceled') return -1;
  const ahead = visits.slice(next).filter((visit) => !visit.skipped);
  if (ahead.length === 0) return -1;
  const terminal = ahead[ahead.length - 1];
  // Times that a frozen trip never revised are all too early by as much as its next stop is overdue.
  const overdue = Math.max(0, lastSeen - USUAL_LAG - (ahead[0].departure || ahead[0].arrival)) || 0;
  const dueBy = (visit: Visit, time: number): boolean => dueTime(visit) + overdue <= time;
  const hasMoved =
    next > (vehicle.stays[0] ? 1 : 0) &&
    Math.max(list.placeAt(lastSeen), vehicle.progress.placeAt(lastSeen)) > standingAt(0);

  if (
    dueBy(terminal, ending.time + (ahead.length === 1 && hasMoved ? LAST_LEG_SLACK : TERMINAL_SLACK)) &&
    (ahead.length === 1 || hasMoved || mayBeUnderWay || vehicle.stays[0])
  )
    return terminal.index;
  if (Number.isNaN(dueTime(terminal)) && ahead.length === 1 && hasMoved) return terminal.index;
  if (!hasMoved) return -1;
  return ahead.findLast((visit) => dueBy(visit, ending.time))?.index ?? -1;
}
