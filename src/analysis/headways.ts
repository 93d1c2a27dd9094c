/** The time since the vehicle before, for every departure of the logbook. */
import { addTo, getOrAdd } from '../base/collections';
import { arrivalOf, departureOf } from '../schedule/trips';
import { Room } from '../base/room';
import { HOUR } from '../base/time';
import type { Timeline } from '../realtime/timeline';
import type { Logbook, LoggedTrip } from '../trips/events/logbook';
import type { DueRun } from '../trips/events/dueRuns';
import { type Queued, Queues, type Succession } from './queues';
import { Watch } from './watch';

/** What the logbook alone does not tell. */
export interface Surroundings {
  streams: readonly { name: string; timeline: Timeline }[];
  /** Scheduled runs that no feed showed, which belong in the scheduled headway all the same. */
  unseen: readonly DueRun[];
}

/** Each row has three codes, of two bytes each: fresh memory costs as much as the work. A code of 0 is none. */
const [OBSERVED, SCHEDULED, TYPICAL, CODES] = [0, 1, 2, 3];
/** Codes count half seconds from 1, as a median may lie between two. */
const codeOf = (seconds: number): number => 2 * seconds + 1;
const secondsOf = (code: number): number => (code === 0 ? NaN : (code - 1) / 2);

/** In seconds for a row of the logbook; `NaN` where there is none. */
export class Headways {
  constructor(private readonly codes: Uint16Array) {}

  observed(row: number): number {
    return secondsOf(this.codes[CODES * row + OBSERVED]);
  }

  scheduled(row: number): number {
    return secondsOf(this.codes[CODES * row + SCHEDULED]);
  }

  /** The median of the nearby headways at the same stop. */
  typical(row: number): number {
    return secondsOf(this.codes[CODES * row + TYPICAL]);
  }

  observedAt(rows: Int32Array): Float32Array {
    return this.gather(rows, OBSERVED);
  }

  scheduledAt(rows: Int32Array): Float32Array {
    return this.gather(rows, SCHEDULED);
  }

  private gather(rows: Int32Array, kind: number): Float32Array {
    const { codes } = this;
    const picked = new Float32Array(rows.length);
    for (let at = 0; at < rows.length; at++) picked[at] = secondsOf(codes[CODES * rows[at] + kind]);
    return picked;
  }
}

/** A longer gap is a break in service, such as the night. Its code must fit two bytes. */
export const LONGEST_HEADWAY = 3 * HOUR;
/** The typical headway is taken afresh from about this many in a row. */
const TYPICAL_STRETCH = 12;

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

/** For one succession at a time. */
const ROOMS = {
  ordered: new Room(Int32Array),
  timetable: new Room(Uint32Array),
  taken: new Room(Uint8Array),
  codes: new Room(Uint16Array),
};

/** Rows outside the successions have no headways. */
export function headwaysOf(
  logbook: Logbook,
  departures: Uint32Array,
  streams: Surroundings['streams'],
  successions: readonly Succession[],
): Headways {
  const { trips, eventCount, stopIds } = logbook;
  const all = new Uint16Array(CODES * eventCount);
  const byName = new Map(streams.map(({ name, timeline }) => [name, new Watch(timeline)]));
  const watches = trips.map((trip) => byName.get(trip.stream));
  const stopCodes = new Map(stopIds.map((id, code) => [id, code]));
  const queues = new Queues(logbook, departures);
  for (const succession of successions) {
    const calls = queues.queueUp(succession);
    const { starts, places } = calls;
    const codes = ROOMS.codes.take(CODES * places.length).fill(0);
    const unseen = unseenDepartures(stopCodes, succession.unseen, queues);
    for (let queue = 0; queue + 1 < starts.length; queue++) {
      const [from, to] = [starts[queue], starts[queue + 1]];
      const timetable = timetableOf(calls.scheduledDepartures.subarray(from, to), unseen.get(queue) ?? []);
      const ordered = byDeparture(calls.departures, from, to);
      measure(calls, ordered, timetable, watches, codes);
      fillTypical(ordered, codes);
    }
    let at = 0;
    for (const trip of succession.trips) at = copyBack(trips[trip], places, at, codes, all);
  }
  return new Headways(all);
}

