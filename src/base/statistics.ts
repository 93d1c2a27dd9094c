/** Making a typed array takes longer than sorting a short one. */
let scratch = new Float64Array(256);

/** The value below which a share of the known values lie; `NaN` where there are none. */
export function quantile(values: readonly number[], share: number): number {
  if (values.length > scratch.length) scratch = new Float64Array(2 * values.length);
  let known = 0;
  for (let at = 0; at < values.length; at++) if (!Number.isNaN(values[at])) scratch[known++] = values[at];
  const place = Math.floor(share * known);
  return place < known ? select(scratch, known, place) : NaN;
}

/** What sorting would put at a place, by Hoare's method. It reorders the values. */
function select(values: Float64Array, length: number, place: number): number {
  for (let from = 0, to = length - 1; from < to;) {
    const pivot = values[place];
    let low = from;
    let high = to;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const value = values[low];
      values[low++] = values[high];
      values[high--] = value;
    }
    if (high < place) from = low;
    if (place < low) to = high;
  }
  return values[place];
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);
