/** Notices about translations. */
import { getOrAdd } from '../../../base/collections';
import { mapRows } from '../../../schedule/network';
import type { GtfsTable } from '../../../schedule/table';
import { type AddNotice, sampleAt } from '../notices';
import { keyOf } from './keys';
import type { LoadedFeed } from './loading';

/** What a record_id and a record_sub_id can name together. */
function recordsOf(table: GtfsTable, key: readonly string[]): Set<string> {
  const [id, subId] = [0, 1].map((at) => table.column(key[at] ?? ''));
  return new Set(mapRows(table, (row) => `${id.text(row)}\n${subId.text(row)}`));
}

export function noticeTranslations(feed: LoadedFeed, notice: AddNotice): void {
  // Any file may be translated, so all must have loaded.
  if (!feed.isWhole) return;
  const table = feed.schedule.table('translations.txt');
  const records = new Map<GtfsTable, Set<string>>();
  for (let row = 0; row < table.rowCount; row++) {
    const csvRowNumber = table.line(row);
    const ids = ['record_id', 'record_sub_id'].map((fieldName) => ({
      fieldName,
      fieldValue: table.column(fieldName).text(row),
    }));
    const isByValue = !table.column('field_value').isEmpty(row);
    for (const id of ids)
      if (isByValue && id.fieldValue !== '')
        notice('translation_unexpected_value', () => ({ csvRowNumber, ...id }));
    const target = feed.schedule.files.get(`${table.column('table_name').text(row)}.txt`);
    if (!target?.spec)
      notice('translation_unknown_table_name', () => sampleAt(table, row, 'csvRowNumber tableName'));
    if (!target?.spec || isByValue) continue;

    const key = keyOf(target.name, target.spec.key);
    const wrong = ids.find(({ fieldValue }, at) => (fieldValue !== '') !== at < key.length);
    if (wrong?.fieldValue) notice('translation_unexpected_value', () => ({ csvRowNumber, ...wrong }));
    else if (wrong)
      notice('missing_required_field', () => ({
        filename: table.name,
        csvRowNumber,
        fieldName: wrong.fieldName,
      }));
    else if (
      !getOrAdd(records, target, () => recordsOf(target, key)).has(
        `${ids[0].fieldValue}\n${ids[1].fieldValue}`,
      )
    )
      notice('translation_foreign_key_violation', () =>
        sampleAt(table, row, 'csvRowNumber tableName recordId recordSubId'),
      );
  }
}
