/** From merged logs to trips: estimates, the schedule, and status. */
import { groupBy, sumOf } from '../base/collections';
import { gtfsDate, MINUTE } from '../base/time';
import type { Subject } from '../realtime/subject';
import type { Schedule } from '../schedule/schedule';
import { parseNyctId } from '../trips/matching/claims';
import { type Match, type Mismatch, MISMATCHES } from '../trips/matching/match';
import { matchTrip } from '../trips/matching/matchTrip';
import { Plan } from '../trips/matching/plan';
import { judge } from '../trips/events/status';
import { type ListedTrip, type Timetables, timetablesFor } from '../trips/streams/timetables';
import { isServed, scheduleEvents, type Trip } from '../trips/events/trip';
import { estimateFromWindows, markAbandoned, WIDEST_WINDOW } from './infer';
import { type Book, isCut, type Log } from './log';

/** A vehicle that takes longer than this to pass its first stop was waiting to start. */
const LONGEST_HOP = 3 * MINUTE;

/** By the path of each logbook. */
export function timetablesOf(
  books: readonly Book[],
  schedules: readonly Schedule[],
): Map<string, Timetables> {
  const listed = ({ scheduledTripId, tripIds, routeId, events }: Log): ListedTrip => ({
    tripId: scheduledTripId || (tripIds[0] ?? ''),
    routeId,
    readStopIds: () => events.map(({ stopId }) => stopId),
  });
  return new Map(books.map(({ path, logs }) => [path, timetablesFor(logs.map(listed), schedules)]));
}

/** `observed` are the trips found in snapshots, which win over a logbook's. */
export function* tripsOfLogs(
  logs: readonly Log[],
  timetables: ReadonlyMap<string, Timetables>,
  observed: readonly Trip[],
): Generator<[Trip, Log['events']]> {
  if (logs.length === 0) return;
  const rivals = groupBy(
    observed.flatMap((trip) => trip.tripIds.map((id) => ({ id, trip }))),
    ({ id }) => id,
  );
  const isObserved = ({ tripIds, routeId, firstSeen, lastSeen }: Log): boolean =>
    tripIds
      .flatMap((id) => rivals.get(id) ?? [])
      .some(
        ({ trip }) =>
          trip.firstSeen <= lastSeen &&
          firstSeen <= trip.lastSeen &&
          (trip.routeId === routeId || trip.routeId === '' || routeId === ''),
      );
  const isUnderWay = underWayTest(logs);
  for (const log of logs) {
    if (isObserved(log)) continue;
    markAbandoned(log);
    estimateFromWindows(log.events);
    yield [tripOf(log, matchLog(log, timetables.get(log.source)!), isUnderWay(log)), log.events];
  }
}

/** A trip that is there from the first, but still short of a stop where trips begin, has missed nothing. */
function underWayTest(logs: readonly Log[]): (log: Log) => boolean {
  const origins = new Set<string>();
  const onTheWay = new Set<string>();
  for (const { routeId, events, atOpening } of logs) {
    if (!atOpening) origins.add(`${routeId} ${events[0].stopId}`);
    for (const { stopId } of events.slice(1)) onTheWay.add(`${routeId} ${stopId}`);
  }
  return ({ routeId, events: [first], atOpening, firstSeen }) => {
    const key = `${routeId} ${first.stopId}`;
    const hasWaited = origins.has(key) && first.minimumTime - firstSeen > LONGEST_HOP;
    return Number.isNaN(first.minimumTime) || (atOpening && onTheWay.has(key) && !hasWaited);
  };
}

function matchLog(log: Log, timetables: Timetables): Match | Mismatch {
  const { events, firstSeen, lastSeen } = log;
  const subjects = [log.scheduledTripId, ...log.tripIds].filter(Boolean).map((tripId): Subject => ({
    hasTrip: true,
    tripId,
    routeId: log.routeId,
    directionId: log.directionId,
    startDate: log.serviceDate,
    startTime: '',
    relationship: -1,
    vehicleId: '',
    vehicleLabel: '',
    trainId: '',
    assigned: null,
    compass: -1,
    copy: null,
    modified: null,
    entityId: '',
  }));
  const stops = events.map(({ stopId, sequence, arrival }) => ({ stopId, sequence, time: arrival }));
  const match = matchTrip({ subjects, firstSeen, lastSeen, stops }, timetables);
  if (!('trip' in match)) return match;
  // Another network's schedule may have the same trip ID.
  const known = sumOf(events, ({ stopId }) => Number(match.schedule.stopsById.has(stopId)));
  return 2 * known >= events.length ? match : MISMATCHES.otherStops;
}

function tripOf(log: Log, found: Match | Mismatch, joinedLate: boolean): Trip {
  const { events, uniqueId, scheduledTripId, routeName } = log;
  const match = 'trip' in found ? found : null;
  if (match) scheduleEvents(events, new Plan(match));
  const served = events.filter((event) => isServed(event.action) && event.arrival > 0);
  const directions = [
    log.directionId,
    parseNyctId(log.tripIds[0] ?? '')?.directionId,
    match?.trip.directionId,
  ];
  return {
    stream: log.source,
    imported: { uniqueId, scheduledTripId, routeName },
    tripIds: log.tripIds,
    vehicleIds: log.vehicleIds,
    routeId: log.routeId || (match?.trip.route?.id ?? ''),
    directionId: directions.find((direction = -1) => direction >= 0) ?? -1,
    startDate: match ? gtfsDate(match.day) : log.serviceDate,
    startClock: '',
    match,
    mismatch: 'reason' in found ? found.reason : '',
    firstSeen: log.firstSeen,
    lastSeen: log.lastSeen,
    startTime:
      served.at(0)?.departure ||
      events[0].departure ||
      events[0].scheduledDeparture ||
      events[0].minimumTime ||
      log.firstSeen,
    endTime: served.at(-1)?.arrival ?? NaN,
    ...judge(events, {
      ending: isCut(log) ? { kind: 'unseen', time: Infinity } : { kind: 'vanished', time: log.lastSeen },
      joinedLate: joinedLate ? 'start' : null,
      lostInOutage: false,
      // The window of the first stop may take in the wait before the trip.
      crossedOutage: events
        .slice(1)
        .some(
          ({ action, minimumTime, maximumTime }) =>
            action === 'STOPPED_OR_SKIPPED' && maximumTime - minimumTime > WIDEST_WINDOW,
        ),
    }),
  };
}
