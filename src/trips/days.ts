/** Works out one stream's runs a day at a time. Nothing that is learnt on one day touches another. */
import { evenSample, groupBy } from '../base/collections';
import { HOUR, localDay } from '../base/time';
import { tripIdOf } from '../realtime/subject';
import type { Trail } from '../trails/reader';
import type { Draft } from './calls/draft';
import { recordTrip, type TripWithEvents } from './calls/tripRecord';
import { matchByTime, type TakenRuns } from './events/matchByTime';
import { setRerunsApart } from './events/reruns';
import { MISMATCHES } from './matching/match';
import {
  LIST,
  PREDICTED_ARRIVAL,
  PREDICTED_DEPARTURE,
  REPORTED_ARRIVAL,
  REPORTED_DEPARTURE,
  STATUS,
} from './motion/evidence';
import { learnFrom, measureTrust, timeRun } from './motion/model';
import type { Doubt, Doubts } from './reading';
import type { TracedStream } from './streams/traced';

/** What can be drafted into runs. */
export interface Work {
  /** The first piece of its trail. */
  opening: { trail: Trail; first: number };
  draft(): Draft[];
}

export interface Finished extends TripWithEvents {
  /** Set where it turned out to be only a fragment beside the real run. */
  isFragment?: boolean;
}

/** How far a stream can be trusted on a day is measured on this many of its runs. */
const SAMPLED_RUNS = 60;
/** Days are parted when fewest vehicles run. */
const DAY_BEGINS = 3 * HOUR;

const DOUBTED: Record<number, Doubt['evidence']> = {
  [STATUS]: 'statuses',
  [REPORTED_ARRIVAL]: 'reported times',
  [REPORTED_DEPARTURE]: 'reported times',
  [LIST]: 'dropped stops',
  [PREDICTED_ARRIVAL]: 'predictions',
  [PREDICTED_DEPARTURE]: 'predictions',
};

/** For these reasons, a run's times may yet tell its trip. */
const OPEN_TO_TIME = new Set<string>(
  [
    MISMATCHES.unknownId,
    MISMATCHES.unknownStart,
    MISMATCHES.unnamed,
    MISMATCHES.notRunning,
    MISMATCHES.otherStops,
    MISMATCHES.rerun,
  ].map(({ reason }) => reason),
);

/** Yields `null` now and then, so that the caller can pause. Only one route's drafts are held at a time. */
export function* workByDay(
  stream: TracedStream,
  all: readonly Work[],
  doubts: Doubts,
  taken: TakenRuns,
): Generator<Finished | null> {
  const { timeline, timetables } = stream;
  const zone = timetables.best?.timeZone ?? 'UTC';
  const routeOf = ({
    opening: {
      trail: { subject },
    },
  }: Work): string => timetables.best?.tripsById.get(tripIdOf(subject))?.route?.id ?? subject.routeId;
  for (const day of groupBy(all, ({ opening }) =>
    localDay(timeline.times[opening.first] - DAY_BEGINS, zone),
  ).values()) {
    const sample = new Map(evenSample(day, SAMPLED_RUNS).map((work) => [work, work.draft()]));
    const { trust, disagreements } = measureTrust(evenSample([...sample.values()].flat(), SAMPLED_RUNS));
    for (const { source, checked, disagreed } of disagreements)
      doubts.add({ evidence: DOUBTED[source], checked, disagreed });

    const unmatched: Finished[] = [];
    const tentative: Finished[] = [];
    for (const route of groupBy(day, routeOf).values()) {
      const drafts = route.flatMap((work) => sample.get(work) ?? work.draft());
      const lessons = learnFrom(drafts, trust);
      const finished: Finished[] = [];
      for (const draft of drafts) {
        doubts.add({
          evidence: 'named stops',
          checked: draft.vehicle.reports.length,
          disagreed: draft.vehicle.misnamed,
        });
        timeRun(draft, trust, lessons);
        (draft.isTentative ? tentative : finished).push(recordTrip(draft));
        yield null;
      }
      const fragments = setRerunsApart(finished);
      for (const run of finished) {
        if (run.trip.match) taken.add(run.trip.match);
        if (fragments.has(run)) yield { ...run, isFragment: true };
        else if (OPEN_TO_TIME.has(run.trip.mismatch)) unmatched.push(run);
        else yield run;
      }
    }
    matchByTime(unmatched, timetables, taken);
    yield* unmatched;
    // These count only if they make, as far as the data goes, the whole of a scheduled trip that no other run made.
    const likely = tentative.filter(({ trip }) => trip.status === 'complete' || trip.status === 'partial');
    matchByTime(likely, timetables, taken);
    yield* likely.filter(({ trip }) => trip.match);
  }
}
