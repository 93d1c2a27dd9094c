/** Repeated keys, and IDs that nothing defines. */
import { LOCATIONS } from '../../../schedule/feedFiles';
import { locationsOf } from '../../../schedule/locations';
import type { Schedule } from '../../../schedule/schedule';
import { type AddNotice, sampleValue } from '../notices';
import { forEachFailingRow } from '../structure/codes';
import { forEachRepeat } from '../structure/keys';
import { type StandardTable, standardTables } from '../structure/subject';
import { fieldsOf } from './cells';
import type { LoadedFeed } from './loading';

/** Where its keys are not the reference's, or are in another order. */
const OWN_KEYS: Record<string, string[] | undefined> = {
  'fare_leg_join_rules.txt': [],
  'fare_products.txt': ['fare_product_id', 'fare_media_id', 'rider_category_id'],
  'fare_transfer_rules.txt': [
    'from_leg_group_id',
    'to_leg_group_id',
    'duration_limit',
    'transfer_count',
    'fare_product_id',
  ],
  'location_group_stops.txt': [],
};

export const keyOf = (file: string, key: readonly string[]): readonly string[] => OWN_KEYS[file] ?? key;

function noticeRepeats(table: StandardTable, notice: AddNotice): void {
  const { name: filename, rowCount } = table;
  if (filename === 'feed_info.txt' && rowCount > 1)
    notice('more_than_one_entity', () => ({ filename, entityCount: rowCount }));
  const key = keyOf(filename, table.spec.key).map((field) => table.column(field));
  if (key.length === 0) return;
  forEachRepeat(key, rowCount, (row, first) => {
    const fields = key.filter((column) => !column.isEmpty(first)).map(({ name }) => name);
    if (key.length === 1 && fields.length === 0) return;
    notice('duplicate_key', () => ({
      filename,
      oldCsvRowNumber: table.line(first),
      newCsvRowNumber: table.line(row),
      fieldName1: fields.join(),
      fieldValue1: fields.map((field) => sampleValue(table, first, field)).join(),
    }));
  });
}

function noticeUnknownIds(feed: LoadedFeed, table: StandardTable, notice: AddNotice): void {
  const { schedule } = feed;
  for (const [childFieldName, { references }] of fieldsOf(table.spec)) {
    const files = references?.map(({ file }) => file);
    if (!references || !files || !table.has(childFieldName) || !feed.hasLoaded(...files)) continue;
    const column = table.column(childFieldName);
    const known = new Set(references.flatMap(({ file, field }) => idsIn(schedule, file, field)));
    forEachFailingRow(
      column,
      (code) => (code === 0 || known.has(column.values[code]) ? undefined : column.values[code]),
      (row, fieldValue) =>
        notice('foreign_key_violation', () => ({
          childFilename: table.name,
          childFieldName,
          parentFilename: files.join(' or '),
          parentFieldName: references[0].field,
          fieldValue,
          csvRowNumber: table.line(row),
        })),
    );
  }
}

const idsIn = (schedule: Schedule, file: string, field: string): readonly string[] =>
  file === LOCATIONS
    ? locationsOf(schedule).zones.map(({ id }) => id)
    : schedule.table(file).column(field).values;

export function noticeKeys(feed: LoadedFeed, notice: AddNotice): void {
  for (const table of standardTables(feed.schedule)) {
    if (!feed.hasLoaded(table.name)) continue;
    // Stop times that are in order cannot repeat, which spares a hash table of millions of rows.
    if (table.name !== 'stop_times.txt' || !feed.schedule.stopTimes.isAsWritten) noticeRepeats(table, notice);
    noticeUnknownIds(feed, table, notice);
  }
}
