/** Opens a workbook's zip for its reader. */
import type { Blobs, Entry } from '../../archive/entry';
import { EntryReader } from '../../archive/read';
import { listZip } from '../../archive/zip';
import { sumOf } from '../../base/collections';
import { assertExpansion } from '../../base/limits';
import { readWorkbook, type Workbook } from '../../schedule/reading/workbook';

export async function workbookIn(blobs: Blobs, entry: Entry): Promise<Workbook> {
  const zip = await new EntryReader(blobs).blob(entry);
  const { entries, damage } = await listZip(zip, entry.path, 0);
  if (damage) throw new Error(damage);
  assertExpansion(
    zip.size,
    sumOf(entries, ({ size }) => size),
  );
  const reader = new EntryReader({ 0: zip });
  return readWorkbook(entry.path, (name) => {
    const part = entries.find(({ path }) => path === `${entry.path}/${name}`);
    return part && reader.chunks(part);
  });
}
