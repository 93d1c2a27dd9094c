/** Drafts the runs of a stream of trip updates, with whatever their vehicles report. */
import { lazy } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { isCanceled, isReplacement, type Subject, tripIdOf } from '../../realtime/subject';
import type { UpdateSpan } from '../../trails/trail';
import { reportsOnDetour } from '../detours/renumbering';
import type { StopEvent } from '../events/trip';
import { isRehearsal } from '../identity/linking';
import { ListedRoutes } from '../identity/listedRoutes';
import type { Extent, PositionIndex, Reports } from '../identity/positionIndex';
import { snapshotsIn } from '../identity/positionRuns';
import { type ListedRun, subjectsOf } from '../identity/runs';
import type { Plan } from '../matching/plan';
import type { Ending, StreamReader } from '../streams/reader';
import { correctStops, type TripOptions } from './corrections';
import { type Draft, keptForTiming, layOut, modeOf, noVehicle } from './draft';
import { followLists, type Itinerary, Visit } from './itinerary';
import { interpolateUnlisted, listProgress } from './listProgress';
import { settle } from './outcomes';
import { Progress } from './progress';
import { completeUpdates } from './propagation';
import { addReplacementStops } from './replacements';
import { NO_REPORTS, type ReportHabits } from './reportHabits';
import { usable } from './reports';
import { amended, type ListingHabits, listsOf, matchChain, planOf } from './updateLists';
import { followPlan, type Vehicle } from './vehicle';
import { placeReports } from './vehicleReports';
import { addVehicleVisits, expectAhead } from './vehicleStops';
import { allowForLag, allowForOldFixes } from './windows';

interface Chain {
  runs: ListedRun[];
  twins: ListedRun[];
  /** Absent where no positions are open. */
  extent?: Extent;
}

/** A trip that first names a stop this near its start has only just passed those before. */
const JUST_STARTED = 5 * MINUTE;

export class UpdateDrafter {
  private readonly routes: () => ListedRoutes;

  /** `chains` are those of one route on one day. */
  constructor(
    private readonly reader: StreamReader,
    private readonly listing: ListingHabits,
    chains: readonly Chain[],
    private readonly positions: readonly PositionIndex[],
    private readonly habits: ReadonlyMap<StreamReader, ReportHabits>,
    private readonly options: TripOptions,
  ) {
    this.routes = lazy(
      () =>
        new ListedRoutes(
          chains.map(({ runs }) => runs),
          reader.timeline,
        ),
    );
  }

  draft({ runs: chain, twins, extent }: Chain): Draft {
    const { reader } = this;
    const { style, followsClock } = this.listing;
    const { timeline } = reader;
    const lastRun = chain[chain.length - 1];
    const real = chain.slice(chain.findLastIndex((run, at) => at === 0 || isRehearsal(chain[at - 1], run)));
    const reports = this.claimReports(subjectsOf([...chain, ...twins]), extent);
    if (real.length < chain.length)
      reports.spans = reports.spans.filter(
        ({ first }) => reports.reader.timeline.times[first] >= timeline.times[real[0].first],
      );
    const subjects = subjectsOf([...chain, ...twins]).concat(
      reports.pieces.map(({ trail }) => trail.subject),
    );

    const running = listsOf(
      real.filter((run) => !isCanceled(run.trail.subject)),
      reader,
    );
    const match = matchChain(chain, subjects, running, reader);
    const plan = planOf(match);
    // A trip that was only ever seen cancelled may still say which stops it would have made.
    let lists: readonly UpdateSpan[] = running.length > 0 ? running : listsOf([lastRun], reader).slice(0, 1);
    lists = amended(lists, chain, plan, reader);
    reports.spans = reportsOnDetour(reports.spans, reports.pieces, plan, reports.reader.stream);
    const fillsGaps = style.single || (style.sparse && !subjects.some(isReplacement));
    if (plan && lists.length > 0)
      lists = completeUpdates(lists, plan, { fillsGaps, keepsPast: style.head === 'fixed' }, timeline.times);
    lists = lists.filter((span) => span.stops.length > 0);

    const itinerary = followLists(lists, timeline.times);
    const { visits } = itinerary;
    const canceled = isCanceled(lastRun.trail.subject);
    // The schedule gives the stops of a trip whose updates name none, such as a cancelled one.
    if (plan && visits.length === 0 && (canceled || reports.spans.length > 0))
      visits.push(...plan.stopIds.map((stopId, call) => new Visit(stopId, plan.sequences[call])));
    if (running.length === 0) itinerary.heads = [];

    let ending = reader.endingAfter(lists.at(-1)?.last ?? lastRun.last);
    if (canceled)
      ending = {
        kind: 'canceled',
        time: Math.min(ending.time, timeline.times[running.length > 0 ? lastRun.first : chain[0].first]),
      };
    const isSeen = visits.length > 0 && !(canceled && running.length === 0);
    const settled = this.settle(chain, itinerary, isSeen ? reports : { ...reports, spans: [] }, plan, ending);
    const { events } = settled;

    const joinedLate =
      timeline.opensAt(chain[0].first) &&
      events.length > 0 &&
      running.length > 0 &&
      !this.isYetToStart(chain[0], visits[0], events[0]);
    const unplaced =
      running.length > 0 ? 'Its updates give only a delay, and it matches no scheduled trip.' : undefined;
    const listed = chain.map(({ trail, first, last }) => ({ reader, trail, first, last }));
    const reported = reports.pieces.map((piece) => ({ reader: reports.reader, ...piece }));
    return {
      stream: reader.stream.name,
      timeline,
      runs: chain,
      aliases: twins.map(({ trail }) => tripIdOf(trail.subject)),
      sources: [...listed, ...reported],
      heard: [
        { source: listed[0], reports: snapshotsIn([...chain, ...twins]) },
        ...reported.slice(0, 1).map((source) => ({ source, reports: snapshotsIn(reports.spans) })),
      ],
      subjects,
      match,
      plan,
      visits,
      ...settled,
      joinedLate,
      unplaced,
      mode: modeOf(plan, lastRun.trail.subject.routeId, reader.stream.timetables.best),
      dropsStops: style.head === 'next',
      followsClock,
      givesOneDelay: running.length > 0 && running.every(({ stops }) => stops.length === 0),
    };
  }

