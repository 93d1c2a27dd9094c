/** The time since the vehicle before, for every departure of the logbook. */
import { addTo, getOrAdd } from '../base/collections';
import { arrivalOf, departureOf } from '../schedule/trips';
import { Room } from '../base/room';
import { HOUR } from '../base/time';
import type { Timeline } from '../realtime/timeline';
import type { Logbook } from '../trips/events/logbook';
import type { DueRun } from '../trips/events/dueRuns';
import { PairNumbers } from './pairNumbers';
import { bucketsOf } from './statistics';
import { Watch } from './watch';

/** What the logbook alone does not tell. */
export interface Surroundings {
  streams: readonly { name: string; timeline: Timeline }[];
  /** Scheduled runs that no feed showed, which belong in the scheduled headway all the same. */
  unseen: readonly DueRun[];
}

/** In seconds for each row of the logbook; `NaN` where there is none. */
export interface Headways {
  observed: Float32Array;
  scheduled: Float32Array;
  /** The median of the nearby headways at the same stop. */
  typical: Float32Array;
}

/** A longer gap is a break in service, such as the night. */
export const LONGEST_HEADWAY = 3 * HOUR;
/** The typical headway is taken afresh from about this many in a row. */
const TYPICAL_STRETCH = 12;

/** Trips that follow one another: one route in one direction, or several routes that a rider takes alike. */
export interface Succession {
  /** Places in the logbook, ascending. */
  trips: number[];
  unseen: DueRun[];
  /** Where no direction is given, the next stop stands for it. */
  hasDirection: boolean;
}

/** One for each route and `direction_id`. */
export function successionsOf({ trips }: Logbook, unseen: readonly DueRun[]): Succession[] {
  const all = new Map<string, Succession>();
  const of = (routeId: string, directionId: number): Succession =>
    getOrAdd(all, `${directionId} ${routeId}`, () => ({
      trips: [],
      unseen: [],
      hasDirection: directionId >= 0,
    }));
  trips.forEach(({ routeId, directionId }, at) => of(routeId, directionId).trips.push(at));
  for (const run of unseen) of(run.trip.route?.id ?? '', run.trip.directionId).unseen.push(run);
  return [...all.values()];
}

/** Numbers each queue of a succession: its vehicles at one stop. A trip's second call there is in another. */
class Queues {
  readonly numbers = new PairNumbers();
  private readonly lastTrip: Int32Array;
  private readonly calls: Int32Array;
  private trip = 0;
  private hasDirection = false;

  constructor(private readonly stopCount: number) {
    this.lastTrip = new Int32Array(stopCount);
    this.calls = new Int32Array(stopCount);
  }

  begin({ hasDirection }: Succession): void {
    this.numbers.clear();
    this.hasDirection = hasDirection;
  }

  beginTrip(): void {
    this.trip++;
  }

  at(stop: number, next: number): number {
    const earlier = this.lastTrip[stop] === this.trip ? this.calls[stop] + 1 : 0;
    this.calls[stop] = earlier;
    this.lastTrip[stop] = this.trip;
    return this.numbers.of(stop, this.hasDirection ? earlier : earlier * (this.stopCount + 1) + next + 1);
  }
}

/** A succession's calls, copied side by side: in the logbook, those of one queue lie too far apart to read quickly. */
interface Queued {
  rows: Int32Array;
  queue: Int32Array;
  trip: Int32Array;
  departures: Uint32Array;
  scheduledDepartures: Uint32Array;
}

/** For one succession at a time. */
const ROOMS = {
  rows: new Room(Int32Array),
  queue: new Room(Int32Array),
  trip: new Room(Int32Array),
  members: new Room(Int32Array),
  departures: new Room(Uint32Array),
  scheduledDepartures: new Room(Uint32Array),
  timetable: new Room(Uint32Array),
  taken: new Room(Uint8Array),
  observed: new Room(Float32Array),
  scheduled: new Room(Float32Array),
  typical: new Room(Float32Array),
};

