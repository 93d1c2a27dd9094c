/** The pool's part in reading tables of positions and trip updates. */
import { transfer } from 'comlink';
import { type Blobs, type Entry, readRange } from '../../archive/entry';
import { compressionOf } from '../../archive/magic';
import { EntryReader } from '../../archive/read';
import { ByteInterner } from '../../base/byteInterner';
import { Subjects } from '../../realtime/descriptors';
import type { TablePart } from '../../realtime/tables/cells';
import type { TableKind } from '../../realtime/tables/fields';
import { partsOf, type Sample, sampleOf, type Table, type TableForm } from '../../realtime/tables/forms';
import type { PackedMoments } from '../../realtime/tables/moments/packedMoments';
import { SnapshotWriter } from '../../realtime/tables/moments/snapshots';
import { readRows, type RowRequest, type TableRows } from '../../realtime/tables/rows';
import { TrailRecorder } from '../../trails/recorder';
import type { PackedTrails } from '../../trails/trail';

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

export interface Recorded {
  /** Without the names of their subjects and stops, which whoever packed the moments has. */
  trails: PackedTrails;
  /** The moments' memory, to be used again. */
  spent: Int32Array;
}

export function recordMoments(kind: TableKind, moments: PackedMoments): Recorded {
  const recorder = new TrailRecorder({ subjects: new Subjects(), strings: new ByteInterner() });
  for (const snapshot of new SnapshotWriter(kind).write(moments)) recorder.add(snapshot);
  const trails = recorder.finish();
  return transfer({ trails, spent: moments.values }, [trails.bytes.subarray().buffer, moments.values.buffer]);
}
