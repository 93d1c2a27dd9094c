/** Places of stops and of the points of shapes. */
import { isPlace } from '../../../schedule/network';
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
const NEAR_ORIGIN: Rule = {
  code: 'PointNearOrigin',
  severity: 'Error',
  explanation:
    'A place lies within a degree of 0, 0, in the Gulf of Guinea. That is where missing or wrongly scaled coordinates end up.',
  fix: 'Give its real latitude and longitude, in degrees.',
  alsoKnownAs: ['point_near_origin'],
};
const NEAR_POLE: Rule = {
  code: 'PointNearPole',
  severity: 'Error',
  explanation: 'A place lies within a degree of a pole.',
  fix: 'Give its real latitude, and check that it is not swapped with the longitude.',
  alsoKnownAs: ['point_near_pole'],
};
const RULES = [MISSING_COORDINATES, INVALID_COORDINATES, NEAR_ORIGIN, NEAR_POLE];

export const isNearOrigin = (latitude: number, longitude: number): boolean =>
  Math.abs(latitude) <= 1 && Math.abs(longitude) <= 1;
export const isNearPole = (latitude: number): boolean => Math.abs(latitude) >= 89;
export const isNearOriginOrPole = (latitude: number, longitude: number): boolean =>
  isNearOrigin(latitude, longitude) || isNearPole(latitude);

/** Unreadable values, which are `NaN`, are reported elsewhere. */
function ruleFor(latitude: number, longitude: number): Rule | undefined {
  if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180) return INVALID_COORDINATES;
  if (isNearOrigin(latitude, longitude))
    return latitude === 0 && longitude === 0 ? MISSING_COORDINATES : NEAR_ORIGIN;
  return isNearPole(latitude) ? NEAR_POLE : undefined;
}

function checkStops(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const columns = [table.column('stop_lat'), table.column('stop_lon')];
  for (const { row, latitude, longitude, locationType } of schedule.stops) {
    const rule =
      ruleFor(latitude, longitude) ??
      (columns.some((column) => column.isEmpty(row)) ? MISSING_COORDINATES : undefined);
    if (!rule || (rule === MISSING_COORDINATES && (locationType === 3 || locationType === 4))) continue;
    const details = columns.map((column) => `${column.name} is ${column.text(row) || 'empty'}`).join(' and ');
    const hint = Math.abs(latitude) > 90 && isPlace(longitude, latitude) ? ' They seem to be swapped.' : '';
    report(rule, () => aboutRow(schedule, table, row, `${details}.${hint}`));
  }
}

function checkShapes(schedule: Schedule, table: StandardTable, report: ReportIssue): void {
  const [ids, lat, lon] = ['shape_id', 'shape_pt_lat', 'shape_pt_lon'].map((field) => table.column(field));
  const [latitudes, longitudes] = [lat.numbers, lon.numbers];
  const found = new Map(RULES.map((rule) => [rule, new Map<number, Tally>()]));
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
  rules: RULES,
  suitsLoneStops: true,
  run(schedule, report) {
    for (const table of standardTables(schedule)) {
      if (table.name === 'stops.txt') checkStops(schedule, table, report);
      if (table.name === 'shapes.txt') checkShapes(schedule, table, report);
    }
  },
};
