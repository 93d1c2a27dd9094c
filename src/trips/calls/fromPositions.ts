/** Drafts runs from vehicle positions alone: from their stops and statuses, their GPS, or both. */
import { firstIndexWhere, groupBy } from '../../base/collections';
import { MINUTE } from '../../base/time';
import { isCanceled, type Subject } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import type { PositionSpan } from '../../trails/trail';
import { withDetour } from '../detours/choice';
import { reportsOnDetour } from '../detours/renumbering';
import { vehicleKey } from '../identity/linking';
import { type PositionRun, snapshotsIn } from '../identity/positionRuns';
import { sequenceStartsOver, subjectsOf } from '../identity/runs';
import { type Match, type Mismatch, MISMATCHES } from '../matching/match';
import { matchTrip } from '../matching/matchTrip';
import { Plan } from '../matching/plan';
import { findRuns } from '../paths/findRuns';
import { AT_TERMINAL } from '../paths/laps';
import type { StreamReader } from '../streams/reader';
import { correctStops, type TripOptions } from './corrections';
import { type Draft, keptForTiming, layOut, modeOf, noVehicle } from './draft';
import { settle } from './outcomes';
import { Progress, standingAt } from './progress';
import type { ReportHabits } from './reportHabits';
import { fixesOf, hasFix, namesStop, reportsOf, timeOf, unnamed } from './reports';
import { followPlan, type Vehicle } from './vehicle';
import { placeReports } from './vehicleReports';
import { isInFirstRound } from './tripRecord';
import { expectAhead, vehicleVisits } from './vehicleStops';
import { allowForOldFixes } from './windows';

type Chain = readonly PositionRun[];

/** A vehicle may take its next trip's ID this long before it has finished the last. */
const EARLIEST_CHANGE = 20 * MINUTE;
/** A run that is found by its path takes in the reports for this long before it sets off, and after it arrives. */
const AROUND_A_RUN = { before: 30 * MINUTE, after: 2 * MINUTE };

const SHORTEST_OTHER_TRIP = 10 * MINUTE;

/** For each chain, the next of its vehicle, where that may have begun before this one's trip was over. */
export function successorsOf(
  chains: readonly PositionRun[][],
  { times }: Timeline,
): Map<PositionRun[], PositionRun[]> {
  const successors = new Map<PositionRun[], PositionRun[]>();
  for (const [vehicle, own] of groupBy(chains, (chain) =>
    vehicleKey(chain[chain.length - 1].trail.subject),
  )) {
    for (let at = 1; vehicle !== '' && at < own.length; at++) {
      const pause = times[own[at][0].first] - times[own[at - 1][own[at - 1].length - 1].last];
      if (pause > 0 && pause <= 2 * EARLIEST_CHANGE) successors.set(own[at - 1], own[at]);
    }
  }
  return successors;
}

export class PositionDrafter {
  constructor(
    private readonly reader: StreamReader,
    private readonly habits: ReportHabits,
    private readonly options: TripOptions,
  ) {}

  /** More than one where a vehicle goes round again under the same ID. */
  draft(chain: Chain, successor?: Chain): Draft[] {
    const reports = reportsOf(chain, this.reader);
    if (reports.length === 0 || subjectsOf(chain).every(isCanceled)) return [];
    const match = this.match(chain, reports);
    if (!('trip' in match)) {
      const traced = this.byPath(chain, reports, match);
      return traced.length > 0 ? traced : [this.draftLap(chain, match, null, this.follow(reports, null)[0])];
    }
    const plan = new Plan(match);
    const laps = this.follow(reportsOnDetour(reports, chain, plan, this.reader.stream), plan);
    const drafts = laps.map((lap, at) => {
      const isLast = at === laps.length - 1;
      const runs = clipped(
        chain,
        at === 0 ? 0 : lap.reports[0].first,
        isLast ? Infinity : lap.reports[lap.reports.length - 1].last,
      );
      // Only the first lap can be the run that the trip's ID and start time name.
      const own = at === 0 ? plan : new Plan({ ...match, offset: NaN });
      return this.draftLap(
        runs,
        at === 0 || Number.isNaN(match.offset) ? match : MISMATCHES.rerun,
        own,
        isLast && successor ? this.runOn(lap, successor, own) : lap,
      );
    });
    return [...drafts, ...this.betweenLaps(chain, reports, laps)];
  }