/** From the queues to a trip's rows. `at` counts the succession's calls. */
function copyBack(
  { firstEvent, eventCount }: LoggedTrip,
  places: Int32Array,
  at: number,
  codes: Uint16Array,
  all: Uint16Array,
): number {
  for (let to = CODES * firstEvent; to < CODES * (firstEvent + eventCount - 1); to += CODES) {
    const from = CODES * places[at++];
    all[to + OBSERVED] = codes[from + OBSERVED];
    all[to + SCHEDULED] = codes[from + SCHEDULED];
    all[to + TYPICAL] = codes[from + TYPICAL];
  }
  return at;
}

function measure(
  { trip, departures, scheduledDepartures }: Queued,
  ordered: Int32Array,
  timetable: Uint32Array,
  watches: readonly (Watch | undefined)[],
  codes: Uint16Array,
): void {
  const taken = ROOMS.taken.take(timetable.length).fill(0);
  let slot = 0;
  for (let at = 1; at < ordered.length; at++) {
    const call = ordered[at];
    const from = departures[ordered[at - 1]];
    const to = departures[call];
    const watch = watches[trip[call]];
    if (to - from > LONGEST_HEADWAY || (watch && !watch.covers(from, to))) continue;
    codes[CODES * call + OBSERVED] = codeOf(to - from);
    const due = scheduledDepartures[call] || to;
    // Vehicles leave nearly in the timetable's order, so a walk beats a search.
    while (slot > 0 && timetable[slot - 1] >= due) slot--;
    while (slot < timetable.length && timetable[slot] < due) slot++;
    // Of two that are due together, the second is meant to follow at once.
    while (slot + 1 < timetable.length && taken[slot] && timetable[slot + 1] === due) slot++;
    if (slot === 0 || slot === timetable.length) continue;
    taken[slot] = timetable[slot] === due ? 1 : 0;
    const gap = timetable[slot] - timetable[slot - 1];
    if (gap <= LONGEST_HEADWAY && (!watch || watch.covers(timetable[slot - 1], timetable[slot])))
      codes[CODES * call + SCHEDULED] = codeOf(gap);
  }
}

/** The calls that were seen to leave. It sorts by insertion: trips come in order of their start, and each passes few others. */
function byDeparture(departures: Uint32Array, from: number, to: number): Int32Array {
  const ordered = ROOMS.ordered.take(to - from);
  let count = 0;
  for (let call = from; call < to; call++) {
    const time = departures[call];
    if (time === 0) continue;
    let place = count++;
    for (; place > 0 && departures[ordered[place - 1]] > time; place--) ordered[place] = ordered[place - 1];
    ordered[place] = call;
  }
  return ordered.subarray(0, count);
}

function timetableOf(scheduled: Uint32Array, unseen: readonly number[]): Uint32Array {
  const times = ROOMS.timetable.take(scheduled.length + unseen.length);
  let count = 0;
  // By insertion, as in `byDeparture`.
  for (let at = 0; at < scheduled.length; at++) {
    const time = scheduled[at];
    if (time === 0) continue;
    let place = count++;
    for (; place > 0 && times[place - 1] > time; place--) times[place] = times[place - 1];
    times[place] = time;
  }
  times.set(unseen, count);
  return unseen.length === 0 ? times.subarray(0, count) : times.subarray(0, count + unseen.length).sort();
}

/** Reused: a typed array for each dozen values costs more than all the rest. No stretch is this long. */
const stretchValues = new Uint16Array(2 * TYPICAL_STRETCH);

function fillTypical(ordered: Int32Array, codes: Uint16Array): void {
  const stretches = Math.max(1, Math.round(ordered.length / TYPICAL_STRETCH));
  const sorted = stretchValues;
  for (let stretch = 0, from = 0; stretch < stretches; stretch++) {
    const to = Math.round(((stretch + 1) * ordered.length) / stretches) | 0;
    let count = 0;
    for (let at = from; at < to; at++) {
      const headway = codes[CODES * ordered[at] + OBSERVED];
      if (headway === 0) continue;
      let place = count++;
      for (; place > 0 && sorted[place - 1] > headway; place--) sorted[place] = sorted[place - 1];
      sorted[place] = headway;
    }
    const median = count > 0 ? (sorted[(count - 1) >> 1] + sorted[count >> 1]) >> 1 : 0;
    for (; from < to; from++) codes[CODES * ordered[from] + TYPICAL] = median;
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
