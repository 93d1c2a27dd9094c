/** Stop events in the form of gtfs_tripify's logbooks. */
import { selectRows } from '../tables/select';
import { columnNamed, dictionaryColumn, type Table } from '../tables/table';
import type { Logbook } from '../trips/logbook';
import { ACTIONS } from '../trips/vocabulary';
import { csvBlob } from './csv';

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

export function logbookCsv(logbook: Logbook, events: Table, clean: boolean): Blob {
  const { action, trip } = logbook.events;
  const olderAction = dictionaryColumn('action', 'text', action, ACTIONS.length, (code) =>
    ACTIONS[code] === 'SKIPPED' || ACTIONS[code] === 'ABANDONED' ? 'STOPPED_OR_SKIPPED' : ACTIONS[code],
  );
  const columns = COLUMNS.map((name) => (name === 'action' ? olderAction : columnNamed(events, name)));
  const isClean = (row: number): boolean =>
    logbook.trips[trip[row]].clean && ACTIONS[action[row]] !== 'ABANDONED';
  return csvBlob({ rowCount: events.rowCount, columns }, selectRows(events.rowCount, clean ? [isClean] : []));
}
