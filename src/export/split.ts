/** Parts rows by a column's value, and names the parts. */
import { groupBy, naturalKey, sortedByText } from '../base/collections';
import type { Column } from '../tables/table';
import { UniqueNames } from './uniqueNames';

const LONGEST_LABEL = 60;

/** Labels are safe in file names, and differ even on a disk that ignores case. */
export function splitRows(rows: Int32Array, column: Column): { label: string; rows: Int32Array }[] {
  const labels = new UniqueNames((label) => label.normalize().toLowerCase());
  const parts = groupBy(rows, (row) => String(column.cell(row) ?? ''));
  return sortedByText(parts, ([value]) => naturalKey(value)).map(([value, members]) => {
    const safe = [...value.replace(/[^\p{L}\p{N}+-]/gu, '_')].slice(0, LONGEST_LABEL).join('');
    return { label: labels.take(safe || 'none'), rows: Int32Array.from(members) };
  });
}