const KINDS = ['observed', 'scheduled', 'typical'] as const;

function noHeadways(make: (kind: keyof Headways) => Float32Array): Headways {
  const [observed, scheduled, typical] = KINDS.map((kind) => make(kind).fill(NaN));
  return { observed, scheduled, typical };
}

/** Rows outside the successions have no headways. */
export function headwaysOf(
  logbook: Logbook,
  departures: Uint32Array,
  streams: Surroundings['streams'],
  successions: readonly Succession[],
): Headways {
  const { trips, eventCount, stopIds } = logbook;
  const all = noHeadways(() => new Float32Array(eventCount));
  const byName = new Map(streams.map(({ name, timeline }) => [name, new Watch(timeline)]));
  const watches = trips.map((trip) => byName.get(trip.stream));
  const codes = new Map(stopIds.map((id, code) => [id, code]));
  const queues = new Queues(stopIds.length);
  for (const succession of successions) {
    queues.begin(succession);
    const calls = queueUp(logbook, departures, succession.trips, queues);
    const own = noHeadways((kind) => ROOMS[kind].take(calls.rows.length));
    const buckets = bucketsOf(calls.queue, queues.numbers.count, ROOMS.members);
    const unseen = unseenDepartures(codes, succession.unseen, queues);
    for (let queue = 0; queue < buckets.count; queue++) {
      const members = buckets.members(queue);
      const timetable = timetableOf(calls.scheduledDepartures, members, unseen.get(queue) ?? []);
      const ordered = byDeparture(calls.departures, members);
      measure(calls, ordered, timetable, watches, own);
      fillTypical(own.typical, own.observed, ordered);
    }
    for (const kind of KINDS) spread(own[kind], calls.rows, all[kind]);
  }
  return all;
}

function spread(values: Float32Array, rows: Int32Array, into: Float32Array): void {
  for (let at = 0; at < rows.length; at++) into[rows[at]] = values[at];
}

function measure(
  { trip, departures, scheduledDepartures }: Queued,
  ordered: Int32Array,
  timetable: Uint32Array,
  watches: readonly (Watch | undefined)[],
  { observed, scheduled }: Headways,
): void {
  const taken = ROOMS.taken.take(timetable.length).fill(0);
  let slot = 0;
  for (let at = 1; at < ordered.length; at++) {
    const row = ordered[at];
    const from = departures[ordered[at - 1]];
    const to = departures[row];
    const watch = watches[trip[row]];
    if (to - from > LONGEST_HEADWAY || (watch && !watch.covers(from, to))) continue;
    observed[row] = to - from;
    const due = scheduledDepartures[row] || to;
    // Vehicles leave nearly in the timetable's order, so a walk beats a search.
    while (slot > 0 && timetable[slot - 1] >= due) slot--;
    while (slot < timetable.length && timetable[slot] < due) slot++;
    // Of two that are due together, the second is meant to follow at once.
    while (taken[slot] && timetable[slot + 1] === due) slot++;
    if (slot === 0 || slot === timetable.length) continue;
    taken[slot] = Number(timetable[slot] === due);
    const gap = timetable[slot] - timetable[slot - 1];
    if (gap <= LONGEST_HEADWAY && (!watch || watch.covers(timetable[slot - 1], timetable[slot])))
      scheduled[row] = gap;
  }
}

/** The calls of these trips but their last. */
function queueUp(
  { trips, events }: Logbook,
  departures: Uint32Array,
  chosen: readonly number[],
  queues: Queues,
): Queued {
  const length = chosen.reduce((total, trip) => total + Math.max(0, trips[trip].eventCount - 1), 0);
  const calls: Queued = {
    rows: ROOMS.rows.take(length),
    queue: ROOMS.queue.take(length),
    trip: ROOMS.trip.take(length),
    departures: ROOMS.departures.take(length),
    scheduledDepartures: ROOMS.scheduledDepartures.take(length),
  };
  const { stop, scheduledDeparture } = events;
  let at = 0;
  for (const trip of chosen) {
    const { firstEvent, eventCount } = trips[trip];
    queues.beginTrip();
    for (let row = firstEvent; row < firstEvent + eventCount - 1; row++, at++) {
      calls.rows[at] = row;
      calls.queue[at] = queues.at(stop[row], stop[row + 1]);
      calls.trip[at] = trip;
      calls.departures[at] = departures[row];
      calls.scheduledDepartures[at] = scheduledDeparture[row];
    }
  }
  return calls;
}

