import { messageOf } from '../../base/errors';
import type { Shelf } from '../../base/shelf';
import type { SnapshotDecoder } from '../../realtime/decoder';
import type { Snapshot } from '../../realtime/snapshot';
import { UNREADABLE_FILE, WORKER_DIED } from '../../validation/inputRules';
import type { BlobStore } from './blobStore';
import type { Choice } from '../api/choice';
import type { MemoryGuard } from './memory';
import type { Meter } from './meter';
import { type Pool, WorkerDeath } from '../pool/pool';
import type { Shard } from '../pool/scan';
import type { Workspace } from './workspace';

/** One round of adding to a workspace, with all that its steps share. */
export interface Job {
  workspace: Workspace;
  pool: Pool;
  store: BlobStore;
  shelf: Shelf;
  meter: Meter;
  memory: MemoryGuard;
  signal: AbortSignal;
  /** Absent where everything is read. */
  choice?: Choice;
  /** Overrides the uncompressed size at which shards are cut. No result depends on it. */
  shardBytes?: number;
  /** Overrides the bytes of a table's rows that are held at once. No result depends on it. */
  roomForRows?: number;
  /** Set where tables are read a second time: it is given their moments in order, and nothing is recorded. */
  replay?(snapshot: Snapshot, names: Pick<SnapshotDecoder, 'subjects' | 'strings'>): void;
}

/**
 * Runs work on some files, once more if its worker dies. Any failure is noted against `path`, and gives
 * `null`. `what` names the files in a sentence.
 */
export async function attempt<Result>(
  job: Job,
  path: string,
  what: string,
  work: () => Promise<Result>,
): Promise<Result | null> {
  const note = (code: string, details: string): void =>
    void job.workspace.faults.push({ path, code, details });
  let death: WorkerDeath | undefined;
  for (;;) {
    try {
      job.signal.throwIfAborted();
      const result = await work();
      if (death)
        note(
          WORKER_DIED.code,
          `A worker died while reading ${what}: ${death.message}. A second try worked, and nothing is missing.`,
        );
      return result;
    } catch (error) {
      job.signal.throwIfAborted();
      if (!(error instanceof WorkerDeath))
        note(UNREADABLE_FILE.code, `Reading ${what} failed: ${messageOf(error)}.`);
      else if (death)
        note(
          WORKER_DIED.code,
          `Two workers died while reading ${what}: ${error.message}. That data is left out.`,
        );
      else {
        death = error;
        continue;
      }
      return null;
    }
  }
}

export function addShard(shard: Shard, { workspace, shelf }: Pick<Job, 'workspace' | 'shelf'>): void {
  shard.trails.bytes = shelf.keep(shard.trails.bytes);
  workspace.shards.push(shard);
}

/** Works through items, a few at a time. */
export async function inParallel<Item>(
  items: readonly Item[],
  lanes: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < items.length) await work(items[next++]);
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}
