/** Notices about shapes and the distances along them. */
import { groupRows } from '../../../schedule/grouping';
import type { Schedule } from '../../../schedule/schedule';
import type { GtfsTable } from '../../../schedule/table';
import type { Place } from '../../../schedule/timeZone';
import { type AddNotice, type NoticeSample, sampleAt } from '../notices';
import { metresApart, placeOf } from '../plausibility/subjects';
import { SAME_END, SAME_POINT } from '../shapes/distances';
import { NOWHERE } from '../shapes/stopsOnShapes';
import { DISTANCE } from '../shapes/units';
import type { LoadedFeed } from './loading';

const placeAt = (table: GtfsTable, row: number): Place => ({
  latitude: table.column('shape_pt_lat').number(row),
  longitude: table.column('shape_pt_lon').number(row),
});

function noticeStep(table: GtfsTable, before: number, row: number, notice: AddNotice): void {
  const pair = (current: number, previous: number): NoticeSample => ({
    ...sampleAt(table, current, 'shapeId csvRowNumber shapeDistTraveled shapePtSequence'),
    ...sampleAt(table, previous, 'prevCsvRowNumber prevShapeDistTraveled prevShapePtSequence'),
  });
  const distance = table.column(DISTANCE);
  // In this one notice the canonical validator calls the later point the previous.
  if (distance.number(row) < distance.number(before))
    return notice('decreasing_shape_distance', () => pair(before, row));
  const metres = metresApart(placeAt(table, before), placeAt(table, row));
  if (metres === 0) return notice('equal_shape_distance_same_coordinates', () => pair(row, before));
  notice(
    metres >= SAME_POINT
      ? 'equal_shape_distance_diff_coordinates'
      : 'equal_shape_distance_diff_coordinates_distance_below_threshold',
    () => ({ ...pair(row, before), actualDistanceBetweenShapePoints: metres }),
  );
}

/** `farthest` is, by shape, the row with the greatest distance. */
function noticeTripLengths(schedule: Schedule, farthest: Map<string, number>, notice: AddNotice): void {
  const [table, times] = [schedule.table('shapes.txt'), schedule.table('stop_times.txt')];
  for (const { id: tripId, shape, pattern, to } of schedule.trips) {
    const [end, stop] = [shape && farthest.get(shape.id), pattern.stops.at(-1)];
    if (end == null || !stop) continue;
    const maxTripDistanceTraveled = times.column(DISTANCE).number(schedule.stopTimes.rows[to - 1]);
    const maxShapeDistanceTraveled = table.column(DISTANCE).number(end);
    if (!(maxTripDistanceTraveled > maxShapeDistanceTraveled)) continue;
    const geoDistanceToShape = metresApart(placeAt(table, end), placeOf(stop) ?? NOWHERE);
    notice(
      geoDistanceToShape > SAME_END
        ? 'trip_distance_exceeds_shape_distance'
        : 'trip_distance_exceeds_shape_distance_below_threshold',
      () => ({
        tripId,
        shapeId: shape!.id,
        maxTripDistanceTraveled,
        maxShapeDistanceTraveled,
        geoDistanceToShape,
      }),
    );
  }
}

export function noticeShapes({ schedule }: LoadedFeed, notice: AddNotice): void {
  const table = schedule.table('shapes.txt');
  const [ids, distance] = [table.column('shape_id'), table.column(DISTANCE)];
  const followed = new Set(schedule.table('trips.txt').column('shape_id').values);
  const { rows, starts } = groupRows(ids, table.column('shape_pt_sequence'));
  const farthest = new Map<string, number>();
  for (let code = 1; code < ids.size; code++) {
    const own = rows.subarray(starts[code], starts[code + 1]);
    const aboutShape = (): NoticeSample =>
      sampleAt(
        table,
        own.reduce((a, b) => Math.min(a, b)),
        'shapeId csvRowNumber',
      );
    if (own.length === 1) notice('single_shape_point', aboutShape);
    if (own.length > 0 && !followed.has(ids.values[code])) notice('unused_shape', aboutShape);
    let greatest = 0;
    for (let at = 0; distance.size > 1 && at < own.length; at++) {
      const value = distance.number(own[at]);
      if (at > 0 && value <= distance.number(own[at - 1])) noticeStep(table, own[at - 1], own[at], notice);
      if (!(value > greatest)) continue;
      greatest = value;
      farthest.set(ids.values[code], own[at]);
    }
  }
  noticeTripLengths(schedule, farthest, notice);
}
