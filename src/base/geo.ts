/** Places on the Earth, in degrees. */

/** In GeoJSON's order. */
export type LonLat = [longitude: number, latitude: number];

export const EARTH_RADIUS = 6_371_009;
export const RADIANS = Math.PI / 180;

/** Along a great circle. */
export function metresBetween(
  latitudeA: number,
  longitudeA: number,
  latitudeB: number,
  longitudeB: number,
): number {
  const north = Math.sin(((latitudeB - latitudeA) * RADIANS) / 2);
  const east = Math.sin(((longitudeB - longitudeA) * RADIANS) / 2);
  const chord = north ** 2 + Math.cos(latitudeA * RADIANS) * Math.cos(latitudeB * RADIANS) * east ** 2;
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(chord, 1)));
}
