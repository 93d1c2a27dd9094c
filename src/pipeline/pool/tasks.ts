/** What a pool worker can be asked to do. Arguments and results survive structured cloning. */
import { transfer } from 'comlink';
import type { Blobs, Entry } from '../../archive/entry';
import { EntryReader } from '../../archive/read';
import type { Spooled } from '../../archive/spool';
import type { TableKind } from '../../realtime/tables/fields';
import type { PackedMoments } from '../../realtime/tables/moments/packedMoments';
import type { RowRequest, TableRows } from '../../realtime/tables/rows';
import type { TableData } from '../../schedule/data';
import { textOf } from '../../schedule/encoding';
import { readTable } from '../../schedule/reading/readTable';
import type { Workbook } from '../../schedule/reading/workbook';
import type { FileSpec } from '../../schedule/schema/types';
import type { InputFile } from '../api';
import type { ScoreRequest } from './predictionTask';
import type { Brief, Parcel } from './brief';
import type { Hand } from './crewTasks';
import { scan } from './scan';
import type { IndexedSnapshot, SNAPSHOT_TASKS } from './snapshotTasks';
import type { Described, OnRead, Recorded, TableEntry } from './tableTasks';

interface OneEntry {
  blobs: Blobs;
  entry: Entry;
}

const inspection = async (): Promise<typeof SNAPSHOT_TASKS> =>
  (await import('./snapshotTasks')).SNAPSHOT_TASKS;

const hands = new Map<number, Hand>();
let lastHand = 0;

export const TASKS = {
  scan,
  indexSnapshot: async (source: OneEntry): Promise<IndexedSnapshot> =>
    (await inspection()).indexSnapshot(source),
  entityTexts: async (source: OneEntry): Promise<string[]> => (await inspection()).entityTexts(source),
  snapshotJson: async (source: OneEntry): Promise<Blob> => (await inspection()).snapshotJson(source),
  describeTable: async (source: TableEntry, mostRows: number): Promise<Described> =>
    (await import('./tableTasks')).describeTable(source, mostRows),
  readTableRows: async (source: TableEntry, request: RowRequest, onRead?: OnRead): Promise<TableRows> =>
    (await import('./tableTasks')).readTableRows(source, request, onRead),
  recordMoments: async (moments: PackedMoments, kind: TableKind): Promise<Recorded> =>
    (await import('./tableTasks')).recordMoments(kind, moments),
  scorePredictions: async (request: ScoreRequest): Promise<Map<number, Uint16Array>> =>
    (await import('./predictionTask')).scorePredictions(request),
  async readTable({
    blobs,
    entry,
    name,
    spec,
  }: OneEntry & { name: string; spec?: FileSpec }): Promise<TableData> {
    const chunks = new EntryReader(blobs).chunks(entry);
    const table = await readTable(name, entry.path, chunks, spec);
    return transfer(
      table,
      table.columns.flatMap(({ codes, pool, offsets }) => [codes.buffer, pool.buffer, offsets.buffer]),
    );
  },
  readWorkbook: async ({ blobs, entry }: OneEntry): Promise<Workbook> =>
    (await import('./workbookTask')).workbookIn(blobs, entry),
  readText: async ({ blobs, entry }: OneEntry): Promise<string> =>
    textOf(await new EntryReader(blobs).blob(entry)),
  unpack: ({ blobs, entry }: OneEntry, onRead?: (bytes: number) => void): Promise<Spooled> =>
    new EntryReader(blobs, onRead).unpack(entry),
  /** Gives a number by which the worker knows this crew until it leaves. */
  async joinCrew(brief: Brief): Promise<number> {
    const { Hand } = await import('./crewTasks');
    hands.set(++lastHand, new Hand(brief));
    return lastHand;
  },
  /** The trails' buffer goes back for the next job. A browser keeps all else that came in a message until a full collection. */
  async workInCrew(hand: number, parcel: Parcel): Promise<{ result: unknown; spare: ArrayBuffer }> {
    const spare = parcel.trails.bytes.buffer;
    return transfer({ result: hands.get(hand)!.work(parcel), spare }, [spare]);
  },
  leaveCrew: async (hand: number): Promise<void> => void hands.delete(hand),
  simulate: async (): Promise<InputFile[]> => (await import('../../simulator/sample')).sampleFiles(),
};

export type Tasks = typeof TASKS;
