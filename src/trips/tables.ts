/** The logbook as the stop events and trips tables. */
import { gtfsDate, localDay, localIso } from '../base/time';
import {
  type Cell,
  type Column,
  type ColumnKind,
  dictionaryColumn,
  type Table,
  tableOf,
} from '../tables/table';
import type { Logbook, LoggedTrip } from './logbook';
import { ACTIONS, BASES } from './vocabulary';

/** IDs may hold spaces, commas and semicolons. */
const ID_SEPARATOR = ' | ';

const serviceDate = (trip: LoggedTrip, zone: string): string =>
  trip.startDate || gtfsDate(localDay(trip.startTime, zone));
const direction = (trip: LoggedTrip): Cell => (trip.directionId < 0 ? null : trip.directionId);

export function stopEventsTable(
  { trips, events, eventCount, stopIds, tracks }: Logbook,
  zone: string,
): Table {
  const ofTrip = (name: string, kind: ColumnKind, read: (trip: LoggedTrip) => Cell | undefined): Column =>
    dictionaryColumn(name, kind, events.trip, trips.length, (code) => read(trips[code]));
  const ofWords = (name: string, codes: ArrayLike<number>, words: readonly string[]): Column =>
    dictionaryColumn(name, 'text', codes, words.length, (code) => words[code]);
  const time = (name: string, times: Uint32Array): Column => ({
    name,
    kind: 'time',
    cell: (row) => times[row] || null,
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
      ofTrip('scheduled_trip_id', 'text', () => null),
      ofTrip('vehicle_id', 'text', (trip) => trip.vehicleIds.at(-1)),
      { name: 'stop_order', kind: 'number', cell: (row) => row - trips[events.trip[row]].firstEvent + 1 },
      {
        name: 'stop_sequence',
        kind: 'number',
        cell: (row) => (events.sequence[row] < 0 ? null : events.sequence[row]),
      },
      ofWords('stop_id', events.stop, stopIds),
      ofWords(
        'stop_name',
        events.stop,
        stopIds.map(() => ''),
      ),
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
      ofTrip('scheduled_arrival_time', 'time', () => null),
      ofTrip('scheduled_departure_time', 'time', () => null),
      ofTrip('delay', 'seconds', () => null),
      ofWords('track', events.track, tracks),
    ],
  };
}

export function tripsTable({ trips, events, stopIds }: Logbook, zone: string): Table {
  const stopAt = (trip: LoggedTrip, at: number): Cell =>
    trip.eventCount > 0 ? stopIds[events.stop[trip.firstEvent + at]] : null;
  return tableOf(trips, [
    ['unique_trip_id', 'text', (trip) => trip.uniqueId],
    ['service_date', 'text', (trip) => serviceDate(trip, zone)],
    ['route_id', 'text', (trip) => trip.routeId],
    ['direction_id', 'number', direction],
    ['trip_id', 'text', (trip) => trip.tripIds[0]],
    ['trip_ids', 'text', (trip) => trip.tripIds.join(ID_SEPARATOR)],
    ['scheduled_trip_id', 'text', () => null],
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
  ]);
}
