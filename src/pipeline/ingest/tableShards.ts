/** Records the rows of a feed's tables as shards, with a moment wherever snapshots would have a file. */
import { transfer } from 'comlink';
import { distinctNames, getOrAdd, release } from '../../base/collections';
import { hashText } from '../../base/hash';
import { localIso } from '../../base/time';
import { AlertRecorder } from '../../realtime/alerts/recorder';
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../../realtime/snapshot';
import { type Subject, subjectWithKey } from '../../realtime/subject';
import { followedAs, type Moment, momentsOf, type Piece } from '../../realtime/tables/moments/gathering';
import { MomentPacker } from '../../realtime/tables/moments/packedMoments';
import * as Row from '../../realtime/tables/packing/packedRows';
import type { TablePlan } from '../../realtime/tables/rows';
import { RowMemory } from '../../realtime/tables/moments/rowMemory';
import { SnapshotWriter } from '../../realtime/tables/moments/snapshots';
import { Standing } from '../../realtime/tables/moments/standing';
import type { Shard } from '../pool/scan';
import { addShard, attempt, type Job } from './job';
import type { ArchivedSnapshot } from './workspace';

/** Of packed moments: some 500,000 rows, whose shard takes about as much memory as one of snapshots. */
const LARGEST_SHARD = 30e6;
/** More would only wait, as recording a shard takes about as long as packing it. */
const MOST_IN_THE_POOL = 2;
const MOST_MOMENTS = 20_000;
const NOTHING: readonly never[] = [];

interface OpenShard {
  packer: MomentPacker;
  moments: ArchivedSnapshot[];
}

export class FeedRecorder {
  /** Whether memory ran short, so that later rows are left out. */
  isFull = false;
  private readonly subjects: Subject[] = [];
  private readonly stops: string[] = [];
  private readonly followed: number[] = [];
  private readonly numbers = {
    subjects: new Map<string, number>(),
    stops: new Map<string, number>(),
    followed: new Map<string, number>(),
  };
  private readonly standing: Standing;
  private readonly memory = new RowMemory();
  private readonly shards: Shard[] = [];
  private readonly conflicts = new Map<string, number>();
  private open: OpenShard | null = null;
  /** Shards that the pool is recording, in order. Each gives what adds it to the workspace. */
  private readonly recording: Promise<() => void>[] = [];
  /** Memory to use again, as fresh memory is slow to fill. */
  private readonly spares: Int32Array[] = [];
  private replayer?: { packer: MomentPacker; writer: SnapshotWriter };
  private bytesInARow = 0;
  private unused: number[] = [];

  constructor(
    private readonly feed: { key: string; family: string },
    private readonly plan: TablePlan,
    private readonly job: Job,
  ) {
    this.standing = new Standing(plan);
  }

  /** The feed's numbers for the subjects and stops of one part. */
  number(subjectKeys: readonly string[], stopIds: readonly string[]): Pick<Piece, 'subjects' | 'stops'> {
    const { subjects, stops, followed } = this.numbers;
    const addSubject = (key: string): number => {
      const subject = subjectWithKey(key);
      this.followed.push(getOrAdd(followed, followedAs(subject, this.plan.kind), () => followed.size));
      return this.subjects.push(subject) - 1;
    };
    return {
      subjects: Int32Array.from(subjectKeys, (key) => getOrAdd(subjects, key, () => addSubject(key))),
      stops: Int32Array.from(stopIds, (id) => getOrAdd(stops, id, () => this.stops.push(id) - 1)),
    };
  }

  /** Writers that cannot leave a number out put 0, so a column with nothing else is empty. `used` is as in `TableRows`. */
  learn(bytesInARow: number, used: number): void {
    const isUsed = (slot: number): boolean => (used & (1 << slot)) !== 0;
    const delays =
      isUsed(Row.ARRIVAL) || isUsed(Row.DEPARTURE) ? [Row.ARRIVAL_DELAY, Row.DEPARTURE_DELAY] : [];
    const optional = this.plan.kind === 'positions' ? [Row.BEARING, Row.SPEED] : [Row.DELAY, ...delays];
    this.unused = [Row.SEQUENCE, ...optional].filter((slot) => !isUsed(slot));
    this.bytesInARow = bytesInARow;
  }

  /** Takes the pieces of the next bucket, and gives how many moments that settles. */
  add(pieces: readonly Piece[]): Promise<number> {
    const { standing, plan, followed, unused, memory } = this;
    memory.reclaim(standing.oldest);
    return this.recordAll(this.isFull ? [] : standing.add(momentsOf(pieces, plan, followed, unused, memory)));
  }

