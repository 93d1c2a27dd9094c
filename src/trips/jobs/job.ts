/**
 * Work on trails is cut into jobs. A job is a pure function of its order, its trails and what is known of their
 * streams, so any thread can do it, and it need not be done again until one of those changes.
 */
import { groupBy } from '../../base/collections';
import type { Packed } from '../../base/packing';
import { HOUR, localDay } from '../../base/time';
import type { Trail } from '../../trails/reader';
import type { Span } from '../../trails/trail';
import type { TripOptions } from '../calls/corrections';
import type { StreamReader } from '../streams/reader';
import type { TracedStream } from '../streams/traced';

/** What a job has to hand. Its order and its result know trails by their places here. */
export interface Scene {
  /** That of the stream which the job is about. */
  reader: StreamReader;
  trails: readonly Trail[];
  /** By trail. */
  readers: readonly StreamReader[];
  options: TripOptions;
}

/** Orders and results are plain data. A result may be used many times, so it must not be changed. */
export interface Task<Order, Result> {
  name: string;
  /** Yields now and then, so that the caller can pause. */
  work(order: Order, scene: Scene): Generator<void, Result>;
  /** The bulk of a result, which may be moved out of memory. */
  bulkOf?(result: Result): Packed;
}

export interface Crew {
  /** Queues a job, and gives what asks for its result. */
  submit<Order, Result>(task: Task<Order, Result>, order: Order, excerpt: Excerpt): () => Promise<Result>;
}

export type Numbered<Piece extends { trail: Trail }> = Omit<Piece, 'trail'> & { trail: number };

/** No job looks further than this from the pieces that it is given: for a vehicle's reports, or for an outage. */
const REACH = { before: HOUR, after: 4 * HOUR };

/** The trails that a job needs, and the hours of them that it may read. */
export class Excerpt {
  readonly trails: Trail[] = [];
  /** By trail. */
  readonly readers: StreamReader[] = [];
  from = Infinity;
  to = -Infinity;
  private readonly places = new Map<Trail, number>();

  constructor(readonly reader: StreamReader) {}

  /** For a piece of the job's own stream. */
  number<Piece extends Span & { trail: Trail }>(piece: Piece): Numbered<Piece> {
    const { times } = this.reader.timeline;
    this.from = Math.min(this.from, times[piece.first] - REACH.before);
    this.to = Math.max(this.to, times[piece.last] + REACH.after);
    return { ...piece, trail: this.placeOf(piece.trail, this.reader) };
  }

  placeOf(trail: Trail, reader: StreamReader): number {
    let place = this.places.get(trail);
    if (place === undefined) {
      this.places.set(trail, (place = this.trails.push(trail) - 1));
      this.readers.push(reader);
    }
    return place;
  }
}

/** Days are parted when fewest vehicles run. */
const DAY_BEGINS = 3 * HOUR;

export function byDay<Item>(
  items: readonly Item[],
  stream: TracedStream,
  firstOf: (item: Item) => number,
): Item[][] {
  const zone = stream.timetables.best?.timeZone ?? 'UTC';
  return [
    ...groupBy(items, (item) => localDay(stream.timeline.times[firstOf(item)] - DAY_BEGINS, zone)).values(),
  ];
}

/** Enough for a job to be worth sending, and few enough to share out evenly. */
const TRAILS_IN_A_JOB = 600;

/** For work on each whole trail by itself. No excerpt spans two days, so a further day leaves the others as they were. */
export function excerptsOf(trails: readonly Trail[], reader: StreamReader): Excerpt[] {
  const excerpts: Excerpt[] = [];
  for (const day of byDay(trails, reader.stream, ({ first }) => first)) {
    day.forEach((trail, at) => {
      if (at % TRAILS_IN_A_JOB === 0) excerpts.push(new Excerpt(reader));
      excerpts[excerpts.length - 1].number({ trail, first: trail.first, last: trail.last });
    });
  }
  return excerpts;
}
