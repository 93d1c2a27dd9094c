/** What stop_times.txt says of each trip, as plain data that is a fraction of that table's size. */
import { getOrAdd, indices, release } from '../base/collections';
import { FNV_PRIME } from '../base/hash';
import type { Codes } from './data';
import { groupRows } from './grouping';
import type { GtfsColumn, GtfsTable } from './table';

/** Every trip's stop times in sequence. A trip's are those from its `from` up to its `to`. */
export interface StopTimes {
  /** The row of stop_times.txt, for any other field. */
  readonly rows: Int32Array;
  /** Whether the file has each trip's together and in sequence. */
  isAsWritten: boolean;
}

/** Lists of times, end to end, in seconds from a trip's origin. Trips that take equally long share one. */
export interface Timings {
  arrivals: Int32Array;
  departures: Int32Array;
}

/** Among timings, a time that is empty or unreadable. No origin brings it up to 0. */
const UNTIMED = -(2 ** 30);

/** A hash of this many bits is a key that needs no boxing. */
const SMALL_INTEGER = 0x3fffffff;

export interface Calls {
  stopTimes: StopTimes;
  timings: Timings;
  /** The lists of stops that trips share. */
  patterns: { stopIds: string[]; sequences: number[] }[];
  /** By row of trips.txt: where its stop times lie, the number of its pattern, where its timing begins, and its origin. */
  from: Int32Array;
  to: Int32Array;
  pattern: Int32Array;
  timing: Int32Array;
  origin: Int32Array;
}

export function callsOf(trips: GtfsTable, times: GtfsTable): Calls {
  const owners = times.column('trip_id');
  const { rows, starts, isAsWritten } = groupRows(owners, times.column('stop_sequence'));
  const ids = trips.column('trip_id');
  const unclaimed = ids.codesIn(owners);
  const patterns = new Patterns(times, rows);
  const timings = new TimingFinder(times, rows);
  const [from, to, pattern, timing, origin] = Array.from({ length: 5 }, () => new Int32Array(trips.rowCount));
  for (let row = 0; row < trips.rowCount; row++) {
    const code = unclaimed[ids.codes[row]];
    unclaimed[ids.codes[row]] = 0;
    from[row] = code === 0 ? 0 : starts[code];
    to[row] = code === 0 ? 0 : starts[code + 1];
    pattern[row] = patterns.of(from[row], to[row]);
    origin[row] = timings.originOf(from[row], to[row]);
    timing[row] = timings.of(from[row], to[row], origin[row]);
  }
  const stopTimes = isAsWritten ? asWritten(rows) : { rows, isAsWritten };
  return { stopTimes, timings: timings.finish(), patterns: patterns.all, from, to, pattern, timing, origin };
}

/** Such rows only count up, and working out trips needs the memory before any check needs them. */
function asWritten(given: Int32Array): StopTimes {
  const { length } = given;
  release(given);
  let rows: Int32Array | undefined;
  return {
    isAsWritten: true,
    get rows(): Int32Array {
      return (rows ??= indices(length));
    },
  };
}

const secondsOf = ({ numbers }: GtfsColumn): Int32Array =>
  new Int32Array(numbers.map((value) => (Number.isNaN(value) ? -1 : value)));

class TimingFinder {
  private readonly codes: Record<keyof Timings, Codes>;
  private readonly seconds: Timings;
  /** There is room for every trip's own, which takes no memory until it is written. */
  private readonly all: Timings;
  private length = 0;
  private readonly byHash = new Map<number, number>();

  constructor(
    table: GtfsTable,
    private readonly rows: Int32Array,
  ) {
    const [arrival, departure] = [table.column('arrival_time'), table.column('departure_time')];
    this.codes = { arrivals: arrival.codes, departures: departure.codes };
    this.seconds = { arrivals: secondsOf(arrival), departures: secondsOf(departure) };
    this.all = { arrivals: new Int32Array(rows.length), departures: new Int32Array(rows.length) };
  }

