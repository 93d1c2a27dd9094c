/** The stop events as Parquet, with their times once more in the types that analysts' tools know as times. */
import { groupBy } from '../base/collections';
import { isoDate } from '../base/time';
import type { Table } from '../tables/table';
import type { Logbook } from '../trips/events/logbook';
import { parquetChunks, type ParquetColumn } from './parquet';
import type { Member } from './zip';

export interface DatedEvents {
  table: Table;
  logbook: Logbook;
  /** Each trip's service day, counted from 1970-01-01. */
  days: Int32Array;
}

const DAY_COLUMN = 'service_day';

function withTimestamps({ columns }: Table): ParquetColumn[] {
  const timestamps = columns
    .filter(({ kind }) => kind === 'time')
    .map(({ name, cell }): ParquetColumn => ({ name: `${name}stamp`, kind: 'timestamp', cell }));
  return [...columns, ...timestamps];
}

export function eventsParquet(
  { table, logbook, days }: DatedEvents,
  rows: Int32Array,
): AsyncIterable<Uint8Array> {
  const day: ParquetColumn = {
    name: DAY_COLUMN,
    kind: 'date',
    cell: (row) => days[logbook.events.trip[row]],
  };
  return parquetChunks({ columns: [...withTimestamps(table), day] }, rows);
}

/**
 * In Hive's layout, where the day is in the folder's name and not in the file. Archives cut at midnight share a
 * service day, so a file is named by when it begins, and the parts of several runs can go in one folder.
 */
export function eventPartitions({ table, logbook, days }: DatedEvents, rows: Int32Array): Member[] {
  if (rows.length === 0) throw new Error('There are no stop events to partition.');
  const { trips, events } = logbook;
  const columns = withTimestamps(table);
  return [...groupBy(rows, (row) => days[events.trip[row]])]
    .sort(([a], [b]) => a - b)
    .map(([day, own]) => {
      const from = own.reduce((least, row) => Math.min(least, trips[events.trip[row]].firstSeen), Infinity);
      return {
        name: `stop_events/${DAY_COLUMN}=${isoDate(day)}/part-${from}.parquet`,
        chunks: () => parquetChunks({ columns }, Int32Array.from(own)),
      };
    });
}
