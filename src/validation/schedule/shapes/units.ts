/** The unit and the precision of shape_dist_traveled, neither of which a feed declares. */
import type { Schedule } from '../../../schedule/schedule';
import { lineOf, type Shape } from '../../../schedule/shapes';
import type { ScheduledTrip } from '../../../schedule/trips';
import { metresApart } from '../plausibility/subjects';

export const DISTANCE = 'shape_dist_traveled';

const METRES_IN = { metres: 1, kilometres: 1000, miles: 1609.344, feet: 0.3048 };
/** Two programs measure one shape to within this share. */
const TOLERANCE = 0.03;
/** A trip whose last stop is this close to the end of its shape runs the whole of it. */
const AT_END_METRES = 250;
/** No trip covers so small a part of its shape, or runs so far beyond it. */
const IMPLAUSIBLE_RATIO = 100;

export const pointOf = (
  { latitudes, longitudes }: Shape,
  at: number,
): { latitude: number; longitude: number } => ({
  latitude: latitudes[at],
  longitude: longitudes[at],
});

/** The unit of a distance that stands for so many metres. Lengths in a straight line fall short by up to a fifth. */
function unitOf(distance: number, metres: number): string | undefined {
  return Object.entries(METRES_IN).find(
    ([, size]) => Math.abs(Math.log((distance * size) / metres)) < 0.22,
  )?.[0];
}

/** Such as "metres in stop_times.txt and kilometres in shapes.txt", where that explains a trip's last distance. */
export function mixedUnitsOf(schedule: Schedule, { shape, pattern, from, to }: ScheduledTrip): string | null {
  if (!shape || shape.rows.length < 2 || from === to) return null;
  const last = shape.rows.length - 1;
  const ofShape = schedule.table('shapes.txt').column(DISTANCE).number(shape.rows[last]);
  const ofTrip = schedule
    .table('stop_times.txt')
    .column(DISTANCE)
    .number(schedule.stopTimes.rows[to - 1]);
  const mismatch = Math.abs(Math.log(ofTrip / ofShape));
  if (!(mismatch > TOLERANCE && mismatch < Infinity)) return null;
  const stop = pattern.stops[to - from - 1];
  const runsWhole = stop?.located && metresApart(stop, pointOf(shape, last)) <= AT_END_METRES;
  const metres = lineOf(shape)!.distances[last];
  const [tripUnit, shapeUnit] = [unitOf(ofTrip, metres), unitOf(ofShape, metres)];
  if (runsWhole && tripUnit && shapeUnit && tripUnit !== shapeUnit)
    return `${tripUnit} in stop_times.txt and ${shapeUnit} in shapes.txt`;
  return mismatch > Math.log(IMPLAUSIBLE_RATIO)
    ? 'one unit in stop_times.txt and another in shapes.txt'
    : null;
}

/** What the last digit of a number stands for: 0.01 for 12.34. */
export const lastPlaceOf = (text: string): number => 10 ** -(/[.,](\d*)/.exec(text)?.[1].length ?? 0);
