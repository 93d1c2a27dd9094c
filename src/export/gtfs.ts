/** A whole GTFS feed of the service as it ran. Each trip runs on one date. */
import { gtfsDate } from '../base/time';
import type { Cell } from '../tables/table';
import type { LoggedTrip } from '../trips/events/logbook';
import { scheduleOf } from '../trips/events/tables';
import { clockDayOf, placedCalls, scheduledPlaces, type TripSource } from './calls';
import { csvOfRows, verbatimCell } from './csv';
import { GtfsNetwork, languageOf, oneLine } from './gtfsNetwork';
import { STOP_TIME_COLUMNS, stopTimeRows } from './stopTimes';
import { UniqueNames } from './uniqueNames';
import { type Member, zipChunks } from './zip';

const SERVICE_ADDED = 1;

const file = (name: string, header: string, rows: () => Iterable<Cell[]>): Member => ({
  name,
  chunks: () => csvOfRows(header.split(','), rows(), verbatimCell),
});

/** For trips that are `isPlaceable`. */
export function gtfsZip(
  { logbook, schedules, zone: chosenZone }: TripSource,
  trips: readonly LoggedTrip[],
): AsyncIterable<Uint8Array> {
  if (trips.length === 0)
    throw new Error('No chosen trip served two stops that the schedule has places for.');
  const firstSchedule = scheduleOf(trips[0], schedules)!;
  const zone = firstSchedule.timeZone ?? chosenZone;
  const network = new GtfsNetwork();
  const tripIds = new UniqueNames();
  const tripRows: Cell[][] = [];
  const dates = new Set<string>();

  function* stopTimes(): Generator<Cell[]> {
    for (const trip of trips) {
      const schedule = scheduleOf(trip, schedules)!;
      const calls = placedCalls(logbook, trip, schedule);
      const id = tripIds.take(oneLine(trip.uniqueId));
      const date = gtfsDate(clockDayOf(trip, calls[0].arrival, zone));
      const detour = trip.match?.detour;
      const shape = (detour ?? trip.match?.trip)?.shape;
      const fits =
        shape && shape.rows.length > 1 && (detour || !scheduledPlaces(logbook, trip, calls).includes(-1));
      dates.add(date);
      tripRows.push([
        network.routeIdOf(trip, schedule),
        date,
        id,
        [0, 1].includes(trip.directionId) ? trip.directionId : null,
        fits ? network.shapes.idOf(shape, shape.id) : null,
      ]);
      for (const call of calls) call.stopId = network.stops.idOf(call.stop, call.stopId);
      yield* stopTimeRows(id, trip, calls, zone);
    }
  }

  function feedInfo(): Cell[][] {
    const [{ name, url }] = network.agencies.values();
    const sorted = [...dates].sort();
    const [first, last] = [sorted[0], sorted[sorted.length - 1]];
    return [
      [
        `${name}, as observed by Tripbook`,
        url,
        languageOf(firstSchedule),
        first,
        last,
        `as-operated-${first}-${last}`,
      ],
    ];
  }

  // Writing the stop times finds what the other files must hold.
  function* members(): Generator<Member> {
    yield file('stop_times.txt', STOP_TIME_COLUMNS.join(), stopTimes);
    yield file('trips.txt', 'route_id,service_id,trip_id,direction_id,shape_id', () => tripRows);
    yield file('agency.txt', 'agency_id,agency_name,agency_url,agency_timezone', () =>
      Array.from(network.agencies.values(), ({ id, name, url }) => [id, name, url, zone]),
    );
    yield file(
      'routes.txt',
      'route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color',
      () => network.routes.values(),
    );
    yield file(
      'stops.txt',
      'stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,wheelchair_boarding',
      () => network.stopRows(),
    );
    yield file('calendar_dates.txt', 'service_id,date,exception_type', () =>
      [...dates].sort().map((date) => [date, date, SERVICE_ADDED]),
    );
    yield file(
      'feed_info.txt',
      'feed_publisher_name,feed_publisher_url,feed_lang,feed_start_date,feed_end_date,feed_version',
      feedInfo,
    );
    if (network.shapes.ids.size > 0)
      yield file('shapes.txt', 'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence', () =>
        network.shapeRows(),
      );
  }
  return zipChunks(members());
}
