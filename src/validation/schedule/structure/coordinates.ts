/** Places of stops and of the points of shapes. */
import type { Schedule } from '../../../schedule/schedule';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { addRow, type Tally } from './codes';
import { aboutRow, type StandardTable, standardTables } from './subject';

const MISSING_COORDINATES: Rule = {
  code: 'MissingCoordinates',
  severity: 'Warning',
  explanation:
    'A stop, station, entrance or shape point has no place, or lies at 0, 0, which usually stands for none.',
  fix: 'Give its latitude and longitude. Only generic nodes and boarding areas may go without.',
  alsoKnownAs: ['stop_without_location', 'point_near_origin'],
};
const INVALID_COORDINATES: Rule = {
  code: 'InvalidCoordinates',
  severity: 'Error',
  explanation: 'A latitude is beyond ±90 or a longitude beyond ±180.',
  fix: 'Use WGS84 degrees, and check that the two are not swapped.',
  alsoKnownAs: ['number_out_of_range'],
};

/** Unreadable values, which are `NaN`, are reported elsewhere. */
function ruleFor(latitude: number, longitude: number): Rule | undefined {
  if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) return INVALID_COORDINATES;
  return latitude === 0 && longitude === 0 ? MISSING_COORDINATES : undefined;
}

function checkStops(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const columns = [table.column('stop_lat'), table.column('stop_lon')];
  for (const { row, located, latitude, longitude, locationType } of schedule.stops) {
    if (located) continue;
    const rule =
      ruleFor(latitude, longitude) ??
      (columns.some((column) => column.isEmpty(row)) ? MISSING_COORDINATES : undefined);
    if (!rule || (rule === MISSING_COORDINATES && (locationType === 3 || locationType === 4))) continue;
    const details = columns.map((column) => `${column.name} is ${column.text(row) || 'empty'}`).join(' and ');
    report(rule, () => aboutRow(schedule, table, row, `${details}.`));
  }
}

function checkShapes(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const [ids, lat, lon] = ['shape_id', 'shape_pt_lat', 'shape_pt_lon'].map((field) => table.column(field));
  const [latitudes, longitudes] = [lat.numbers, lon.numbers];
  const found = new Map(
    [MISSING_COORDINATES, INVALID_COORDINATES].map((rule) => [rule, new Map<number, Tally>()]),
  );
  for (let row = 0; row < table.rowCount; row++) {
    const rule = ruleFor(latitudes[lat.codes[row]], longitudes[lon.codes[row]]);
    if (rule) addRow(found.get(rule)!, ids.codes[row], row);
  }
  for (const [rule, shapes] of found) {
    for (const { row, count } of shapes.values()) {
      const details = `A point lies at ${lat.number(row)}, ${lon.number(row)}. Such points in this shape: ${count}.`;
      report(rule, () => aboutRow(schedule, table, row, details));
    }
  }
}

export const COORDINATE_CHECK: ScheduleCheck = {
  rules: [MISSING_COORDINATES, INVALID_COORDINATES],
  suitsLoneStops: true,
  run(schedule, report) {
    for (const table of standardTables(schedule)) {
      if (table.name === 'stops.txt') checkStops(schedule, table, report);
      if (table.name === 'shapes.txt') checkShapes(schedule, table, report);
    }
  },
};
