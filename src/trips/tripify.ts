/** From one stream's joined trails to its trips and stop events. Every heuristic starts here. */
import { groupBy, sumOf } from '../base/collections';
import { MINUTE } from '../base/time';
import { isCanceled, type Subject, tripIdOf, tripNameOf, vehicleOf } from '../realtime/subject';
import type { Timeline } from '../realtime/timeline';
import { estimateTimes } from './estimates';
import type { TracedStream } from './feed';
import { followLists } from './itinerary';
import { isRehearsal, linkRuns } from './linking';
import { Network } from './network';
import { type Ending, settle } from './outcomes';
import { PositionIndex } from './positionIndex';
import { headingTo, Progress } from './progress';
import { type Run, runsOf } from './runs';
import { judge } from './status';
import { dueTime, type UpdateSpan } from './trail';
import { piecesAround, readUpdates } from './trailReader';
import { type Break, isServed, type StopEvent, type Trip } from './trip';
import { placeReports } from './vehicleReports';

export interface TripWithEvents {
  trip: Trip;
  events: StopEvent[];
  breaks: Break[];
}

/** A vehicle often reports its arrival after the trip's last update. */
const REPORTS_OUTLAST_UPDATES = 10 * MINUTE;

/** Yields `null` now and then, so that the caller can pause. */
export function* tripify(stream: TracedStream): Generator<TripWithEvents | null> {
  const { timeline, trails } = stream;
  const runs: Run[] = [];
  for (const trail of trails) {
    if (trail.kind !== 'update' || !(tripNameOf(trail.subject) || vehicleOf(trail.subject))) continue;
    for (const run of runsOf(trail, timeline)) runs.push(run);
    yield null;
  }
  runs.sort((a, b) => a.first - b.first);
  const chains = linkRuns(runs, timeline);
  const builder = new TripBuilder(stream, runs, chains);
  for (const chain of chains) yield builder.build(chain);
}

class TripBuilder {
  private readonly timeline: Timeline;
  private readonly network: Network;
  private readonly followsClock: boolean;
  private readonly positions: PositionIndex;
  private readonly runsByName: Map<string, Run[]>;
  /** Blank snapshots that some trip outlived: the feed faltered, so they end nothing. */
  private readonly dropouts = new Set<number>();

  constructor(
    private readonly stream: TracedStream,
    runs: readonly Run[],
    chains: readonly Run[][],
  ) {
    this.timeline = stream.timeline;
    this.followsClock = sumOf(runs, (run) => run.clockVotes) > 0;
    this.network = new Network(chains, stream.timeline);
    this.positions = new PositionIndex(
      stream.trails.filter((trail) => trail.kind === 'position'),
      stream.timeline,
    );
    this.runsByName = groupBy(runs, (run) => tripNameOf(run.trail.subject));
    for (const chain of chains) {
      for (const run of chain.slice(0, -1)) {
        for (let at = run.last + 1; stream.snapshots[at]?.entities === 0 && !this.dropouts.has(at); at++)
          this.dropouts.add(at);
      }
    }
  }

