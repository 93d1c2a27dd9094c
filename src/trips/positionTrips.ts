/** Builds a trip from vehicle positions alone: from their stops and statuses, or from GPS. */
import { MINUTE } from '../base/time';
import { isCanceled } from '../realtime/subject';
import { correctStops, type TripOptions } from './calls/corrections';
import { estimateTimes } from './motion/estimates';
import { traceLaps } from './gps/laps';
import type { Lap } from './gps/trace';
import { Visit } from './calls/itinerary';
import { matchTrip } from './matching/matchTrip';
import { settle } from './calls/outcomes';
import { Plan } from './matching/plan';
import type { PositionRun } from './identity/positionRuns';
import { Progress, standingAt } from './calls/progress';
import type { StreamReader } from './streams/reader';
import type { PositionSpan } from '../trails/trail';
import { recordTrip, type TripFacts, type TripWithEvents } from './calls/tripRecord';
import { fixesOf, hasFix, namesStop, placeFixes, placeReports, withoutPlans } from './calls/vehicleReports';

/** A vehicle that takes up a trip this near its start has only just passed the stops before. */
const JUST_STARTED = 3 * MINUTE;

type Known = Pick<TripFacts, 'runs' | 'subjects' | 'match' | 'plan'>;

/** More than one where a vehicle goes round again under the same ID. */
export function buildFromPositions(
  chain: readonly PositionRun[],
  reader: StreamReader,
  options: TripOptions,
): TripWithEvents[] {
  const { timeline } = reader;
  const { times } = timeline;
  const subjects = [...new Set(chain.map((run) => run.trail.subject))];
  const reports = withoutPlans(
    chain.flatMap(({ trail, first, last }) => reader.positions(trail, first, last)),
    timeline,
  );
  if (reports.length === 0 || subjects.every(isCanceled)) return [];
  const naming = reports.filter(namesStop);
  const stops = naming.slice(0, 1).map(({ stopId, sequence }) => ({ stopId, sequence, time: NaN }));
  const match = matchTrip(
    { subjects, stops, firstSeen: times[chain[0].first], lastSeen: times[chain[chain.length - 1].last] },
    reader.stream.timetables,
  );
  const plan = 'trip' in match && match.trip.to > match.trip.from ? new Plan(match) : null;
  const known = { runs: chain, subjects, match, plan };

  const fixes = reports.filter(hasFix);
  const laps = plan && fixes.length > 0 ? traceLaps(fixesOf(fixes, timeline), plan, timeline) : [];
  if (laps.length === 0 || 2 * naming.length >= reports.length)
    return [build(known, naming, laps[0], false, reader, options)];
  return laps.map((lap, at) => {
    const own = fixes.slice(lap.from, lap.to);
    const first = at === 0 ? chain[0].first : own[0].first;
    const last = at === laps.length - 1 ? chain[chain.length - 1].last : own[own.length - 1].last;
    const runs = chain
      .filter((run) => run.last >= first && run.first <= last)
      .map((run) => ({ ...run, first: Math.max(run.first, first), last: Math.min(run.last, last) }));
    // Only the first lap can be the run that the trip's ID and start time name.
    return build(
      { ...known, runs, plan: at === 0 || !plan ? plan : new Plan({ ...plan.match, offset: NaN }) },
      own,
      lap,
      true,
      reader,
      options,
    );
  });
}

