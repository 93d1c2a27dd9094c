/** Whether shapes pass the stops of their trips. */
import { getOrAdd } from '../../../base/collections';
import { Polyline } from '../../../base/polyline';
import type { Stop } from '../../../schedule/network';
import type { Shape } from '../../../schedule/shapes';
import type { Pattern, ScheduledTrip } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { atRow, atStop, relatedTrip } from './findings';

const MAX_METRES = 100;
/** Tracks often end well short of the middle of a large station. */
const MAX_METRES_AT_RAIL_TERMINUS = 400;

const TOO_FAR: Rule = {
  code: 'StopFarFromShape',
  severity: 'Warning',
  explanation: `A stop is over ${MAX_METRES} m from the shape of a trip that serves it (${MAX_METRES_AT_RAIL_TERMINUS} m at either end of a rail trip). Each pair of stop and shape is listed once.`,
  fix: 'Move the stop, redraw the shape, or give the trip the shape that it really follows.',
  alsoKnownAs: ['stop_too_far_from_shape'],
};
const SINGLE_POINT: Rule = {
  code: 'SingleShapePoint',
  severity: 'Warning',
  explanation: 'A shape has only one usable point, so it draws no path.',
  fix: 'Add the rest of the path, or remove the shape.',
  alsoKnownAs: ['single_shape_point'],
};

/** One trip for each pattern that follows each shape. */
function examplesByShape(patterns: readonly Pattern[]): Map<Shape, ScheduledTrip[]> {
  const examples = new Map<Shape, ScheduledTrip[]>();
  for (const pattern of patterns) {
    for (const trip of pattern.trips) {
      if (!trip.shape) continue;
      const trips = getOrAdd(examples, trip.shape, () => []);
      if (trips.at(-1)?.pattern !== pattern) trips.push(trip);
    }
  }
  return examples;
}

export const STOPS_ON_SHAPES_CHECK: ScheduleCheck = {
  rules: [TOO_FAR, SINGLE_POINT],
  run(schedule, report) {
    for (const { rows } of schedule.shapes.values())
      if (rows.length === 1)
        report(SINGLE_POINT, () =>
          atRow(schedule.table('shapes.txt'), rows[0], 'This is its only usable point.'),
        );
    for (const [shape, trips] of examplesByShape(schedule.patterns)) {
      if (shape.rows.length < 2) continue;
      const line = new Polyline(shape.latitudes, shape.longitudes);
      const settled = new Set<Stop>();
      for (const trip of trips) {
        trip.pattern.stops.forEach((stop, index, stops) => {
          if (!stop?.located || settled.has(stop)) return;
          const { off, latitude, longitude } = line.nearest(stop.latitude, stop.longitude);
          const atTerminus = trip.route?.mode === 'rail' && (index === 0 || index === stops.length - 1);
          if (atTerminus && off <= MAX_METRES_AT_RAIL_TERMINUS) return;
          settled.add(stop);
          if (off <= MAX_METRES) return;
          report(TOO_FAR, () => ({
            ...atStop(
              stop,
              `It is ${Math.round(off)} m from shape ${shape.id}, which trip ${trip.id} follows.`,
            ),
            related: [{ objectType: 'Shape', id: shape.id }, relatedTrip(trip)],
            geometry: [
              [stop.longitude, stop.latitude],
              [longitude, latitude],
            ],
          }));
        });
      }
    }
  },
};
