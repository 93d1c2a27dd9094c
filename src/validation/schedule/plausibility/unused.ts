/** Things that no trip uses. Where the file that would use them is missing, only that is reported. */
import { looseId } from '../../../schedule/lookalikeIds';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { aboutStop, stopLabel } from './subjects';

const UNUSED_STOP: Rule = {
  code: 'UnusedStop',
  severity: 'Information',
  explanation:
    'No trip serves a stop, or any platform of a station, either directly or through a location group.',
  fix: 'Remove it, or add the stop times that are missing.',
  alsoKnownAs: ['stop_without_stop_time', 'unused_station'],
};

const UNUSED_SHAPE_ID: Rule = {
  code: 'UnusedShapeId',
  severity: 'Information',
  explanation: 'No trip follows a shape.',
  fix: 'Remove it, or put its shape_id on the trips that follow it.',
  alsoKnownAs: ['unused_shape'],
};

export const UNUSED_STOP_CHECK: ScheduleCheck = {
  rules: [UNUSED_STOP],
  run(schedule, report) {
    const times = schedule.files.get('stop_times.txt');
    if (!times) return;
    const served = new Set(times.column('stop_id').values);
    const groups = new Set(times.column('location_group_id').values.slice(1));
    const members = schedule.table('location_group_stops.txt');
    for (let row = 0; row < members.rowCount; row++)
      if (groups.has(members.column('location_group_id').text(row)))
        served.add(members.column('stop_id').text(row));
    // The loop also visits the parents that it adds.
    for (const id of served) {
      const parent = schedule.stopsById.get(id)?.parent;
      if (parent) served.add(parent.id);
    }
    // A stop whose ID was mangled in stop_times.txt is reported for that.
    const meant = new Set([...served].filter((id) => !schedule.stopsById.has(id)).map(looseId));
    for (const stop of schedule.stopsById.values()) {
      if (
        served.has(stop.id) ||
        meant.has(looseId(stop.id)) ||
        (stop.locationType !== 0 && stop.locationType !== 1)
      )
        continue;
      report(UNUSED_STOP, () => ({
        ...aboutStop(stop),
        details: `No trip calls at ${stop.locationType === 1 ? 'any platform of ' : ''}${stopLabel(stop)}.`,
      }));
    }
  },
};

export const UNUSED_SHAPE_CHECK: ScheduleCheck = {
  rules: [UNUSED_SHAPE_ID],
  run(schedule, report) {
    const trips = schedule.files.get('trips.txt');
    if (!trips) return;
    const followed = new Set(trips.column('shape_id').values);
    for (const { id, rows, latitudes, longitudes } of schedule.shapes.values()) {
      if (followed.has(id)) continue;
      report(UNUSED_SHAPE_ID, () => ({
        file: 'shapes.txt',
        row: rows.at(0),
        objectType: 'Shape',
        objectId: id,
        geometry:
          rows.length > 0 ? outline(rows.length).map((at) => [longitudes[at], latitudes[at]]) : undefined,
        details: `No trip has the shape_id ${id}.`,
      }));
    }
  },
};

const MOST_OUTLINE_POINTS = 50;

/** Evenly spread indexes, both ends included: enough to show where a shape runs. */
function outline(length: number): number[] {
  const count = Math.min(length, MOST_OUTLINE_POINTS);
  return Array.from({ length: count }, (_, at) => Math.round((at * (length - 1)) / Math.max(count - 1, 1)));
}
