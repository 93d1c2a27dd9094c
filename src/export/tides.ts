/** The stop_visits and trips_performed tables of TIDES 1.0. */
import { DAY, formatClock, isoDate } from '../base/time';
import type { Mode } from '../schedule/routeTypes';
import { type Cell, orEmpty } from '../tables/table';
import type { LoggedTrip } from '../trips/events/logbook';
import { scheduleOf } from '../trips/events/tables';
import { ACTIONS } from '../trips/events/vocabulary';
import { callsOf, scheduledPlaces, serviceDayOf, type TripSource } from './calls';
import { csvCell, csvOfRows } from './csv';
import { STOP_VISIT_COLUMNS, TRIP_PERFORMED_COLUMNS } from './tidesColumns';

type Fields<Columns extends readonly string[]> = Partial<Record<Columns[number], Cell | undefined>>;

/** TIDES reads these as empty. */
const MISSING_VALUES = ['', 'NA', 'NaN'];

const ROUTE_TYPES: Partial<Record<Mode | number, string>> = {
  11: 'Trolleybus',
  12: 'Monorail',
  tramway: 'Tram / Streetcar / Light rail',
  subway: 'Subway / Metro',
  rail: 'Rail',
  bus: 'Bus',
  ferry: 'Ferry',
  cable_car: 'Cable tram',
  gondola: 'Aerial lift',
  funicular: 'Funicular',
  coach: 'Coach Service',
  air: 'Air Service',
  taxi: 'Taxi Service',
};

/** In UTC, the one form that every version of Table Schema takes. */
const dateTime = (time: number | undefined): Cell =>
  time ? `${isoDate(Math.floor(time / DAY))}T${formatClock(time % DAY)}Z` : null;

function tidesCsv<Columns extends readonly string[]>(
  columns: Columns,
  records: Iterable<Fields<Columns>>,
): Iterable<string> {
  function* rows(): Generator<Cell[]> {
    for (const record of records) yield columns.map((name: Columns[number]) => orEmpty(record[name]));
  }
  return csvOfRows(columns, rows(), csvCell);
}

/** A vehicle is required, so a trip without one gets a stand-in that no other trip shares. */
const vehicleOf = (trip: LoggedTrip): string =>
  trip.vehicleIds.findLast((id) => !MISSING_VALUES.includes(id)) ?? `unknown-${trip.uniqueId}`;

function* visits(
  { logbook, zone }: TripSource,
  trips: readonly LoggedTrip[],
): Generator<Fields<typeof STOP_VISIT_COLUMNS>> {
  const { events } = logbook;
  for (const trip of trips) {
    const calls = callsOf(logbook, trip);
    const places = scheduledPlaces(logbook, trip, calls);
    const [date, vehicle] = [isoDate(serviceDayOf(trip, zone)), vehicleOf(trip)];
    for (const [at, { row, stopId, arrival, departure }] of calls.entries()) {
      const isScheduled = places[at] >= 0 || events.scheduledArrival[row] > 0;
      yield {
        service_date: date,
        trip_id_performed: trip.uniqueId,
        trip_stop_sequence: at + 1,
        scheduled_stop_sequence: trip.match?.trip.pattern.sequences[places[at]],
        vehicle_id: vehicle,
        dwell: ACTIONS[events.action[row]] === 'STOPPED_AT' ? departure - arrival : null,
        stop_id: stopId,
        schedule_arrival_time: dateTime(events.scheduledArrival[row]),
        schedule_departure_time: dateTime(events.scheduledDeparture[row]),
        actual_arrival_time: dateTime(arrival),
        actual_departure_time: dateTime(departure),
        schedule_relationship: trip.match && (isScheduled ? 'Scheduled' : 'Added'),
      };
    }
  }
}

function scheduledEnds({ match }: LoggedTrip): number[] {
  if (!match || match.trip.to === match.trip.from) return [];
  const { departures, arrivals } = match.schedule.stopTimes;
  return [departures[match.trip.from], arrivals[match.trip.to - 1]].map((time) =>
    time < 0 ? NaN : match.offset + time,
  );
}

function relationshipOf({ status, match }: LoggedTrip): Cell {
  if (status === 'canceled') return 'Canceled';
  return match && (match.isCopy ? 'Duplicated' : 'Scheduled');
}

function* performed(
  { logbook, schedules, zone }: TripSource,
  trips: readonly LoggedTrip[],
): Generator<Fields<typeof TRIP_PERFORMED_COLUMNS>> {
  for (const trip of trips) {
    const scheduled = trip.match?.trip;
    const route = scheduleOf(trip, schedules)?.routesById.get(trip.routeId) ?? scheduled?.route;
    const calls = callsOf(logbook, trip);
    const [first, last] = [calls.at(0), calls.at(-1)];
    // Where the data hides an end of the trip, the first or last stop seen is not that end.
    const origin = trip.clean || scheduledPlaces(logbook, trip, calls)[0] === 0 ? first : undefined;
    const destination = trip.clean || last?.row === trip.firstEvent + trip.eventCount - 1 ? last : undefined;
    const [start, end] = scheduledEnds(trip);
    yield {
      service_date: isoDate(serviceDayOf(trip, zone)),
      trip_id_performed: trip.uniqueId,
      vehicle_id: vehicleOf(trip),
      trip_id_scheduled: scheduled?.id,
      route_id: trip.routeId,
      route_type: route && (ROUTE_TYPES[route.type] ?? ROUTE_TYPES[route.mode]),
      shape_id: scheduled?.shape?.id,
      direction_id: [0, 1].includes(trip.directionId) ? trip.directionId : null,
      block_id: scheduled?.blockId,
      trip_start_stop_id: origin?.stopId ?? scheduled?.pattern.stopIds[0],
      trip_end_stop_id: destination?.stopId ?? scheduled?.pattern.stopIds.at(-1),
      schedule_trip_start: dateTime(start),
      schedule_trip_end: dateTime(end),
      actual_trip_start: dateTime(origin?.departure),
      actual_trip_end: dateTime(destination?.arrival),
      trip_type: 'In service',
      schedule_relationship: relationshipOf(trip),
    };
  }
}

export const stopVisitsCsv = (source: TripSource, trips: readonly LoggedTrip[]): Iterable<string> =>
  tidesCsv(STOP_VISIT_COLUMNS, visits(source, trips));

export const tripsPerformedCsv = (source: TripSource, trips: readonly LoggedTrip[]): Iterable<string> =>
  tidesCsv(TRIP_PERFORMED_COLUMNS, performed(source, trips));
