/** The logbook as the stop events and trips tables. */
import { gtfsDate, localDay, localIso } from '../../base/time';
import { fullRouteName, stopName } from '../../schedule/labels';
import type { Schedule } from '../../schedule/schedule';
import {
  type Cell,
  type Column,
  type ColumnKind,
  dictionaryColumn,
  type Table,
  tableOf,
} from '../../tables/table';
import type { Logbook, LoggedTrip } from './logbook';
import { ACTIONS, BASES } from './vocabulary';

/** IDs may hold spaces, commas and semicolons. */
const ID_SEPARATOR = ' | ';

const serviceDate = (trip: LoggedTrip, zone: string): string =>
  trip.startDate || gtfsDate(localDay(trip.startTime, zone));
const direction = (trip: LoggedTrip): Cell => (trip.directionId < 0 ? null : trip.directionId);

/** Each stream's schedule, by the stream's name. */
type Schedules = ReadonlyMap<string, Schedule>;

/** The schedule that names a trip's route and stops: the one that it matched, else its stream's. */
export const scheduleOf = (trip: LoggedTrip, schedules: Schedules): Schedule | undefined =>
  trip.match?.schedule ?? schedules.get(trip.stream);

const routeName = (trip: LoggedTrip, schedules: Schedules): string | undefined => {
  const route = scheduleOf(trip, schedules)?.routesById.get(trip.routeId) ?? trip.match?.trip.route;
  return route ? fullRouteName(route) : trip.imported?.routeName || undefined;
};

const scheduledId = (trip: LoggedTrip): string | undefined =>
  trip.match?.trip.id ?? (trip.imported?.scheduledTripId || undefined);

/** From the schedule, else from a CSV logbook's own column. */
export const nameOfStop = ({ stopNames }: Logbook, schedule: Schedule | undefined, id: string): string =>
  stopName(schedule, id) || (stopNames.get(id) ?? '');

function stopNames(logbook: Logbook, schedules: Schedules): Column {
  const { trips, events, eventCount, stopIds } = logbook;
  const used = [...new Set(trips.map((trip) => scheduleOf(trip, schedules)))];
  let codes = events.stop;
  // One ID may name different stops in two schedules, so each schedule gets its own range of codes.
  if (used.length > 1) {
    const offsets = trips.map((trip) => used.indexOf(scheduleOf(trip, schedules)) * stopIds.length);
    codes = events.stop.subarray(0, eventCount).map((stop, row) => offsets[events.trip[row]] + stop);
  }
  return dictionaryColumn('stop_name', 'text', codes, used.length * stopIds.length, (code) =>
    nameOfStop(logbook, used[Math.floor(code / stopIds.length)], stopIds[code % stopIds.length]),
  );
}

