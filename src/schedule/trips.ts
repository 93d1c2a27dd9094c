/** The linked view of trips, with their stop times in order. */
import { addTo } from '../base/collections';
import type { Calls, Timings } from './calls';
import { mapRows, type Route, type Stop } from './network';
import type { Service } from './services';
import type { Shape } from './shapes';
import type { GtfsColumn, GtfsTable } from './table';

/** A list of stops that trips share, so that work can be done once for all of them. */
export interface Pattern {
  /** `null` for an unknown stop or a Flex location. */
  stops: (Stop | null)[];
  stopIds: string[];
  sequences: number[];
  trips: ScheduledTrip[];
}

export interface Frequency {
  row: number;
  start: number;
  end: number;
  headway: number;
  exact: boolean;
}

export interface ScheduledTrip {
  /** Its row of trips.txt, and its index in `Schedule.trips`. */
  row: number;
  id: string;
  route: Route | null;
  service: Service | null;
  shape: Shape | null;
  /** -1 where not given. */
  directionId: number;
  blockId: string;
  from: number;
  to: number;
  /** For `arrivalOf` and `departureOf`. */
  timings: Timings;
  timing: number;
  origin: number;
  /** Parallel to its stop times. */
  pattern: Pattern;
  /** By start time. */
  frequencies: readonly Frequency[];
}

/** Seconds from the start of the service day, at a place in the trip; -1 where that has no time, or there is none such. */
export const arrivalOf = (trip: ScheduledTrip, call: number): number =>
  timeOf(trip, trip.timings.arrivals, call);
export const departureOf = (trip: ScheduledTrip, call: number): number =>
  timeOf(trip, trip.timings.departures, call);

/** What a feed may give as its start: the arrival at its first stop, and the departure, where it has them. */
export const startTimesOf = (trip: ScheduledTrip): number[] =>
  [arrivalOf(trip, 0), departureOf(trip, 0)].filter((time) => time >= 0);

/** These take a stop's other time where it lacks the one. */
export const reachesAt = (trip: ScheduledTrip, call: number): number =>
  arrivalOf(trip, call) >= 0 ? arrivalOf(trip, call) : departureOf(trip, call);
export const leavesAt = (trip: ScheduledTrip, call: number): number =>
  departureOf(trip, call) >= 0 ? departureOf(trip, call) : arrivalOf(trip, call);

const timeOf = ({ from, to, timing, origin }: ScheduledTrip, times: Int32Array, call: number): number =>
  call >= 0 && call < to - from ? Math.max(-1, origin + times[timing + call]) : -1;

export const lastCallOf = ({ from, to }: ScheduledTrip): number => to - from - 1;

interface Linked {
  table(name: string): GtfsTable;
  calls: Calls;
  stopsById: ReadonlyMap<string, Stop>;
  routesById: ReadonlyMap<string, Route>;
  services: ReadonlyMap<string, Service>;
  shapes: ReadonlyMap<string, Shape>;
}

const NO_FREQUENCIES: readonly Frequency[] = [];

export function linkTrips(schedule: Linked): { trips: ScheduledTrip[]; patterns: Pattern[] } {
  const table = schedule.table('trips.txt');
  const { calls } = schedule;
  const patterns = calls.patterns.map(({ stopIds, sequences }): Pattern => ({
    stopIds,
    stops: stopIds.map((id) => schedule.stopsById.get(id) ?? null),
    sequences,
    trips: [],
  }));
  const frequencies = linkFrequencies(schedule.table('frequencies.txt'));

  const [ids, route, service, shape, direction, block] = [
    'trip_id',
    'route_id',
    'service_id',
    'shape_id',
    'direction_id',
    'block_id',
  ].map((field) => table.column(field));
  const byCode = <Item>({ values }: GtfsColumn, items: ReadonlyMap<string, Item>): (Item | null)[] =>
    values.map((id) => items.get(id) ?? null);
  const [routes, services, shapes] = [
    byCode(route, schedule.routesById),
    byCode(service, schedule.services),
    byCode(shape, schedule.shapes),
  ];
  const trips = mapRows(table, (row) => {
    const id = ids.text(row);
    const directionId = direction.number(row);
    const trip: ScheduledTrip = {
      row,
      id,
      route: routes[route.codes[row]],
      service: services[service.codes[row]],
      shape: shapes[shape.codes[row]],
      directionId: directionId === 0 ? 0 : directionId === 1 ? 1 : -1,
      blockId: block.text(row),
      from: calls.from[row],
      to: calls.to[row],
      timings: calls.timings,
      timing: calls.timing[row],
      origin: calls.origin[row],
      pattern: patterns[calls.pattern[row]],
      frequencies: frequencies.get(id) ?? NO_FREQUENCIES,
    };
    trip.pattern.trips.push(trip);
    return trip;
  });
  return { trips, patterns };
}

function linkFrequencies(table: GtfsTable): Map<string, Frequency[]> {
  const [trip, start, end, headway, exact] = [
    'trip_id',
    'start_time',
    'end_time',
    'headway_secs',
    'exact_times',
  ].map((field) => table.column(field));
  const byTrip = new Map<string, Frequency[]>();
  for (let row = 0; row < table.rowCount; row++) {
    const frequency = {
      row,
      start: start.number(row),
      end: end.number(row),
      headway: headway.number(row),
      exact: exact.number(row) === 1,
    };
    if (frequency.headway > 0 && !Number.isNaN(frequency.start + frequency.end))
      addTo(byTrip, trip.text(row), frequency);
  }
  for (const frequencies of byTrip.values()) frequencies.sort((a, b) => a.start - b.start);
  return byTrip;
}
