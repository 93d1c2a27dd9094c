/** `shape_dist_traveled`, in shapes and in stop times. */
import { type LonLat, metresBetween } from '../../../base/geo';
import type { Schedule } from '../../../schedule/schedule';
import { lineOf, type Shape } from '../../../schedule/shapes';
import type { GtfsColumn } from '../../../schedule/table';
import type { ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck, ScheduleFinding } from '../check';
import { type AddNotice, sampleAt } from '../notices';
import { metresApart, placesOf } from '../plausibility/subjects';
import { atRow } from '../reference/findings';
import { DISTANCE, lastPlaceOf, mixedUnitsOf, pointOf } from './units';

/** Metres that rounding can explain: the fifth and fourth decimals of a degree. */
export const SAME_POINT = 1.11;
export const SAME_END = 11.1;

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
  explanation: `A shape moves on by more than ${SAME_POINT} m while its shape_dist_traveled stays the same. Each shape is listed once.`,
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
  explanation:
    'shape_dist_traveled does not grow from one stop of a trip to the next. Each pair of stops is listed once.',
  fix: 'Measure each stop along the shape in the order of travel. On a loop, the second visit is further along.',
  alsoKnownAs: ['decreasing_or_equal_stop_time_distance'],
};
const BEYOND: Rule = {
  code: 'TripLongerThanShape',
  severity: 'Error',
  explanation: `A trip's last shape_dist_traveled is beyond that of its shape, which ends over ${SAME_END} m from the stop. Each shape is listed once.`,
  fix: 'Use the same unit in both files, and draw the shape as far as the last stop.',
  alsoKnownAs: ['trip_distance_exceeds_shape_distance'],
};
const JUST_BEYOND: Rule = {
  code: 'TripDistancePastShapeEnd',
  severity: 'Warning',
  explanation:
    "A trip's last shape_dist_traveled is beyond that of its shape, although the shape ends at the stop. Each shape is listed once.",
  fix: 'Use the same unit and rounding in both files.',
  alsoKnownAs: ['trip_distance_exceeds_shape_distance_below_threshold'],
};
const ROUNDED: Rule = {
  code: 'RoundedShapeDistance',
  severity: 'Warning',
  explanation:
    'shape_dist_traveled stands still between two places, or a trip’s passes the end of its shape, by no more than rounding explains. The canonical validator calls that an error all the same. Each file is listed once.',
  fix: 'Write distances with more decimals or in metres, and round them alike in both files.',
  alsoKnownAs: [
    'equal_shape_distance_diff_coordinates',
    'decreasing_or_equal_stop_time_distance',
    'trip_distance_exceeds_shape_distance',
  ],
};
const TWO_UNITS: Rule = {
  code: 'MixedDistanceUnits',
  severity: 'Error',
  explanation:
    'shape_dist_traveled is in one unit in stop_times.txt and in another in shapes.txt, so apps place stops wrongly along their shapes. One issue counts all such trips.',
  fix: 'Use the same unit in both files.',
  alsoKnownAs: ['trip_distance_exceeds_shape_distance', 'stop_too_far_from_shape_using_user_distance'],
};
const UNMEASURED: Rule = {
  code: 'ShapeWithoutDistances',
  severity: 'Information',
  explanation:
    'A trip’s stop times have a shape_dist_traveled, but not every point of its shape has one to compare it with. Each shape is listed once.',
  fix: 'Give every point of the shape its shape_dist_traveled.',
  alsoKnownAs: ['trip_with_shape_dist_traveled_but_no_shape_distances'],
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

/** Whether so many metres are less than the last digit of a distance, in a unit in which the shape has that length. */
function roundingHides(metres: number, distance: string, length: number, shape: Shape): boolean {
  return length > 0 && metres <= (lastPlaceOf(distance) * lineOf(shape)!.distances.at(-1)!) / length;
}

/** Returns the greatest distance of each shape whose last point has one. */
function checkShapes(schedule: Schedule, report: ReportIssue): Map<Shape, number> {
  const table = schedule.table('shapes.txt');
  const column = table.column(DISTANCE);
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
      const isRounded =
        !falls && roundingHides(metres, column.text(rows[at]), column.number(rows[rows.length - 1]), shape);
      report(
        falls ? DECREASING : isRounded ? ROUNDED : STALLED,
        () => ({
          ...atRow(
            table,
            rows[at],
            `${DISTANCE} goes from ${column.text(rows[before])} to ${column.text(rows[at])} over ${metres.toFixed(1)} m.`,
          ),
          geometry: [place(before), place(at)],
        }),
        1,
        isRounded ? table : falls ? undefined : shape,
      );
    });
    if (repeats.length > 0) {
      const details = `This point repeats the one before. The shape has ${repeats.length} like it.`;
      report(REPEATED, () => ({ ...atRow(table, rows[repeats[0]], details), geometry: [place(repeats[0])] }));
    }
    if (last >= 0 && last === rows.length - 1) lengths.set(shape, Math.max(peak, column.number(rows[last])));
  }
  return lengths;
}

