/** Stop events in the form of gtfs_tripify's logbooks. */
import { columnNamed, dictionaryColumn, type Table } from '../tables/table';
import type { Logbook } from '../trips/events/logbook';
import { ACTIONS } from '../trips/events/vocabulary';
import { csvChunks } from './csv';

const COLUMNS = [
  'trip_id',
  'route_id',
  'action',
  'minimum_time',
  'maximum_time',
  'stop_id',
  'latest_information_time',
  'unique_trip_id',
];

export function logbookCsv(
  logbook: Logbook,
  events: Table,
  rows: Int32Array,
  clean: boolean,
): Iterable<string> {
  const { action, trip } = logbook.events;
  const olderAction = dictionaryColumn('action', 'text', action, ACTIONS.length, (code) =>
    ACTIONS[code] === 'SKIPPED' || ACTIONS[code] === 'ABANDONED' ? 'STOPPED_OR_SKIPPED' : ACTIONS[code],
  );
  const columns = COLUMNS.map((name) => (name === 'action' ? olderAction : columnNamed(events, name)));
  const isClean = (row: number): boolean =>
    logbook.trips[trip[row]].clean && ACTIONS[action[row]] !== 'ABANDONED';
  return csvChunks({ rowCount: events.rowCount, columns }, clean ? rows.filter(isClean) : rows);
}
