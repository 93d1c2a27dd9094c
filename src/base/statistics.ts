/** The value below which a share of the known values lie; `NaN` where there are none. */
export function quantile(values: readonly number[], share: number): number {
  const known = Float64Array.from(values.filter((value) => !Number.isNaN(value))).sort();
  return known[Math.floor(share * known.length)] ?? NaN;
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

export const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);
