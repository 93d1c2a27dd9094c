/** Percentiles over typed arrays. */
import { firstIndexWhere } from '../base/collections';

/** Of values in ascending order, interpolating between neighbours as R and NumPy do. `NaN` for none. */
export function percentile(sorted: ArrayLike<number>, share: number): number {
  if (sorted.length === 0) return NaN;
  const place = share * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

/** More values than this are counted, and fewer sorted. */
const MOST_SORTED = 256;
/** Seconds either side of zero that are counted in bins. Few durations or delays lie beyond. */
const BINNED = 2 ** 14;
/** Empty between uses. */
const bins = new Int32Array(2 * BINNED);
/** Reused, as most groups are small and many, and a new array for each would cost more than its sort. */
const picked = new Float32Array(MOST_SORTED);

/** The first and last bins in use, how many values they hold, and the values beyond the bins. */
type Filled = { lowest: number; highest: number; binned: number; strays: number[] };

/**
 * Lends `use` the percentiles of whole numbers, less any `NaN`. Each is `NaN` where that leaves none. `use` may not ask
 * for those of other values.
 */
export function withPercentiles<Result>(
  values: Float32Array,
  use: (percentileAt: (share: number) => number) => Result,
): Result {
  if (values.length > MOST_SORTED) return byCounting(values, use);
  let count = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) picked[count++] = values[at];
  const sorted = picked.subarray(0, count).sort();
  return use((share) => percentile(sorted, share));
}

export const percentilesOf = (values: Float32Array, shares: readonly number[]): number[] =>
  withPercentiles(values, (percentileAt) => shares.map(percentileAt));

export const medianOf = (values: Float32Array): number => percentilesOf(values, [0.5])[0];

/** The bin that holds the value of this rank, counted from 0. The bins before `first` are empty. */
export function rankedIn(counts: Int32Array, first: number, rank: number): number {
  let bin = first;
  for (let passed = counts[bin]; passed <= rank; passed += counts[bin]) bin++;
  return bin;
}

/** Counts values in `bins`, and sets aside those beyond. */
function fillBins(values: Float32Array): Filled {
  const strays: number[] = [];
  let lowest = 2 * BINNED;
  let highest = -1;
  let binned = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value >= -BINNED && value < BINNED) {
      const bin = (value | 0) + BINNED;
      bins[bin]++;
      binned++;
      if (bin < lowest) lowest = bin;
      if (bin > highest) highest = bin;
    } else if (!Number.isNaN(value)) strays.push(value);
  }
  return { lowest, highest, binned, strays };
}

/** One pass, where sorting millions of values would take a second. */
function byCounting<Result>(
  values: Float32Array,
  use: (percentileAt: (share: number) => number) => Result,
): Result {
  const { lowest, highest, binned, strays } = fillBins(values);
  const sorted = Float32Array.from(strays).sort();
  const below = firstIndexWhere(sorted.length, (at) => sorted[at] > 0);
  const ranked = (rank: number): number =>
    rank < below
      ? sorted[rank]
      : rank >= below + binned
        ? sorted[rank - binned]
        : rankedIn(bins, lowest, rank - below) - BINNED;
  const result = use((share) => {
    const place = share * (binned + sorted.length - 1);
    if (binned + sorted.length === 0) return NaN;
    const under = ranked(Math.floor(place));
    return under + (ranked(Math.ceil(place)) - under) * (place % 1);
  });
  bins.fill(0, lowest, highest + 1);
  return result;
}
