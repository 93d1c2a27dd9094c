/** From joined trails to trips and stop events. Every heuristic starts here. */
import { sumOf } from '../base/collections';
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../realtime/snapshot';
import { tripNameOf, vehicleOf } from '../realtime/subject';
import type { TripOptions } from './calls/corrections';
import type { Draft } from './calls/draft';
import { PositionDrafter } from './calls/fromPositions';
import { UpdateDrafter } from './calls/fromUpdates';
import { type ReportHabits, reportHabitsOf } from './calls/reportHabits';
import { describeStyle } from './calls/style';
import type { TripWithEvents } from './calls/tripRecord';
import { type Finished, type Work, workByDay } from './days';
import { TakenRuns } from './events/matchByTime';
import { isServed, type Source, type Trip } from './events/trip';
import { BusyVehicles } from './events/busyVehicles';
import { mergeDuplicates } from './identity/duplicates';
import { linkRuns } from './identity/linking';
import { PositionIndex } from './identity/positionIndex';
import { namelessChains, positionChains, type PositionRun, snapshotsIn } from './identity/positionRuns';
import { type Run, runsOf } from './identity/runs';
import { exampleOf, Ledger, type LossKind } from './ledger';
import { Doubts, type Reading } from './reading';
import { StreamReader } from './streams/reader';
import type { TracedStream } from './streams/traced';

type Found = Generator<[TracedStream, TripWithEvents] | null>;

/** A feed may list its parked vehicles too, which at night are this many for each that is out. */
const IDLE_PER_BUSY = 5;

export class Tripifier {
  /** Complete once `trips` has run to its end. */
  readonly readings = new Map<TracedStream, Reading>();
  private readonly readers: Map<TracedStream, StreamReader>;
  private readonly positions = new Map<TracedStream, PositionIndex>();
  private readonly habits = new Map<StreamReader, ReportHabits>();
  private readonly taken = new TakenRuns();
  private readonly busy = new BusyVehicles();

  /** `pairs` gives each stream of positions its stream of trip updates. */
  constructor(
    private readonly streams: readonly TracedStream[],
    private readonly pairs: ReadonlyMap<TracedStream, TracedStream>,
    private readonly options: TripOptions,
  ) {
    this.readers = new Map(streams.map((stream) => [stream, new StreamReader(stream)]));
    for (const [stream, reader] of this.readers) {
      const reading = {
        styles: reader.isDifferential ? ['DIFFERENTIAL'] : [],
        withoutSchedule: '',
        doubts: new Doubts(),
        ledger: new Ledger(),
      };
      this.readings.set(stream, reading);
      if (stream.holds & (HOLDS_TRIP_UPDATE | HOLDS_POSITION)) {
        for (const { file, of } of stream.duplicates)
          if (file.bodyHash !== of.bodyHash)
            reading.ledger.lose('sameTime', file.entities, { time: of.time, type: 'trip', name: '' });
      }
      if (!(stream.holds & HOLDS_POSITION)) continue;
      const habits = reportHabitsOf(reader);
      this.positions.set(stream, new PositionIndex(reader));
      this.habits.set(reader, habits);
      reading.doubts.add({ evidence: 'STOPPED_AT', ...habits.checkedStays });
    }
  }

  /** Yields `null` now and then, so that the caller can pause. */
  *trips(): Found {
    for (const stream of this.streams) if (stream.holds & HOLDS_TRIP_UPDATE) yield* this.fromUpdates(stream);
    // These come last, to take only the reports that no trip update claimed.
    for (const [stream, index] of this.positions) yield* this.fromPositions(stream, index);
  }

