/** Cuts runs of entries into batches for the pool, and scans them. */
import type { Entry } from '../../archive/entry';
import { plainName } from '../../archive/magic';
import { internerOfTexts, sumOf } from '../../base/collections';
import { addShard, attempt, inParallel, type Job } from './job';
import type { ScanResult } from '../pool/scan';

export interface Batch {
  entries: Entry[];
  leadIn?: Entry;
  /** Whether its files are open already, so that its shard takes the place of others. */
  isRescan?: boolean;
}

/** Each shard repeats the full state of its trips at both ends, so small ones waste memory and time. */
const SMALLEST_SHARD = 3 << 20;
const FEWEST_SNAPSHOTS = 8;
/** Large ones hold up progress reports, and leave cores idle at the end. */
const LARGEST_SHARD = 160 << 20;
const MOST_SNAPSHOTS = 2000;
/** Each shard takes this share of the work that is left for a worker, so the last ones are small. */
const SHARE_OF_REST = 0.75;

/**
 * Each worker starts on this many of the smallest size. Progress shows at once, and the compiler has seen
 * how shards begin and end before it optimises, so it need not do so twice.
 */
const OPENING_SHARDS = 2;

/** How much snapshots usually shrink. The name is only a hint, and no result depends on it. */
const USUAL_RATIO = 5;
const likelySize = ({ path, size }: Entry): number => (plainName(path) === path ? size : USUAL_RATIO * size);

export function cutIntoBatches(runs: readonly Entry[][], job: Job): Batch[] {
  const batches: Batch[] = [];
  let rest = sumOf(runs.flat(), likelySize);
  for (const run of runs) {
    for (let from = 0; from < run.length;) {
      const share = (rest * SHARE_OF_REST) / job.pool.size;
      const isOpening =
        job.workspace.shards.length + batches.length < OPENING_SHARDS * job.pool.size &&
        share > SMALLEST_SHARD;
      const target =
        job.shardBytes ?? (isOpening ? 0 : Math.min(Math.max(share, SMALLEST_SHARD), LARGEST_SHARD));
      const fewest = job.shardBytes ? 1 : FEWEST_SNAPSHOTS;
      let [to, bytes] = [from, 0];
      while (to < run.length && to - from < MOST_SNAPSHOTS && (bytes < target || to - from < fewest))
        bytes += likelySize(run[to++]);
      batches.push({ entries: run.slice(from, to), leadIn: run[from - 1] });
      rest -= bytes;
      from = to;
    }
  }
  return batches;
}

/** `take` is given `null` for a batch that failed, which has been noted as a fault. */
export function scanBatches(
  batches: readonly Batch[],
  job: Job,
  take: (batch: Batch, result: ScanResult | null) => void,
): Promise<void> {
  const intern = internerOfTexts();
  // One batch more than there are workers, so that none waits for its blobs.
  return inParallel(batches, job.pool.size + 1, async (batch) => {
    const { entries, leadIn, isRescan } = batch;
    if (!isRescan && !job.memory.admits(entries[0].path)) return;
    const what = entries.length === 1 ? 'this file' : `this file and the ${entries.length - 1} after it`;
    const result = await attempt(job, entries[0].path, what, async () => {
      const blobs = await job.store.holding(leadIn ? [leadIn, ...entries] : entries);
      return job.pool.run((tasks) => tasks.scan({ blobs, entries, leadIn }));
    });
    if (result?.shard) {
      // Every shard names the same stops, and many of its neighbours' trips.
      const { trails } = result.shard;
      [trails.strings, trails.subjects] = [trails.strings.map(intern), trails.subjects.map(intern)];
      addShard(result.shard, job);
    }
    take(batch, result);
  });
}
