/** A worker's part in working out trips: it gets its own copy of the schedules, and then does the jobs that it is sent. */
import { internerOfTexts } from '../../base/collections';
import { Sweeper } from '../../base/garbage';
import { Timeline } from '../../realtime/timeline';
import { Schedule } from '../../schedule/schedule';
import type { Task } from '../../trips/jobs/job';
import { TIMING, TRUST } from '../../trips/jobs/timing';
import { RepairLog } from '../../trips/repairs/kinds';
import { respelt } from '../../trips/repairs/spelling';
import { StreamReader } from '../../trips/streams/reader';
import { Timetables } from '../../trips/streams/timetables';
import type { Brief, Parcel } from './brief';
import { trailsFrom } from './flatTrails';
import { SURVEY } from './surveyTask';

const TASKS: readonly Task<never, unknown>[] = [SURVEY, TRUST, TIMING];

const taskNamed = (wanted: string): Task<never, unknown> => TASKS.find(({ name }) => name === wanted)!;

/** Of trails: about a second's work, which leaves some tens of megabytes of garbage. */
const BYTES_BETWEEN_SWEEPS = 16e6;

export class Hand {
  private readonly readers: StreamReader[] = [];
  private readonly options: Brief['options'];
  private readonly shards: Parcel['shards'] = new Map();
  private readonly intern = internerOfTexts();
  private readonly sweeper = new Sweeper(BYTES_BETWEEN_SWEEPS);

  constructor({ schedules, streams, options }: Brief) {
    this.options = options;
    const linked = schedules.map(({ data, name, calls }) => new Schedule(data, name, calls));
    streams.forEach((stream, at) => {
      if (stream) this.readers[at] = readerOf(stream, linked);
    });
  }

  /** The bulk of the result takes the place of the trails in their buffer, if it fits. */
  work({ task, order, stream, dropouts, shards, trails, streams }: Parcel): unknown {
    for (const [shard, own] of shards)
      this.shards.set(shard, { ...own, strings: own.strings.map(this.intern) });
    dropouts.forEach((own, at) => own.forEach((snapshot) => this.readers[at].dropouts.add(snapshot)));
    const steps = taskNamed(task).work(order as never, {
      reader: this.readers[stream],
      readers: streams.map((own) => this.readers[own]),
      trails: trailsFrom(trails, this.shards),
      options: this.options,
    });
    let step = steps.next();
    while (!step.done) step = steps.next();
    const bulk = taskNamed(task).bulkOf?.(step.value);
    const { buffer } = trails.bytes;
    if (bulk && bulk.bytes.length <= buffer.byteLength) {
      const moved = new Uint8Array(buffer, 0, bulk.bytes.length);
      moved.set(bulk.bytes.subarray());
      bulk.bytes = moved;
    }
    this.sweeper.note(trails.bytes.length);
    return step.value;
  }
}

function readerOf(
  { verdict, times, snapshots }: NonNullable<Brief['streams'][number]>,
  linked: readonly Schedule[],
): StreamReader {
  const { name, repairs, skipped, timetables } = verdict;
  const all = timetables.all.map(({ schedule, spellings }) =>
    spellings ? respelt(linked[schedule], spellings) : linked[schedule],
  );
  return new StreamReader({
    name,
    holds: 0,
    routes: [],
    snapshots,
    duplicates: [],
    timeline: new Timeline(times),
    trails: [],
    timetables: new Timetables(all, all[timetables.best], timetables.leavesOutAll, timetables.knowsRoutes),
    repairs: { ...repairs, log: new RepairLog(skipped) },
  });
}
