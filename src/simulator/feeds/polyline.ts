/** Writes Google's encoded polyline format. */

const UNITS_IN_A_DEGREE = 1e5;

function encodeNumber(value: number): string {
  let text = '';
  for (let rest = value < 0 ? -2 * value - 1 : 2 * value; ; rest >>= 5) {
    text += String.fromCharCode(63 + (rest & 31) + (rest >= 32 ? 32 : 0));
    if (rest < 32) return text;
  }
}

export function encodePolyline(places: readonly { latitude: number; longitude: number }[]): string {
  const units = places.flatMap(({ latitude, longitude }) =>
    [latitude, longitude].map((degrees) => Math.round(degrees * UNITS_IN_A_DEGREE)),
  );
  return units.map((value, at) => encodeNumber(value - (units[at - 2] ?? 0))).join('');
}
