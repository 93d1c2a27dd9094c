/** Drafts a run from vehicle positions alone: from their stops and statuses, their GPS, or both. */
import { isCanceled } from '../../realtime/subject';
import { withDetour } from '../detours/choice';
import { reportsOnDetour } from '../detours/renumbering';
import type { PositionRun } from '../identity/positionRuns';
import { matchTrip } from '../matching/matchTrip';
import { Plan } from '../matching/plan';
import type { StreamReader } from '../streams/reader';
import { correctStops, type TripOptions } from './corrections';
import { type Draft, layOut, modeOf, noVehicle } from './draft';
import { settle } from './outcomes';
import { Progress, standingAt } from './progress';
import type { ReportHabits } from './reportHabits';
import { namesStop, withoutPlans } from './reports';
import { followPlan, type Vehicle } from './vehicle';
import { placeReports } from './vehicleReports';
import { expectAhead, vehicleVisits } from './vehicleStops';
import { allowForOldFixes } from './windows';

type Known = Pick<Draft, 'runs' | 'subjects' | 'match' | 'plan'>;

export class PositionDrafter {
  constructor(
    private readonly reader: StreamReader,
    private readonly habits: ReportHabits,
    private readonly options: TripOptions,
  ) {}

  /** More than one where a vehicle goes round again under the same ID. */
  draft(chain: readonly PositionRun[]): Draft[] {
    const { reader } = this;
    const { timeline } = reader;
    const { times } = timeline;
    const subjects = [...new Set(chain.map((run) => run.trail.subject))];
    const reports = withoutPlans(
      chain.flatMap(({ trail, first, last }) => reader.positions(trail, first, last)),
      timeline,
    );
    if (reports.length === 0 || subjects.every(isCanceled)) return [];
    const named = reports.find(namesStop);
    const stops = named ? [{ stopId: named.stopId, sequence: named.sequence, time: NaN }] : [];
    const clues = {
      subjects,
      stops,
      firstSeen: times[chain[0].first],
      lastSeen: times[chain[chain.length - 1].last],
    };
    const match = withDetour(matchTrip(clues, reader.stream.timetables), clues, reader.stream.amendments);
    const plan = 'trip' in match ? new Plan(match) : null;
    const laps = followPlan(
      { ...noVehicle(timeline, this.habits), reports: reportsOnDetour(reports, chain, plan, reader.stream) },
      plan,
    );
    return laps.map((lap, at) => {
      const first = at === 0 ? chain[0].first : lap.reports[0].first;
      const last =
        at === laps.length - 1 ? chain[chain.length - 1].last : lap.reports[lap.reports.length - 1].last;
      const runs = chain
        .filter((run) => run.last >= first && run.first <= last)
        .map((run) => ({ ...run, first: Math.max(run.first, first), last: Math.min(run.last, last) }));
      // Only the first lap can be the run that the trip's ID and start time name.
      const own = at === 0 || !plan ? plan : new Plan({ ...plan.match, offset: NaN });
      return this.draftLap({ runs, subjects, match, plan: own }, lap);
    });
  }

  private draftLap(known: Known, lap: Vehicle): Draft {
    const { reader } = this;
    const { timeline, stream } = reader;
    const { runs, plan, subjects } = known;
    const opens = timeline.opensAt(runs[0].first);
    const visits = vehicleVisits(lap, plan, opens);
    const vehicle = layOut(visits, lap, plan, stream.timetables.best);
    const noList = new Progress([], timeline);
    const sighted = placeReports(vehicle, visits, noList);
    if (plan) expectAhead(visits, vehicle, sighted, plan);
    correctStops(visits, subjects[0].routeId, this.options);
    const ending = reader.endingAfter(runs[runs.length - 1].last);
    const events = settle(visits, noList, sighted, ending, opens);
    allowForOldFixes(events, visits, vehicle, sighted);

    const isYetToStart =
      (visits[0]?.call === 0 || (!plan && visits[0]?.sequence <= 1 && visits[0].sequence >= 0)) &&
      sighted.progress.placeAt(0) <= standingAt(0);
    return {
      ...known,
      stream: stream.name,
      sources: runs.map(({ trail, first, last }) => ({ reader, trail, first, last })),
      timeline,
      visits,
      events,
      ending,
      joinedLate: opens && !isYetToStart,
      unplaced: plan
        ? 'Its vehicle was never seen on its path.'
        : 'Its positions name no stops, and it matches no scheduled trip.',
      mode: modeOf(plan, subjects[0].routeId, stream.timetables.best),
      vehicle,
      sighted,
      dropsStops: false,
      followsClock: false,
    };
  }
}
