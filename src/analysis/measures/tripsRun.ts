/** Trips run against trips scheduled: whole, or at each of their stops. */
import { getOrAdd, indices } from '../../base/collections';
import type { Timeline } from '../../realtime/timeline';
import type { Pattern } from '../../schedule/trips';
import type { DueRun } from '../../trips/events/dueRuns';
import type { Logbook, LoggedTrip } from '../../trips/events/logbook';
import { isServed } from '../../trips/events/trip';
import { ACTIONS } from '../../trips/events/vocabulary';
import { dueTimes } from '../dueTimes';
import type { Surroundings } from '../headways';
import type { Lines } from '../lines';
import type { Parts } from '../parts';
import { type Calls, type Figures, KEEP, type Measured, percent, sift } from './measure';

const [RUN, IN_PART, NOT_RUN, NEVER_SHOWN, UNKNOWN] = [0, 1, 2, 3, 4];
/** Added to the fate of a call that fell due while the feed was down. */
const UNWATCHED = 8;

const FATE_OF_ACTION = Uint8Array.from(ACTIONS, (action) =>
  isServed(action) ? RUN : action === 'EN_ROUTE_TO' ? UNKNOWN : IN_PART,
);

/** What one sample is. */
export type Unit = 'trip' | 'stop' | 'segment';

export interface DueCalls extends Calls {
  fates: Uint8Array;
  /** Where each trip's calls begin, and the last one's end. A trip that was not asked for has none. */
  starts: Int32Array;
}

function fateOf(trip: LoggedTrip | null): number {
  if (!trip) return NEVER_SHOWN;
  if (trip.status === 'complete') return RUN;
  if (trip.status === 'partial') return trip.servedCount > 0 ? RUN : UNKNOWN;
  return trip.status === 'abandoned' || trip.servedCount > 1 ? IN_PART : NOT_RUN;
}

/** Writes the fate of each scheduled stop. */
function findFates(
  { events }: Logbook,
  shownAs: LoggedTrip | null,
  stops: Int32Array,
  fates: Uint8Array,
): void {
  const fate = fateOf(shownAs);
  if (!shownAs || fate >= NOT_RUN) return void fates.fill(fate);
  const end = shownAs.firstEvent + shownAs.eventCount;
  let next = shownAs.firstEvent;
  for (let at = 0; at < stops.length; at++) {
    let row = next;
    while (row < end && events.stop[row] !== stops[at]) row++;
    if (row === end) fates[at] = shownAs.clean ? IN_PART : UNKNOWN;
    else {
      fates[at] = FATE_OF_ACTION[events.action[row]];
      next = row + 1;
    }
  }
}

/** Gives the codes of each pattern's stops. Those that `stopIds` lacks are added to it. */
function stopCoder(stopIds: string[]): (pattern: Pattern) => Int32Array {
  const codes = new Map(stopIds.map((id, code) => [id, code]));
  const patterns = new Map<Pattern, Int32Array>();
  return (pattern) =>
    getOrAdd(patterns, pattern, () =>
      Int32Array.from(pattern.stopIds, (id) => getOrAdd(codes, id, () => stopIds.push(id) - 1)),
    );
}

/** The first call of each run, which stands for the whole. Runs come in order of their start. */
export function firstCalls(logbook: Logbook, lines: Lines, runs: readonly DueRun<LoggedTrip>[]): DueCalls {
  const { length } = runs;
  const [stop, lineOfTrip, dayOfTrip] = [0, 1, 2].map(() => new Int32Array(length));
  const [times, fates] = [new Uint32Array(length), new Uint8Array(length)];
  const stopIds = [...logbook.stopIds];
  const stopsOf = stopCoder(stopIds);
  runs.forEach((run, at) => {
    stop[at] = stopsOf(run.trip.pattern)[0];
    times[at] = run.start;
    fates[at] = fateOf(run.shownAs);
    lineOfTrip[at] = lines.ofRun(run);
    dayOfTrip[at] = run.day;
  });
  const starts = indices(length + 1);
  const trip = starts.subarray(0, length);
  return {
    trip,
    stop,
    departure: times,
    arrival: times,
    fates,
    starts,
    stopIds,
    lineOfTrip,
    dayOfTrip,
    lines: lines.all,
  };
}