  /** A vehicle that keeps a finished trip's ID may make other trips under it, such as the one back. */
  private betweenLaps(chain: Chain, reports: readonly PositionSpan[], laps: readonly Vehicle[]): Draft[] {
    const { timeline } = this.reader;
    return laps.flatMap(({ marks }, at) => {
      if (marks.length === 0) return [];
      const from = marks.find(({ along }) => along >= marks[marks.length - 1].along - AT_TERMINAL)!.time;
      const next = laps[at + 1]?.marks ?? [];
      const to = next.findLast(({ along }) => along <= next[0].along + AT_TERMINAL)?.time ?? Infinity;
      if (Math.min(to, timeOf(reports[reports.length - 1], timeline)) - from < SHORTEST_OTHER_TRIP) return [];
      const between = reports.filter(
        (report) => timeOf(report, timeline) >= from && timeOf(report, timeline) <= to,
      );
      return this.byPath(chain, between.map(unnamed), MISMATCHES.rerun).map((draft) => ({
        ...draft,
        heard: [],
        isTentative: true,
      }));
    });
  }

  /** For reports that name no trip: by their path, or else wherever the stops that they name start over. */
  draftNameless(chain: Chain): Draft[] {
    const reports = reportsOf(chain, this.reader);
    if (reports.length === 0) return [];
    const mismatch = this.match(chain, reports) as Mismatch;
    const traced = this.byPath(chain, reports, mismatch);
    if (traced.length > 0) return traced;
    const parts: PositionSpan[][] = [];
    for (const report of reports.filter(namesStop)) {
      const part = parts.at(-1);
      const [subject, before] = [report, part?.at(-1) ?? report].map((one) => subjectAt(chain, one));
      const seen =
        part?.findLastIndex(
          ({ stopId, sequence }) => stopId === report.stopId && sequence === report.sequence,
        ) ?? -1;
      const comesBack = seen >= 0 && new Set(part!.slice(seen).map(({ stopId }) => stopId)).size > 2;
      const turns = subject.routeId !== before.routeId || subject.directionId !== before.directionId;
      if (!part || turns || comesBack || sequenceStartsOver(part[part.length - 1].sequence, report.sequence))
        parts.push([report]);
      else part.push(report);
    }
    return parts.map((part) =>
      this.draftLap(
        clipped(chain, part[0].first, part[part.length - 1].last),
        mismatch,
        null,
        this.follow(part, null)[0],
      ),
    );
  }

  private match(chain: Chain, reports: readonly PositionSpan[]): Match | Mismatch {
    const { timeline, stream } = this.reader;
    const named = reports.find(namesStop);
    const stops = named ? [{ stopId: named.stopId, sequence: named.sequence, time: NaN }] : [];
    const [firstSeen, lastSeen] = [chain[0].first, chain[chain.length - 1].last].map(
      (at) => timeline.times[at],
    );
    const clues = { subjects: subjectsOf(chain), stops, firstSeen, lastSeen };
    return withDetour(matchTrip(clues, stream.timetables), clues, stream.amendments);
  }

  private follow(reports: PositionSpan[], plan: Plan | null): Vehicle[] {
    return followPlan({ ...noVehicle(this.reader, this.habits), reports }, plan);
  }

  private byPath(chain: Chain, given: readonly PositionSpan[], mismatch: Mismatch): Draft[] {
    const { timeline, stream } = this.reader;
    const [schedule = stream.timetables.best] = stream.timetables.inForce(timeline.times[chain[0].first]);
    if (!schedule?.patterns.length) return [];
    // A route that the schedule lacks shares streets with those that it has, and is none of them.
    const reports = given.filter((report) => {
      const { routeId } = subjectAt(chain, report);
      return routeId === '' || !stream.timetables.knowsRoutes || schedule.routesById.has(routeId);
    });
    if (!reports.some(hasFix)) return [];
    const subjects = reports.map((report) => subjectAt(chain, report));
    const found = findRuns(fixesOf(reports, timeline), subjects, schedule, timeline);
    return found.flatMap(({ plan, from, to }, at) => {
      const since = Math.min(from, Math.max(found[at - 1]?.to ?? 0, from - AROUND_A_RUN.before));
      const until = Math.max(to, Math.min(found[at + 1]?.from ?? Infinity, to + AROUND_A_RUN.after));
      // The feed's numbers are those of some trip, but perhaps not of the one that stands for the pattern.
      const own = reports
        .filter((report) => timeOf(report, timeline) >= since && timeOf(report, timeline) <= until)
        .map((report) => ({ ...report, sequence: -1 }));
      const lap = this.follow(own, plan).reduce((best, other) =>
        other.marks.length > best.marks.length ? other : best,
      );
      const runs = clipped(chain, lap.reports[0].first, lap.reports[lap.reports.length - 1].last);
      if (runs.length === 0) return [];
      // Its sign says more in the middle of a run than at either end.
      const middle = subjectAt(chain, lap.reports[lap.reports.length >> 1]);
      return { ...this.draftLap(runs, mismatch, plan, lap), subjects: [middle], isTraced: true };
    });
  }

