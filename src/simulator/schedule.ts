import { addDays, clockTime } from './clock';
import type { Scenario } from './options';
import { distance, pathLength, type Point, toDegrees } from './world/geometry';
import type { Network, Pattern } from './world/network';
import type { ScheduledTrip } from './world/timetable';

export const AGENCY = {
  id: 'SIM',
  name: 'Wrenmouth Transit (simulated)',
  url: 'https://example.org/wrenmouth',
};
const SERVICE = 'Daily';
const BUS = 3;

type Row = Record<string, string | number>;

/** No simulated value holds a comma, a quote or a line break. */
function table(rows: Row[]): string {
  return [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join(',')}\r\n`).join('');
}

function coordinates(prefix: string, point: Point): Row {
  const { latitude, longitude } = toDegrees(point);
  return { [`${prefix}_lat`]: latitude.toFixed(6), [`${prefix}_lon`]: longitude.toFixed(6) };
}

function stopRows({ stops }: Network): Row[] {
  const row = (place: Point & { id: string }, name: string, parent: string): Row => ({
    stop_id: place.id,
    stop_name: name,
    ...coordinates('stop', place),
    location_type: parent ? 0 : 1,
    parent_station: parent,
    wheelchair_boarding: 1,
  });
  return [
    ...[...new Set(stops.map((stop) => stop.station))].map((station) => row(station, station.name, '')),
    ...stops.map((stop) => row(stop, stop.station.name, stop.station.id)),
  ];
}

function shapeRows({ id, calls }: Pattern): Row[] {
  const points = [calls[0].stop.station, ...calls.flatMap((call) => call.path.slice(1))];
  let metres = 0;
  return points.map((point, i) => ({
    shape_id: id,
    ...coordinates('shape_pt', point),
    shape_pt_sequence: i + 1,
    shape_dist_traveled: (metres += distance(points[i - 1] ?? point, point)).toFixed(1),
  }));
}

function stopTimeRows({ pattern, start }: ScheduledTrip, tripId: string, shapes: boolean): Row[] {
  let metres = 0;
  return pattern.calls.map(({ stop, sequence, offsets, path }) => ({
    trip_id: tripId,
    arrival_time: clockTime(start + (offsets?.arrival ?? 0)),
    departure_time: clockTime(start + (offsets?.departure ?? 0)),
    stop_id: stop.id,
    stop_sequence: sequence,
    ...(shapes && { shape_dist_traveled: (metres += pathLength(path)).toFixed(1) }),
    timepoint: 1,
  }));
}

/** The GTFS schedule, by file name. */
export function writeSchedule(
  network: Network,
  timetable: ScheduledTrip[],
  scenario: Scenario,
  tripId: (trip: ScheduledTrip) => string,
): Record<string, string> {
  const firstDate = addDays(scenario.date, -7);
  const lastDate = addDays(scenario.date, 365 + Math.ceil(scenario.duration / 86_400));
  const days = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
  return {
    'agency.txt': table([
      {
        agency_id: AGENCY.id,
        agency_name: AGENCY.name,
        agency_url: AGENCY.url,
        agency_timezone: scenario.timeZone,
        agency_lang: 'en',
      },
    ]),
    'feed_info.txt': table([
      {
        feed_publisher_name: AGENCY.name,
        feed_publisher_url: AGENCY.url,
        feed_lang: 'en',
        feed_start_date: firstDate,
        feed_end_date: lastDate,
        feed_version: `simulated-${scenario.seed}`,
        feed_contact_url: AGENCY.url,
      },
    ]),
    'calendar.txt': table([
      {
        service_id: SERVICE,
        ...Object.fromEntries(days.map((day) => [day, 1])),
        start_date: firstDate,
        end_date: lastDate,
      },
    ]),
    'routes.txt': table(
      network.routes.map((route) => ({
        route_id: route.id,
        agency_id: AGENCY.id,
        route_short_name: route.id,
        route_long_name: route.name,
        route_type: BUS,
        route_color: route.color,
        route_text_color: 'FFFFFF',
      })),
    ),
    'stops.txt': table(stopRows(network)),
    ...(scenario.shapes && { 'shapes.txt': table(network.patterns.flatMap(shapeRows)) }),
    'trips.txt': table(
      timetable.map((trip) => ({
        route_id: trip.pattern.route.id,
        service_id: SERVICE,
        trip_id: tripId(trip),
        trip_headsign: trip.pattern.calls[trip.pattern.calls.length - 1].stop.station.name,
        direction_id: trip.pattern.direction,
        block_id: trip.block,
        ...(scenario.shapes && { shape_id: trip.pattern.id }),
        wheelchair_accessible: 1,
      })),
    ),
    'stop_times.txt': table(timetable.flatMap((trip) => stopTimeRows(trip, tripId(trip), scenario.shapes))),
  };
}
