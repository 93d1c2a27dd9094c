/** Percentiles and buckets over typed arrays. */

/** Of values in ascending order, interpolating between neighbours as R and NumPy do. `NaN` for none. */
export function percentile(sorted: ArrayLike<number>, share: number): number {
  if (sorted.length === 0) return NaN;
  const place = share * (sorted.length - 1);
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

export interface Buckets {
  count: number;
  /** The indices that have this key, ascending. */
  members(key: number): Int32Array;
}

/** Groups indices by their keys, which are below `count`. A negative key is in no bucket. */
export function bucketsOf(keys: Int32Array, count: number): Buckets {
  const starts = new Int32Array(count + 1);
  for (let at = 0; at < keys.length; at++) if (keys[at] >= 0) starts[keys[at] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const indices = new Int32Array(starts[count]);
  for (let at = 0; at < keys.length; at++) if (keys[at] >= 0) indices[next[keys[at]]++] = at;
  return { count, members: (key) => indices.subarray(starts[key], starts[key + 1]) };
}

/** Members beyond this many are counted where they lie, without a copy. */
const MOST_COPIED = 256;
/** Reused, as most groups are small and many, and a new array for each would cost more than its sort. */
const picked = new Float32Array(MOST_COPIED);
/** Seconds either side of zero that are counted in bins. Few durations or delays lie beyond. */
const BINNED = 2 ** 14;
const bins = new Int32Array(2 * BINNED);

/** Percentiles of whole numbers at these indices, less any `NaN`. Each is `NaN` where that leaves none. */
export function percentilesOf(
  values: Float32Array,
  members: Int32Array,
  shares: readonly number[],
): number[] {
  if (members.length > MOST_COPIED) return byCounting(values, members, shares);
  let count = 0;
  for (let at = 0; at < members.length; at++) {
    const value = values[members[at]];
    if (!Number.isNaN(value)) picked[count++] = value;
  }
  const sorted = picked.subarray(0, count).sort();
  return shares.map((share) => percentile(sorted, share));
}

/** One pass, where sorting millions of values would take a second. */
function byCounting(values: Float32Array, members: Int32Array, shares: readonly number[]): number[] {
  const [below, above]: number[][] = [[], []];
  let [lowest, highest, binned] = [bins.length, -1, 0];
  for (let at = 0; at < members.length; at++) {
    const value = values[members[at]];
    if (value >= -BINNED && value < BINNED) {
      const bin = (value | 0) + BINNED;
      bins[bin]++;
      binned++;
      if (bin < lowest) lowest = bin;
      if (bin > highest) highest = bin;
    } else if (value < 0) below.push(value);
    else if (value > 0) above.push(value);
  }
  const [low, high] = [below, above].map((strays) => Float32Array.from(strays).sort());
  const count = low.length + binned + high.length;
  const ranked = (rank: number): number => {
    if (rank < low.length) return low[rank];
    if (rank >= low.length + binned) return high[rank - low.length - binned];
    let bin = lowest;
    for (let passed = low.length + bins[bin]; passed <= rank; passed += bins[bin]) bin++;
    return bin - BINNED;
  };
  const found = shares.map((share) => {
    if (count === 0) return NaN;
    const place = share * (count - 1);
    const under = ranked(Math.floor(place));
    return under + (ranked(Math.ceil(place)) - under) * (place % 1);
  });
  bins.fill(0, lowest, highest + 1);
  return found;
}

export const medianAt = (values: Float32Array, members: Int32Array): number =>
  percentilesOf(values, members, [0.5])[0];
