/** From joined trails to trips and stop events. Every heuristic starts here. */
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../realtime/snapshot';
import { successorsOf } from './calls/fromPositions';
import { type MeasuredHabits, reportHabitsOf } from './calls/reportHabits';
import { reportsOf } from './calls/reports';
import { describeStyle } from './calls/style';
import { listingHabitsOf } from './calls/updateLists';
import { workByDay } from './days';
import { BusyVehicles } from './events/busyVehicles';
import { TakenRuns } from './events/matchByTime';
import type { Source, Trip } from './events/trip';
import { mergeDuplicates, type UpdateChain } from './identity/duplicates';
import { extentsOf } from './identity/extents';
import { linkRuns } from './identity/linking';
import { PositionIndex } from './identity/positionIndex';
import { namelessChains, positionChains, type PositionRun, snapshotsIn } from './identity/positionRuns';
import type { Run } from './identity/runs';
import type { Crew, Excerpt } from './jobs/job';
import { type Drafting, draftingPositions, draftingUpdates } from './jobs/orders';
import { unpackPositions, unpackUpdates } from './jobs/packedPieces';
import type { UnpackedRun } from './jobs/packedRuns';
import type { SurveyJob } from './jobs/survey';
import type { Timed } from './jobs/timing';
import { exampleOf, Ledger, type LossKind } from './ledger';
import { Doubts, type Reading } from './reading';
import type { StreamReader } from './streams/reader';
import type { TracedStream } from './streams/traced';

type Positions = MeasuredHabits & { index: PositionIndex };

/** A feed may list its parked vehicles too, which at night are this many for each that is out. */
const IDLE_PER_BUSY = 5;

export class Tripifier {
  /** Complete once `run` has ended. */
  readonly readings = new Map<TracedStream, Reading>();
  private readonly positions = new Map<StreamReader, Positions>();
  private readonly taken = new TakenRuns();
  private readonly busy = new BusyVehicles();

  /** `pairs` gives each stream of positions its stream of trip updates. */
  constructor(
    private readonly readers: readonly StreamReader[],
    private readonly pairs: ReadonlyMap<TracedStream, TracedStream>,
    private readonly surveys: ReadonlyMap<StreamReader, readonly SurveyJob[]>,
    private readonly crew: Crew,
    private readonly onTrip: (stream: TracedStream, found: UnpackedRun) => void,
  ) {}

  async run(): Promise<void> {
    for (const reader of this.readers) this.beginReading(reader);
    for (const reader of this.readers)
      if (reader.stream.holds & HOLDS_TRIP_UPDATE) await this.fromUpdates(reader);
    // These come last, to take only the reports that no trip update claimed.
    for (const positions of this.positions.values()) await this.fromPositions(positions);
  }

  private beginReading(reader: StreamReader): void {
    const { stream } = reader;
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
    if (!(stream.holds & HOLDS_POSITION)) return;
    const measured = reportHabitsOf(reader);
    this.positions.set(reader, { index: new PositionIndex(reader, stream.trails), ...measured });
    reading.doubts.add({ evidence: 'STOPPED_AT', ...measured.checkedStays });
  }

  /** No waiting function holds the chains, so their memory is free once their jobs are ordered. */
  private fromUpdates(reader: StreamReader): Promise<void> {
    return this.updateDrafting(reader).then((drafting) => this.finish(reader, drafting));
  }

  private async updateDrafting(reader: StreamReader): Promise<Drafting<UpdateChain>> {
    const { stream, timeline } = reader;
    const runs: Run[] = [];
    const lists = new Map<string, string[]>();
    for (const { excerpt, result } of this.surveys.get(reader)!) {
      const { pieces, unused, repairs } = await result();
      for (const { kind, found, done, count } of repairs) stream.repairs.log.note(kind, found, done, count);
      for (const { kind, reports, trail, first } of unused)
        this.lose(kind, reports, { reader, trail: excerpt.trails[trail], first });
      for (const run of unpackUpdates(pieces, excerpt.trails, lists)) runs.push(run);
    }
    runs.sort((a, b) => a.first - b.first);
    const sources = [
      reader,
      ...this.readers.filter((other) => this.pairs.get(other.stream) === stream),
    ].flatMap((source) => this.positions.get(source) ?? []);
    const chains = mergeDuplicates(linkRuns(runs, timeline), reader, (subject) =>
      sources.some(({ index }) => index.hasVehicleOf(subject)),
    );
    for (const { runs, phantoms } of chains) {
      for (const run of phantoms) this.lose('phantom', snapshotsIn([run]), { reader, ...run });
      for (const run of runs.slice(0, -1)) reader.noteReturnAfter(run.last);
    }
    const listing = listingHabitsOf(
      chains.map(({ runs }) => runs),
      reader,
    );
    const { style } = listing;
    const lost = style.sequencesOnly
      ? 'its stops have no IDs'
      : style.delaysOnly
        ? 'its delays give no times'
        : style.single
          ? 'stops between those it names are missing'
          : '';
    this.describe(stream, chains.length > 0 ? describeStyle(style) : [], lost);
    const extentOf = sources.length > 0 ? extentsOf(chains, timeline) : undefined;
    return draftingUpdates(chains, listing, extentOf, sources);
  }

