/** From joined trails to trips and stop events. Every heuristic starts here. */
import { evenSample, groupBy } from '../base/collections';
import { HOUR, localDay } from '../base/time';
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../realtime/snapshot';
import { tripIdOf, tripNameOf, vehicleOf } from '../realtime/subject';
import type { Span } from '../trails/trail';
import type { Trail } from '../trails/reader';
import type { TripOptions } from './calls/corrections';
import type { Draft } from './calls/draft';
import { PositionDrafter } from './calls/fromPositions';
import { UpdateDrafter } from './calls/fromUpdates';
import { type ReportHabits, reportHabitsOf } from './calls/reportHabits';
import { describeStyle } from './calls/style';
import { recordTrip, type TripWithEvents } from './calls/tripRecord';
import { linkRuns } from './identity/linking';
import { PositionIndex } from './identity/positionIndex';
import { positionChains } from './identity/positionRuns';
import { type Run, runsOf } from './identity/runs';
import { learnFrom, measureTrust, timeRun } from './motion/model';
import {
  LIST,
  PREDICTED_ARRIVAL,
  PREDICTED_DEPARTURE,
  REPORTED_ARRIVAL,
  REPORTED_DEPARTURE,
  STATUS,
} from './motion/evidence';
import { type Doubt, Doubts, type Reading } from './reading';
import { StreamReader } from './streams/reader';
import type { TracedStream } from './streams/traced';

type Chain = readonly (Span & { trail: Trail })[];
type Found = Generator<[TracedStream, TripWithEvents] | null>;

/** How far a stream can be trusted on a day is measured on this many of its runs. */
const SAMPLED_RUNS = 60;
/** Days are parted when fewest vehicles run. */
const DAY_BEGINS = 3 * HOUR;

const DOUBTED: Record<number, Doubt['evidence']> = {
  [STATUS]: 'statuses',
  [REPORTED_ARRIVAL]: 'reported times',
  [REPORTED_DEPARTURE]: 'reported times',
  [LIST]: 'dropped stops',
  [PREDICTED_ARRIVAL]: 'predictions',
  [PREDICTED_DEPARTURE]: 'predictions',
};

export class Tripifier {
  /** Complete once `trips` has run to its end. */
  readonly readings = new Map<TracedStream, Reading>();
  private readonly doubts = new Map<TracedStream, Doubts>();
  private readonly habits = new Map<StreamReader, ReportHabits>();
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
        doubts: [],
      });
      this.doubts.set(stream, new Doubts());
      if (!(stream.holds & HOLDS_POSITION)) continue;
      this.positions.set(stream, new PositionIndex(reader));
      const habits = reportHabitsOf(reader);
      this.habits.set(reader, habits);
      this.doubts.get(stream)!.add({ evidence: 'STOPPED_AT', ...habits.checkedStays });
    }
  }

  /** Yields `null` now and then, so that the caller can pause. */
  *trips(): Found {
    for (const stream of this.streams) if (stream.holds & HOLDS_TRIP_UPDATE) yield* this.fromUpdates(stream);
    // These come last, to take only the reports that no trip update claimed.
    for (const [stream, index] of this.positions) yield* this.fromPositions(stream, index);
    for (const [stream, reading] of this.readings) reading.doubts = this.doubts.get(stream)!.telling;
  }

  private *fromUpdates(stream: TracedStream): Found {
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
    const drafter = new UpdateDrafter(
      reader,
      runs,
      chains,
      sources.flatMap((source) => this.positions.get(source) ?? []),
      this.habits,
      this.options,
    );
    const { style } = drafter;
    const lost = style.sequencesOnly
      ? 'its stops have no IDs'
      : style.delaysOnly
        ? 'its delays give no times'
        : style.single
          ? 'stops between those it names are missing'
          : '';
    this.describe(stream, chains.length > 0 ? describeStyle(style) : [], lost);
    yield* this.timed(stream, chains, (chain) => [drafter.draft(chain)]);
  }

  private *fromPositions(stream: TracedStream, index: PositionIndex): Found {
    const { reader, trails } = index;
    const habits = this.habits.get(reader)!;
    const { namesStops, hasFixes } = habits;
    const isAlone = !(stream.holds & HOLDS_TRIP_UPDATE) && !this.pairs.has(stream);
    const style = namesStops
      ? `positions with stop and status${hasFixes ? ', and GPS' : ''}`
      : hasFixes
        ? 'GPS only'
        : 'positions that name no trip or place';
    const lost = namesStops ? 'stops between those it names are missing' : 'GPS alone gives no stop events';
    this.describe(stream, [style], isAlone && trails.length > 0 ? lost : '');

    const chains = positionChains(index, ({ subject }) =>
      stream.timetables.all.some((schedule) => schedule.tripsById.has(subject.tripId)),
    );
    const drafter = new PositionDrafter(reader, habits, this.options);
    for (const found of this.timed(stream, chains, (chain) => drafter.draft(chain))) {
      // Beside trip updates, a vehicle that only lingers with a trip's ID is no trip.
      yield found && (isAlone || found[1].trip.endTime > found[1].trip.startTime) ? found : null;
    }
  }

  /** Nothing that is learnt on one day touches another. Only one route's drafts are held at a time. */
  private *timed<Own extends Chain>(
    stream: TracedStream,
    chains: readonly Own[],
    draft: (chain: Own) => Draft[],
  ): Found {
    const { timeline, timetables } = stream;
    const doubts = this.doubts.get(stream)!;
    const zone = timetables.best?.timeZone ?? 'UTC';
    const routeOf = ([
      {
        trail: { subject },
      },
    ]: Own): string =>
      subject.routeId || (timetables.best?.tripsById.get(tripIdOf(subject))?.route?.id ?? '');
    for (const day of groupBy(chains, ([{ first }]) =>
      localDay(timeline.times[first] - DAY_BEGINS, zone),
    ).values()) {
      const sample = new Map(evenSample(day, SAMPLED_RUNS).map((chain) => [chain, draft(chain)]));
      const { trust, disagreements } = measureTrust([...sample.values()].flat());
      for (const { source, checked, disagreed } of disagreements)
        doubts.add({ evidence: DOUBTED[source], checked, disagreed });
      for (const route of groupBy(day, routeOf).values()) {
        const drafts = route.flatMap((chain) => sample.get(chain) ?? draft(chain));
        const lessons = learnFrom(drafts, trust);
        for (const run of drafts) {
          doubts.add({
            evidence: 'named stops',
            checked: run.vehicle.reports.length,
            disagreed: run.vehicle.misnamed,
          });
          timeRun(run, trust, lessons);
          yield [stream, recordTrip(run)];
        }
        yield null;
      }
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