  originOf(from: number, to: number): number {
    return from < to ? Math.max(0, this.seconds.departures[this.codes.departures[this.rows[from]]]) : 0;
  }

  /** It writes the timing after the last, and keeps it there if it is new. */
  of(from: number, to: number, origin: number): number {
    const { rows, codes, seconds, length } = this;
    const { arrivals, departures } = this.all;
    let hash = to - from;
    for (let at = from, own = length; at < to; at++, own++) {
      const arrival = seconds.arrivals[codes.arrivals[rows[at]]];
      const departure = seconds.departures[codes.departures[rows[at]]];
      arrivals[own] = arrival < 0 ? UNTIMED : arrival - origin;
      departures[own] = departure < 0 ? UNTIMED : departure - origin;
      hash = (Math.imul(hash ^ arrivals[own], FNV_PRIME) + departures[own]) & SMALL_INTEGER;
    }
    const known = this.byHash.get(hash);
    if (known !== undefined && this.isSame(known, to - from)) return known;
    this.byHash.set(hash, length);
    this.length += to - from;
    return length;
  }

  finish(): Timings {
    const [arrivals, departures] = [this.all.arrivals, this.all.departures].map((all) => {
      const used = all.slice(0, this.length);
      release(all);
      return used;
    });
    // Most timetables give each stop one time twice.
    return {
      arrivals,
      departures: arrivals.every((time, at) => time === departures[at]) ? arrivals : departures,
    };
  }

  private isSame(known: number, count: number): boolean {
    const {
      length,
      all: { arrivals, departures },
    } = this;
    for (let at = 0; at < count; at++)
      if (
        arrivals[known + at] !== arrivals[length + at] ||
        departures[known + at] !== departures[length + at]
      )
        return false;
    return known + count <= length;
  }
}

/** A pattern's number, with where its first trip's stop times lie. */
interface Example {
  pattern: number;
  from: number;
  to: number;
}

class Patterns {
  readonly all: Calls['patterns'] = [];
  private readonly byHash = new Map<number, Example[]>();
  /** By a trip's length and three of its stops, the last pattern like that. It is nearly always the one. */
  private readonly guesses = new Map<number, Example>();
  private readonly stop: GtfsColumn;
  private readonly sequence: GtfsColumn;

  constructor(
    table: GtfsTable,
    private readonly rows: Int32Array,
  ) {
    this.stop = table.column('stop_id');
    this.sequence = table.column('stop_sequence');
  }

  of(from: number, to: number): number {
    const outline = this.hash(from, to, Math.max(1, (to - from - 1) >> 1));
    const guess = this.guesses.get(outline);
    if (guess && this.matches(guess, from, to)) return guess.pattern;
    const candidates = getOrAdd(this.byHash, this.hash(from, to, 1), () => []);
    let example = candidates.find((candidate) => this.matches(candidate, from, to));
    if (!example) candidates.push((example = { pattern: this.create(from, to), from, to }));
    this.guesses.set(outline, example);
    return example.pattern;
  }

  private hash(from: number, to: number, step: number): number {
    const { rows, stop, sequence } = this;
    let hash = to - from;
    for (let at = from; at < to; at += step)
      hash = (Math.imul(hash ^ stop.codes[rows[at]], FNV_PRIME) + sequence.codes[rows[at]]) & SMALL_INTEGER;
    return hash;
  }

  private matches({ from: other, to: end }: Example, from: number, to: number): boolean {
    const { rows } = this;
    const stops = this.stop.codes;
    const sequences = this.sequence.codes;
    if (end - other !== to - from) return false;
    for (let at = from; at < to; at++, other++)
      if (stops[rows[at]] !== stops[rows[other]] || sequences[rows[at]] !== sequences[rows[other]])
        return false;
    return true;
  }

  private create(from: number, to: number): number {
    const own = [...this.rows.subarray(from, to)];
    const stopIds = own.map((row) => this.stop.text(row));
    return this.all.push({ stopIds, sequences: own.map((row) => this.sequence.number(row)) }) - 1;
  }
}