  build(chain: readonly Run[]): TripWithEvents {
    const { timeline } = this;
    const { times } = timeline;
    const subjects = [...new Set(chain.map((run) => run.trail.subject))];
    const first = chain[0].first;
    const lastRun = chain[chain.length - 1];
    const real = chain.findLastIndex((run, at) => at === 0 || isRehearsal(chain[at - 1], run));
    const routeId = subjects.findLast((subject) => subject.routeId)?.routeId ?? '';
    const { reports, reporters } = this.positions.find(
      subjects,
      chain[real].first,
      this.lastOwnSnapshot(lastRun),
    );

    const running = chain
      .slice(real)
      .filter((run) => !isCanceled(run.trail.subject))
      .flatMap((run) => this.listsOf(run));
    // A trip that was only ever seen cancelled may still say which stops it would have made.
    const lists = running.length > 0 ? running : this.listsOf(lastRun).slice(0, 1);
    let ending = this.endingAfter(lists.at(-1)?.last ?? lastRun.last);
    if (isCanceled(lastRun.trail.subject)) {
      ending = {
        kind: 'canceled',
        time: running.length > 0 ? Math.min(ending.time, times[lastRun.first]) : times[first],
      };
    }

    let events: StopEvent[] = [];
    let planned = NaN;
    if (lists.length > 0) {
      const itinerary = followLists(lists, times);
      const { visits } = itinerary;
      const vehicle = placeReports(running.length > 0 ? reports : [], itinerary, timeline, (from, to) =>
        this.network.leadsTo(routeId, from, to),
      );
      const heads = itinerary.heads.map(({ first, last, visit }) => ({
        first,
        last,
        place: headingTo(visit.index),
      }));
      const lastReport = vehicle.progress.seenBefore(Infinity);
      if (ending.kind === 'vanished' && lastReport >= ending.time)
        ending = this.endingAfter(timeline.indexFrom(lastReport));
      events = settle(
        visits,
        new Progress(running.length > 0 ? heads : [], timeline),
        vehicle,
        ending,
        timeline.opensAt(first),
      );
      estimateTimes(events, visits, vehicle.stays, timeline, this.followsClock);
      planned = dueTime(visits[0]);
    }

    const timed = events.filter((event) => event.basis !== '');
    const everyone = subjects.concat(reporters);
    const joinedLate = timeline.opensAt(first) && running.length > 0 && !this.isYetToStart(chain[0], events);
    const trip: Trip = {
      stream: this.stream.name,
      tripIds: distinct(subjects.map(tripIdOf)),
      vehicleIds: distinct(everyone.map(vehicleOf)),
      routeId: routeId || (reporters.find((subject) => subject.routeId)?.routeId ?? ''),
      directionId: everyone.map(directionOf).find((direction) => direction >= 0) ?? -1,
      startDate: everyone.find((subject) => subject.startDate)?.startDate ?? '',
      startClock: everyone.find((subject) => subject.startTime)?.startTime ?? '',
      firstSeen: times[first],
      lastSeen: times[lastRun.last],
      startTime: timed.at(0)?.departure || planned || times[first],
      endTime: timed.at(-1)?.arrival ?? NaN,
      ...judge(events, {
        ending,
        joinedLate: joinedLate ? (first === 0 ? 'start' : 'outage') : null,
        lostInOutage: lastRun.last + 1 < times.length,
        crossedOutage: events.some(
          (event) =>
            isServed(event.action) &&
            timeline.downtime(event.minimumTime, event.maximumTime) > 0 &&
            event.action !== 'STOPPED_AT',
        ),
      }),
    };
    return { trip, events, breaks: chain.slice(1).map((run, at) => this.breakBetween(chain[at], run)) };
  }

  private breakBetween(before: Run, after: Run): Break {
    const { times } = this.timeline;
    const [oldId, newId] = [before, after].map((run) => tripIdOf(run.trail.subject));
    const time = times[after.first];
    return { time, missed: after.first - before.last - 1, absence: time - times[before.last], oldId, newId };
  }

  /** A trip with no stops left lingers in some feeds. It has ended all the same. */
  private listsOf({ trail, first, last }: Run): UpdateSpan[] {
    const spans = readUpdates(piecesAround(trail, first, last), this.timeline.times);
    return spans.filter((span) => span.first >= first && span.last <= last && span.stops.length > 0);
  }

  /** Up to where vehicle reports under this run's ID are about it, and not about the ID's next user. */
  private lastOwnSnapshot(run: Run): number {
    const limit = this.timeline.indexFrom(this.timeline.times[run.last] + REPORTS_OUTLAST_UPDATES + 1);
    const reuse = this.runsByName.get(tripNameOf(run.trail.subject))!.find((other) => other.first > run.last);
    return Math.min(limit, reuse?.first ?? limit) - 1;
  }

  private endingAfter(last: number): Ending {
    const { times, patience } = this.timeline;
    let next = last + 1;
    while (this.dropouts.has(next)) next++;
    const seen = next < times.length && times[next] - times[last] <= patience;
    return seen ? { kind: 'vanished', time: times[next] } : { kind: 'unseen', time: Infinity };
  }

  /** Whether a trip that is there when the data opens still had its first stop ahead of it. */
  private isYetToStart(run: Run, events: readonly StopEvent[]): boolean {
    const { assigned, routeId } = run.trail.subject;
    if (Number.isNaN(events[0].minimumTime)) return false;
    if (run.openingSequence >= 0) return run.openingSequence <= 1;
    return assigned === false || this.network.isOrigin(routeId, run.opening[0]);
  }
}

const distinct = (names: readonly string[]): string[] => [...new Set(names)].filter((name) => name !== '');

/** NYCT's schedules number north 0 and south 1. */
function directionOf({ directionId, compass }: Subject): number {
  if (directionId === 0 || directionId === 1) return directionId;
  return compass < 1 ? -1 : compass <= 2 ? 0 : 1;
}
