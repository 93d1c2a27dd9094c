/** Packs streams and jobs for a worker, and names each job by all that its result depends on. */
import { getOrAdd, sumOf } from '../../base/collections';
import { hashBytes, hashText } from '../../base/hash';
import type { ScheduleData } from '../../schedule/data';
import type { Schedule } from '../../schedule/schedule';
import { piecesAround, type Trail } from '../../trails/reader';
import type { PackedTrails } from '../../trails/trail';
import type { TripOptions } from '../../trips/calls/corrections';
import type { Excerpt } from '../../trips/jobs/job';
import { spellingsOfView } from '../../trips/repairs/spelling';
import type { StreamReader } from '../../trips/streams/reader';
import type { Brief, Parcel, Verdict } from '../pool/brief';
import { flatten } from '../pool/flatTrails';

const serials = new WeakMap<object, number>();
let lastSerial = 0;

/** Shards and schedules never change once they are read, so one of these stands for its content. */
function serialOf(thing: object): number {
  if (!serials.has(thing)) serials.set(thing, ++lastSerial);
  return serials.get(thing)!;
}

/** Jobs need no more of stop_times.txt than the times and patterns that it has been linked into. */
const slimmed = ({ data, name, calls }: Schedule): Brief['schedules'][number] => ({
  data: { ...data, locations: null, tables: data.tables.filter((table) => table.name !== 'stop_times.txt') },
  name,
  calls: { ...calls, stopTimes: { rows: new Int32Array(), isAsWritten: false } },
});

/** About what a worker's copy takes, with the room that its heap keeps beside each trip. */
export const bytesOfCopy = ({ trips, calls, shapes }: Schedule): number =>
  300 * trips.length +
  8 * calls.timings.arrivals.length +
  60 * sumOf(shapes.values(), ({ rows }) => rows.length);

/** The trails of a DIFFERENTIAL feed cannot be read apart, and detours are no plain data. */
const isPortable = ({ isDifferential, stream }: StreamReader): boolean =>
  !isDifferential && !stream.amendments;

export class Parcels {
  /** Those that some portable stream follows. */
  readonly schedules: Schedule[];
  private readonly terms = new Map<StreamReader, string>();

  constructor(
    private readonly readers: readonly StreamReader[],
    private readonly options: TripOptions,
  ) {
    const followed = readers.filter(isPortable).flatMap(({ stream }) => stream.timetables.all);
    this.schedules = [...new Map(followed.map((schedule) => [schedule.data, schedule])).values()];
  }

  canCarry({ reader, readers }: Excerpt): boolean {
    return isPortable(reader) && readers.every(isPortable);
  }

  get brief(): Brief {
    const placeOf = (data: ScheduleData): number => this.schedules.findIndex((other) => other.data === data);
    return {
      schedules: this.schedules.map(slimmed),
      streams: this.readers.map((reader) => {
        if (!isPortable(reader)) return null;
        const { snapshots, timeline } = reader.stream;
        // Jobs ask only what kind of feed it is and whether a snapshot is held, so two records stand for all.
        const kinds = [false, true].map((isHeld) => ({ ...snapshots[0], isHeld }));
        return {
          verdict: verdictOf(reader, placeOf),
          times: timeline.times,
          snapshots: snapshots.map(({ isHeld }) => kinds[isHeld ? 1 : 0]),
        };
      }),
      options: this.options,
    };
  }

  /** `sent` holds the shards whose dictionaries the worker has, and gains these. */
  pack(task: string, order: unknown, excerpt: Excerpt, sent: Set<number>, spare: ArrayBuffer): Parcel {
    const shards: Parcel['shards'] = new Map();
    const pieces = excerpt.trails.map((trail, at) => piecesOf(trail, excerpt, at));
    const numberOf = (packed: PackedTrails): number => {
      const shard = serialOf(packed);
      if (!sent.has(shard)) shards.set(shard, { ...packed, subjects: [], bytes: new Uint8Array() });
      sent.add(shard);
      return shard;
    };
    const trails = flatten(excerpt.trails, pieces, numberOf, spare);
    const streams = excerpt.readers.map((reader) => this.readers.indexOf(reader));
    const dropouts = this.readers.map((reader) => (isPortable(reader) ? [...reader.dropouts] : []));
    return { task, order, stream: this.readers.indexOf(excerpt.reader), dropouts, shards, trails, streams };
  }

  /** Two jobs with one name have the same result. */
  nameOf(task: string, order: unknown, excerpt: Excerpt): string {
    const numbers: number[] = [];
    const readers = [...new Set([excerpt.reader, ...excerpt.readers])];
    for (const reader of readers) {
      const [first, last] = snapshotsOf(reader, excerpt);
      for (let at = Math.max(0, first - 1); at <= last + 1; at++)
        numbers.push(reader.dropouts.has(at) ? 0 : 1, reader.timeline.times[at] ?? 0);
    }
    excerpt.trails.forEach((trail, at) => {
      const [first, last] = snapshotsOf(excerpt.readers[at], excerpt);
      numbers.push(Math.max(trail.first, first - 1), Math.min(trail.last, last + 1));
      for (const { packed, offset, start } of piecesAround(trail, first, last))
        numbers.push(serialOf(packed), offset, start);
    });
    const hashes = [
      hashBytes(new Uint8Array(Uint32Array.from(numbers).buffer)),
      hashText(JSON.stringify(order)),
    ];
    return [
      task,
      ...readers.map((reader) => this.termsOf(reader)),
      excerpt.from,
      excerpt.to,
      numbers.length,
      ...hashes,
    ].join(' ');
  }

  private termsOf(reader: StreamReader): string {
    return getOrAdd(this.terms, reader, () => {
      const { timeline, snapshots, timetables } = reader.stream;
      const { interval, times } = timeline;
      const names = timetables.all.map(({ name }) => name);
      return JSON.stringify([
        verdictOf(reader, serialOf),
        names,
        interval,
        times[0],
        snapshots[0].hash,
        this.options,
      ]);
    });
  }
}

function verdictOf({ stream }: StreamReader, numberOf: (data: ScheduleData) => number): Verdict {
  const { log, ...repairs } = stream.repairs;
  const { all, best, leavesOutAll, knowsRoutes } = stream.timetables;
  return {
    name: stream.name,
    repairs,
    skipped: log.skipped,
    timetables: {
      all: all.map((view) => ({ schedule: numberOf(view.data), spellings: spellingsOfView(view) })),
      best: best ? all.indexOf(best) : -1,
      leavesOutAll,
      knowsRoutes,
    },
  };
}

/** The first and last of a stream that a job may read. */
const snapshotsOf = ({ timeline }: StreamReader, { from, to }: Excerpt): [number, number] => [
  timeline.indexFrom(from),
  timeline.indexFrom(to + 1) - 1,
];

const piecesOf = (trail: Trail, excerpt: Excerpt, place: number): Trail['pieces'] =>
  piecesAround(trail, ...snapshotsOf(excerpt.readers[place], excerpt));

export function bytesOf(excerpt: Excerpt): number {
  let bytes = 0;
  excerpt.trails.forEach((trail, at) => {
    for (const { start, end } of piecesOf(trail, excerpt, at)) bytes += end - start;
  });
  return bytes;
}
