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

/** The values at these indices in ascending order, less any `NaN`. */
export function sortedValues(values: ArrayLike<number>, indices: Int32Array): Float32Array {
  const picked = new Float32Array(indices.length);
  let count = 0;
  for (let at = 0; at < indices.length; at++) {
    const value = values[indices[at]];
    if (!Number.isNaN(value)) picked[count++] = value;
  }
  return picked.subarray(0, count).sort();
}
