/** Trips run against trips scheduled: whole, or at each of their stops. */
import type { Logbook, LoggedTrip } from '../trips/events/logbook';
import type { DueRun } from '../trips/events/dueRuns';
import { isServed } from '../trips/events/trip';
import { ACTIONS } from '../trips/events/vocabulary';
import { dueTimes, type Surroundings } from './headways';
import { LeftOut, type Line, lineKey, type Measured, Numbering, percent } from './measure';

const [RUN, IN_PART, NOT_RUN, NEVER_SHOWN, UNKNOWN] = [0, 1, 2, 3, 4];

export interface Scope {
  /** What one sample is. */
  unit: 'trip' | 'stop' | 'segment';
  /** Whether a trip's call at a stop counts. Whole trips are asked about by their first. */
  includes(stopId: string, time: number): boolean;
}

function fateOf(trip: LoggedTrip | null): number {
  if (!trip) return NEVER_SHOWN;
  if (trip.status === 'complete') return RUN;
  if (trip.status === 'partial') return trip.servedCount > 0 ? RUN : UNKNOWN;
  return trip.status === 'abandoned' || trip.servedCount > 1 ? IN_PART : NOT_RUN;
}

/** For each scheduled stop. */
function fatesAlong({ events, stopIds }: Logbook, { trip, shownAs }: DueRun<LoggedTrip>): number[] {
  const fate = fateOf(shownAs);
  if (!shownAs || fate >= NOT_RUN) return trip.pattern.stopIds.map(() => fate);
  const end = shownAs.firstEvent + shownAs.eventCount;
  let next = shownAs.firstEvent;
  return trip.pattern.stopIds.map((id) => {
    let row = next;
    while (row < end && stopIds[events.stop[row]] !== id) row++;
    if (row === end) return shownAs.clean ? IN_PART : UNKNOWN;
    next = row + 1;
    const action = ACTIONS[events.action[row]];
    return isServed(action) ? RUN : action === 'EN_ROUTE_TO' ? UNKNOWN : IN_PART;
  });
}

export function tripsRun(
  logbook: Logbook,
  streams: Surroundings['streams'],
  runs: Iterable<DueRun<LoggedTrip>>,
  { unit, includes }: Scope,
): Measured {
  const leftOut = new LeftOut();
  const [lines, stops] = [new Numbering<Line>(), new Numbering<string>()];
  const [line, stop, nextStop, time, fate]: number[][] = [[], [], [], [], []];
  const timelines = new Map(streams.map(({ name, timeline }) => [name, timeline]));
  for (const run of runs) {
    const { route, directionId, pattern } = run.trip;
    const own = { routeId: route?.id ?? '', directionId };
    const ownLine = lines.of(lineKey(own), own);
    const timeline = timelines.get(run.stream)!;
    const times = unit === 'trip' ? [run.start] : dueTimes(run);
    const fates = unit === 'trip' ? [fateOf(run.shownAs)] : fatesAlong(logbook, run);
    for (let at = 0; at < fates.length - Number(unit === 'segment'); at++) {
      const [id, nextId] = [pattern.stopIds[at], pattern.stopIds.at(at + 1)];
      if (!includes(id, times[at])) continue;
      const outcome = unit === 'segment' ? Math.max(fates[at], fates[at + 1]) : fates[at];
      // Trips that ran cannot be counted where the feed was down, so those that did not must not be either.
      const isUnwatched =
        times[at] > timeline.times.at(-1)! || timeline.downtime(times[at] - 1, times[at]) > 0;
      if (outcome === UNKNOWN || (unit !== 'trip' && isUnwatched)) {
        leftOut.add('those that an outage or the end of the data hides');
        continue;
      }
      line.push(ownLine);
      stop.push(stops.of(id, id));
      nextStop.push(nextId === undefined ? -1 : stops.of(nextId, nextId));
      time.push(times[at]);
      fate.push(outcome);
    }
  }
  return {
    samples: {
      count: fate.length,
      lines: lines.items,
      stopIds: stops.items,
      line: (at) => line[at],
      stop: (at) => stop[at],
      nextStop: (at) => nextStop[at],
      time: (at) => time[at],
    },
    summarize(members) {
      const counts = [0, 0, 0, 0];
      for (const at of members) counts[fate[at]]++;
      return {
        sample_size: members.length,
        run_percent: percent(counts[RUN], members.length),
        run: counts[RUN],
        run_in_part: counts[IN_PART],
        not_run: counts[NOT_RUN],
        never_shown: counts[NEVER_SHOWN],
      };
    },
    leftOut,
  };
}
