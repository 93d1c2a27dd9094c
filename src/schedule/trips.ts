/** The linked view of trips, with their stop times in order. */
import { getOrAdd } from '../base/collections';
import { groupRows } from './grouping';
import { mapRows, type Route, type Stop } from './network';
import type { Service } from './services';
import type { Shape } from './shapes';
import type { GtfsTable } from './table';

/** Every trip's stop times in sequence. A trip's are those from its `from` up to its `to`. */
export interface StopTimes {
  /** The row of stop_times.txt, for any other field. */
  rows: Int32Array;
  /** Seconds from the start of the service day; -1 where empty or unreadable. */
  arrivals: Int32Array;
  departures: Int32Array;
}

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
  /** Parallel to its stop times. */
  pattern: Pattern;
  /** By start time. */
  frequencies: readonly Frequency[];
}

interface Linked {
  table(name: string): GtfsTable;
  stopsById: ReadonlyMap<string, Stop>;
  routesById: ReadonlyMap<string, Route>;
  services: ReadonlyMap<string, Service>;
  shapes: ReadonlyMap<string, Shape>;
}

const NO_FREQUENCIES: readonly Frequency[] = [];

export function linkTrips(schedule: Linked): {
  trips: ScheduledTrip[];
  patterns: Pattern[];
  stopTimes: StopTimes;
} {
  const table = schedule.table('trips.txt');
  const times = schedule.table('stop_times.txt');
  const owners = times.column('trip_id');
  const { rows, starts } = groupRows(owners, times.column('stop_sequence'));
  const unclaimed = new Map<string, number>();
  for (let code = 1; code < owners.size; code++) unclaimed.set(owners.values[code], code);
  const patterns = new Patterns(times, rows, schedule.stopsById);
  const frequencies = linkFrequencies(schedule.table('frequencies.txt'));

  const [ids, route, service, shape, direction, block] = [
    'trip_id',
    'route_id',
    'service_id',
    'shape_id',
    'direction_id',
    'block_id',
  ].map((field) => table.column(field));
  const trips = mapRows(table, (row) => {
    const id = ids.text(row);
    const code = unclaimed.get(id) ?? 0;
    unclaimed.set(id, 0);
    const [from, to] = code === 0 ? [0, 0] : [starts[code], starts[code + 1]];
    const directionId = direction.number(row);
    const trip: ScheduledTrip = {
      row,
      id,
      route: schedule.routesById.get(route.text(row)) ?? null,
      service: schedule.services.get(service.text(row)) ?? null,
      shape: schedule.shapes.get(shape.text(row)) ?? null,
      directionId: directionId === 0 ? 0 : directionId === 1 ? 1 : -1,
      blockId: block.text(row),
      from,
      to,
      pattern: patterns.of(from, to),
      frequencies: frequencies.get(id) ?? NO_FREQUENCIES,
    };
    trip.pattern.trips.push(trip);
    return trip;
  });
  const stopTimes = {
    rows,
    arrivals: gather(times, 'arrival_time', rows),
    departures: gather(times, 'departure_time', rows),
  };
  return { trips, patterns: patterns.all, stopTimes };
}

function gather(table: GtfsTable, field: string, rows: Int32Array): Int32Array {
  const { codes, numbers } = table.column(field);
  const seconds = new Int32Array(numbers.map((value) => (Number.isNaN(value) ? -1 : value)));
  const gathered = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) gathered[at] = seconds[codes[rows[at]]];
  return gathered;
}

class Patterns {
  readonly all: Pattern[] = [];
  /** Each with where its first trip's stop times begin. */
  private readonly byHash = new Map<number, { pattern: Pattern; from: number }[]>();

  constructor(
    private readonly table: GtfsTable,
    private readonly rows: Int32Array,
    private readonly stopsById: ReadonlyMap<string, Stop>,
  ) {}

  of(from: number, to: number): Pattern {
    const { rows } = this;
    const stop = this.table.column('stop_id');
    const sequence = this.table.column('stop_sequence');
    const [stops, sequences] = [stop.codes, sequence.codes];
    let hash = to - from;
    for (let at = from; at < to; at++)
      hash = (Math.imul(hash ^ stops[rows[at]], 0x01000193) + sequences[rows[at]]) & 0x3fffffff;
    const candidates = getOrAdd(this.byHash, hash, () => []);
    for (const { pattern, from: other } of candidates) {
      let same = pattern.stops.length === to - from;
      for (let at = 0; same && at < to - from; at++) {
        const [one, two] = [rows[from + at], rows[other + at]];
        same = stops[one] === stops[two] && sequences[one] === sequences[two];
      }
      if (same) return pattern;
    }
    const own = [...rows.subarray(from, to)];
    const stopIds = own.map((row) => stop.text(row));
    const pattern = {
      stopIds,
      stops: stopIds.map((id) => this.stopsById.get(id) ?? null),
      sequences: own.map((row) => sequence.number(row)),
      trips: [],
    };
    candidates.push({ pattern, from });
    this.all.push(pattern);
    return pattern;
  }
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
      getOrAdd(byTrip, trip.text(row), () => []).push(frequency);
  }
  for (const frequencies of byTrip.values()) frequencies.sort((a, b) => a.start - b.start);
  return byTrip;
}
