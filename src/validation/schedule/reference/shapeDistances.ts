/** `shape_dist_traveled`, in shapes and in stop times. */
import { type LonLat, metresBetween } from '../../../base/geo';
import type { Schedule } from '../../../schedule/schedule';
import type { Shape } from '../../../schedule/shapes';
import type { GtfsColumn } from '../../../schedule/table';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { placesOf } from '../plausibility/subjects';
import { atRow } from './findings';

const FIELD = 'shape_dist_traveled';
/** Metres that rounding can explain: the fifth and fourth decimals of a degree. */
const SAME_POINT = 1.11;
const SAME_END = 11.1;

const DECREASING: Rule = {
  code: 'DecreasingShapeDistance',
  severity: 'Error',
  explanation:
    'shape_dist_traveled falls from one point of a shape to the next, so stops cannot be placed along it.',
  fix: 'Correct the order of the points, or measure the distances again.',
  alsoKnownAs: ['decreasing_shape_distance'],
};
const STALLED: Rule = {
  code: 'StalledShapeDistance',
  severity: 'Error',
  explanation: `A shape moves on by more than ${SAME_POINT} m while its shape_dist_traveled stays the same.`,
  fix: 'Measure the distances again, or write them with more decimals.',
  alsoKnownAs: ['equal_shape_distance_diff_coordinates'],
};
const REPEATED: Rule = {
  code: 'RepeatedShapePoint',
  severity: 'Warning',
  explanation:
    'Consecutive points of a shape have the same distance and all but the same place. Each shape is listed once.',
  fix: 'Remove the repeated points.',
  alsoKnownAs: [
    'equal_shape_distance_same_coordinates',
    'equal_shape_distance_diff_coordinates_distance_below_threshold',
  ],
};
const NOT_INCREASING: Rule = {
  code: 'StopDistanceNotIncreasing',
  severity: 'Error',
  explanation: 'shape_dist_traveled does not grow from one stop of a trip to the next.',
  fix: 'Measure each stop along the shape in the order of travel. On a loop, the second visit is further along.',
  alsoKnownAs: ['decreasing_or_equal_stop_time_distance'],
};
const BEYOND: Rule = {
  code: 'TripLongerThanShape',
  severity: 'Error',
  explanation: `A trip's last shape_dist_traveled is beyond that of its shape, which ends over ${SAME_END} m from the stop.`,
  fix: 'Use the same unit in both files, and draw the shape as far as the last stop.',
  alsoKnownAs: ['trip_distance_exceeds_shape_distance'],
};
const JUST_BEYOND: Rule = {
  code: 'TripDistancePastShapeEnd',
  severity: 'Warning',
  explanation:
    "A trip's last shape_dist_traveled is beyond that of its shape, although the shape ends at the stop.",
  fix: 'Use the same unit and rounding in both files.',
  alsoKnownAs: ['trip_distance_exceeds_shape_distance_below_threshold'],
};

/** Visits each position whose distance is not above the last one given. Returns the last position with one. */
function scan(
  { codes, numbers }: GtfsColumn,
  rows: Int32Array,
  from: number,
  to: number,
  visit: (at: number, before: number) => void,
): number {
  let before = -1;
  let previous = -Infinity;
  for (let at = from; at < to; at++) {
    const distance = numbers[codes[rows[at]]];
    if (Number.isNaN(distance)) continue;
    if (distance <= previous) visit(at, before);
    before = at;
    previous = distance;
  }
  return before;
}

/** Returns the greatest distance of each shape whose last point has one. */
function checkShapes(schedule: Schedule, report: ReportIssue): Map<Shape, number> {
  const table = schedule.table('shapes.txt');
  const column = table.column(FIELD);
  const lengths = new Map<Shape, number>();
  if (column.size === 1) return lengths;
  for (const shape of schedule.shapes.values()) {
    const { rows, latitudes, longitudes } = shape;
    const place = (at: number): LonLat => [longitudes[at], latitudes[at]];
    const repeats: number[] = [];
    let peak = 0;
    const last = scan(column, rows, 0, rows.length, (at, before) => {
      const metres = metresBetween(latitudes[before], longitudes[before], latitudes[at], longitudes[at]);
      const falls = column.number(rows[at]) < column.number(rows[before]);
      peak = Math.max(peak, column.number(rows[before]));
      if (!falls && metres <= SAME_POINT) return void repeats.push(at);
      report(falls ? DECREASING : STALLED, () => ({
        ...atRow(
          table,
          rows[at],
          `${FIELD} goes from ${column.text(rows[before])} to ${column.text(rows[at])} over ${metres.toFixed(1)} m.`,
        ),
        geometry: [place(before), place(at)],
      }));
    });
    if (repeats.length > 0) {
      const details = `This point repeats the one before. The shape has ${repeats.length} like it.`;
      report(REPEATED, () => ({ ...atRow(table, rows[repeats[0]], details), geometry: [place(repeats[0])] }));
    }
    if (last >= 0 && last === rows.length - 1) lengths.set(shape, Math.max(peak, column.number(rows[last])));
  }
  return lengths;
}

export const SHAPE_DISTANCE_CHECK: ScheduleCheck = {
  rules: [DECREASING, STALLED, REPEATED, NOT_INCREASING, BEYOND, JUST_BEYOND],
  run(schedule, report) {
    const lengths = checkShapes(schedule, report);
    const table = schedule.table('stop_times.txt');
    if (!table.has(FIELD)) return;
    const column = table.column(FIELD);
    if (column.size === 1) return;
    const { rows } = schedule.stopTimes;
    for (const { from, to, pattern, shape } of schedule.trips) {
      const last = scan(column, rows, from, to, (at, before) =>
        report(NOT_INCREASING, () => ({
          ...atRow(
            table,
            rows[at],
            `${FIELD} goes from ${column.text(rows[before])} at stop ${pattern.stopIds[before - from]} to ${column.text(rows[at])} at stop ${pattern.stopIds[at - from]}.`,
          ),
          geometry: placesOf([pattern.stops[before - from], pattern.stops[at - from]]),
        })),
      );
      const length = shape && lengths.get(shape);
      if (!shape || !length || last < 0 || column.number(rows[last]) <= length) continue;
      const stop = pattern.stops[last - from];
      const end = shape.rows.length - 1;
      const reaches =
        stop?.located &&
        metresBetween(stop.latitude, stop.longitude, shape.latitudes[end], shape.longitudes[end]) <= SAME_END;
      report(reaches ? JUST_BEYOND : BEYOND, () => ({
        ...atRow(
          table,
          rows[last],
          `${FIELD} reaches ${column.text(rows[last])}, but shape ${shape.id} ends at ${length}.`,
        ),
        related: [{ objectType: 'Shape', id: shape.id }],
        geometry: placesOf([stop]),
      }));
    }
  },
};
