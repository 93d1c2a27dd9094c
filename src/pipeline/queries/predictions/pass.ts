/** The second pass: reads again the snapshots of the trips whose sums the workspace lacks, or has out of date. */
import { Scorer, type StreamReading, type Target } from '../../../analysis/predictions/scorer';
import { addRows, packRows } from '../../../analysis/predictions/sums';
import {
  callsOf,
  readingOf,
  signatureOf,
  snapshotsToScore,
  targetOf,
} from '../../../analysis/predictions/targets';
import { groupBy, sumOf } from '../../../base/collections';
import { Shelf } from '../../../base/shelf';
import type { Span } from '../../../realtime/timeline';
import type { LoggedTrip } from '../../../trips/events/logbook';
import type { OnScoring } from '../../api/predictions';
import { inParallel, type Job } from '../../ingest/job';
import { MemoryGuard } from '../../ingest/memory';
import { Meter } from '../../ingest/meter';
import { type ArchivedSnapshot, emptyWorkspace, type TableFeed } from '../../ingest/workspace';
import type { TimedStream } from '../../results/results';
import type { QueryContext } from '../context';
import { observerOf } from '../observer';

/** A trip with predictions to score, and the snapshots that hold them. */
export interface Predicted extends Span {
  trip: LoggedTrip;
  stream: TimedStream;
  signature: number;
}

/** Each batch is sent all the trips that are out at the time, so a small one is mostly that. In bytes of snapshots. */
const SMALLEST_BATCH = 8 << 20;
/** Larger ones hold up the progress. */
const LARGEST_BATCH = 64 << 20;
const BATCHES_FOR_A_WORKER = 4;

export function predictedTrips({ results }: QueryContext): Predicted[] {
  const observer = observerOf(results);
  const streams = new Map(results.streams.map((stream) => [stream.name, stream]));
  return results.logbook.trips.flatMap((trip) => {
    const stream = streams.get(trip.stream);
    const span = stream && snapshotsToScore(trip, stream, observer);
    return span ? { trip, stream, ...span, signature: signatureOf(trip, stream, span, observer) } : [];
  });
}

/** Adds to the workspace's sums those of the trips whose snapshots are all at hand. */
export async function scoreTrips(
  wanted: readonly Predicted[],
  context: QueryContext,
  signal: AbortSignal,
  onScoring: OnScoring,
): Promise<void> {
  const passes = Array.from(
    groupBy(wanted, ({ stream }) => stream),
    ([stream, trips]) => new StreamPass(stream, trips, context, signal),
  );
  const total = sumOf(passes, ({ bytes }) => bytes);
  let done = 0;
  for (const pass of passes) await pass.run((bytes) => onScoring((done += bytes) / total));
}

class StreamPass {
  private readonly trips: Predicted[];
  /** The places in the stream of the snapshots to read. */
  private readonly needed: number[];
  private readonly feeds: Map<string | undefined, TableFeed>;
  private readonly rows = new Map<Predicted, Uint16Array>();

  constructor(
    private readonly stream: TimedStream,
    trips: readonly Predicted[],
    private readonly context: QueryContext,
    private readonly signal: AbortSignal,
  ) {
    const { feeds } = context.workspace.tableReading;
    this.feeds = new Map(feeds.map((feed) => [feed.key, feed]));
    // A saved workspace may hold other hours of a feed whose tables are open.
    const inTables = new Set(feeds.flatMap(({ shards }) => shards.flatMap(({ hashes }) => hashes)));
    const isAtHand = Uint8Array.from<ArchivedSnapshot>(stream.snapshots, ({ entry, hash }) =>
      Number(entry !== null || inTables.has(hash)),
    );
    this.trips = trips.filter(({ first, last }) => !isAtHand.subarray(first, last + 1).includes(0));
    const isNeeded = new Uint8Array(isAtHand.length);
    for (const { first, last } of this.trips) isNeeded.fill(1, first, last + 1);
    this.needed = [...isNeeded.keys()].filter((at) => isNeeded[at]);
  }

  get bytes(): number {
    return this.bytesOf(this.needed);
  }

