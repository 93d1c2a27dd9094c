/** What stop_times.txt says of each trip, as plain data that is a fraction of that table's size. */
import { getOrAdd } from '../base/collections';
import { groupRows } from './grouping';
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

export interface Calls {
  stopTimes: StopTimes;
  /** The lists of stops that trips share. */
  patterns: { stopIds: string[]; sequences: number[] }[];
  /** By row of trips.txt: where its stop times lie, and the number of its pattern. */
  from: Int32Array;
  to: Int32Array;
  pattern: Int32Array;
}

export function callsOf(trips: GtfsTable, times: GtfsTable): Calls {
  const owners = times.column('trip_id');
  const { rows, starts, isAsWritten } = groupRows(owners, times.column('stop_sequence'));
  const ids = trips.column('trip_id');
  const unclaimed = ids.codesIn(owners);
  const patterns = new Patterns(times, rows);
  const [from, to, pattern] = [0, 1, 2].map(() => new Int32Array(trips.rowCount));
  for (let row = 0; row < trips.rowCount; row++) {
    const code = unclaimed[ids.codes[row]];
    unclaimed[ids.codes[row]] = 0;
    from[row] = code === 0 ? 0 : starts[code];
    to[row] = code === 0 ? 0 : starts[code + 1];
    pattern[row] = patterns.of(from[row], to[row]);
  }
  const arrivals = secondsOf(times.column('arrival_time'), rows);
  const departures = secondsOf(times.column('departure_time'), rows, arrivals);
  return { stopTimes: { rows, arrivals, departures, isAsWritten }, patterns: patterns.all, from, to, pattern };
}

/** Most timetables give each stop one time twice, and then `like` serves for both. */
function secondsOf({ codes, numbers }: GtfsColumn, rows: Int32Array, like?: Int32Array): Int32Array {
  const seconds = new Int32Array(numbers.map((value) => (Number.isNaN(value) ? -1 : value)));
  let same = 0;
  while (like && same < rows.length && like[same] === seconds[codes[rows[same]]]) same++;
  if (like && same === rows.length) return like;
  const gathered = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) gathered[at] = seconds[codes[rows[at]]];
  return gathered;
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
      hash = (Math.imul(hash ^ stop.codes[rows[at]], 0x01000193) + sequence.codes[rows[at]]) & 0x3fffffff;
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