  private settle(
    chain: readonly ListedRun[],
    itinerary: Itinerary,
    reports: Reports,
    plan: Plan | null,
    listEnding: Ending,
  ): Pick<Draft, 'events' | 'ending' | 'vehicle' | 'sighted'> {
    const { style } = this.listing;
    const { timeline } = this.reader;
    const { visits } = itinerary;
    const reportTimeline = reports.reader.timeline;
    const { routeId } = chain[chain.length - 1].trail.subject;
    const opens = timeline.opensAt(chain[0].first);
    const lap = this.lapOf(chain, reports, plan);
    if (plan && style.sparse && !opens && visits.length > 0) addFirstStops(visits, plan);
    plan?.assignCalls(visits);
    if (plan) addReplacementStops(visits, plan, timeline.times[chain[0].first] - (opens ? 0 : JUST_STARTED));
    addVehicleVisits(visits, lap, plan, opens, (from, to) => this.routes().leadsTo(routeId, from, to));
    const vehicle = layOut(visits, lap, plan);
    // Where past stops stay, the reference's rule of propagation gives those between.
    if (plan && style.sparse)
      interpolateUnlisted(
        style.head === 'fixed' ? visits.slice(0, visits.findIndex((visit) => visit.saidAt > 0) + 1) : visits,
        plan,
      );

    const list =
      itinerary.heads.length > 0 ? listProgress(itinerary, style.head, timeline) : new Progress([], timeline);
    const sighted = placeReports(vehicle, visits, list);
    if (plan) expectAhead(visits, vehicle, sighted, plan);
    const lastReport = sighted.progress.seenBefore(Infinity);
    const outlasts = lastReport >= Math.min(listEnding.time, list.seenBefore(Infinity) + timeline.patience);
    const ending =
      outlasts && listEnding.kind !== 'canceled'
        ? reports.reader.endingAfter(reportTimeline.indexFrom(lastReport))
        : listEnding;

    correctStops(visits, routeId, this.options);
    if (this.options.correctMTrain) plan?.assignCalls(visits);
    const events = settle(visits, list, sighted, ending, opens);
    if (!sighted.stays.some(Boolean)) allowForLag(events, visits, timeline);
    allowForOldFixes(events, visits, vehicle, sighted);
    return { events, ending, ...keptForTiming(vehicle, sighted) };
  }

  /** Of the laps that its vehicle makes under the trip's ID, the one that the updates speak of longest. */
  private lapOf(chain: readonly ListedRun[], { reader, spans }: Reports, plan: Plan | null): Vehicle {
    const vehicle = noVehicle(reader, this.habits.get(reader) ?? NO_REPORTS);
    const [from, to] = [chain[0].first, chain[chain.length - 1].last].map(
      (at) => this.reader.timeline.times[at],
    );
    const overlap = ({ marks }: Vehicle): number =>
      marks.filter(({ time }) => time >= from && time <= to).length;
    return followPlan({ ...vehicle, reports: usable(spans, reader) }, plan).reduce((best, lap) =>
      overlap(lap) > overlap(best) ? lap : best,
    );
  }

  /** From the first stream of positions that has any. The others' are claimed too, so that no trip comes twice. */
  private claimReports(subjects: readonly Subject[], extent: Extent | undefined): Reports {
    const claimed = extent ? this.positions.map((index) => index.claim(subjects, extent)) : [];
    return claimed.find(({ spans }) => spans.length > 0) ?? { reader: this.reader, spans: [], pieces: [] };
  }

  /** Whether a trip that is there when the data opens still had its first stop ahead of it. */
  private isYetToStart(run: ListedRun, visit: Visit, event: StopEvent): boolean {
    const { assigned, routeId } = run.trail.subject;
    if (Number.isNaN(event.minimumTime)) return false;
    if (visit.call === 0 || assigned === false) return true;
    return run.openingSequence >= 0
      ? run.openingSequence <= 1
      : visit.call < 0 && this.routes().isOrigin(routeId, run.opening[0]);
  }
}

function addFirstStops(visits: Visit[], plan: Plan): void {
  const call = plan.find(visits[0], 0);
  if (call <= 0 || !(plan.arrivals[call] - plan.departures[0] <= JUST_STARTED)) return;
  visits.unshift(
    ...plan.stopIds
      .slice(0, call)
      .map((stopId, at) => Object.assign(new Visit(stopId, plan.sequences[at]), { derived: true })),
  );
}
