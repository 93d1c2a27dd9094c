/**
 * Finds shards that cover each stream exactly, and scans again whatever is left over. A shard counts only
 * if it holds the very snapshots that the stream has at that place, so no result depends on how or in
 * what order files were scanned.
 */
import { type Entry, storedSize } from '../../archive/entry';
import { addTo, groupBy, sumOf } from '../../base/collections';
import { arrange } from '../../realtime/arrangement';
import { placeGuesses } from '../../realtime/encodings/placeGuesses';
import { groupIntoStreams, type Stream } from '../../realtime/streams';
import { thawHeader } from '../../trips/repairs/frozenHeader';
import { cutIntoBatches, scanBatches } from './batches';
import { withoutFirst } from './clipping';
import type { Job } from './job';
import type { Shard } from '../pool/scan';
import type { ArchivedSnapshot } from './workspace';

export interface CoveredStream extends Stream<ArchivedSnapshot> {
  /** In order, each with the index of its first snapshot. */
  shards: { shard: Shard; offset: number }[];
  /** Snapshots that fall between those of a saved shard, which cannot be made again without its archive. */
  unmerged: ArchivedSnapshot[];
}

interface Cover {
  stream: CoveredStream;
  /** The shards that it uses, as they were before any clipping. */
  sources: Shard[];
  holes: Entry[][];
}

/** A shard repeats the full state of its trips, so this many of one snapshot each are read again as one. */
const MOST_CRUMBS = 32;

export async function coverStreams(job: Job, thaws: boolean): Promise<CoveredStream[]> {
  const { workspace } = job;
  workspace.snapshots = distinctFiles(workspace.snapshots);
  const streams = arrange(groupIntoStreams(workspace.snapshots), workspace.arrangement)
    .map(placeGuesses)
    .map((stream) => thawed(stream, thaws));
  const coverAll = (lost: ReadonlySet<Entry | null>): Cover[] => {
    const shards = new ShardIndex(workspace.shards);
    return streams.map((stream) =>
      cover({ ...stream, snapshots: stream.snapshots.filter(({ entry }) => !lost.has(entry)) }, shards),
    );
  };
  let covers = coverAll(new Set());
  const runs = covers.flatMap(({ stream, holes }) => [...holes, ...(job.shardBytes ? [] : crumbsOf(stream))]);
  if (runs.length > 0) {
    await rescan(runs, job);
    covers = coverAll(new Set());
    // What failed to be read a second time has been noted as a fault, and is left out.
    const lost = new Set<Entry | null>(covers.flatMap(({ holes }) => holes.flat()));
    if (lost.size > 0) {
      workspace.snapshots = workspace.snapshots.filter(({ entry }) => !lost.has(entry));
      covers = coverAll(lost);
    }
  }
  // Once saved, a shard is all that is left of its snapshots, so one that may be wanted again is kept.
  const used = new Set(covers.flatMap(({ sources }) => sources));
  const unreadable = new Set(covers.flatMap(({ stream }) => stream.unmerged.map(({ hash }) => hash)));
  const isRearranged = Object.keys(workspace.arrangement).length > 0;
  workspace.shards = workspace.shards.filter(
    (shard) => used.has(shard) || isRearranged || shard.hashes.some((hash) => unreadable.has(hash)),
  );
  return covers.map(({ stream }) => stream).filter(({ shards }) => shards.length > 0);
}

/** Snapshots that were added one by one, as from a live feed, at the end of a stream. */
function crumbsOf({ shards, snapshots }: CoveredStream): Entry[][] {
  const isCrumb = ({ shard, offset }: CoveredStream['shards'][number]): boolean =>
    shard.times.length === 1 && snapshots[offset].entry !== null;
  const crumbs = shards.slice(shards.findLastIndex((placed) => !isCrumb(placed)) + 1);
  return crumbs.length < MOST_CRUMBS
    ? []
    : [snapshots.slice(crumbs[0].offset).flatMap(({ entry }) => entry ?? [])];
}

/** A saved snapshot stays as it was read. The others carry their new time to the pool. */
function thawed(stream: Stream<ArchivedSnapshot>, thaws: boolean): Stream<ArchivedSnapshot> {
  const result = thawHeader(stream, ({ entry }) => thaws || !entry);
  for (const snapshot of result.snapshots)
    if (snapshot.isThawed) snapshot.entry &&= { ...snapshot.entry, time: snapshot.time };
  return result;
}