function checkStops(schedule: Schedule, trip: ScheduledTrip, report: ReportIssue): number {
  const table = schedule.table('stop_times.txt');
  const column = table.column(DISTANCE);
  const { rows } = schedule.stopTimes;
  const { from, to, pattern, shape } = trip;
  return scan(column, rows, from, to, (at, before) => {
    const [one, other] = [pattern.stops[before - from], pattern.stops[at - from]];
    const isRounded =
      column.number(rows[at]) === column.number(rows[before]) &&
      !!one &&
      !!other &&
      one !== other &&
      !!shape?.rows.length &&
      roundingHides(metresApart(one, other), column.text(rows[at]), column.number(rows[to - 1]), shape);
    const details = (): string =>
      `${DISTANCE} goes from ${column.text(rows[before])} at stop ${pattern.stopIds[before - from]} to ${column.text(rows[at])} at stop ${pattern.stopIds[at - from]}.`;
    report(
      isRounded ? ROUNDED : NOT_INCREASING,
      () => ({ ...atRow(table, rows[at], details()), geometry: placesOf([one, other]) }),
      1,
      isRounded ? table : `${pattern.stopIds[before - from]}\n${pattern.stopIds[at - from]}`,
    );
  });
}

/** `last` is the trip's last stop time with a distance, and `length` the greatest distance of its shape. */
function checkEnd(
  schedule: Schedule,
  trip: ScheduledTrip,
  last: number,
  length: number,
  report: ReportIssue,
): void {
  const table = schedule.table('stop_times.txt');
  const column = table.column(DISTANCE);
  const [row, shape, stop] = [
    schedule.stopTimes.rows[last],
    trip.shape!,
    trip.pattern.stops[last - trip.from],
  ];
  const describe = (hint = ''): ScheduleFinding => ({
    ...atRow(
      table,
      row,
      `${DISTANCE} reaches ${column.text(row)}, but shape ${shape.id} ends at ${length}.${hint}`,
    ),
    related: [{ objectType: 'Shape', id: shape.id }],
    geometry: placesOf([stop]),
  });
  const units = mixedUnitsOf(schedule, trip);
  if (units) return report(TWO_UNITS, () => describe(` Distances seem to be in ${units}.`), 1, table);
  const excess = column.number(row) - length;
  if (excess <= 0) return;
  if (stop?.located && metresApart(stop, pointOf(shape, shape.rows.length - 1)) <= SAME_END)
    return report(JUST_BEYOND, describe, 1, shape);
  const coarsest = Math.max(lastPlaceOf(column.text(row)), lastPlaceOf(String(length)));
  const isRounded =
    excess <= coarsest / 2 || (excess / length) * lineOf(shape)!.distances.at(-1)! <= SAME_POINT;
  report(isRounded ? ROUNDED : BEYOND, describe, 1, isRounded ? table : shape);
}

function checkMeasured(
  schedule: Schedule,
  trip: ScheduledTrip,
  report: ReportIssue,
  notice: AddNotice,
): void {
  const table = schedule.table('stop_times.txt');
  const row = schedule.stopTimes.rows
    .subarray(trip.from, trip.to)
    .find((one) => !table.column(DISTANCE).isEmpty(one))!;
  report(
    UNMEASURED,
    () => atRow(table, row, `It has a ${DISTANCE}, but not all points of shape ${trip.shape!.id} do.`),
    1,
    trip.shape,
  );
  notice('trip_with_shape_dist_traveled_but_no_shape_distances', () => ({
    ...sampleAt(schedule.table('trips.txt'), trip.row, 'tripCsvRowNumber tripId shapeId'),
    stopTimeCsvRowNumber: table.line(row),
  }));
}

export const SHAPE_DISTANCE_CHECK: ScheduleCheck = {
  rules: [DECREASING, STALLED, REPEATED, NOT_INCREASING, BEYOND, JUST_BEYOND, ROUNDED, TWO_UNITS, UNMEASURED],
  addsNotices: true,
  run(schedule, report, _, notice) {
    const lengths = checkShapes(schedule, report);
    const table = schedule.table('stop_times.txt');
    if (!table.has(DISTANCE) || table.column(DISTANCE).size === 1) return;
    const ofPoints = schedule.table('shapes.txt').column(DISTANCE);
    const unmeasured = new Set(
      [...schedule.shapes.values()].filter(({ rows }) => rows.some((row) => ofPoints.isEmpty(row))),
    );
    for (const trip of schedule.trips) {
      const last = checkStops(schedule, trip, report);
      if (!trip.shape || last < 0) continue;
      if (unmeasured.has(trip.shape)) checkMeasured(schedule, trip, report, notice);
      const length = lengths.get(trip.shape);
      if (length) checkEnd(schedule, trip, last, length, report);
    }
  },
};
