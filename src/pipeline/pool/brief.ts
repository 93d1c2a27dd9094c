/** What a worker must be told before it can do jobs on trails, and each job's trails, as plain data. */
import type { ScheduleData } from '../../schedule/data';
import type { Calls } from '../../schedule/calls';
import type { Stream } from '../../realtime/streams';
import type { PackedTrails } from '../../trails/trail';
import type { TripOptions } from '../../trips/calls/corrections';
import type { RepairKind } from '../../trips/repairs/kinds';
import type { Spellings } from '../../trips/repairs/spelling';
import type { TracedStream } from '../../trips/streams/traced';
import type { FlatTrails } from './flatTrails';

/** All that was judged of a stream as a whole. */
export interface Verdict {
  name: string;
  repairs: Omit<TracedStream['repairs'], 'log'>;
  skipped: readonly RepairKind[];
  /** `best` is a place in `all`, or -1. */
  timetables: {
    all: { schedule: number; spellings?: Spellings }[];
    best: number;
    leavesOutAll: boolean;
    knowsRoutes: boolean;
  };
}

export interface Brief {
  /** `calls` stand in for stop_times.txt. */
  schedules: { data: ScheduleData; name: string; calls: Calls }[];
  /** `null` for a stream whose jobs stay with the engine. */
  streams: ({ verdict: Verdict; times: readonly number[]; snapshots: Stream['snapshots'] } | null)[];
  options: TripOptions;
}

export interface Parcel {
  task: string;
  order: unknown;
  stream: number;
  /** By stream, as `StreamReader` has them. */
  dropouts: number[][];
  /** By number, the shards that this worker has not yet been sent, with nothing in them but their strings. */
  shards: Map<number, PackedTrails>;
  trails: FlatTrails;
  /** By trail. */
  streams: number[];
}
