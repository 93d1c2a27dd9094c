/**
 * Finds shards that cover each stream exactly, and scans again whatever is left over. A shard counts only
 * if it holds the very snapshots that the stream has at that place, so no result depends on how or in
 * what order files were scanned.
 */
import type { Entry } from '../archive/entry';
import { groupBy } from '../base/collections';
import { groupIntoStreams, type Stream } from '../realtime/streams';
import { cutIntoBatches, scanBatches } from './batches';
import type { Job } from './job';
import type { Shard } from './scan';
import type { ArchivedSnapshot } from './workspace';

export interface CoveredStream extends Stream<ArchivedSnapshot> {
  /** In order, each with the index of its first snapshot. */
  shards: { shard: Shard; offset: number }[];
}

export async function coverStreams(job: Job): Promise<CoveredStream[]> {
  const { workspace } = job;
  let streams = groupIntoStreams(workspace.snapshots);
  let covers = cover(streams, workspace.shards);
  if (covers.some(({ holes }) => holes.length > 0)) {
    await rescan(
      covers.flatMap(({ holes }) => holes),
      job,
    );
    covers = cover(streams, workspace.shards);
    // What failed to be read a second time has been noted as a fault, and is left out.
    const lost = new Set(covers.flatMap(({ holes }) => holes.flat()));
    if (lost.size > 0) {
      const remains = (snapshot: ArchivedSnapshot): boolean => !lost.has(snapshot.entry);
      workspace.snapshots = workspace.snapshots.filter(remains);
      streams = streams.map((stream) => ({ ...stream, snapshots: stream.snapshots.filter(remains) }));
      covers = cover(streams, workspace.shards);
    }
  }
  workspace.shards = [...new Set(covers.flatMap(({ shards }) => shards.map(({ shard }) => shard)))];
  return streams
    .map((stream, at) => ({ ...stream, shards: covers[at].shards }))
    .filter(({ shards }) => shards.length > 0);
}

function cover(
  streams: readonly Stream<ArchivedSnapshot>[],
  all: readonly Shard[],
): { shards: CoveredStream['shards']; holes: Entry[][] }[] {
  const longestFirst = all.toSorted((a, b) => b.times.length - a.times.length);
  const byStart = groupBy(longestFirst, (shard) => shard.times[0]);
  return streams.map(({ snapshots }) => {
    const shards: CoveredStream['shards'] = [];
    const holes: Entry[][] = [];
    let hole: Entry[] | null = null;
    for (let offset = 0; offset < snapshots.length;) {
      const fits = ({ hashes }: Shard): boolean =>
        hashes.every((hash, at) => snapshots[offset + at]?.hash === hash);
      const shard = byStart.get(snapshots[offset].time)?.find(fits);
      if (shard) {
        shards.push({ shard, offset });
        hole = null;
      } else {
        if (!hole) holes.push((hole = []));
        hole.push(snapshots[offset].entry);
      }
      offset += shard?.times.length ?? 1;
    }
    return { shards, holes };
  });
}

async function rescan(holes: Entry[][], job: Job): Promise<void> {
  // In the order of their archives, so that each is unpacked only once more.
  const batches = cutIntoBatches(holes, job)
    .map(({ entries }) => ({ entries }))
    .sort((a, b) => a.entries[0].blob - b.entries[0].blob);
  const storedBytes = (entries: Entry[]): number =>
    entries.reduce((sum, entry) => sum + (entry.member?.compressedSize ?? entry.size), 0);
  job.meter.expect(storedBytes(holes.flat()));
  await scanBatches(batches, job, ({ entries }, result) => {
    job.meter.advance(storedBytes(entries), 0);
    result?.verdicts.forEach((verdict, at) => {
      if (verdict.kind === 'fault')
        job.workspace.faults.push({ path: entries[at].path, code: verdict.code, details: verdict.details });
    });
  });
}
