/** The measures that are taken from stop events. docs/measures.md defines them. */
import { lazy } from '../../base/collections';
import type { Logbook } from '../../trips/events/logbook';
import { BASES } from '../../trips/events/vocabulary';
import type { Headways } from '../headways';
import { kept, type Observer, Runs, valuesOf } from '../observations';
import type { Parts } from '../parts';
import { isObserved } from '../served';
import { medianOf, percentilesOf } from '../statistics';
import {
  type Calls,
  type Estimator,
  type Figures,
  KEEP,
  type LeftOut,
  type Measured,
  percent,
  sift,
} from './measure';
import { WaitSums } from './waits';

const INTERPOLATED = BASES.indexOf('interpolated');
const BUNCHED_SHARE = 0.5;
/** The widest margins, in seconds, with which a time still says something of each measure. */
const RESOLVED = { dwell: 15, run: 60, punctuality: 120 };

const UNOBSERVED = 'stops skipped, abandoned, unobserved or only predicted';
const NOT_LEFT = 'last stops and others not seen to be left';
/** Interpolated times follow the schedule's proportions, so a duration from them would only echo it. */
const ECHOES = 'those with an interpolated time at either end';

export const [ON_TIME, EARLY, LATE] = [0, 1, 2];

/** The limits are seconds, both positive, and both still on time. */
export const timeliness = (delay: number, earliest: number, latest: number): number =>
  delay < -earliest ? EARLY : delay > latest ? LATE : ON_TIME;

export const isBunched = (headway: number, scheduled: number, typical: number): boolean =>
  headway <= BUNCHED_SHARE * (Number.isNaN(scheduled) ? typical : scheduled);

const UNTIMED = [
  UNOBSERVED,
  'stops with no scheduled time',
  'first stops not seen to be left',
  `times that the feed does not give to within ${RESOLVED.punctuality} s`,
];

/** Whether an observed row counts for punctuality, or else the place of its reason in `UNTIMED`. */
export function judgeTiming(observer: Observer, row: number): number {
  const { events } = observer.logbook;
  if (events.scheduledArrival[row] === 0) return 1;
  if (!observer.isOrigin(row)) return events.arrivalMargin[row] <= RESOLVED.punctuality ? KEEP : 3;
  if (Number.isNaN(observer.delayAt(row))) return 2;
  return events.departureMargin[row] <= RESOLVED.punctuality ? KEEP : 3;
}

/** What the three measures of regularity share, with a value for each sample. */
interface Spacing {
  rows: Int32Array;
  leftOut: LeftOut;
  headway: Float32Array;
  scheduled(): Float32Array;
}

/** A measure of the time from one call to a later one. */
export type Timed = Measured & { runs: Runs };

/** The rows that pass the filter, to be measured. Each measure judges them in one pass, and gathers in another. */
export class Selection {
  private readonly logbook: Logbook;

  constructor(
    readonly observer: Observer,
    readonly calls: Calls,
    readonly rows: Int32Array,
    readonly headways: () => Headways,
  ) {
    this.logbook = observer.logbook;
  }

  headway(): Measured {
    const { headway, scheduled, ...samples } = this.spacing();
    return this.spread(samples, () => headway, scheduled);
  }