export function stopEventsTable(logbook: Logbook, zone: string, schedules: Schedules): Table {
  const { trips, events, eventCount, stopIds, tracks } = logbook;
  const ofTrip = (name: string, kind: ColumnKind, read: (trip: LoggedTrip) => Cell | undefined): Column =>
    dictionaryColumn(name, kind, events.trip, trips.length, (code) => read(trips[code]));
  const ofWords = (name: string, codes: ArrayLike<number>, words: readonly string[]): Column =>
    dictionaryColumn(name, 'text', codes, words.length, (code) => words[code]);
  const time = (name: string, times: Uint32Array): Column => ({
    name,
    kind: 'time',
    cell: (row) => times[row] || null,
    positives: times,
  });
  const margin = (name: string, margins: Int16Array): Column => ({
    name,
    kind: 'seconds',
    cell: (row) => (margins[row] < 0 ? null : margins[row]),
  });
  const arrival = time('arrival_time', events.arrival);
  return {
    rowCount: eventCount,
    columns: [
      ofTrip('unique_trip_id', 'text', (trip) => trip.uniqueId),
      ofTrip('service_date', 'text', (trip) => serviceDate(trip, zone)),
      ofTrip('route_id', 'text', (trip) => trip.routeId),
      ofTrip('direction_id', 'number', direction),
      ofTrip('trip_id', 'text', (trip) => trip.tripIds[0]),
      ofTrip('scheduled_trip_id', 'text', scheduledId),
      ofTrip('vehicle_id', 'text', (trip) => trip.vehicleIds.at(-1)),
      { name: 'stop_order', kind: 'number', cell: (row) => row - trips[events.trip[row]].firstEvent + 1 },
      {
        name: 'stop_sequence',
        kind: 'number',
        cell: (row) => (events.sequence[row] < 0 ? null : events.sequence[row]),
      },
      ofWords('stop_id', events.stop, stopIds),
      stopNames(logbook, schedules),
      ofWords('action', events.action, ACTIONS),
      time('minimum_time', events.minimumTime),
      time('maximum_time', events.maximumTime),
      time('latest_information_time', events.latestInformationTime),
      arrival,
      time('departure_time', events.departure),
      {
        name: 'arrival_local',
        kind: 'text',
        spells: arrival,
        cell: (row) => (events.arrival[row] ? localIso(events.arrival[row], zone) : null),
      },
      ofWords('basis', events.basis, BASES),
      time('scheduled_arrival_time', events.scheduledArrival),
      time('scheduled_departure_time', events.scheduledDeparture),
      {
        name: 'delay',
        kind: 'seconds',
        cell: (row) =>
          events.arrival[row] && events.scheduledArrival[row]
            ? events.arrival[row] - events.scheduledArrival[row]
            : null,
      },
      ofWords('track', events.track, tracks),
      ofTrip('route_name', 'text', (trip) => routeName(trip, schedules)),
      margin('arrival_margin', events.arrivalMargin),
      margin('departure_margin', events.departureMargin),
    ],
  };
}

export function tripsTable(logbook: Logbook, zone: string, schedules: Schedules): Table {
  const { trips, events, stopIds } = logbook;
  const stopAt = (trip: LoggedTrip, at: number): string =>
    trip.eventCount > 0 ? stopIds[events.stop[trip.firstEvent + at]] : '';
  const nameAt = (trip: LoggedTrip, at: number): string =>
    nameOfStop(logbook, scheduleOf(trip, schedules), stopAt(trip, at));
  return tableOf(trips, [
    ['unique_trip_id', 'text', (trip) => trip.uniqueId],
    ['service_date', 'text', (trip) => serviceDate(trip, zone)],
    ['route_id', 'text', (trip) => trip.routeId],
    ['direction_id', 'number', direction],
    ['trip_id', 'text', (trip) => trip.tripIds[0]],
    ['trip_ids', 'text', (trip) => trip.tripIds.join(ID_SEPARATOR)],
    ['scheduled_trip_id', 'text', scheduledId],
    ['vehicle_id', 'text', (trip) => trip.vehicleIds.at(-1)],
    ['vehicle_ids', 'text', (trip) => trip.vehicleIds.join(ID_SEPARATOR)],
    ['stream', 'text', (trip) => trip.stream],
    ['first_seen_time', 'time', (trip) => trip.firstSeen],
    ['last_seen_time', 'time', (trip) => trip.lastSeen],
    ['start_time', 'time', (trip) => trip.startTime],
    ['end_time', 'time', (trip) => trip.endTime],
    ['start_local', 'text', (trip) => localIso(trip.startTime, zone)],
    ['first_stop_id', 'text', (trip) => stopAt(trip, 0)],
    ['last_stop_id', 'text', (trip) => stopAt(trip, trip.eventCount - 1)],
    ['stops', 'number', (trip) => trip.eventCount],
    ['stops_served', 'number', (trip) => trip.servedCount],
    ['status', 'text', (trip) => trip.status],
    ['reason', 'text', (trip) => trip.reason],
    ['route_name', 'text', (trip) => routeName(trip, schedules)],
    ['first_stop_name', 'text', (trip) => nameAt(trip, 0)],
    ['last_stop_name', 'text', (trip) => nameAt(trip, trip.eventCount - 1)],
    ['matched_by', 'text', (trip) => trip.match?.by],
    ['match_reason', 'text', (trip) => trip.mismatch],
  ]);
}
