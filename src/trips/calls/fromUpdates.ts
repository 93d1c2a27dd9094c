/** Drafts the runs of a stream of trip updates, with whatever their vehicles report. */
import { evenSample, groupBy, sumOf } from '../../base/collections';
import { HOUR, MINUTE } from '../../base/time';
import { isCanceled, isReplacement, type Subject, tripIdOf, tripNameOf } from '../../realtime/subject';
import { withDetour } from '../detours/choice';
import { listsByOwnTimes, ownTimesOf } from '../detours/ownTimes';
import { listsOnDetour, reportsOnDetour } from '../detours/renumbering';
import { addReplacementStops } from './replacements';
import { correctStops, type TripOptions } from './corrections';
import { type Draft, layOut, modeOf, noVehicle } from './draft';
import { followLists, type Itinerary, Visit } from './itinerary';
import type { UpdateChain } from '../identity/duplicates';
import { snapshotsIn } from '../identity/positionRuns';
import { withLastPlatforms } from '../repairs/lists';
import { isRehearsal } from '../identity/linking';
import { interpolateUnlisted, listProgress } from './listProgress';
import type { Match, Mismatch } from '../matching/match';
import { matchTrip } from '../matching/matchTrip';
import { ListedRoutes } from '../identity/listedRoutes';
import { settle } from './outcomes';
import { Plan } from '../matching/plan';
import type { Extent, PositionIndex, Reports } from '../identity/positionIndex';
import { Progress } from './progress';
import { completeUpdates } from './propagation';
import type { Run } from '../identity/runs';
import type { Ending, StreamReader } from '../streams/reader';
import { detectStyle, type UpdateStyle } from './style';
import { dueTime, type UpdateSpan } from '../../trails/trail';
import type { StopEvent } from '../events/trip';
import { NO_REPORTS, type ReportHabits } from './reportHabits';
import { usable } from './reports';
import { followPlan, type Vehicle } from './vehicle';
import { placeReports } from './vehicleReports';
import { addVehicleVisits, expectAhead } from './vehicleStops';
import { allowForLag, allowForOldFixes } from './windows';

const SAMPLED_TRIPS = 60;
/** A vehicle may report a trip for this long before its first update, and after its last. */
const REPORTS_BEFORE = 10 * MINUTE;
const REPORTS_AFTER = 3 * HOUR;
/** A trip that first names a stop this near its start has only just passed those before. */
const JUST_STARTED = 5 * MINUTE;

export class UpdateDrafter {
  readonly style: UpdateStyle;
  private readonly routes: ListedRoutes;
  private readonly followsClock: boolean;
  private readonly runsByName: Map<string, Run[]>;

  constructor(
    private readonly reader: StreamReader,
    merged: readonly UpdateChain[],
    private readonly positions: readonly PositionIndex[],
    private readonly habits: ReadonlyMap<StreamReader, ReportHabits>,
    private readonly options: TripOptions,
  ) {
    const chains = merged.map(({ runs }) => runs);
    const runs = chains.flat().sort((a, b) => a.first - b.first);
    this.followsClock = sumOf(runs, (run) => run.clockVotes) > 0;
    this.routes = new ListedRoutes(chains, reader.timeline);
    this.runsByName = groupBy(runs, (run) => tripNameOf(run.trail.subject));
    for (const chain of chains) for (const run of chain.slice(0, -1)) reader.noteReturnAfter(run.last);
    const sample = evenSample(chains, SAMPLED_TRIPS).map((chain) => {
      const spans = this.listsOf(chain.filter((run) => !isCanceled(run.trail.subject)));
      const plan = planOf(this.match(chain, subjectsOf(chain), spans));
      return {
        spans: this.amended(spans, chain, plan).filter((span) => plan || span.stops.length > 0),
        plan,
      };
    });
    this.style = detectStyle(
      sample.filter(({ spans }) => spans.length > 0),
      reader.timeline.times,
    );
  }

