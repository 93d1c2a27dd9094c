/** What was observed of a trip: its served stops. Predictions are left out. */
import { DAY, localDay, parseGtfsDate, serviceDayStart } from '../base/time';
import type { Stop } from '../schedule/network';
import type { Schedule } from '../schedule/schedule';
import type { Logbook, LoggedTrip } from '../trips/events/logbook';
import { scheduleOf } from '../trips/events/tables';
import { isServed } from '../trips/events/trip';
import { ACTIONS } from '../trips/events/vocabulary';

export interface TripSource {
  logbook: Logbook;
  /** By stream name. */
  schedules: ReadonlyMap<string, Schedule>;
  zone: string;
}

export interface Call {
  /** Of the logbook's events. */
  row: number;
  stopId: string;
  arrival: number;
  departure: number;
}

/** A feed's start date further back than this is a mistake, not a long journey. */
const LONGEST_TRIP = 7 * DAY;

export function callsOf({ events, stopIds }: Logbook, trip: LoggedTrip): Call[] {
  const calls: Call[] = [];
  for (let row = trip.firstEvent; row < trip.firstEvent + trip.eventCount; row++) {
    const arrival = events.arrival[row] || events.departure[row];
    if (arrival && isServed(ACTIONS[events.action[row]]))
      calls.push({
        row,
        stopId: stopIds[events.stop[row]],
        arrival,
        departure: events.departure[row] || arrival,
      });
  }
  return calls;
}

export function placedCalls(
  logbook: Logbook,
  trip: LoggedTrip,
  schedule: Schedule,
): (Call & { stop: Stop })[] {
  return callsOf(logbook, trip).flatMap((call) => {
    const stop = schedule.stopsById.get(call.stopId);
    return stop?.located ? [{ ...call, stop }] : [];
  });
}

/** Whether it can be a trip of a GTFS feed, which takes an agency, a mode and two stops with coordinates. */
export function isPlaceable(logbook: Logbook, trip: LoggedTrip, schedules: TripSource['schedules']): boolean {
  const schedule = scheduleOf(trip, schedules);
  if (!schedule?.agencies.length || schedule.routes.length === 0) return false;
  return placedCalls(logbook, trip, schedule).length > 1;
}

/** Counted from 1970-01-01. */
export function serviceDayOf(trip: LoggedTrip, zone: string): number {
  return parseGtfsDate(trip.startDate) || localDay(trip.startTime, zone);
}

/** GTFS has no negative times, so a trip that left before its service day began goes on the day before. */
export function clockDayOf(trip: LoggedTrip, firstTime: number, zone: string): number {
  let day = serviceDayOf(trip, zone);
  if (Math.abs(firstTime - serviceDayStart(day, zone)) > LONGEST_TRIP) day = localDay(firstTime, zone);
  while (firstTime < serviceDayStart(day, zone)) day--;
  return day;
}

/** Each call's place in the matched trip's pattern, always increasing; -1 where it has none. */
export function scheduledPlaces(
  { events }: Logbook,
  { match }: LoggedTrip,
  calls: readonly Pick<Call, 'row' | 'stopId'>[],
): number[] {
  const { stopIds = [], sequences = [] } = match?.trip.pattern ?? {};
  let next = 0;
  return calls.map(({ row, stopId }) => {
    // A modified trip is numbered afresh, from 1.
    const origin = match?.detour?.origins[events.sequence[row] - 1];
    if (origin === -1) return -1;
    const numbered = origin ?? sequences.indexOf(events.sequence[row], next);
    const at = stopIds[numbered] === stopId ? numbered : stopIds.indexOf(stopId, next);
    if (at >= 0) next = at + 1;
    return at;
  });
}