  /** `conflicts` are by path. */
  async finish(): Promise<{ shards: Shard[]; conflicts: ReadonlyMap<string, number> }> {
    await this.recordAll(this.standing.finish());
    this.closeShard();
    await this.collect(0);
    this.spares.splice(0).forEach(release);
    return { shards: this.shards, conflicts: this.conflicts };
  }

  private async recordAll(moments: Iterable<Moment>): Promise<number> {
    const { replay, memory, shardBytes = LARGEST_SHARD } = this.job;
    let count = 0;
    for (const moment of moments) {
      const { open } = this;
      if (open && (open.packer.bytes >= shardBytes || open.moments.length >= MOST_MOMENTS)) {
        await this.collect(MOST_IN_THE_POOL - 1);
        this.closeShard();
        this.isFull = !memory.admits(moment.path);
      }
      if (replay) this.replay(moment, replay);
      else if (!this.isFull) this.record(moment);
      count++;
    }
    return count;
  }

  private replay(moment: Moment, take: NonNullable<Job['replay']>): void {
    const { packer, writer } = (this.replayer ??= {
      packer: this.newPacker(),
      writer: new SnapshotWriter(this.plan.kind),
    });
    packer.add(moment);
    for (const snapshot of writer.write(packer.take())) take(snapshot, packer);
  }

  private record(moment: Moment): void {
    const { tick, path, rows, reports, conflicts, isHeld } = moment;
    const { time } = tick;
    const { key, family } = this.feed;
    const shard = (this.open ??= { packer: this.newPacker(), moments: [] });
    shard.packer.add(moment);
    if (conflicts > 0) this.conflicts.set(path, conflicts + (this.conflicts.get(path) ?? 0));
    // A saved workspace knows its moments by this, when the same table is opened beside it.
    let sum = 0;
    for (const { values, from } of reports)
      sum += values[from + Row.TIMESTAMP] + values[from + Row.ARRIVAL] + values[from + Row.DEPARTURE];
    const hash = hashText(`${key} ${time} ${reports.length} ${sum}`);
    shard.moments.push({
      path,
      size: Math.round(rows * this.bytesInARow),
      family,
      entry: null,
      table: key,
      isHeld,
      time,
      hash,
      bodyHash: hash,
      entities: reports.length,
      holds: this.plan.kind === 'positions' ? HOLDS_POSITION : HOLDS_TRIP_UPDATE,
      differential: false,
      nyct: false,
      routes: NOTHING,
      trips: NOTHING,
    });
  }

  private newPacker(): MomentPacker {
    return new MomentPacker({ subjects: this.subjects, stops: this.stops }, this.spares.pop());
  }

  private closeShard(): void {
    if (!this.open) return;
    const recorded = this.recordInPool(this.open);
    // It is awaited in its turn.
    recorded.catch(() => undefined);
    this.recording.push(recorded);
    this.open = null;
  }

  private async collect(left: number): Promise<void> {
    while (this.recording.length > left) (await this.recording.shift()!)();
  }

  private async recordInPool({ packer, moments }: OpenShard): Promise<() => void> {
    const { job } = this;
    const { subjects, strings } = packer;
    const packed = packer.take();
    const what = `the rows from ${localIso(moments[0].time, 'UTC')} to ${localIso(moments.at(-1)!.time, 'UTC')}`;
    const recorded = await attempt(job, moments[0].path, what, () => {
      // A copy, so that a worker's death loses nothing.
      const values = copyInto(this.spares.pop(), packed.values);
      const sent = transfer({ ...packed, values }, [values.buffer]);
      return job.pool.run((tasks) => tasks.recordMoments(sent, this.plan.kind));
    });
    if (!recorded) return () => undefined;
    const { trails, spent } = recorded;
    this.spares.push(packed.values, spent);
    return () => {
      // Moments are too many for each to list its routes, and only a stream's are ever asked for.
      moments[moments.length - 1].routes = distinctNames(subjects.all.map(({ routeId }) => routeId)).sort();
      const shard: Shard = {
        times: packed.times,
        hashes: moments.map(({ hash }) => hash),
        trails: { ...trails, subjects: subjects.keys, strings: strings.allTexts() },
        alerts: new AlertRecorder().finish(),
        findings: new Map(),
      };
      this.shards.push(shard);
      addShard(shard, job);
      for (const moment of moments) job.workspace.snapshots.push(moment);
    };
  }
}

function copyInto(spare: Int32Array | undefined, values: Int32Array): Int32Array {
  const { byteLength } = values.buffer;
  const isLarge = spare && spare.buffer.byteLength >= values.byteLength;
  const copy = new Int32Array(isLarge ? spare.buffer : new ArrayBuffer(byteLength), 0, values.length);
  copy.set(values);
  return copy;
}
