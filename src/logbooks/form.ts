/** What a CSV logbook looks like, and how one is kept. */
import { findHeader } from '../schedule/reading/csvHeader';
import type { TableData } from '../schedule/data';
import { file, optional } from '../schedule/schema/declare';

/** The file's cells as they were read. Saved workspaces hold this, so no judgement goes into it. */
export type ImportedLogbook = TableData;

const NEEDED = ['action', 'minimum_time', 'maximum_time', 'stop_id'];
const OTHERS = `unique_trip_id trip_id route_id latest_information_time stop_name service_date direction_id
  scheduled_trip_id vehicle_id stop_order stop_sequence arrival_time departure_time basis scheduled_arrival_time
  scheduled_departure_time track route_name arrival_margin departure_margin`.split(/\s+/);

export const LOGBOOK_FILE = file(
  'logbook.csv',
  'optional',
  '',
  Object.fromEntries([...NEEDED, ...OTHERS].map((name) => [name, optional('text')])),
);

const HEAD_LINES = 30;

/** A table with its times and no more than this many columns short is meant for a logbook. */
const MOST_MISSING = 2;

/** The columns that a logbook lacks, or `null` for another kind of file. `head` is the start of its text. */
export function missingLogbookColumns(head: string): string[] | null {
  if (!/(minimum|maximum).time/i.test(head)) return null;
  const names = findHeader(head.split(/\r\n?|\n/, HEAD_LINES), LOGBOOK_FILE)?.names ?? [];
  const trip = names.includes('unique_trip_id') ? 'unique_trip_id' : 'trip_id';
  const missing = [...NEEDED, trip].filter((name) => !names.includes(name));
  return missing.length <= MOST_MISSING ? missing : null;
}