  private async fromPositions({ index, habits }: Positions): Promise<void> {
    const { reader } = index;
    const { stream } = reader;
    const { namesStops, hasFixes } = habits;
    const isAlone = !(stream.holds & HOLDS_TRIP_UPDATE) && !this.pairs.has(stream);
    const style = namesStops
      ? `positions with stop and status${hasFixes ? ', and GPS' : ''}`
      : hasFixes
        ? 'GPS only'
        : 'positions that name no trip or place';
    const lost = namesStops ? 'stops between those it names are missing' : 'GPS alone gives no stop events';
    this.describe(stream, [style], isAlone && (namesStops || hasFixes) ? lost : '');

    const runs: PositionRun[] = [];
    for (const { excerpt, result } of this.surveys.get(reader)!)
      for (const run of unpackPositions((await result()).pieces, excerpt.trails)) runs.push(run);
    const { chains, coupled } = positionChains(runs, index, ({ subject }) =>
      stream.timetables.all.some((schedule) => schedule.tripsById.has(subject.tripId)),
    );
    this.readings.get(stream)!.ledger.use(coupled, 0);
    const byUpdates = this.busy.soFar(stream);
    // Beside trip updates, a vehicle that only lingers with a trip's ID is no trip.
    await this.finish(
      reader,
      draftingPositions('named', chains, habits, successorsOf(chains, reader.timeline)),
      (trip) =>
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
    const namesTrips = IDLE_PER_BUSY * snapshotsIn(index.trails) > snapshotsIn(nameless.flat());
    const inService = nameless.filter((chain) => {
      if (!namesTrips || chain.some(({ trail: { subject } }) => subject.routeId || subject.blockId))
        return true;
      this.lose('nameless', snapshotsIn(reportsOf(chain, reader)), { reader, ...chain[0] });
      return false;
    });
    const byName = this.busy.soFar(stream);
    await this.finish(reader, draftingPositions('nameless', inService, habits), (trip) =>
      !(trip.endTime > trip.startTime)
        ? 'nameless'
        : byName.hasVehicleOf(trip) || byName.hasRouteOf(trip)
          ? 'misnamed'
          : undefined,
    );
  }

  /** `flawOf` says why a run is no trip, if it is none. */
  private finish<Chain>(
    reader: StreamReader,
    drafting: Drafting<Chain>,
    flawOf?: (trip: Trip) => LossKind | undefined,
  ): Promise<void> {
    const { stream } = reader;
    return workByDay(drafting, {
      reader,
      crew: this.crew,
      doubts: this.readings.get(stream)!.doubts,
      taken: this.taken,
      onTimed: (timed, excerpt) => this.noteReports(timed, excerpt),
      onRun: (run) => {
        const flaw = run.isFragment ? 'rerun' : flawOf?.(run.trip);
        this.account(run, flaw);
        if (flaw) return;
        this.busy.add(stream, run.trip);
        this.onTrip(stream, run);
      },
    });
  }

  private noteReports({ unused, claims }: Timed, { reader, trails, readers }: Excerpt): void {
    for (const { reports, trail, first } of unused)
      this.lose('nameless', reports, { reader, trail: trails[trail], first });
    for (let at = 0; at < claims.length; at += 3) {
      const { index } = this.positions.get(readers[claims[at]])!;
      index.addClaim(trails[claims[at]], { first: claims[at + 1], last: claims[at + 2] });
    }
  }

  private account({ trip, events, heard }: UnpackedRun, flaw: LossKind | undefined): void {
    const isEmpty = events.count === 0 && trip.status !== 'canceled';
    const { served } = events;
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

  private lose(kind: LossKind, reports: number, source: Omit<Source, 'last'>): void {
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
