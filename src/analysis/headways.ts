/** The time since the vehicle before, for every departure of the logbook. */
import { getOrAdd } from '../base/collections';
import { HOUR } from '../base/time';
import type { Timeline } from '../realtime/timeline';
import type { Logbook } from '../trips/events/logbook';
import type { DueRun } from '../trips/events/dueRuns';
import { bucketsOf, percentile } from './statistics';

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
/** A time and an index below this share one double, so that a plain numeric sort orders both. */
const INDEX_RANGE = 2 ** 21;

/**
 * Numbers each queue of vehicles: one route and direction at one stop. A trip's second call there is another.
 * Where no direction is given, the next stop stands for it.
 */
class Queues {
  count = 0;
  private readonly byLine = new Map<string, Map<number, number>>();
  private readonly lastTrip: Int32Array;
  private readonly calls: Int32Array;
  private line = new Map<number, number>();
  private trip = 0;
  private hasDirection = false;

  constructor(private readonly stopCount: number) {
    this.lastTrip = new Int32Array(stopCount);
    this.calls = new Int32Array(stopCount);
  }

  beginTrip(routeId: string, directionId: number): void {
    this.trip++;
    this.hasDirection = directionId >= 0;
    this.line = getOrAdd(this.byLine, `${directionId} ${routeId}`, () => new Map());
  }

  at(stop: number, next: number): number {
    this.calls[stop] = this.lastTrip[stop] === this.trip ? this.calls[stop] + 1 : 0;
    this.lastTrip[stop] = this.trip;
    const call = this.calls[stop] * this.stopCount + stop;
    const key = this.hasDirection ? call : call * (this.stopCount + 1) + next + 1;
    let queue = this.line.get(key);
    if (queue === undefined) this.line.set(key, (queue = this.count++));
    return queue;
  }
}

export function headwaysOf(logbook: Logbook, departures: Uint32Array, around: Surroundings): Headways {
  const { trips, events, eventCount } = logbook;
  const queues = new Queues(logbook.stopIds.length);
  const queueOf = new Int32Array(eventCount).fill(-1);
  for (const trip of trips) {
    queues.beginTrip(trip.routeId, trip.directionId);
    for (let row = trip.firstEvent; row < trip.firstEvent + trip.eventCount - 1; row++)
      queueOf[row] = queues.at(events.stop[row], events.stop[row + 1]);
  }
  const unseen = unseenDepartures(logbook, around.unseen, queues);
  const byName = new Map(around.streams.map(({ name, timeline }) => [name, timeline]));
  const timelines = trips.map((trip) => byName.get(trip.stream));
  const wasWatched = (row: number, from: number, to: number): boolean => {
    const timeline = timelines[events.trip[row]];
    return !timeline || (from >= timeline.times[0] && timeline.downtime(from, to) === 0);
  };

  const [observed, scheduled, typical] = [0, 1, 2].map(() => new Float32Array(eventCount).fill(NaN));
  const buckets = bucketsOf(queueOf, queues.count);
  for (let queue = 0; queue < buckets.count; queue++) {
    const rows = buckets.members(queue);
    const timetable = timetableOf(events.scheduledDeparture, rows, unseen.get(queue) ?? []);
    const ordered = byDeparture(departures, rows);
    let slot = 0;
    for (let at = 1; at < ordered.length; at++) {
      const row = ordered[at];
      const from = departures[ordered[at - 1]];
      const to = departures[row];
      if (to - from > LONGEST_HEADWAY || !wasWatched(row, from, to)) continue;
      observed[row] = to - from;
      const due = events.scheduledDeparture[row] || to;
      // Vehicles leave nearly in the timetable's order, so a walk beats a search.
      while (slot > 0 && timetable[slot - 1] >= due) slot--;
      while (slot < timetable.length && timetable[slot] < due) slot++;
      if (slot === 0 || slot === timetable.length) continue;
      const gap = timetable[slot] - timetable[slot - 1];
      if (gap <= LONGEST_HEADWAY && wasWatched(row, timetable[slot - 1], timetable[slot]))
        scheduled[row] = gap;
    }
    fillTypical(typical, observed, ordered);
  }
  return { observed, scheduled, typical };
}

function byDeparture(departures: Uint32Array, rows: Int32Array): Int32Array {
  const packed = new Float64Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++)
    if (departures[rows[at]]) packed[count++] = departures[rows[at]] * INDEX_RANGE + at;
  packed.subarray(0, count).sort();
  const ordered = new Int32Array(count);
  for (let at = 0; at < count; at++)
    ordered[at] = rows[packed[at] - Math.floor(packed[at] / INDEX_RANGE) * INDEX_RANGE];
  return ordered;
}

function timetableOf(scheduled: Uint32Array, rows: Int32Array, unseen: readonly number[]): Uint32Array {
  const times = new Uint32Array(rows.length + unseen.length);
  times.set(unseen);
  let count = unseen.length;
  for (let at = 0; at < rows.length; at++) if (scheduled[rows[at]]) times[count++] = scheduled[rows[at]];
  return times.subarray(0, count).sort();
}

function fillTypical(typical: Float32Array, observed: Float32Array, ordered: Int32Array): void {
  const stretches = Math.max(1, Math.round(ordered.length / TYPICAL_STRETCH));
  const edge = (stretch: number): number => Math.round((stretch * ordered.length) / stretches);
  const sorted: number[] = [];
  for (let stretch = 0; stretch < stretches; stretch++) {
    const [from, to] = [edge(stretch), edge(stretch + 1)];
    sorted.length = 0;
    // Sorted by insertion: a typed array for each dozen values costs more than all the rest.
    for (let at = from; at < to; at++) {
      const headway = observed[ordered[at]];
      if (Number.isNaN(headway)) continue;
      let place = sorted.length;
      for (; place > 0 && sorted[place - 1] > headway; place--) sorted[place] = sorted[place - 1];
      sorted[place] = headway;
    }
    const median = percentile(sorted, 0.5);
    for (let at = from; at < to; at++) typical[ordered[at]] = median;
  }
}

function unseenDepartures(logbook: Logbook, runs: readonly DueRun[], queues: Queues): Map<number, number[]> {
  const codes = new Map(logbook.stopIds.map((id, code) => [id, code]));
  const byQueue = new Map<number, number[]>();
  for (const run of runs) {
    const { route, directionId, pattern } = run.trip;
    queues.beginTrip(route?.id ?? '', directionId);
    const times = dueTimes(run);
    pattern.stopIds.slice(0, -1).forEach((id, at) => {
      const stop = codes.get(id);
      const next = codes.get(pattern.stopIds[at + 1]) ?? -1;
      if (stop !== undefined) getOrAdd(byQueue, queues.at(stop, next), () => []).push(times[at]);
    });
  }
  return byQueue;
}

/** When a run was due to leave each of its stops. Those without a time are spaced evenly. */
export function dueTimes({ schedule, trip, start }: DueRun): number[] {
  const { arrivals, departures } = schedule.stopTimes;
  const times: number[] = [];
  let [origin, known] = [NaN, 0];
  for (let at = 0; at < trip.to - trip.from; at++) {
    const clock = Math.max(departures[trip.from + at], arrivals[trip.from + at]);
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
