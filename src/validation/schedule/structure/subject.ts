/** What a row of a table is about, in transport-validator's words where it has them. */
import type { Schedule } from '../../../schedule/schedule';
import type { FileSpec } from '../../../schedule/schema/types';
import type { GtfsTable } from '../../../schedule/table';
import type { ScheduleFinding } from '../check';

export type StandardTable = GtfsTable & { spec: FileSpec };

export function standardTables(schedule: Schedule): StandardTable[] {
  return [...schedule.files.values()].filter((table): table is StandardTable => table.spec !== undefined);
}

/** For the files whose name does not give it. */
const OBJECT_TYPES: Record<string, string> = {
  'stop_times.txt': 'Trip',
  'frequencies.txt': 'Trip',
  'calendar_dates.txt': 'Calendar',
  'fare_attributes.txt': 'Fare',
  'fare_rules.txt': 'Fare',
  'rider_categories.txt': 'RiderCategory',
};

/** `booking_rules.txt` holds objects of type `BookingRule`. */
export function objectTypeOf(file: string): string {
  return (
    OBJECT_TYPES[file] ??
    file.replace(/s?\.\w+$/, '').replace(/(?:^|_)(\w)/g, (_, letter: string) => letter.toUpperCase())
  );
}

export function aboutFile(file: string, details: string, line?: number): ScheduleFinding {
  return { file, line, objectType: '', objectId: file, details };
}

export function aboutRow(
  schedule: Schedule,
  table: StandardTable,
  row: number,
  details: string,
): ScheduleFinding {
  const { name: file, spec } = table;
  const objectId = spec.key.length > 0 ? table.column(spec.key[0]).text(row) : '';
  const finding: ScheduleFinding = { file, row, objectType: objectTypeOf(file), objectId, details };
  if (file === 'stops.txt') {
    const { name, located, longitude, latitude } = schedule.stops[row];
    return { ...finding, objectName: name, geometry: located ? [[longitude, latitude]] : undefined };
  }
  if (file === 'routes.txt') return { ...finding, objectName: schedule.routes[row].name };
  if (file === 'agency.txt') return { ...finding, objectName: schedule.agencies[row].name };
  if (file === 'feed_info.txt')
    return { ...finding, objectName: table.column('feed_publisher_name').text(row) };
  return finding;
}

const LONGEST_QUOTE = 100;

export function quote(value: string): string {
  return `"${value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value}"`;
}