/** Sorts in place, by insertion: the trips come in order of their start, and each passes few others. */
function byDeparture(departures: Uint32Array, rows: Int32Array): Int32Array {
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const time = departures[row];
    if (time === 0) continue;
    let place = count++;
    for (; place > 0 && departures[rows[place - 1]] > time; place--) rows[place] = rows[place - 1];
    rows[place] = row;
  }
  return rows.subarray(0, count);
}

function timetableOf(scheduled: Uint32Array, rows: Int32Array, unseen: readonly number[]): Uint32Array {
  const times = ROOMS.timetable.take(rows.length + unseen.length);
  let count = 0;
  // By insertion, as in `byDeparture`.
  for (let at = 0; at < rows.length; at++) {
    const time = scheduled[rows[at]];
    if (time === 0) continue;
    let place = count++;
    for (; place > 0 && times[place - 1] > time; place--) times[place] = times[place - 1];
    times[place] = time;
  }
  times.set(unseen, count);
  return unseen.length === 0 ? times.subarray(0, count) : times.subarray(0, count + unseen.length).sort();
}

/** Reused: a typed array for each dozen values costs more than all the rest. No stretch is this long. */
const stretchValues = new Float32Array(2 * TYPICAL_STRETCH);

function fillTypical(typical: Float32Array, observed: Float32Array, ordered: Int32Array): void {
  const stretches = Math.max(1, Math.round(ordered.length / TYPICAL_STRETCH));
  const sorted = stretchValues;
  for (let stretch = 0, from = 0; stretch < stretches; stretch++) {
    const to = Math.round(((stretch + 1) * ordered.length) / stretches);
    let count = 0;
    for (let at = from; at < to; at++) {
      const headway = observed[ordered[at]];
      if (Number.isNaN(headway)) continue;
      let place = count++;
      for (; place > 0 && sorted[place - 1] > headway; place--) sorted[place] = sorted[place - 1];
      sorted[place] = headway;
    }
    const median = count > 0 ? (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2 : NaN;
    for (; from < to; from++) typical[ordered[from]] = median;
  }
}

function unseenDepartures(
  codes: ReadonlyMap<string, number>,
  runs: readonly DueRun[],
  queues: Queues,
): Map<number, number[]> {
  const byQueue = new Map<number, number[]>();
  for (const run of runs) {
    const { stopIds } = run.trip.pattern;
    queues.beginTrip();
    const times = dueTimes(run);
    for (let at = 0; at < stopIds.length - 1; at++) {
      const stop = codes.get(stopIds[at]);
      const next = codes.get(stopIds[at + 1]) ?? -1;
      if (stop !== undefined) addTo(byQueue, queues.at(stop, next), times[at]);
    }
  }
  return byQueue;
}

/** When a run was due to leave each of its stops. Those without a time are spaced evenly. */
export function dueTimes({ trip, start }: DueRun): number[] {
  const times: number[] = [];
  let [origin, known] = [NaN, 0];
  for (let at = 0; at < trip.to - trip.from; at++) {
    const clock = Math.max(departureOf(trip, at), arrivalOf(trip, at));
    times.push(times[known] ?? start);
    if (clock < 0) continue;
    if (Number.isNaN(origin)) origin = start - clock;
    const step = (origin + clock - times[known]) / (at - known || 1);
    for (let next = known + 1; next <= at; next++)
      times[next] = Math.round(times[known] + step * (next - known));
    known = at;
  }
  return times;
}
