/** Trips run against trips scheduled: whole, or at each of their stops. */
import { getOrAdd, sumOf } from '../../base/collections';
import type { Pattern } from '../../schedule/trips';
import type { DueRun } from '../../trips/events/dueRuns';
import type { Logbook, LoggedTrip } from '../../trips/events/logbook';
import { isServed } from '../../trips/events/trip';
import { ACTIONS } from '../../trips/events/vocabulary';
import { dueTimes, type Surroundings } from '../headways';
import type { Lines } from '../lines';
import type { Parts } from '../parts';
import { Watch } from '../watch';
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
  /** Where each trip's calls begin, and the last one's end. */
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

/** The calls of runs, which come in order of their start: each one's first, or all. */
export function dueCalls(
  logbook: Logbook,
  streams: Surroundings['streams'],
  lines: Lines,
  runs: readonly DueRun<LoggedTrip>[],
  everyStop: boolean,
): DueCalls {
  const length = everyStop ? sumOf(runs, ({ trip }) => trip.pattern.stopIds.length) : runs.length;
  const [trip, stop] = [new Int32Array(length), new Int32Array(length)];
  const [times, fates] = [new Uint32Array(length), new Uint8Array(length)];
  const codes = new Map(logbook.stopIds.map((id, code) => [id, code]));
  const patterns = new Map<Pattern, Int32Array>();
  const watches = new Map(streams.map(({ name, timeline }) => [name, new Watch(timeline)]));
  const starts = new Int32Array(runs.length + 1).fill(length);
  let row = 0;
  runs.forEach((run, number) => {
    const { pattern } = run.trip;
    starts[number] = row;
    const stops = getOrAdd(patterns, pattern, () =>
      Int32Array.from(pattern.stopIds, (id) => getOrAdd(codes, id, () => codes.size)),
    );
    if (!everyStop) {
      [trip[row], stop[row], times[row], fates[row]] = [number, stops[0], run.start, fateOf(run.shownAs)];
      return void row++;
    }
    findFates(logbook, run.shownAs, stops, fates.subarray(row, row + stops.length));
    const [due, watch] = [dueTimes(run), watches.get(run.stream)!];
    for (let at = 0; at < stops.length; at++, row++) {
      trip[row] = number;
      stop[row] = stops[at];
      times[row] = due[at];
      // Trips that ran cannot be counted where the feed was down, so those that did not must not be either.
      if (!watch.wasUpAt(due[at])) fates[row] += UNWATCHED;
    }
  });
  return {
    trip,
    stop,
    departure: times,
    arrival: times,
    fates,
    starts,
    stopIds: [...codes.keys()],
    lineOfTrip: Int32Array.from(runs, (run) => lines.ofRun(run)),
    dayOfTrip: Int32Array.from(runs, ({ day }) => day),
    lines: lines.all,
  };
}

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
