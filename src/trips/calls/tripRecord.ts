/** Puts what was found of a trip into its row and its events. */
import { distinctNames } from '../../base/collections';
import { gtfsDate } from '../../base/time';
import { type Subject, tripIdOf, vehicleOf } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import { withBypassed } from '../detours/bypassed';
import { ownTimesOf, scheduleByOwnTimes } from '../detours/ownTimes';
import type { Visit } from './itinerary';
import type { Match, Mismatch } from '../matching/match';
import type { Ending } from '../streams/reader';
import type { TracedStream } from '../streams/traced';
import type { Plan } from '../matching/plan';
import type { UnmatchedRun } from '../events/matchByTime';
import { judge } from '../events/status';
import { type Break, isServed, scheduleEvent, type Source, type StopEvent, type Trip } from '../events/trip';

export interface TripWithEvents extends UnmatchedRun {
  breaks: Break[];
  /** How many reports it was made from, for each stream. */
  heard: { source: Source; reports: number }[];
}

export interface TripFacts {
  stream: string;
  timeline: Timeline;
  /** The pieces of its trail, in order. */
  runs: readonly Omit<Source, 'reader'>[];
  /** Those, and the pieces of its vehicle's trail. */
  sources: Source[];
  heard: TripWithEvents['heard'];
  /** The IDs of its second listings. */
  aliases?: string[];
  /** Set where its plan was found from its path, and is that of no particular trip. */
  isTraced?: boolean;
  /** Set where it may be no run at all, but a vehicle on its way to the depot. */
  isTentative?: boolean;
  /** Those of its runs, then those of its vehicle. */
  subjects: readonly Subject[];
  match: Match | Mismatch;
  plan: Plan | null;
  /** Parallel. */
  visits: readonly Visit[];
  events: StopEvent[];
  ending: Ending;
  /** Whether it was under way when first seen, at the start of the data or after an outage. */
  joinedLate: boolean;
  /** Why there are no events, where that is for want of a schedule. */
  unplaced?: string;
}

/** Seconds. A table's vehicles report in turn, so some that were out all along are not in its first moment. */
const FIRST_ROUND = 120;

export const isInFirstRound = ({ snapshots, timeline: { times } }: TracedStream, at: number): boolean =>
  at === 0 || (snapshots[0].table !== undefined && times[at] - times[0] <= FIRST_ROUND);

export function recordTrip(found: TripFacts): TripWithEvents {
  const { timeline, runs, subjects, events, plan, ending, heard, aliases = [], isTraced = false } = found;
  const { times } = timeline;
  const first = runs[0].first;
  const last = runs[runs.length - 1].last;
  if (plan) found.visits.forEach((visit, at) => scheduleEvent(events[at], visit.call, plan));
  scheduleByOwnTimes(events, found.visits, ownTimesOf(runs, found.sources[0].reader.stream));
  const match = 'trip' in found.match ? found.match : null;
  const served = events.filter((event) => isServed(event.action) && event.basis !== '');
  const verdict = judge(events, {
    ending,
    joinedLate: found.joinedLate
      ? isInFirstRound(found.sources[0].reader.stream, first)
        ? 'start'
        : 'outage'
      : null,
    lostInOutage: last + 1 < times.length,
    crossedOutage: events.some(
      ({ action, minimumTime, maximumTime }) =>
        action === 'STOPPED_OR_SKIPPED' && timeline.downtime(minimumTime, maximumTime) > 0,
    ),
  });
  const planned = plan?.match.trip;
  const ownRoute = isTraced
    ? planned?.route?.id
    : runs.findLast((run) => run.trail.subject.routeId)?.trail.subject.routeId;
  const trip: Trip = {
    stream: found.stream,
    sources: found.sources,
    tripIds: distinctNames(
      isTraced ? subjects.map(tripIdOf) : [...runs.map((run) => tripIdOf(run.trail.subject)), ...aliases],
    ),
    vehicleIds: distinctNames(subjects.map(vehicleOf)),
    routeId: ownRoute ?? subjects.find((subject) => subject.routeId)?.routeId ?? planned?.route?.id ?? '',
    directionId:
      [isTraced ? planned!.directionId : -1, ...subjects.map(directionOf), planned?.directionId ?? -1].find(
        (direction) => direction >= 0,
      ) ?? -1,
    startDate: match ? gtfsDate(match.day) : (subjects.find((subject) => subject.startDate)?.startDate ?? ''),
    startClock: subjects.find((subject) => subject.startTime)?.startTime ?? '',
    match,
    mismatch: 'reason' in found.match ? found.match.reason : '',
    firstSeen: times[first],
    lastSeen: times[last],
    startTime:
      served.at(0)?.departure ||
      found.visits[0]?.departure ||
      found.visits[0]?.arrival ||
      events[0]?.scheduledDeparture ||
      times[first],
    endTime: served.at(-1)?.arrival ?? NaN,
    ...verdict,
    reason:
      events.length === 0 && verdict.status === 'partial'
        ? (found.unplaced ?? verdict.reason)
        : verdict.reason,
  };
  const breaks = runs.slice(isTraced ? runs.length : 1).map((after, at): Break => {
    const before = runs[at];
    const [oldId, newId] = [before, after].map((run) => tripIdOf(run.trail.subject));
    const time = times[after.first];
    return { time, missed: after.first - before.last - 1, absence: time - times[before.last], oldId, newId };
  });
  return {
    trip,
    events: withBypassed(events, found.visits, plan),
    breaks,
    heard,
    isTraced,
    blockId: subjects.find(({ blockId }) => blockId)?.blockId ?? '',
  };
}

/** NYCT's schedules number north 0 and south 1. */
function directionOf({ directionId, compass }: Subject): number {
  if (directionId === 0 || directionId === 1) return directionId;
  return compass < 1 ? -1 : compass <= 2 ? 0 : 1;
}