function build(
  known: Known,
  reports: readonly PositionSpan[],
  lap: Lap | undefined,
  byGps: boolean,
  reader: StreamReader,
  options: TripOptions,
): TripWithEvents {
  const { timeline } = reader;
  const { runs, plan } = known;
  const opens = timeline.opensAt(runs[0].first);
  const firstCall = !plan ? -1 : byGps ? firstTracedCall(lap!) : firstReportedCall(reports, plan, opens);
  const visits =
    plan && firstCall >= 0 ? scheduledVisits(plan, firstCall) : byGps ? [] : reportedVisits(reports);
  visits.forEach((visit, index) => (visit.index = index));

  const noList = new Progress([], timeline);
  const vehicle = byGps
    ? placeFixes(reports, lap!, firstCall, timeline)
    : placeReports(reports, visits, noList, timeline);
  const lastSeen = vehicle.progress.seenBefore(Infinity);
  const next = vehicle.progress.placeAt(lastSeen) >> 1;
  for (const visit of visits) {
    visit.passage = lap?.passages[visit.call];
    if (!plan || visit.call < 0 || visit.index < next || vehicle.stays[visit.index]) continue;
    // What it would take to reach the stops ahead says which it served if it now leaves the feed.
    visit.arrival =
      visit.passage?.arrival ??
      (lap?.expected[visit.call] || expectedArrival(visit, visits[next], plan, vehicle.progress, lastSeen));
    visit.saidAt = lastSeen;
    visit.derived = true;
  }
  correctStops(visits, known.subjects[0].routeId, options);
  const ending = reader.endingAfter(runs[runs.length - 1].last);
  const events = settle(visits, noList, vehicle, ending, opens);
  estimateTimes(events, visits, vehicle.stays, timeline, false);
  events.forEach((event, at) => {
    // GPS has timed all that it can, and the rest lies in a silence too long to divide evenly.
    if (byGps && event.basis === 'interpolated' && at < next)
      Object.assign(event, { arrival: NaN, departure: NaN, basis: '' });
  });

  const isYetToStart =
    (visits[0]?.call === 0 || (!plan && visits[0]?.sequence <= 1 && visits[0].sequence >= 0)) &&
    vehicle.progress.placeAt(0) <= standingAt(0);
  const unplaced = plan
    ? 'Its vehicle was never seen on its path.'
    : 'Its positions name no stops, and it matches no scheduled trip.';
  return recordTrip({
    ...known,
    stream: reader.stream.name,
    timeline,
    visits,
    events,
    ending,
    joinedLate: opens && !isYetToStart,
    unplaced,
  });
}

/** -1 where no fix has a place. */
function firstTracedCall({ places, passages }: Lap): number {
  const place = places.find((found) => found >= 0);
  return place === undefined ? -1 : passages[0] ? 0 : place >> 1;
}

function firstReportedCall(reports: readonly PositionSpan[], plan: Plan, opens: boolean): number {
  const call = reports.map((report) => plan.find(report, 0)).find((found) => found >= 0) ?? -1;
  const hasJustStarted = call > 0 && !opens && plan.departures[call - 1] - plan.departures[0] <= JUST_STARTED;
  return hasJustStarted ? 0 : call;
}

function scheduledVisits(plan: Plan, firstCall: number): Visit[] {
  return plan.stopIds
    .slice(firstCall)
    .map((stopId, at) =>
      Object.assign(new Visit(stopId, plan.sequences[firstCall + at]), { call: firstCall + at }),
    );
}

/** With no schedule, the stops are those that the vehicle names. Going back to a recent one is no new call. */
function reportedVisits(reports: readonly PositionSpan[]): Visit[] {
  const visits: Visit[] = [];
  for (const { stopId, sequence } of reports) {
    const isRecent = visits.slice(-2).some((visit) => visit.stopId === stopId && visit.sequence === sequence);
    if (!isRecent) visits.push(new Visit(stopId, sequence));
  }
  return visits;
}

/** At the schedule's pace from when the vehicle made for its next stop, but no sooner than its last report allows. */
function expectedArrival(
  visit: Visit,
  next: Visit,
  plan: Plan,
  progress: Progress,
  lastSeen: number,
): number {
  const isStanding = progress.placeAt(lastSeen) === standingAt(next.index);
  if (isStanding || next.call === 0) return lastSeen + plan.arrivals[visit.call] - plan.departures[next.call];
  const hop = plan.arrivals[next.call] - plan.departures[next.call - 1];
  const there = Math.max(progress.firstReached(standingAt(next.index) - 1) + hop, lastSeen + 1);
  return there + plan.arrivals[visit.call] - plan.arrivals[next.call];
}