  async run(advance: (bytes: number) => void): Promise<void> {
    if (this.trips.length === 0) return;
    const { results, workspace, pool } = this.context;
    const { logbook } = results;
    const reading = readingOf(this.stream, logbook.stopIds);
    const bySource = groupBy(this.needed, (at) => this.stream.snapshots[at].table);
    for (const [table, places] of bySource) {
      if (table !== undefined) await this.readTables(this.feeds.get(table)!, places, reading, advance);
      // One batch more than there are workers, so that none waits for its blobs.
      else
        await inParallel(this.batchesOf(places), pool.size + 1, async (batch) => {
          await this.readFiles(batch, reading);
          advance(this.bytesOf(batch));
        });
    }
    this.signal.throwIfAborted();
    for (const predicted of this.trips) {
      const { trip, signature } = predicted;
      const rows = packRows(this.rows.get(predicted) ?? new Uint16Array(), callsOf(trip, logbook));
      this.rows.delete(predicted);
      const { uniqueId, tripIds, firstSeen } = trip;
      workspace.predictions.set(uniqueId, { signature, tripId: tripIds[0] ?? '', firstSeen, rows });
    }
  }

  private bytesOf(places: readonly number[]): number {
    return sumOf(places, (at) => this.stream.snapshots[at].size);
  }

  private batchesOf(places: readonly number[]): number[][] {
    const share = this.bytes / (BATCHES_FOR_A_WORKER * this.context.pool.size);
    const size = Math.min(Math.max(share, SMALLEST_BATCH), LARGEST_BATCH);
    let bytes = 0;
    return [
      ...groupBy(places, (at) => Math.floor((bytes += this.stream.snapshots[at].size) / size)).values(),
    ];
  }

  private async readFiles(places: readonly number[], reading: StreamReading): Promise<void> {
    const { store, pool } = this.context;
    const { times } = this.stream.timeline;
    this.signal.throwIfAborted();
    const snapshots = places.map((index) => ({
      entry: this.stream.snapshots[index].entry!,
      index,
      time: times[index],
      next: times[index + 1],
    }));
    const blobs = await store.holding(snapshots.map(({ entry }) => entry));
    const { trips, targets } = this.tripsIn(places);
    this.take(
      trips,
      await pool.run((tasks) => tasks.scorePredictions({ blobs, snapshots, targets, reading })),
    );
  }

  /** The pool reads the rows again, and they are scored here as they are put in order. */
  private async readTables(
    feed: TableFeed,
    places: readonly number[],
    reading: StreamReading,
    advance: (bytes: number) => void,
  ): Promise<void> {
    const { readFeed } = await import('../../ingest/tableFeeds');
    const { timeline, repairs } = this.stream;
    const byTime = new Map(places.map((at) => [timeline.times[at] - repairs.shifts.header, at]));
    const { trips, targets } = this.tripsIn(places);
    let scorer: Scorer | undefined;
    const workspace = emptyWorkspace();
    const job: Job = {
      workspace,
      pool: this.context.pool,
      store: this.context.store,
      signal: this.signal,
      shelf: new Shelf(),
      meter: new Meter(),
      memory: new MemoryGuard(workspace, Infinity),
      replay: (snapshot, names) => {
        const at = byTime.get(snapshot.time);
        if (at === undefined) return;
        scorer ??= new Scorer(targets, reading, names);
        scorer.add(snapshot, at, timeline.times[at], timeline.times[at + 1]);
        advance(this.stream.snapshots[at].size);
      },
    };
    await readFeed(feed.tables, job);
    const [fault] = workspace.faults;
    if (fault) throw new Error(`${fault.path}: ${fault.details}`);
    if (scorer) this.take(trips, scorer.rows);
  }

  private tripsIn(places: readonly number[]): { trips: Predicted[]; targets: Target[] } {
    const trips = this.trips.filter(({ first, last }) => last >= places[0] && first <= places.at(-1)!);
    const observer = observerOf(this.context.results);
    return { trips, targets: trips.map(({ trip }) => targetOf(trip, this.stream, observer)) };
  }

  private take(trips: readonly Predicted[], found: Scorer['rows']): void {
    for (const [place, rows] of found) {
      const known = this.rows.get(trips[place]);
      if (known) addRows(known, rows);
      else this.rows.set(trips[place], rows);
    }
  }
}
