/** Sums the predictions of any choice of calls up as the benchmark does. */
import { firstIndexWhere, getOrAdd } from '../../base/collections';
import type { Timeline } from '../../realtime/timeline';
import type { Logbook } from '../../trips/events/logbook';
import { BASES } from '../../trips/events/vocabulary';
import { isObserved } from '../served';
import { BUCKETS, HORIZON, type Tally, VERDICTS } from './benchmark';
import { CARRIED, COUNTS, ERRORS, MINUTES, NO_ERROR, PLACE, ROW_LENGTH } from './sums';

export interface Quality {
  /** Parallel to `BUCKETS`. */
  buckets: Tally[];
  /** Observed calls that a snapshot came within the horizon of, and how many of them had a prediction. */
  calls: number;
  predictedCalls: number;
  /** Predictions that were a delay carried on from an earlier stop, or from the trip. */
  carried: number;
}

/** How far off the predictions were that stood so many minutes before a call. Positive is a vehicle that was late. */
export interface ErrorSpread {
  minutes: number;
  sample: number;
  p10: number;
  p25: number;
  median: number;
  p75: number;
  p90: number;
}

/** Whether a call's times rest on something other than predictions, by the code of its basis. */
const IS_SEEN = BASES.map((basis) => basis === 'vehicle' || basis === 'gps' || basis === 'reported');

/** What the pass over the snapshots found of one trip. */
export interface ScoredTrip {
  /** Of the stream whose updates should have predicted it. */
  timeline: Timeline;
  rows?: Uint16Array;
}

/** The stored sums, by row of the logbook. */
export class ScoredCalls {
  /** Where each call's sums begin among its trip's; -1 where it had no prediction. */
  private readonly starts: Int32Array;

  /** `trips` is parallel to the logbook's, with `null` for one that cannot be judged. */
  constructor(
    private readonly logbook: Logbook,
    private readonly trips: readonly (ScoredTrip | null)[],
  ) {
    this.starts = new Int32Array(logbook.eventCount).fill(-1);
    trips.forEach((trip, at) => {
      const rows = trip?.rows ?? [];
      for (let start = 0; start < rows.length; start += ROW_LENGTH)
        this.starts[logbook.trips[at].firstEvent + rows[start + PLACE]] = start;
    });
  }

  get isEmpty(): boolean {
    return !this.trips.some((trip) => trip?.rows);
  }

  isSeen(row: number): boolean {
    return IS_SEEN[this.logbook.events.basis[row]];
  }

  /** The rows that are judged, and how many were not because their arrival is a guess across an outage. */
  judged(selection: Int32Array): { rows: Int32Array; inOutages: number } {
    const { logbook } = this;
    let inOutages = 0;
    const rows = selection.filter((row) => {
      const timeline = this.trips[logbook.events.trip[row]]?.timeline;
      if (!timeline || !isObserved(logbook, row)) return false;
      const arrival = logbook.events.arrival[row];
      const wasUp = timeline.times[timeline.indexFrom(arrival - HORIZON + 1)] <= arrival;
      if (!wasUp && this.starts[row] < 0) return false;
      const isGuess = !this.isSeen(row) && timeline.downtime(arrival - 1, arrival) > 0;
      inOutages += Number(isGuess);
      return !isGuess;
    });
    return { rows, inOutages };
  }

  /** Of judged rows. */
  qualityBy<Key>(rows: Int32Array, keyOf: (row: number) => Key): Map<Key, Quality> {
    const groups = new Map<Key, { sums: Float64Array; calls: number; predictedCalls: number }>();
    for (const row of rows) {
      const group = getOrAdd(groups, keyOf(row), () => ({
        sums: new Float64Array(ERRORS),
        calls: 0,
        predictedCalls: 0,
      }));
      group.calls++;
      const start = this.starts[row];
      if (start < 0) continue;
      group.predictedCalls++;
      const own = this.sumsOf(row);
      for (let at = COUNTS; at < ERRORS; at++) group.sums[at] += own[start + at];
    }
    return new Map(
      Array.from(groups, ([key, { sums, ...calls }]) => [
        key,
        { buckets: talliesIn(sums), ...calls, carried: sums[CARRIED] },
      ]),
    );
  }

  quality(rows: Int32Array): Quality {
    const none = { buckets: talliesIn(new Float64Array(ERRORS)), calls: 0, predictedCalls: 0, carried: 0 };
    return this.qualityBy(rows, () => 0).get(0) ?? none;
  }

  /** For the minutes that have any prediction. */
  errors(rows: Int32Array): ErrorSpread[] {
    const histograms = Array.from({ length: MINUTES }, () => new Uint32Array(2 * NO_ERROR));
    for (const row of rows) {
      const start = this.starts[row];
      if (start < 0) continue;
      const own = this.sumsOf(row);
      for (let minute = 0; minute < MINUTES; minute++) histograms[minute][own[start + ERRORS + minute]]++;
    }
    return histograms.map(spreadOf).filter(({ sample }) => sample > 0);
  }

  private sumsOf(row: number): Uint16Array {
    return this.trips[this.logbook.events.trip[row]]!.rows!;
  }
}

function talliesIn(sums: Float64Array): Tally[] {
  return BUCKETS.map((_, bucket) => {
    const [early, accurate, late] = sums.subarray(COUNTS + bucket * VERDICTS.length);
    return { predictions: early + accurate + late, early, accurate, late };
  });
}

function spreadOf(histogram: Uint32Array, minutes: number): ErrorSpread {
  // The first entry counts the calls with no prediction at that minute.
  histogram[0] = 0;
  for (let at = 1; at < histogram.length; at++) histogram[at] += histogram[at - 1];
  const sample = histogram[histogram.length - 1];
  const [p10, p25, median, p75, p90] = [0.1, 0.25, 0.5, 0.75, 0.9].map(
    (share) => firstIndexWhere(histogram.length, (at) => histogram[at] >= share * sample) - NO_ERROR,
  );
  return { minutes, sample, p10, p25, median, p75, p90 };
}
