/** A worker's part in working out trips: it links its own copy of the schedules, and then does the jobs that it is sent. */
import { getOrAdd, internerOfTexts } from '../../base/collections';
import { Timeline } from '../../realtime/timeline';
import { Schedule } from '../../schedule/schedule';
import type { PackedTrails } from '../../trails/trail';
import type { Task } from '../../trips/jobs/job';
import { SURVEY } from '../../trips/jobs/survey';
import { TIMING, TRUST } from '../../trips/jobs/timing';
import { RepairLog } from '../../trips/repairs/kinds';
import { respelt } from '../../trips/repairs/spelling';
import { StreamReader } from '../../trips/streams/reader';
import { Timetables } from '../../trips/streams/timetables';
import { TRAIL_CHECKS } from '../../validation/realtime/archive/trails';
import type { Brief, Parcel } from './brief';

const TASKS: readonly Task<never, unknown>[] = [SURVEY, TRUST, TIMING, TRAIL_CHECKS];

export class Hand {
  private readonly readers: StreamReader[] = [];
  private readonly options: Brief['options'];
  private readonly shards: Parcel['shards'] = new Map();
  private readonly intern = internerOfTexts();

  constructor({ schedules, streams, options }: Brief) {
    this.options = options;
    const linked = schedules.map(({ data, name }) => new Schedule(data, name));
    streams.forEach((stream, at) => {
      if (stream) this.readers[at] = readerOf(stream, linked);
    });
  }

  work({ task, order, stream, dropouts, shards, trails, bytes }: Parcel): unknown {
    for (const [shard, own] of shards)
      this.shards.set(shard, { ...own, strings: own.strings.map(this.intern) });
    dropouts.forEach((own, at) => own.forEach((snapshot) => this.readers[at].dropouts.add(snapshot)));
    const packed = new Map<number, PackedTrails>();
    const steps = TASKS.find(({ name }) => name === task)!.work(order as never, {
      reader: this.readers[stream],
      readers: trails.map((trail) => this.readers[trail.stream]),
      trails: trails.map(({ kind, subject, twins, twin, first, last, pieces }) => ({
        kind,
        subject,
        twins,
        twin,
        first,
        last,
        pieces: pieces.map(({ shard, offset, clockShift, first, last, start, end }) => ({
          packed: getOrAdd(packed, shard, () => ({ ...this.shards.get(shard)!, bytes })),
          offset,
          clockShift,
          first,
          last,
          start,
          end,
        })),
      })),
      options: this.options,
    });
    let step = steps.next();
    while (!step.done) step = steps.next();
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
