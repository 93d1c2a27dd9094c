/** The stop_visits and trips_performed tables of TIDES 1.0. */
import { DAY, formatClock, isoDate } from '../base/time';
import { TRIP_RELATIONSHIP } from '../realtime/subject';
import type { Mode } from '../schedule/routeTypes';
import { type Cell, orEmpty } from '../tables/table';
import { ownTimesOf } from '../trips/detours/ownTimes';
import type { Logbook, LoggedTrip } from '../trips/events/logbook';
import { scheduleOf } from '../trips/events/tables';
import { ACTIONS } from '../trips/events/vocabulary';
import { patternOf, Plan } from '../trips/matching/plan';
import { type Call, callsOf, scheduledPlaces, serviceDayOf, type TripSource } from './calls';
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

const { ADDED, DUPLICATED, NEW, REPLACEMENT, UNSCHEDULED } = TRIP_RELATIONSHIP;

const isMarked = ({ sources = [] }: LoggedTrip, ...relationships: number[]): boolean =>
  sources.some(({ trail }) => relationships.includes(trail.subject.relationship));

/** The served stops, and among them the skipped ones, which have no times. */
function stopsOf(logbook: Logbook, trip: LoggedTrip): Call[] {
  const { events, stopIds } = logbook;
  const stops = callsOf(logbook, trip);
  // A cancelled trip skips nothing beyond where it got to.
  const end = trip.status === 'canceled' ? (stops.at(-1)?.row ?? 0) : trip.firstEvent + trip.eventCount;
  for (let row = trip.firstEvent; row < end; row++) {
    if (ACTIONS[events.action[row]] === 'SKIPPED')
      stops.push({ row, stopId: stopIds[events.stop[row]], arrival: 0, departure: 0 });
  }
  return stops.sort((a, b) => a.row - b.row);
}

function visitRelationship({ events }: Logbook, trip: LoggedTrip, row: number, place: number): Cell {
  if (ACTIONS[events.action[row]] === 'SKIPPED') return 'Skipped';
  if (!trip.match) return isMarked(trip, ADDED, NEW, DUPLICATED) ? 'Added' : null;
  if (place >= 0) return 'Scheduled';
  // Another platform of a scheduled stop has that stop's times. So may a stop that the feed added.
  const isAdded = trip.match.detour?.origins[events.sequence[row] - 1] === -1 || isMarked(trip, REPLACEMENT);
  return events.scheduledArrival[row] > 0 && !isAdded ? 'Scheduled' : 'Added';
}

function* visits(
  { logbook, zone }: TripSource,
  trips: readonly LoggedTrip[],
): Generator<Fields<typeof STOP_VISIT_COLUMNS>> {
  const { events } = logbook;
  for (const trip of trips) {
    const stops = stopsOf(logbook, trip);
    const places = scheduledPlaces(logbook, trip, stops);
    const [date, vehicle] = [isoDate(serviceDayOf(trip, zone)), vehicleOf(trip)];
    for (const [at, { row, stopId, arrival, departure }] of stops.entries()) {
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
        schedule_relationship: visitRelationship(logbook, trip, row, places[at]),
      };
    }
  }
}

/** By the times that the feed gave the trip, if any, and otherwise by its plan. */
function scheduledEnds({ events }: Logbook, trip: LoggedTrip, origin: Call | undefined): number[] {
  const { match, sources = [], firstEvent, eventCount } = trip;
  if (eventCount > 0 && sources.some((source) => ownTimesOf([source], source.reader.stream).length > 0))
    return [
      origin ? events.scheduledDeparture[origin.row] : NaN,
      events.scheduledArrival[firstEvent + eventCount - 1],
    ];
  if (!match) return [];
  const { offset, arrivals, departures } = new Plan(match);
  return [offset + departures[0], offset + arrivals[arrivals.length - 1]];
}

function relationshipOf(trip: LoggedTrip): Cell {
  const { status, match } = trip;
  if (status === 'canceled') return 'Canceled';
  if (match?.isCopy || isMarked(trip, DUPLICATED)) return 'Duplicated';
  if (isMarked(trip, UNSCHEDULED)) return 'Unscheduled';
  if (match) return 'Scheduled';
  return isMarked(trip, ADDED, NEW) ? 'Added' : null;
}

function* performed(
  { logbook, schedules, zone }: TripSource,
  trips: readonly LoggedTrip[],
): Generator<Fields<typeof TRIP_PERFORMED_COLUMNS>> {
  for (const trip of trips) {
    const scheduled = trip.match?.trip;
    const planned = trip.match ? patternOf(trip.match).stopIds : [];
    const route = scheduleOf(trip, schedules)?.routesById.get(trip.routeId) ?? scheduled?.route;
    const calls = callsOf(logbook, trip);
    const [first, last] = [calls.at(0), calls.at(-1)];
    // Where the data hides an end of the trip, the first or last stop seen is not that end.
    const origin = trip.clean || scheduledPlaces(logbook, trip, calls)[0] === 0 ? first : undefined;
    const destination = trip.clean || last?.row === trip.firstEvent + trip.eventCount - 1 ? last : undefined;
    const [start, end] = scheduledEnds(logbook, trip, origin);
    yield {
      service_date: isoDate(serviceDayOf(trip, zone)),
      trip_id_performed: trip.uniqueId,
      vehicle_id: vehicleOf(trip),
      trip_id_scheduled: scheduled?.id,
      route_id: trip.routeId,
      route_type: route && (ROUTE_TYPES[route.type] ?? ROUTE_TYPES[route.mode]),
      shape_id: (trip.match?.detour ?? scheduled)?.shape?.id,
      direction_id: [0, 1].includes(trip.directionId) ? trip.directionId : null,
      block_id: scheduled?.blockId,
      trip_start_stop_id: origin?.stopId ?? planned[0],
      trip_end_stop_id: destination?.stopId ?? planned.at(-1),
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
