/** Scores the predictions when they are first asked for, once for each set of results. */
import { ScoredCalls } from '../../../analysis/predictions/quality';
import { type PredictionSums, refitRows } from '../../../analysis/predictions/sums';
import { callsOf } from '../../../analysis/predictions/targets';
import { groupBy } from '../../../base/collections';
import { HOLDS_TRIP_UPDATE } from '../../../realtime/snapshot';
import type { Logbook, LoggedTrip } from '../../../trips/events/logbook';
import { pairStreams } from '../../../trips/streams/traced';
import type { OnScoring, Shortfall } from '../../api/predictions';
import type { Pool } from '../../pool/pool';
import type { Results } from '../../results/results';
import type { QueryContext } from '../context';
import { type Predicted, predictedTrips, scoreTrips } from './pass';

export interface Scored {
  calls: ScoredCalls;
  shortfall: Shortfall;
  /** Whether the pass added to the workspace, and nobody has been told yet. */
  isNew: boolean;
}

interface Scoring {
  scored: Promise<Scored>;
  /** Whoever asked last is told of the progress. */
  listener?: OnScoring;
}

/** In milliseconds. */
const REPORT_EVERY = 100;

const byResults = new WeakMap<Results, Scoring>();
/** An engine makes one pass at a time, as each leaves less for the next. */
const latest = new WeakMap<Pool, { stopper: AbortController; ended: Promise<void> }>();

export function scored(context: QueryContext, listener?: OnScoring): Promise<Scored> {
  const scoring = byResults.get(context.results) ?? start(context);
  scoring.listener = listener ?? scoring.listener;
  return scoring.scored;
}

/** Those who wait for the scores get an error. Asking again starts anew. */
export function stopScoring({ pool }: QueryContext): void {
  latest.get(pool)?.stopper.abort(new Error('The scoring was stopped.'));
}

function start(context: QueryContext): Scoring {
  const { results, pool } = context;
  const before = latest.get(pool);
  const stopper = before && !before.stopper.signal.aborted ? before.stopper : new AbortController();
  let reportedAt = 0;
  const report: OnScoring = (done) => {
    if (performance.now() - reportedAt < REPORT_EVERY) return;
    reportedAt = performance.now();
    scoring.listener?.(done);
  };
  const scoring: Scoring = {
    scored: (before?.ended ?? Promise.resolve()).then(() => score(context, stopper.signal, report)),
  };
  byResults.set(results, scoring);
  const ended = scoring.scored.then(
    () => undefined,
    () => void byResults.delete(results),
  );
  latest.set(pool, { stopper, ended });
  return scoring;
}

/** For trips that cannot be scored anew: what was saved of them, or of their parts in the workspaces that were merged. */
function standIns(
  lacking: readonly Predicted[],
  sums: PredictionSums,
  logbook: Logbook,
): [LoggedTrip, Uint16Array | undefined][] {
  const byTripId = groupBy(sums.values(), ({ tripId }) => tripId);
  return lacking.map(({ trip }) => {
    const parts = trip.tripIds
      .flatMap((id) => byTripId.get(id) ?? [])
      .filter(({ firstSeen }) => firstSeen >= trip.firstSeen && firstSeen <= trip.lastSeen)
      .concat(sums.get(trip.uniqueId) ?? []);
    return [trip, parts.length > 0 ? refitRows(parts, callsOf(trip, logbook)) : undefined];
  });
}

async function score(context: QueryContext, signal: AbortSignal, onScoring: OnScoring): Promise<Scored> {
  const { logbook, streams } = context.results;
  const sums = context.workspace.predictions;
  const isLacking = ({ trip, signature }: Predicted): boolean =>
    sums.get(trip.uniqueId)?.signature !== signature;
  const predicted = predictedTrips(context);
  const wanted = predicted.filter(isLacking);
  await scoreTrips(wanted, context, signal, onScoring);

  const lacking = wanted.filter(isLacking);
  const rows = new Map([
    ...predicted.map(({ trip }) => [trip, sums.get(trip.uniqueId)?.rows] as const),
    ...standIns(lacking, sums, logbook),
  ]);
  // A trip that only its vehicle's positions showed is one that the updates beside them failed to predict.
  const pairs = pairStreams(streams);
  const timelines = new Map(
    streams.map((stream) => [
      stream.name,
      (stream.holds & HOLDS_TRIP_UPDATE ? stream : pairs.get(stream))?.timeline,
    ]),
  );
  const trips = logbook.trips.map((trip) => {
    const timeline = timelines.get(trip.stream);
    return !timeline || (rows.has(trip) && !rows.get(trip)) ? null : { timeline, rows: rows.get(trip) };
  });
  const outdated = lacking.filter(({ trip }) => rows.get(trip)).length;
  return {
    calls: new ScoredCalls(logbook, trips),
    shortfall: { unscored: lacking.length - outdated, outdated },
    isNew: lacking.length < wanted.length,
  };
}
