/** From joined trails to trips and stop events. Every heuristic starts here. */
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../realtime/snapshot';
import { tripNameOf, vehicleOf } from '../realtime/subject';
import type { TripOptions } from './calls/corrections';
import type { TracedStream } from './streams/traced';
import { linkRuns } from './identity/linking';
import { PositionIndex } from './identity/positionIndex';
import { positionChains } from './identity/positionRuns';
import { buildFromPositions } from './positionTrips';
import { type Run, runsOf } from './identity/runs';
import { StreamReader } from './streams/reader';
import { describeStyle } from './calls/style';
import type { TripWithEvents } from './calls/tripRecord';
import { UpdateTrips } from './updateTrips';
import { hasFix, namesStop } from './calls/vehicleReports';

/** How a stream was read. */
export interface Reading {
  /** Short phrases, such as `delays only`. */
  styles: string[];
  /** What is lost for want of a schedule, or empty. */
  withoutSchedule: string;
}

const SAMPLED_TRAILS = 20;

export class Tripifier {
  /** Complete once `trips` has run to its end. */
  readonly readings = new Map<TracedStream, Reading>();
  private readonly readers: Map<TracedStream, StreamReader>;
  private readonly positions = new Map<TracedStream, PositionIndex>();

  /** `pairs` gives each stream of positions its stream of trip updates. */
  constructor(
    private readonly streams: readonly TracedStream[],
    private readonly pairs: ReadonlyMap<TracedStream, TracedStream>,
    private readonly options: TripOptions,
  ) {
    this.readers = new Map(streams.map((stream) => [stream, new StreamReader(stream)]));
    for (const [stream, reader] of this.readers) {
      this.readings.set(stream, {
        styles: reader.isDifferential ? ['DIFFERENTIAL'] : [],
        withoutSchedule: '',
      });
      if (stream.holds & HOLDS_POSITION) this.positions.set(stream, new PositionIndex(reader));
    }
  }

  /** Yields `null` now and then, so that the caller can pause. */
  *trips(): Generator<[TracedStream, TripWithEvents] | null> {
    for (const stream of this.streams) if (stream.holds & HOLDS_TRIP_UPDATE) yield* this.fromUpdates(stream);
    // These come last, to take only the reports that no trip update claimed.
    for (const [stream, index] of this.positions) yield* this.fromPositions(stream, index);
  }

  private *fromUpdates(stream: TracedStream): Generator<[TracedStream, TripWithEvents] | null> {
    const reader = this.readers.get(stream)!;
    const runs: Run[] = [];
    for (const trail of stream.trails) {
      if (trail.kind !== 'update' || !(tripNameOf(trail.subject) || vehicleOf(trail.subject))) continue;
      for (const run of runsOf(trail, reader.updates(trail), stream.timeline)) runs.push(run);
      yield null;
    }
    runs.sort((a, b) => a.first - b.first);
    const chains = linkRuns(runs, stream.timeline);
    const sources = [stream, ...this.streams.filter((other) => this.pairs.get(other) === stream)];
    const builder = new UpdateTrips(
      reader,
      runs,
      chains,
      sources.flatMap((source) => this.positions.get(source) ?? []),
      this.options,
    );
    const { style } = builder;
    const lost = style.sequencesOnly
      ? 'its stops have no IDs'
      : style.delaysOnly
        ? 'its delays give no times'
        : style.single
          ? 'stops between those it names are missing'
          : '';
    this.describe(stream, chains.length > 0 ? describeStyle(style) : [], lost);
    for (const chain of chains) yield [stream, builder.build(chain)];
  }

  private *fromPositions(
    stream: TracedStream,
    index: PositionIndex,
  ): Generator<[TracedStream, TripWithEvents] | null> {
    const { reader, trails } = index;
    const sample = trails
      .filter((_, at) => at % Math.ceil(trails.length / SAMPLED_TRAILS) === 0)
      .flatMap((trail) => reader.positions(trail));
    const [named, fixed] = [namesStop, hasFix].map((test) => 2 * sample.filter(test).length > sample.length);
    const isAlone = !(stream.holds & HOLDS_TRIP_UPDATE) && !this.pairs.has(stream);
    const style = named
      ? `positions with stop and status${fixed ? ', and GPS' : ''}`
      : fixed
        ? 'GPS only'
        : 'positions that name no trip or place';
    const lost = named ? 'stops between those it names are missing' : 'GPS alone gives no stop events';
    this.describe(stream, [style], isAlone && trails.length > 0 ? lost : '');

    const chains = positionChains(index, ({ subject }) =>
      stream.timetables.all.some((schedule) => schedule.tripsById.has(subject.tripId)),
    );
    for (const chain of chains) {
      for (const found of buildFromPositions(chain, reader, this.options)) {
        // Beside trip updates, a vehicle that only lingers with a trip's ID is no trip.
        if (isAlone || found.trip.endTime > found.trip.startTime) yield [stream, found];
      }
      yield null;
    }
  }

  private describe(stream: TracedStream, styles: readonly string[], lostWithoutSchedule: string): void {
    const reading = this.readings.get(stream)!;
    reading.styles.push(...styles);
    const hasSchedule = stream.timetables.all.some((schedule) => !schedule.isLoneStops);
    if (lostWithoutSchedule && !hasSchedule)
      reading.withoutSchedule = `This feed needs its schedule: without one, ${lostWithoutSchedule}.`;
  }
}