  bunching(): Measured {
    const { rows, leftOut } = this.spaced();
    const headways = this.headways();
    const [bunched, isScheduled] = [new Uint8Array(rows.length), new Uint8Array(rows.length)];
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (!Number.isNaN(headways.scheduled(row))) isScheduled[at] = 1;
      if (isBunched(headways.observed(row), headways.scheduled(row), headways.typical(row))) bunched[at] = 1;
    }
    const summarize = (parts: Parts): Figures[] => {
      const judged = parts.tally(isScheduled, 2);
      return parts.tally(bunched, 2).map(([others, count], part) => ({
        sample_size: others + count,
        bunched_percent: percent(count, others + count),
        bunched: count,
        against_schedule: judged[part][1],
        against_typical: judged[part][0],
      }));
    };
    const estimators = { bunched_percent: () => ({ kind: 'share', codes: bunched, code: 1 }) as const };
    return { calls: this.calls, rows, leftOut, summarize, estimators };
  }

  wait(): Measured {
    const { headway, scheduled, ...samples } = this.spacing();
    return {
      ...samples,
      calls: this.calls,
      summarize: (parts) => waits(headway, scheduled(), parts),
      estimators: {
        mean_wait: () => ({ kind: 'wait', headways: headway }),
        excess_wait: () => ({ kind: 'wait', headways: headway, less: scheduled() }),
      },
    };
  }

  run(): Timed {
    const { logbook } = this;
    const { departures } = this.observer;
    const { arrivalMargin, departureMargin, basis } = logbook.events;
    const reasons = [
      UNOBSERVED,
      NOT_LEFT,
      'departures whose next stop was not observed',
      `runs with an end that the feed does not give to within ${RESOLVED.run} s`,
      ECHOES,
    ];
    const samples = sift(this.rows, reasons, (row) => {
      if (departures[row] === 0) return isObserved(logbook, row) ? 1 : 0;
      // A last stop has no departure, so the next row is of the same trip.
      if (!isObserved(logbook, row + 1)) return 2;
      if (departureMargin[row] > RESOLVED.run || arrivalMargin[row + 1] > RESOLVED.run) return 3;
      return basis[row] === INTERPOLATED || basis[row + 1] === INTERPOLATED ? 4 : KEEP;
    });
    return this.timed(samples);
  }

  dwell(): Measured {
    const { logbook } = this;
    const { departures } = this.observer;
    const { trip, basis, arrival, departure, arrivalMargin, departureMargin } = logbook.events;
    const reasons = [
      UNOBSERVED,
      NOT_LEFT,
      'first stops',
      'interpolated times',
      `arrivals or departures that the feed does not give to within ${RESOLVED.dwell} s`,
      'stops passed without standing, or with one time for both',
    ];
    const samples = sift(this.rows, reasons, (row) => {
      if (departures[row] === 0) return isObserved(logbook, row) ? 1 : 0;
      if (row === 0 || trip[row - 1] !== trip[row]) return 2;
      if (basis[row] === INTERPOLATED) return 3;
      if (arrivalMargin[row] > RESOLVED.dwell || departureMargin[row] > RESOLVED.dwell) return 4;
      return departure[row] > arrival[row] ? KEEP : 5;
    });
    const seconds = valuesOf(samples.rows, (row) => departure[row] - arrival[row]);
    return this.spread(samples, () => seconds);
  }

  /** A trip is selected by any of its rows, and then by `leaves` with the row of its first stop. */
  tripTime(leaves: (row: number) => boolean): Timed {
    const { trips, events } = this.logbook;
    const firsts = kept(
      Int32Array.from(selectedTrips(events.trip, this.rows), (trip) => trips[trip].firstEvent),
      leaves,
    );
    const lastOf = (row: number): number => row + trips[events.trip[row]].eventCount - 1;
    return this.between(firsts, 'trips not seen from end to end', (row) =>
      trips[events.trip[row]].status === 'complete' &&
      this.observer.departures[row] !== 0 &&
      isObserved(this.logbook, lastOf(row))
        ? lastOf(row)
        : -1,
    );
  }

  travel(origin: string, destination: string): Timed {
    const { events, stopIds } = this.logbook;
    const { departures } = this.observer;
    const [start, end] = [stopIds.indexOf(origin), stopIds.indexOf(destination)];
    const boardings = kept(this.rows, (row) => events.stop[row] === start && departures[row] > 0);
    return this.between(boardings, 'departures not seen to reach the second stop', (from) => {
      for (let row = from + 1; events.trip[row] === events.trip[from]; row++) {
        if (events.stop[row] === end) return isObserved(this.logbook, row) ? row : -1;
        // A rider would board at the later call.
        if (events.stop[row] === start) break;
      }
      return -1;
    });
  }

  punctuality(earliest: number, latest: number): Measured & { delay: Float32Array } {
    const { observer, logbook } = this;
    const { rows, leftOut } = sift(this.rows, UNTIMED, (row) =>
      isObserved(logbook, row) ? judgeTiming(observer, row) : 0,
    );
    const [delay, codes] = [new Float32Array(rows.length), new Uint8Array(rows.length)];
    for (let at = 0; at < rows.length; at++) {
      const seconds = observer.delayAt(rows[at]);
      delay[at] = seconds;
      codes[at] = timeliness(seconds, earliest, latest);
    }
    const summarize = (parts: Parts): Figures[] => {
      const counts = parts.tally(codes, 3);
      return spreadsOf(parts, delay).map(({ sample_size, median, p10, p90 }, part) => ({
        sample_size,
        on_time_percent: percent(counts[part][ON_TIME], sample_size),
        early_percent: percent(counts[part][EARLY], sample_size),
        late_percent: percent(counts[part][LATE], sample_size),
        median_delay: median,
        p10_delay: p10,
        p90_delay: p90,
      }));
    };
    const share = (code: number) => (): Estimator => ({ kind: 'share', codes, code });
    const estimators = {
      on_time_percent: share(ON_TIME),
      early_percent: share(EARLY),
      late_percent: share(LATE),
      median_delay: (): Estimator => ({ kind: 'median', values: delay }),
    };
    return { calls: this.calls, rows, leftOut, summarize, estimators, delay };
  }

  spacing(): Spacing {
    const headways = this.headways();
    const { rows, leftOut } = this.spaced();
    return {
      rows,
      leftOut,
      headway: headways.observedAt(rows),
      scheduled: lazy(() => headways.scheduledAt(rows)),
    };
  }

  /** The rows that have a headway. */
  private spaced(): Pick<Measured, 'rows' | 'leftOut'> {
    const { logbook } = this;
    const { departures } = this.observer;
    const headways = this.headways();
    const reasons = [UNOBSERVED, NOT_LEFT, 'first departures of the data, or after an outage or a break'];
    return sift(this.rows, reasons, (row) =>
      headways.observed(row) >= 0 ? KEEP : departures[row] > 0 ? 2 : isObserved(logbook, row) ? 1 : 0,
    );
  }

  /** `endOf` gives -1 where a start has no end. */
  private between(starts: Int32Array, endless: string, endOf: (row: number) => number): Timed {
    const { basis } = this.logbook.events;
    const samples = sift(starts, [endless, ECHOES], (row) => {
      const end = endOf(row);
      return end < 0 ? 0 : basis[row] === INTERPOLATED || basis[end] === INTERPOLATED ? 1 : KEEP;
    });
    return this.timed(samples, samples.rows.map(endOf));
  }

  private timed(samples: Pick<Measured, 'rows' | 'leftOut'>, ends?: Int32Array): Timed {
    const runs = new Runs(this.observer, samples.rows, ends);
    const { summarize, estimators, ...rest } = this.spread(
      samples,
      () => runs.seconds,
      () => runs.scheduledSeconds,
    );
    return {
      ...rest,
      runs,
      summarize: (parts) => withMedians(summarize(parts), parts, 'median_lost', runs.lost),
      estimators: { ...estimators, median_lost: () => ({ kind: 'median', values: runs.lost }) },
    };
  }

  private spread(
    samples: Pick<Measured, 'rows' | 'leftOut'>,
    values: () => Float32Array,
    scheduled?: () => Float32Array,
  ): Measured {
    return {
      ...samples,
      calls: this.calls,
      summarize(parts) {
        const spreads = spreadsOf(parts, values());
        return scheduled ? withMedians(spreads, parts, 'scheduled_median', scheduled()) : spreads;
      },
      estimators: { median: () => ({ kind: 'median', values: values() }) },
    };
  }
}

export function selectedTrips(tripOf: Int32Array, rows: Int32Array): number[] {
  const selected: number[] = [];
  for (let at = 0, last = -1; at < rows.length; at++)
    if (tripOf[rows[at]] !== last) selected.push((last = tripOf[rows[at]]));
  return selected;
}

function spreadsOf(parts: Parts, values: Float32Array): Figures[] {
  return parts.map([values], ([own]) => {
    const [median, p10, p90] = percentilesOf(own, [0.5, 0.1, 0.9]).map(Math.round);
    return { sample_size: own.length, median, p10, p90 };
  });
}

/** Adds a figure to each part's. */
const withMedians = (figures: Figures[], parts: Parts, name: string, values: Float32Array): Figures[] =>
  parts.map([values], ([own], part) => Object.assign(figures[part], { [name]: Math.round(medianOf(own)) }));

function waits(headways: Float32Array, scheduled: Float32Array, parts: Parts): Figures[] {
  const sums = Array.from({ length: parts.count }, () => new WaitSums());
  for (let at = 0; at < headways.length; at++) sums[parts.partOf(at)].add(headways[at], scheduled[at]);
  return sums.map((own) => own.waits());
}