/** One record for each file, and one that can be read again wherever the same bytes are open. */
function distinctFiles(snapshots: ArchivedSnapshot[]): ArchivedSnapshot[] {
  if (snapshots.every(({ entry }) => entry)) return snapshots;
  return [...groupBy(snapshots, ({ time, hash }) => `${time} ${hash}`).values()].flatMap((copies) => {
    const entry = copies.find((copy) => copy.entry)?.entry ?? null;
    return [...new Map(copies.map((copy) => [copy.path, { ...copy, entry: copy.entry ?? entry }])).values()];
  });
}

class ShardIndex {
  private readonly byStart: Map<number, Shard[]>;
  private byTime: Map<number, Shard[]> | undefined;

  constructor(private readonly all: readonly Shard[]) {
    this.byStart = groupBy(
      all.toSorted((a, b) => b.times.length - a.times.length),
      (shard) => shard.times[0],
    );
  }

  /** The longest that holds just the snapshots from `at` on. */
  exact(snapshots: readonly ArchivedSnapshot[], at: number): Shard | undefined {
    return this.byStart
      .get(snapshots[at].time)
      ?.find(({ hashes }) => hashes.every((hash, step) => snapshots[at + step]?.hash === hash));
  }

  /** Of those that hold a snapshot anywhere, the one that goes on longest. */
  holding({ time, hash }: ArchivedSnapshot): Shard | undefined {
    if (!this.byTime) {
      this.byTime = new Map();
      for (const shard of this.all) for (const held of shard.times) addTo(this.byTime, held, shard);
    }
    return (this.byTime.get(time) ?? [])
      .filter((shard) => shard.hashes[shard.times.indexOf(time)] === hash)
      .sort((a, b) => b.times.at(-1)! - a.times.at(-1)! || b.times.length - a.times.length)[0];
  }
}

function cover(stream: Stream<ArchivedSnapshot>, index: ShardIndex): Cover {
  const given = stream.snapshots;
  const covered: CoveredStream = { ...stream, snapshots: [], shards: [], unmerged: [] };
  const sources: Shard[] = [];
  const holes: Entry[][] = [];
  for (let at = 0, hole: Entry[] | null = null; at < given.length;) {
    const { entry, time } = given[at];
    const source = index.exact(given, at) ?? (entry ? undefined : index.holding(given[at]));
    if (!source) {
      if (entry && !hole) holes.push((hole = []));
      if (entry) hole!.push(entry);
      (entry ? covered.snapshots : covered.unmerged).push(given[at++]);
      continue;
    }
    hole = null;
    const shard = withoutFirst(source, source.times.indexOf(time));
    const own = takeAlong(shard, given, at, stream.duplicates);
    if (!own) {
      covered.unmerged.push(given[at++]);
      continue;
    }
    sources.push(source);
    covered.shards.push({ shard, offset: covered.snapshots.length });
    for (const snapshot of own) covered.snapshots.push(snapshot);
    const times = new Set(shard.times);
    for (; at < given.length && given[at].time <= shard.times.at(-1)!; at++)
      if (!times.has(given[at].time)) covered.unmerged.push(given[at]);
  }
  return { stream: covered, sources, holes };
}

/** The records of a shard's snapshots, from `at` on; `null` where the stream lacks any. */
function takeAlong(
  shard: Shard,
  given: readonly ArchivedSnapshot[],
  at: number,
  duplicates: Stream<ArchivedSnapshot>['duplicates'],
): ArchivedSnapshot[] | null {
  const own: ArchivedSnapshot[] = [];
  for (const [step, time] of shard.times.entries()) {
    while (given[at]?.time < time) at++;
    const isIt = (snapshot?: ArchivedSnapshot): boolean =>
      snapshot?.time === time && snapshot.hash === shard.hashes[step];
    const snapshot = isIt(given[at]) ? given[at] : duplicates.find(({ file }) => isIt(file))?.file;
    if (!snapshot) return null;
    own.push(snapshot);
  }
  return own;
}

async function rescan(holes: Entry[][], job: Job): Promise<void> {
  // In the order of their archives, so that each is unpacked only once more.
  const batches = cutIntoBatches(holes, job)
    .map(({ entries }) => ({ entries, isRescan: true }))
    .sort((a, b) => a.entries[0].blob - b.entries[0].blob);
  job.meter.expect(sumOf(holes.flat(), storedSize));
  await scanBatches(batches, job, ({ entries }, result) => {
    job.meter.advance(sumOf(entries, storedSize), 0);
    result?.files.forEach((file, at) => {
      if (file.kind === 'failure')
        job.workspace.faults.push({ path: entries[at].path, code: file.code, details: file.details });
    });
  });
}
