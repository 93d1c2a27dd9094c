/** The linked view of trips, with their stop times in order. */
import { getOrAdd } from '../base/collections';
import { groupRows } from './grouping';
import { mapRows, type Route, type Stop } from './network';
import type { Service } from './services';
import type { Shape } from './shapes';
import type { GtfsColumn, GtfsTable } from './table';

/** Every trip's stop times in sequence. A trip's are those from its `from` up to its `to`. */
export interface StopTimes {
  /** The row of stop_times.txt, for any other field. */
  rows: Int32Array;
  /** Seconds from the start of the service day; -1 where empty or unreadable. */
  arrivals: Int32Array;
  departures: Int32Array;
  /** Whether the file has each trip's together and in sequence. */
  isAsWritten: boolean;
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
  const { rows, starts, isAsWritten } = groupRows(owners, times.column('stop_sequence'));
  const unclaimed = table.column('trip_id').codesIn(owners);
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
  const byCode = <Item>({ values }: GtfsColumn, items: ReadonlyMap<string, Item>): (Item | null)[] =>
    values.map((id) => items.get(id) ?? null);
  const [routes, services, shapes] = [
    byCode(route, schedule.routesById),
    byCode(service, schedule.services),
    byCode(shape, schedule.shapes),
  ];
  const trips = mapRows(table, (row) => {
    const id = ids.text(row);
    const code = unclaimed[ids.codes[row]];
    unclaimed[ids.codes[row]] = 0;
    const from = code === 0 ? 0 : starts[code];
    const to = code === 0 ? 0 : starts[code + 1];
    const directionId = direction.number(row);
    const trip: ScheduledTrip = {
      row,
      id,
      route: routes[route.codes[row]],
      service: services[service.codes[row]],
      shape: shapes[shape.codes[row]],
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
  const [arrivals, departures] = ['arrival_time', 'departure_time'].map((field) =>
    secondsOf(times.column(field), rows),
  );
  return { trips, patterns: patterns.all, stopTimes: { rows, arrivals, departures, isAsWritten } };
}

function secondsOf({ codes, numbers }: GtfsColumn, rows: Int32Array): Int32Array {
  const seconds = new Int32Array(numbers.map((value) => (Number.isNaN(value) ? -1 : value)));
  const gathered = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) gathered[at] = seconds[codes[rows[at]]];
  return gathered;
}

/** A pattern, with where its first trip's stop times begin. */
interface Example {
  pattern: Pattern;
  from: number;
}

class Patterns {
  readonly all: Pattern[] = [];
  private readonly byHash = new Map<number, Example[]>();
  /** By a trip's length and three of its stops, the last pattern like that. It is nearly always the one. */
  private readonly guesses = new Map<number, Example>();
  private readonly stop: GtfsColumn;
  private readonly sequence: GtfsColumn;

  constructor(
    table: GtfsTable,
    private readonly rows: Int32Array,
    private readonly stopsById: ReadonlyMap<string, Stop>,
  ) {
    this.stop = table.column('stop_id');
    this.sequence = table.column('stop_sequence');
  }

  of(from: number, to: number): Pattern {
    const outline = this.hash(from, to, Math.max(1, (to - from - 1) >> 1));
    const guess = this.guesses.get(outline);
    if (guess && this.matches(guess, from, to)) return guess.pattern;
    const candidates = getOrAdd(this.byHash, this.hash(from, to, 1), () => []);
    let example = candidates.find((candidate) => this.matches(candidate, from, to));
    if (!example) candidates.push((example = { pattern: this.create(from, to), from }));
    this.guesses.set(outline, example);
    return example.pattern;
  }

  private hash(from: number, to: number, step: number): number {
    const { rows, stop, sequence } = this;
    let hash = to - from;
    for (let at = from; at < to; at += step)
      hash = (Math.imul(hash ^ stop.codes[rows[at]], 0x01000193) + sequence.codes[rows[at]]) & 0x3fffffff;
    return hash;
  }

  private matches({ pattern, from: other }: Example, from: number, to: number): boolean {
    const { rows } = this;
    const stops = this.stop.codes;
    const sequences = this.sequence.codes;
    if (pattern.stops.length !== to - from) return false;
    for (let at = from; at < to; at++, other++)
      if (stops[rows[at]] !== stops[rows[other]] || sequences[rows[at]] !== sequences[rows[other]])
        return false;
    return true;
  }

  private create(from: number, to: number): Pattern {
    const own = [...this.rows.subarray(from, to)];
    const stopIds = own.map((row) => this.stop.text(row));
    const pattern = {
      stopIds,
      stops: stopIds.map((id) => this.stopsById.get(id) ?? null),
      sequences: own.map((row) => this.sequence.number(row)),
      trips: [],
    };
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
