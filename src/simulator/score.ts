/** Marks stop events against what really happened. */
import type { Simulation, TrueRun, TrueStop } from './simulate';

/** A row of stop_events.csv. */
export type EventRow = Record<string, string>;

export interface Finding {
  run: TrueRun;
  stop: TrueStop;
  row: EventRow;
}

/** Shares run from 0 to 1. A figure with nothing to measure is NaN, which meets no target. */
export interface Accuracy {
  /** Of the stops really served while the feed was being recorded, those that have a served row. */
  found: number;
  /** Of the served rows, those that stand for no real stop. A second row for one stop is invented. */
  invented: number;
  /** Of the runs with a stop to find, those that became exactly one trip, holding no other run's stops. */
  onePiece: number;
  /** Of the stops found, those whose window touches the true stay. One bound may be empty, but not both. */
  windowsOverlapping: number;
  /** In seconds, over the stops found. An empty arrival_time is infinitely wrong. */
  medianArrivalError: number;
  /** Of the stops found, those whose true arrival lies within the margin. */
  withinMargin: number;
  counts: { realStops: number; servedRows: number; runs: number };
  misses: {
    notFound: { run: TrueRun; stop: TrueStop }[];
    invented: { run: TrueRun | null; row: EventRow }[];
    notInOnePiece: { run: TrueRun; uniqueTripIds: string[] }[];
    windowsOff: Finding[];
  };
}

type Truth = Pick<Simulation, 'truth' | 'span' | 'outages'> & { scenario: { lag: number } };

/** A row further than this from the true stay, in seconds, is not about it. */
const SAME_VISIT = 300;
/** An invented row this near to a stay that another run lacks was taken from that run. */
const SAME_VEHICLE = 30;

function isServed({ action }: EventRow): boolean {
  return action === 'STOPPED_AT' || action === 'STOPPED_OR_SKIPPED';
}

function secondsApart(row: EventRow, stop: TrueStop): number {
  // A stop passed in an outage has only its window.
  if (!row.arrival_time && row.minimum_time && row.maximum_time) {
    return Math.max(0, stop.arrival - Number(row.maximum_time), Number(row.minimum_time) - stop.departure);
  }
  const time = Number(
    row.arrival_time || row.maximum_time || row.minimum_time || row.latest_information_time,
  );
  return Math.max(0, stop.arrival - time, time - stop.departure);
}

function least<T>(items: T[], cost: (item: T) => number): T | undefined {
  return items.length === 0
    ? undefined
    : items.reduce((best, item) => (cost(item) < cost(best) ? item : best));
}

function group<T>(items: T[], keys: (item: T) => string[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    for (const key of keys(item)) {
      if (!groups.get(key)?.push(item)) groups.set(key, [item]);
    }
  }
  return groups;
}

/** Of the runs that bore a trip's ID, the one nearest in time. */
function runBehind(rows: EventRow[], candidates: TrueRun[]): TrueRun | undefined {
  const evidence = rows.some(isServed) ? rows.filter(isServed) : rows;
  const misfit = (row: EventRow, { stops }: TrueRun): number =>
    Math.min(
      86_400,
      ...stops.filter((stop) => stop.stopId === row.stop_id).map((stop) => secondsApart(row, stop)),
    );
  return least(candidates, (run) => evidence.reduce((sum, row) => sum + misfit(row, run), 0));
}

/** Where the feed gave no trip_id: the runs of the scheduled trip that a row names, or else of its route. */
function namelessRuns(row: EventRow, truth: TrueRun[]): TrueRun[] {
  return truth.filter(
    (run) =>
      run.tripIds.length === 0 &&
      (row.scheduled_trip_id
        ? run.scheduledTripId === row.scheduled_trip_id
        : run.routeId === row.route_id && String(run.directionId) === row.direction_id),
  );
}

function windowOverlaps({ row, stop }: Finding): boolean {
  if (!row.minimum_time && !row.maximum_time) return false;
  const from = row.minimum_time ? Number(row.minimum_time) : -Infinity;
  const to = row.maximum_time ? Number(row.maximum_time) : Infinity;
  return from <= to && from <= stop.departure && to >= stop.arrival;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * A stop is there to be found if the feed could tell of the vehicle leaving it between the first snapshot
 * and the last, and not in an outage. Corrupt files and a trip's own absences excuse nothing.
 */
function isFindable(stop: TrueStop, { span, outages, scenario }: Truth): boolean {
  const told = stop.departure + scenario.lag;
  const within = ({ from, to }: Truth['span']): boolean => from < told && told <= to;
  return stop.outcome === 'served' && within(span) && !outages.some(within);
}

export function scoreAccuracy(simulation: Truth, rows: EventRow[]): Accuracy {
  const { truth, span } = simulation;
  const runsById = group(truth, (run) => run.tripIds);
  const pieces = new Map<TrueRun, string[]>();
  const claims = new Map<TrueStop, EventRow>();
  const invented: Accuracy['misses']['invented'] = [];
  const unclaimed = (run: TrueRun, row: EventRow, tolerance: number): TrueStop[] =>
    run.stops.filter(
      (stop) =>
        stop.stopId === row.stop_id &&
        stop.outcome === 'served' &&
        stop.arrival <= span.to &&
        !claims.has(stop) &&
        secondsApart(row, stop) <= tolerance,
    );

  for (const [uniqueTripId, tripRows] of group(rows, (row) => [row.unique_trip_id])) {
    const run =
      runBehind(tripRows, runsById.get(tripRows[0].trip_id) ?? namelessRuns(tripRows[0], truth)) ?? null;
    if (run) pieces.set(run, [...(pieces.get(run) ?? []), uniqueTripId]);
    for (const row of tripRows.filter(isServed)) {
      const stop = run && least(unclaimed(run, row, SAME_VISIT), (each) => secondsApart(row, each));
      if (stop) claims.set(stop, row);
      else invented.push({ run, row });
    }
  }

  const mixed = new Set(
    invented
      .filter(({ run, row }) =>
        truth.some((other) => other !== run && unclaimed(other, row, SAME_VEHICLE).length > 0),
      )
      .map(({ run }) => run),
  );
  const real = truth.flatMap((run) =>
    run.stops.filter((stop) => isFindable(stop, simulation)).map((stop) => ({ run, stop })),
  );
  const findings = real.flatMap(({ run, stop }) => {
    const row = claims.get(stop);
    return row ? [{ run, stop, row }] : [];
  });
  const runs = [...new Set(real.map(({ run }) => run))];
  const notInOnePiece = runs
    .map((run) => ({ run, uniqueTripIds: pieces.get(run) ?? [] }))
    .filter(({ run, uniqueTripIds }) => uniqueTripIds.length !== 1 || mixed.has(run));
  const windowsOff = findings.filter((finding) => !windowOverlaps(finding));
  const servedRows = claims.size + invented.length;
  return {
    found: findings.length / real.length,
    invented: invented.length / servedRows,
    onePiece: 1 - notInOnePiece.length / runs.length,
    windowsOverlapping: 1 - windowsOff.length / findings.length,
    medianArrivalError: median(
      findings.map(({ row, stop }) =>
        row.arrival_time ? Math.abs(Number(row.arrival_time) - stop.arrival) : Infinity,
      ),
    ),
    withinMargin:
      findings.filter(
        ({ row, stop }) => Math.abs(Number(row.arrival_time) - stop.arrival) <= Number(row.arrival_margin),
      ).length / findings.length,
    counts: { realStops: real.length, servedRows, runs: runs.length },
    misses: { notFound: real.filter(({ stop }) => !claims.has(stop)), invented, notInOnePiece, windowsOff },
  };
}