/** Every call of the runs that have a 1 in `wanted`. */
export function everyCall(
  logbook: Logbook,
  streams: Surroundings['streams'],
  runs: readonly DueRun<LoggedTrip>[],
  firsts: DueCalls,
  wanted: Uint8Array,
): DueCalls {
  const starts = new Int32Array(runs.length + 1);
  runs.forEach(({ trip }, at) => (starts[at + 1] = starts[at] + (wanted[at] && trip.pattern.stopIds.length)));
  const length = starts[runs.length];
  const [trip, stop] = [new Int32Array(length), new Int32Array(length)];
  const [times, fates] = [new Uint32Array(length), new Uint8Array(length)];
  const stopIds = [...firsts.stopIds];
  const stopsOf = stopCoder(stopIds);
  const timelines = new Map(streams.map(({ name, timeline }) => [name, timeline]));
  runs.forEach((run, number) => {
    if (wanted[number] === 0) return;
    const [from, to] = [starts[number], starts[number + 1]];
    const [stops, due, own] = [stopsOf(run.trip.pattern), dueTimes(run), fates.subarray(from, to)];
    trip.fill(number, from, to);
    stop.set(stops, from);
    times.set(due, from);
    findFates(logbook, run.shownAs, stops, own);
    markUnwatched(timelines.get(run.stream)!, due, own);
  });
  return { ...firsts, trip, stop, departure: times, arrival: times, fates, starts, stopIds };
}

/** Trips that ran cannot be counted where the feed was down, so those that did not must not be either. */
function markUnwatched(timeline: Timeline, due: readonly number[], fates: Uint8Array): void {
  let [earliest, latest] = [Infinity, 0];
  for (const time of due) {
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
  }
  if (timeline.wasUp(earliest, latest)) return;
  due.forEach((time, at) => (fates[at] += timeline.wasUp(time, time) ? 0 : UNWATCHED));
}

/** Whether these calls are there for every trip that has a 1. */
export const holdsTrips = ({ starts }: DueCalls, trips: Uint8Array): boolean =>
  trips.every((wanted, trip) => wanted === 0 || starts[trip + 1] > starts[trip]);

/** The calls that pass, of the trips that have a 1. */
export function callsAmong(
  { starts }: DueCalls,
  trips: Uint8Array,
  passes: (row: number) => boolean,
): Int32Array {
  const rows = new Int32Array(starts[trips.length]);
  let count = 0;
  for (let trip = 0; trip < trips.length; trip++)
    for (let row = starts[trip]; trips[trip] === 1 && row < starts[trip + 1]; row++)
      if (passes(row)) rows[count++] = row;
  return rows.subarray(0, count);
}

export function tripsRun(calls: DueCalls, chosen: Int32Array, unit: Unit): Measured {
  const { fates } = calls;
  const outcomeAt = (row: number): number =>
    unit === 'segment' ? Math.max(fates[row], fates[row + 1] % UNWATCHED) : fates[row];
  const { rows, leftOut } = sift(chosen, ['those that an outage or the end of the data hides'], (row) =>
    outcomeAt(row) < UNKNOWN ? KEEP : 0,
  );
  const codes = new Uint8Array(rows.length);
  for (let at = 0; at < rows.length; at++) codes[at] = outcomeAt(rows[at]);
  const summarize = (parts: Parts): Figures[] =>
    parts.tally(codes, UNKNOWN).map((counts, part) => ({
      sample_size: parts.sizeOf(part),
      run_percent: percent(counts[RUN], parts.sizeOf(part)),
      run: counts[RUN],
      run_in_part: counts[IN_PART],
      not_run: counts[NOT_RUN],
      never_shown: counts[NEVER_SHOWN],
    }));
  return {
    calls,
    rows,
    leftOut,
    summarize,
    estimators: { run_percent: () => ({ kind: 'share', codes, code: RUN }) },
  };
}