  /** A vehicle that takes its next trip's ID early goes on to the end of this one, until it sets off on that. */
  private runOn(lap: Vehicle, next: Chain, plan: Plan): Vehicle {
    const { timeline } = this.reader;
    const last = lap.marks.at(-1);
    const end = lap.course?.path.end ?? NaN;
    if (!last || last.along >= end - AT_TERMINAL) return lap;
    const later = reportsOf(next, this.reader);
    if (later.length === 0 || timeOf(later[0], timeline) - last.time > EARLIEST_CHANGE) return lap;
    const match = this.match(next, later);
    const [{ marks, course }] = this.follow(later, 'trip' in match ? new Plan(match) : null);
    if (!course) return lap;
    const setsOff = marks.findLast(({ along }) => along <= marks[0].along + AT_TERMINAL)?.time ?? Infinity;
    const until = Math.min(
      marks[0]?.along > course.path.stops[1] ? marks[0].time - 1 : setsOff,
      last.time + EARLIEST_CHANGE,
    );
    const [longer] = this.follow(
      [...lap.reports, ...later.filter((report) => timeOf(report, timeline) <= until).map(unnamed)],
      plan,
    );
    const furthest = longer.marks.at(-1)?.along ?? 0;
    if (longer.marks[0]?.time !== lap.marks[0].time || furthest <= last.along + AT_TERMINAL) return lap;
    const arrived = longer.marks.find(({ along }) => along >= furthest - AT_TERMINAL)!;
    return {
      ...longer,
      reports: longer.reports.slice(0, arrived.fix + 1),
      marks: longer.marks.filter(({ time }) => time <= arrived.time),
      misnamed: lap.misnamed,
    };
  }

  private draftLap(runs: Chain, match: Match | Mismatch, plan: Plan | null, lap: Vehicle): Draft {
    const { reader } = this;
    const { timeline, stream } = reader;
    const subjects = subjectsOf(runs);
    const opens = timeline.opensAt(runs[0].first);
    const visits = vehicleVisits(lap, plan, opens);
    const vehicle = layOut(visits, lap, plan);
    const noList = new Progress([], timeline);
    const sighted = placeReports(vehicle, visits, noList);
    if (plan) expectAhead(visits, vehicle, sighted, plan);
    correctStops(visits, subjects[0].routeId, this.options);
    const { last } = runs[runs.length - 1];
    const ending = reader.endingAfter(Math.max(last, lap.reports[lap.reports.length - 1].last));
    const events = settle(visits, noList, sighted, ending, opens);
    allowForOldFixes(events, visits, vehicle, sighted);

    const isYetToStart =
      (visits[0]?.call === 0 || (!plan && visits[0]?.sequence <= 1 && visits[0].sequence >= 0)) &&
      sighted.progress.placeAt(0) <= standingAt(0);
    const sources = runs.map(({ trail, first, last }) => ({ reader, trail, first, last }));
    return {
      runs,
      subjects,
      match,
      plan,
      stream: stream.name,
      sources,
      heard: [{ source: sources[0], reports: snapshotsIn(lap.reports.filter(({ first }) => first <= last)) }],
      timeline,
      visits,
      events,
      ending,
      joinedLate: (opens || isInFirstRound(stream, runs[0].first)) && !isYetToStart,
      unplaced: plan
        ? 'Its vehicle was never seen on its path.'
        : 'Its positions name no stops, and it matches no scheduled trip.',
      mode: modeOf(plan, subjects[0].routeId, stream.timetables.best),
      ...keptForTiming(vehicle, sighted),
      dropsStops: false,
      followsClock: false,
      givesOneDelay: false,
    };
  }
}

const subjectAt = (chain: Chain, { first }: PositionSpan): Subject =>
  chain[
    Math.min(
      chain.length - 1,
      firstIndexWhere(chain.length, (at) => chain[at].last >= first),
    )
  ].trail.subject;

const clipped = (chain: Chain, first: number, last: number): PositionRun[] =>
  chain
    .filter((run) => run.last >= first && run.first <= last)
    .map((run) => ({ ...run, first: Math.max(run.first, first), last: Math.min(run.last, last) }));
