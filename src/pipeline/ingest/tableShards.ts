/** Records the rows of a feed's tables as shards, with a moment wherever snapshots would have a file. */
import { getOrAdd } from '../../base/collections';
import { hashText } from '../../base/hash';
import { AlertRecorder } from '../../realtime/alerts/recorder';
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../../realtime/snapshot';
import { type Subject, subjectWithKey } from '../../realtime/subject';
import { followedAs, type Moment, momentsOf, type Piece } from '../../realtime/tables/moments';
import * as Row from '../../realtime/tables/packedRows';
import type { TablePlan } from '../../realtime/tables/rows';
import { SnapshotWriter } from '../../realtime/tables/snapshots';
import { Standing } from '../../realtime/tables/standing';
import { TrailRecorder } from '../../trails/recorder';
import type { Shard } from '../pool/scan';
import { addShard, type Job } from './job';
import type { ArchivedSnapshot } from './workspace';

/** A shard of this many rows takes about as much memory as one of snapshots. */
const ROWS_IN_A_SHARD = 500_000;
const MOST_MOMENTS = 20_000;
const NOTHING: readonly never[] = [];

interface OpenShard {
  writer: SnapshotWriter;
  recorder: TrailRecorder;
  moments: ArchivedSnapshot[];
  rows: number;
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
  private readonly shards: Shard[] = [];
  private readonly conflicts = new Map<string, number>();
  private open: OpenShard | null = null;
  private replayer?: SnapshotWriter;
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
  add(pieces: readonly Piece[]): number {
    if (this.isFull) return 0;
    let count = 0;
    for (const moment of this.standing.add(momentsOf(pieces, this.plan, this.followed, this.unused))) {
      this.record(moment);
      count++;
    }
    return count;
  }

  /** `conflicts` are by path. */
  finish(): { shards: Shard[]; conflicts: ReadonlyMap<string, number> } {
    for (const moment of this.standing.finish()) this.record(moment);
    this.closeShard();
    return { shards: this.shards, conflicts: this.conflicts };
  }

  private record(moment: Moment): void {
    const { time, path, rows, reports, conflicts, isHeld } = moment;
    const { key, family } = this.feed;
    if (this.job.replay) {
      this.replayer ??= new SnapshotWriter(this.plan.kind, { subjects: this.subjects, stops: this.stops }, 0);
      return this.job.replay(this.replayer.write(moment), this.replayer);
    }
    if (this.open && (this.open.rows >= ROWS_IN_A_SHARD || this.open.moments.length >= MOST_MOMENTS)) {
      this.closeShard();
      this.isFull = !this.job.memory.admits(path);
    }
    if (this.isFull) return;
    const shard = (this.open ??= this.openShard());
    shard.recorder.add(shard.writer.write(moment));
    shard.rows += rows;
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

  private openShard(): OpenShard {
    const writer = new SnapshotWriter(
      this.plan.kind,
      { subjects: this.subjects, stops: this.stops },
      this.shards.length,
    );
    return { writer, recorder: new TrailRecorder(writer), moments: [], rows: 0 };
  }

  private closeShard(): void {
    if (!this.open) return;
    const { writer, recorder, moments } = this.open;
    const { workspace } = this.job;
    // Moments are too many for each to list its routes, and only a stream's are ever asked for.
    moments[moments.length - 1].routes = [...new Set(writer.subjects.all.map(({ routeId }) => routeId))]
      .filter(Boolean)
      .sort();
    const shard: Shard = {
      times: moments.map(({ time }) => time),
      hashes: moments.map(({ hash }) => hash),
      trails: recorder.finish(),
      alerts: new AlertRecorder().finish(),
      findings: new Map(),
    };
    this.shards.push(shard);
    addShard(shard, this.job);
    for (const moment of moments) workspace.snapshots.push(moment);
    this.open = null;
  }
}
