/** Saves a workspace without its archives, and adds a saved one to what is open. */
import { joinSums, type TripSums } from '../../analysis/predictions/sums';
import type { Entry } from '../../archive/entry';
import { getOrAdd, release, sumOf } from '../../base/collections';
import { messageOf } from '../../base/errors';
import { Sweeper } from '../../base/garbage';
import type { ScheduleData, TableData } from '../../schedule/data';
import { INVALID_WORKSPACE, MEMORY_LIMIT } from '../../validation/inputRules';
import { isWorkspace, packBlock, readBlocks, writeBlocks } from '../../workspace/blocks';
import { decodeValue, encodeValue } from '../../workspace/values';
import { type InputFormat, oneByOne } from './inputFormat';
import { addShard, attempt, type Job } from './job';
import type { Shard } from '../pool/scan';
import { addSchedule } from './scheduleFiles';
import { type ArchivedSnapshot, emptyWorkspace, type Workspace } from './workspace';

type Summary = Pick<Workspace, 'files' | 'simulated' | 'faults' | 'speedLimits' | 'arrangement'>;

/** A table belongs to the schedule before it. */
type Block =
  | { summary: Summary }
  | { snapshots: ArchivedSnapshot[] }
  | { shard: Shard }
  | { schedule: ScheduleData }
  | { table: TableData }
  | { logbook: Workspace['logbooks'][number] }
  | { predictions: [tripId: string, sums: TripSums][] };

const SNAPSHOTS_IN_A_BLOCK = 20_000;
const TRIPS_IN_A_BLOCK = 5000;
/** Of trails. Compressing them leaves about as many bytes of garbage. */
const BYTES_BETWEEN_SWEEPS = 20e6;

function* blocksOf({
  files,
  simulated,
  faults,
  speedLimits,
  arrangement,
  ...workspace
}: Workspace): Generator<Block> {
  // Running short of memory is a fact about this tab, not about the data.
  yield {
    summary: {
      files,
      simulated,
      faults: faults.filter(({ code }) => code !== MEMORY_LIMIT.code),
      speedLimits,
      arrangement,
    },
  };
  for (let at = 0; at < workspace.snapshots.length; at += SNAPSHOTS_IN_A_BLOCK) {
    yield {
      snapshots: workspace.snapshots
        .slice(at, at + SNAPSHOTS_IN_A_BLOCK)
        .map((snapshot) => ({ ...snapshot, entry: null })),
    };
  }
  for (const shard of workspace.shards) yield { shard };
  for (const schedule of workspace.schedules) {
    yield { schedule: { ...schedule, tables: [] } };
    for (const table of schedule.tables) yield { table };
  }
  for (const logbook of workspace.logbooks) yield { logbook };
  const sums = [...workspace.predictions];
  for (let at = 0; at < sums.length; at += TRIPS_IN_A_BLOCK)
    yield { predictions: sums.slice(at, at + TRIPS_IN_A_BLOCK) };
}

async function packShard(shard: Shard, sweep: (bytes: number) => void): Promise<Blob> {
  // A copy, as what the shelf lends may be overwritten meanwhile.
  const bytes = shard.trails.bytes.subarray().slice();
  const blob = await packBlock(encodeValue({ shard: { ...shard, trails: { ...shard.trails, bytes } } }));
  sweep(bytes.length);
  release(bytes);
  return blob;
}

/** Shards and tables never change, and the page saves after every drop, so each is packed only once. */
const packed = new WeakMap<Shard | TableData, Blob>();

async function* packedBlocksOf(workspace: Workspace): AsyncGenerator<Blob> {
  const sweeper = new Sweeper(BYTES_BETWEEN_SWEEPS);
  const allBytes = sumOf(workspace.shards, ({ trails }) => trails.bytes.length);
  const sweep = (bytes: number): void => sweeper.note(bytes, allBytes);
  for (const block of blocksOf(workspace)) {
    const lasting = 'shard' in block ? block.shard : 'table' in block ? block.table : undefined;
    const blob =
      (lasting && packed.get(lasting)) ??
      (await ('shard' in block ? packShard(block.shard, sweep) : packBlock(encodeValue(block))));
    if (lasting) packed.set(lasting, blob);
    yield blob;
  }
}

export const saveWorkspace = (workspace: Workspace): Promise<Blob> => writeBlocks(packedBlocksOf(workspace));

export const WORKSPACE: InputFormat = {
  recognises: ({ bytes }) => isWorkspace(bytes),
  read: oneByOne(openWorkspace),
};

/** Nothing is added unless the whole file is sound. */
async function openWorkspace(entry: Entry, job: Job): Promise<void> {
  const { path } = entry;
  if (!job.memory.admits(path)) return;
  const file = await attempt(job, path, 'this workspace', () => job.store.get(job.store.add(entry)));
  if (!file) return;
  const saved = emptyWorkspace();
  try {
    const lists = new Map<string, unknown>();
    const shared = <List>(list: List): List => getOrAdd(lists, JSON.stringify(list), () => list) as List;
    for await (const bytes of readBlocks(file)) {
      job.signal.throwIfAborted();
      const block = decodeValue(bytes) as Block;
      if ('summary' in block) Object.assign(saved, block.summary);
      else if ('shard' in block) addShard(block.shard, { workspace: saved, shelf: job.shelf });
      else if ('schedule' in block) saved.schedules.push(block.schedule);
      else if ('table' in block) saved.schedules.at(-1)!.tables.push(block.table);
      else if ('logbook' in block) saved.logbooks.push(block.logbook);
      else if ('predictions' in block) for (const sums of block.predictions) saved.predictions.set(...sums);
      else
        for (const snapshot of block.snapshots)
          saved.snapshots.push({ ...snapshot, routes: shared(snapshot.routes) });
    }
  } catch (error) {
    job.signal.throwIfAborted();
    job.workspace.faults.push({
      path,
      code: INVALID_WORKSPACE.code,
      details: `The workspace cannot be opened: ${messageOf(error)}.`,
    });
    return;
  }
  addTo(job.workspace, saved);
}

function addTo(open: Workspace, saved: Workspace): void {
  const isFirst = open.snapshots.length + open.schedules.length + open.logbooks.length === 0;
  open.simulated = saved.simulated && (isFirst || open.simulated);
  open.snapshots = open.snapshots.concat(saved.snapshots);
  open.shards = open.shards.concat(saved.shards);
  open.faults = open.faults.concat(saved.faults);
  open.logbooks = open.logbooks.concat(saved.logbooks);
  open.predictions = joinSums(open.predictions, saved.predictions);
  open.speedLimits = { ...open.speedLimits, ...saved.speedLimits };
  open.arrangement = { ...saved.arrangement, ...open.arrangement };
  for (const schedule of saved.schedules) addSchedule(open.schedules, schedule);
}
