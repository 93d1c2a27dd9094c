/** Works out one stream's runs a day at a time. Nothing that is learnt on one day touches another. */
import { evenSample, groupBy } from '../base/collections';
import { tripIdOf } from '../realtime/subject';
import { matchByTime, type TakenRuns } from './events/matchByTime';
import { packedAlone, unpackEvents } from './events/packedEvents';
import { byDay, type Crew, Excerpt } from './jobs/job';
import type { Drafting } from './jobs/orders';
import { type UnpackedRun, unpackRuns } from './jobs/packedRuns';
import { SAMPLED_RUNS, type Timed, TIMING, TRUST } from './jobs/timing';
import { MISMATCHES } from './matching/match';
import {
  LIST,
  PREDICTED_ARRIVAL,
  PREDICTED_DEPARTURE,
  REPORTED_ARRIVAL,
  REPORTED_DEPARTURE,
  STATUS,
} from './motion/evidence';
import type { Doubt, Doubts } from './reading';
import type { StreamReader } from './streams/reader';
import type { Timetables } from './streams/timetables';

/** Whole routes are added to a job until it has this many runs: about a tenth of a second's work. */
const RUNS_IN_A_JOB = 150;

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

export interface DayWork {
  reader: StreamReader;
  crew: Crew;
  doubts: Doubts;
  taken: TakenRuns;
  /** These are given each job's result, and each run, in an order that does not depend on who did the work. */
  onTimed(timed: Timed, excerpt: Excerpt): void;
  onRun(run: UnpackedRun): void;
}

interface TimingJob {
  excerpt: Excerpt;
  result(): Promise<Timed>;
}

export const workByDay = <Chain>(drafting: Drafting<Chain>, work: DayWork): Promise<void> =>
  submitDays(drafting, work).then(finishing(work));

/** A function of its own, so that what it gives does not hold on to the chains. */
const finishing =
  (work: DayWork) =>
  async (days: TimingJob[][]): Promise<void> => {
    while (days.length > 0) await finishDay(days.shift()!, work);
  };

async function submitDays<Chain>(drafting: Drafting<Chain>, work: DayWork): Promise<TimingJob[][]> {
  const { reader, crew, doubts } = work;
  const days = byDay(drafting.chains, reader.stream, (chain) => drafting.openingOf(chain).first);
  const trusts = days.map((day) => {
    const excerpt = new Excerpt(reader);
    return crew.submit(TRUST, drafting.orderOf([evenSample(day, SAMPLED_RUNS)], excerpt), excerpt);
  });
  const submitted: TimingJob[][] = [];
  for (const [at, day] of days.entries()) {
    const { trust, disagreements } = await trusts[at]();
    for (const { source, checked, disagreed } of disagreements)
      doubts.add({ evidence: DOUBTED[source], checked, disagreed });
    submitted.push(
      bundled(routesOf(day, drafting, reader)).map((routes) => {
        const excerpt = new Excerpt(reader);
        return {
          excerpt,
          result: crew.submit(TIMING, { drafts: drafting.orderOf(routes, excerpt), trust }, excerpt),
        };
      }),
    );
  }
  return submitted;
}

function routesOf<Chain>(
  day: readonly Chain[],
  drafting: Drafting<Chain>,
  { stream }: StreamReader,
): Iterable<Chain[]> {
  return groupBy(day, (chain) => {
    const { subject } = drafting.openingOf(chain).trail;
    return stream.timetables.best?.tripsById.get(tripIdOf(subject))?.route?.id ?? subject.routeId;
  }).values();
}

function bundled<Chain>(routes: Iterable<Chain[]>): Chain[][][] {
  const bundles: Chain[][][] = [];
  let runs = Infinity;
  for (const route of routes) {
    if (runs >= RUNS_IN_A_JOB) {
      bundles.push([]);
      runs = 0;
    }
    bundles[bundles.length - 1].push(route);
    runs += route.length;
  }
  return bundles;
}

async function finishDay(jobs: readonly TimingJob[], work: DayWork): Promise<void> {
  const { taken, onRun } = work;
  const { timetables } = work.reader.stream;
  const unmatched: UnpackedRun[] = [];
  const likely: UnpackedRun[] = [];
  for (const { excerpt, result } of jobs) {
    const timed = await result();
    work.doubts.add({ evidence: 'named stops', ...timed.named });
    work.onTimed(timed, excerpt);
    for (const run of unpackRuns(timed.runs, excerpt)) {
      const { match, mismatch, status } = run.trip;
      if (run.isTentative) {
        if (status === 'complete' || status === 'partial') likely.push(run);
        continue;
      }
      if (match) taken.add(match);
      if (!run.isFragment && OPEN_TO_TIME.has(mismatch)) unmatched.push(run);
      else onRun(run);
    }
  }
  matchPacked(unmatched, timetables, taken);
  unmatched.forEach(onRun);
  // These count only if they make, as far as the data goes, the whole of a scheduled trip that no other run made.
  matchPacked(likely, timetables, taken);
  likely.filter(({ trip }) => trip.match).forEach(onRun);
}

function matchPacked(runs: readonly UnpackedRun[], timetables: Timetables, taken: TakenRuns): void {
  // Without a schedule's trips no event is looked at.
  const opened = runs.map((run) => ({ ...run, events: timetables.hasTrips ? unpackEvents(run.events) : [] }));
  matchByTime(opened, timetables, taken);
  opened.forEach(({ trip, events }, at) => {
    if (trip.match) runs[at].events = packedAlone(events, trip.firstSeen);
  });
}
