/** The pool's part in reading tables of positions and trip updates. */
import { transfer } from 'comlink';
import { type Blobs, type Entry, readRange } from '../../archive/entry';
import { compressionOf } from '../../archive/magic';
import { EntryReader } from '../../archive/read';
import type { TablePart } from '../../realtime/tables/cells';
import { partsOf, type Sample, sampleOf, type Table, type TableForm } from '../../realtime/tables/forms';
import { readRows, type RowRequest, type TableRows } from '../../realtime/tables/rows';

export interface TableEntry {
  blobs: Blobs;
  entry: Entry;
  form: TableForm;
  /** As in `Table`. */
  updates?: Pick<TableEntry, 'entry' | 'form'>;
}

export interface Described {
  /** `null` where it has no rows. */
  sample: Sample | null;
  parts: TablePart[];
}

/** Is told of the stored bytes of a table that is read whole, as they are used up. */
export type OnRead = (bytes: number) => void;

const LONGEST_MAGIC = 8;

async function tableOf({ blobs, entry, form, updates }: TableEntry, onRead?: OnRead): Promise<Table> {
  const table = {
    form,
    path: entry.path,
    chunks: () => new EntryReader(blobs, onRead).chunks(entry),
    updates: updates && (await tableOf({ blobs, ...updates })),
  };
  const { start = 0 } = entry;
  const isPlain =
    !entry.member && !compressionOf(await readRange(blobs[entry.blob], start, start + LONGEST_MAGIC));
  return isPlain || form === 'parquet' ? { ...table, blob: await new EntryReader(blobs).blob(entry) } : table;
}

export async function describeTable(source: TableEntry, mostRows: number): Promise<Described> {
  const table = await tableOf(source);
  return { sample: await sampleOf(table, mostRows), parts: await partsOf(table) };
}

export async function readTableRows(
  source: TableEntry,
  request: RowRequest,
  onRead?: OnRead,
): Promise<TableRows> {
  const rows = await readRows(await tableOf(source, onRead), request);
  return transfer(
    rows,
    rows.packed.map(({ bytes }) => bytes.buffer),
  );
}