  draft({ runs: chain, twins }: UpdateChain): Draft {
    const { reader, style } = this;
    const { timeline } = reader;
    const lastRun = chain[chain.length - 1];
    const real = chain.slice(chain.findLastIndex((run, at) => at === 0 || isRehearsal(chain[at - 1], run)));
    const reports = this.claimReports(subjectsOf([...chain, ...twins]), chain);
    if (real.length < chain.length)
      reports.spans = reports.spans.filter(
        ({ first }) => reports.reader.timeline.times[first] >= timeline.times[real[0].first],
      );
    const subjects = subjectsOf([...chain, ...twins]).concat(
      reports.pieces.map(({ trail }) => trail.subject),
    );

    const running = this.listsOf(real.filter((run) => !isCanceled(run.trail.subject)));
    const match = this.match(chain, subjects, running);
    const plan = planOf(match);
    // A trip that was only ever seen cancelled may still say which stops it would have made.
    let lists: readonly UpdateSpan[] = running.length > 0 ? running : this.listsOf([lastRun]).slice(0, 1);
    lists = this.amended(lists, chain, plan);
    reports.spans = reportsOnDetour(reports.spans, reports.pieces, plan, reports.reader.stream);
    const fillsGaps = style.single || (style.sparse && !subjects.some(isReplacement));
    if (plan && lists.length > 0)
      lists = completeUpdates(lists, plan, { fillsGaps, keepsPast: style.head === 'fixed' });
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
      followsClock: this.followsClock,
      givesOneDelay: running.length > 0 && running.every(({ stops }) => stops.length === 0),
    };
  }

  private settle(
    chain: readonly Run[],
    itinerary: Itinerary,
    reports: Reports,
    plan: Plan | null,
    listEnding: Ending,
  ): Pick<Draft, 'events' | 'ending' | 'vehicle' | 'sighted'> {
    const { style } = this;
    const { timeline } = this.reader;
    const { visits } = itinerary;
    const reportTimeline = reports.reader.timeline;
    const { routeId } = chain[chain.length - 1].trail.subject;
    const opens = timeline.opensAt(chain[0].first);
    const lap = this.lapOf(chain, reports, plan);
    if (plan && style.sparse && !opens && visits.length > 0) addFirstStops(visits, plan);
    plan?.assignCalls(visits);
    if (plan) addReplacementStops(visits, plan, timeline.times[chain[0].first] - (opens ? 0 : JUST_STARTED));
    addVehicleVisits(visits, lap, plan, opens, (from, to) => this.routes.leadsTo(routeId, from, to));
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
    return { events, ending, vehicle, sighted };
  }

  /** Of the laps that its vehicle makes under the trip's ID, the one that the updates speak of longest. */
  private lapOf(chain: readonly Run[], { reader, spans }: Reports, plan: Plan | null): Vehicle {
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

  /** A trip with no stops left lingers in some feeds, and has ended all the same. One with only a delay has not. */
  private listsOf(runs: readonly Run[]): UpdateSpan[] {
    const spans = runs.flatMap(({ trail, first, last }) => this.reader.updates(trail, first, last));
    const listing = spans.filter((span) => span.stops.length > 0);
    return listing.length > 0
      ? withLastPlatforms(listing, this.reader.stream.timetables.best)
      : spans.filter((span) => !Number.isNaN(span.delay));
  }

  /** The lists in terms of the trip that was made, where the feed changed its stops or gave it times of its own. */
  private amended(lists: readonly UpdateSpan[], chain: readonly Run[], plan: Plan | null): UpdateSpan[] {
    const { stream } = this.reader;
    const onDetour = listsOnDetour(lists, chain, plan, stream);
    return listsByOwnTimes(onDetour, ownTimesOf(chain, stream), stream.timeline.times);
  }

  private match(
    chain: readonly Run[],
    subjects: readonly Subject[],
    lists: readonly UpdateSpan[],
  ): Match | Mismatch {
    const { times } = this.reader.timeline;
    const [list] = lists;
    const hasSchedule = this.reader.stream.timetables.all.length > 0;
    const stops = (hasSchedule && list ? list.stops : []).map(({ stopId, sequence }, at) => {
      const time =
        at === 0 ? list.openingTime : at < list.forecasts.length ? dueTime(list.forecasts[at]) : NaN;
      return { stopId, sequence, time };
    });
    const clues = {
      subjects,
      stops,
      firstSeen: times[chain[0].first],
      lastSeen: times[chain[chain.length - 1].last],
    };
    const { timetables, amendments } = this.reader.stream;
    return withDetour(matchTrip(clues, timetables), clues, amendments);
  }

  /** From the first stream of positions that has any. The others' are claimed too, so that no trip comes twice. */
  private claimReports(subjects: readonly Subject[], runs: readonly Run[]): Reports {
    const extent = this.extentOf(runs[0], runs[runs.length - 1]);
    const claimed = this.positions.map((index) => index.claim(subjects, extent));
    return claimed.find(({ spans }) => spans.length > 0) ?? { reader: this.reader, spans: [], pieces: [] };
  }

  /** Reports under a trip's ID are its own up to where the ID's previous and next users are listed. */
  private extentOf(first: Run, last: Run): Extent {
    const { times } = this.reader.timeline;
    const namesakes = (run: Run): Run[] => this.runsByName.get(tripNameOf(run.trail.subject))!;
    const [firstSeen, lastSeen] = [times[first.first], times[last.last]];
    const wasUsed = namesakes(first).some(
      (other) => other.last < first.first && firstSeen - times[other.last] < REPORTS_AFTER,
    );
    const reuse = namesakes(last).find((other) => other.first > last.last);
    return {
      firstSeen,
      lastSeen,
      notBefore: firstSeen - (wasUsed ? 0 : REPORTS_BEFORE),
      notAfter: Math.min(lastSeen + REPORTS_AFTER, reuse ? times[reuse.first] - 1 : Infinity),
    };
  }

  /** Whether a trip that is there when the data opens still had its first stop ahead of it. */
  private isYetToStart(run: Run, visit: Visit, event: StopEvent): boolean {
    const { assigned, routeId } = run.trail.subject;
    if (Number.isNaN(event.minimumTime)) return false;
    if (visit.call === 0 || assigned === false) return true;
    return run.openingSequence >= 0
      ? run.openingSequence <= 1
      : visit.call < 0 && this.routes.isOrigin(routeId, run.opening[0]);
  }
}

const subjectsOf = (chain: readonly Run[]): Subject[] => [...new Set(chain.map((run) => run.trail.subject))];

const planOf = (match: Match | Mismatch): Plan | null => ('trip' in match ? new Plan(match) : null);

function addFirstStops(visits: Visit[], plan: Plan): void {
  const call = plan.find(visits[0], 0);
  if (call <= 0 || !(plan.arrivals[call] - plan.departures[0] <= JUST_STARTED)) return;
  visits.unshift(
    ...plan.stopIds
      .slice(0, call)
      .map((stopId, at) => Object.assign(new Visit(stopId, plan.sequences[at]), { derived: true })),
  );
}