  private *fromUpdates(stream: TracedStream): Found {
    const reader = this.readers.get(stream)!;
    const runs: Run[] = [];
    for (const trail of stream.trails) {
      if (trail.kind !== 'update') continue;
      const { spans, stale } = reader.freshUpdates(trail);
      if (stale.length > 0) this.lose('stale', snapshotsIn(stale), { reader, trail, ...stale[0] });
      if (!(tripNameOf(trail.subject) || vehicleOf(trail.subject)))
        this.lose('nameless', snapshotsIn(spans), { reader, trail, ...spans[0] });
      else for (const run of runsOf(trail, spans, stream.timeline)) runs.push(run);
      yield null;
    }
    runs.sort((a, b) => a.first - b.first);
    const sources = [stream, ...this.streams.filter((other) => this.pairs.get(other) === stream)].flatMap(
      (source) => this.positions.get(source) ?? [],
    );
    const chains = mergeDuplicates(linkRuns(runs, stream.timeline), reader, (subject) =>
      sources.some((index) => index.hasVehicleOf(subject)),
    );
    for (const run of chains.flatMap(({ phantoms }) => phantoms))
      this.lose('phantom', snapshotsIn([run]), { reader, ...run });
    const drafter = new UpdateDrafter(reader, chains, sources, this.habits, this.options);
    const { style } = drafter;
    const lost = style.sequencesOnly
      ? 'its stops have no IDs'
      : style.delaysOnly
        ? 'its delays give no times'
        : style.single
          ? 'stops between those it names are missing'
          : '';
    this.describe(stream, chains.length > 0 ? describeStyle(style) : [], lost);
    const work = chains.map((chain) => ({ opening: chain.runs[0], draft: () => [drafter.draft(chain)] }));
    yield* this.finish(stream, work);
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
    this.describe(stream, [style], isAlone && (namesStops || hasFixes) ? lost : '');

    const { chains, coupled } = positionChains(index, ({ subject }) =>
      stream.timetables.all.some((schedule) => schedule.tripsById.has(subject.tripId)),
    );
    this.readings.get(stream)!.ledger.use(coupled, 0);
    const drafter = new PositionDrafter(reader, chains, habits, this.options);
    const workOf = (chain: PositionRun[], draft: () => Draft[]): Work => ({
      opening: chain[0],
      draft: () => {
        const drafts = draft();
        const heard = snapshotsIn(drafter.reportsOf(chain));
        const unused = heard - sumOf(drafts, ({ vehicle }) => snapshotsIn(vehicle.reports));
        if (tripNameOf(chain[0].trail.subject) === '') this.lose('nameless', unused, { reader, ...chain[0] });
        return drafts;
      },
    });
    // Beside trip updates, a vehicle that only lingers with a trip's ID is no trip.
    const named = chains.map((chain) => ({ opening: chain[0], draft: () => drafter.draft(chain) }));
    const byUpdates = this.busy.soFar(stream);
    yield* this.finish(stream, named, (trip) =>
      isAlone
        ? undefined
        : !(trip.endTime > trip.startTime)
          ? 'unmoved'
          : byUpdates.hasVehicleOf(trip)
            ? 'misnamed'
            : undefined,
    );

    // Where vehicles in service name their trips, one that names not even a route or a block is out of service.
    const nameless = namelessChains(reader);
    const namesTrips = IDLE_PER_BUSY * snapshotsIn(trails) > snapshotsIn(nameless.flat());
    const isInService = (chain: PositionRun[]): boolean =>
      !namesTrips || chain.some(({ trail: { subject } }) => subject.routeId || subject.blockId);
    const work = nameless.map((chain) =>
      workOf(chain, () => (isInService(chain) ? drafter.draftNameless(chain) : [])),
    );
    const byName = this.busy.soFar(stream);
    yield* this.finish(stream, work, (trip) =>
      !(trip.endTime > trip.startTime)
        ? 'nameless'
        : byName.hasVehicleOf(trip) || byName.hasRouteOf(trip)
          ? 'misnamed'
          : undefined,
    );
  }

  /** `flawOf` says why a run is no trip, if it is none. */
  private *finish(
    stream: TracedStream,
    work: readonly Work[],
    flawOf?: (trip: Trip) => LossKind | undefined,
  ): Found {
    for (const found of workByDay(stream, work, this.readings.get(stream)!.doubts, this.taken)) {
      const flaw = found && (found.isFragment ? 'rerun' : flawOf?.(found.trip));
      if (found) this.account(found, flaw ?? undefined);
      if (found && !flaw) this.busy.add(stream, found.trip);
      yield found && !flaw ? [stream, found] : null;
    }
  }

  private account({ trip, events, heard }: Finished, flaw: LossKind | undefined): void {
    const isEmpty = events.length === 0 && trip.status !== 'canceled';
    const served = events.filter(({ action }) => isServed(action)).length;
    const isStuck = served === 0 && (trip.status === 'never_started' || trip.status === 'abandoned');
    const emptiness = !trip.match
      ? 'unmatched'
      : heard[0]?.source.trail.kind === 'update'
        ? 'noStops'
        : 'offPath';
    const loss = isEmpty && flaw !== 'rerun' ? emptiness : (flaw ?? (isStuck ? 'stuck' : undefined));
    for (const { source, reports } of heard) {
      if (loss) this.lose(loss, reports, source);
      else this.readings.get(source.reader.stream)!.ledger.use(reports, served);
    }
  }

  private lose(kind: LossKind, reports: number, source: Source): void {
    this.readings.get(source.reader.stream)!.ledger.lose(kind, reports, exampleOf(source));
  }

  private describe(stream: TracedStream, styles: readonly string[], lostWithoutSchedule: string): void {
    const reading = this.readings.get(stream)!;
    reading.styles.push(...styles);
    const hasSchedule = stream.timetables.all.some((schedule) => !schedule.isLoneStops);
    if (lostWithoutSchedule && !hasSchedule)
      reading.withoutSchedule = `This feed needs its schedule: without one, ${lostWithoutSchedule}.`;
  }
}
