/** Making a typed array takes longer than sorting a short one. */
let scratch = new Float64Array(256);

/** The value below which a share of the known values lie; `NaN` where there are none. */
export function quantile(values: readonly number[], share: number): number {
  if (values.length > scratch.length) scratch = new Float64Array(2 * values.length);
  let known = 0;
  for (const value of values) if (!Number.isNaN(value)) scratch[known++] = value;
  const place = Math.floor(share * known);
  return place < known ? scratch.subarray(0, known).sort()[place] : NaN;
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);
