/** Google's encoded polyline format, in which Shape entities give their points. */

const UNITS_IN_A_DEGREE = 1e5;

/** Latitudes and longitudes. Each is a zigzag-coded difference, in characters that hold five bits and a sixth for "more". */
export function decodePolyline(text: string): [number, number][] {
  const points: [number, number][] = [];
  const place = [0, 0];
  let [axis, value, weight] = [0, 0, 1];
  for (const character of text) {
    const bits = character.charCodeAt(0) - '?'.charCodeAt(0);
    if (bits < 0 || bits > 63) return [];
    value += (bits % 32) * weight;
    weight *= 32;
    if (bits >= 32) continue;
    place[axis] += value % 2 === 0 ? value / 2 : -(value + 1) / 2;
    if (axis === 1) points.push([place[0] / UNITS_IN_A_DEGREE, place[1] / UNITS_IN_A_DEGREE]);
    [axis, value, weight] = [1 - axis, 0, 1];
  }
  return points;
}
