/** The measures that are taken from stop events. docs/measures.md defines them. */
import type { Logbook } from '../trips/events/logbook';
import { BASES } from '../trips/events/vocabulary';
import {
  type Figures,
  LeftOut,
  type Line,
  lineKey,
  type Measured,
  Numbering,
  percent,
  type Samples,
} from './measure';
import { kept, type Observations, type Observer, valuesOf } from './observations';
import { isObserved } from './served';
import { percentile, sortedValues } from './statistics';

const INTERPOLATED = BASES.indexOf('interpolated');
const BUNCHED_SHARE = 0.5;
/** The widest margins, in seconds, with which a time still says something of each measure. */
const RESOLVED = { dwell: 15, run: 60, punctuality: 120 };

/** The rows that pass the filter, to be measured in one way. */
export class Selection {
  private readonly leftOut = new LeftOut();
  private readonly logbook: Logbook;

  constructor(
    private readonly observer: Observer,
    private readonly rows: Int32Array,
  ) {
    this.logbook = observer.logbook;
  }

  headway(): Measured {
    const { rows, headway, scheduledHeadway } = this.withHeadways();
    return this.measured(rows, (members) => spread(headway, members, scheduledHeadway));
  }

  bunching(): Measured {
    const { rows, headway, scheduledHeadway, typicalHeadway } = this.withHeadways();
    return this.measured(rows, (members) => {
      let [bunched, scheduled] = [0, 0];
      for (const at of members) {
        const isScheduled = !Number.isNaN(scheduledHeadway[at]);
        if (isScheduled) scheduled++;
        if (headway[at] <= BUNCHED_SHARE * (isScheduled ? scheduledHeadway : typicalHeadway)[at]) bunched++;
      }
      return {
        sample_size: members.length,
        bunched_percent: percent(bunched, members.length),
        bunched,
        against_schedule: scheduled,
        against_typical: members.length - scheduled,
      };
    });
  }

  wait(): Measured {
    const { rows, headway, scheduledHeadway } = this.withHeadways();
    return this.measured(rows, (members) => {
      const paired = kept(members, (at) => !Number.isNaN(scheduledHeadway[at]));
      const promised = meanWait(scheduledHeadway, paired);
      return {
        sample_size: members.length,
        mean_wait: Math.round(meanWait(headway, members)),
        scheduled_wait: Math.round(promised),
        excess_wait: Math.round(meanWait(headway, paired) - promised),
        against_schedule: paired.length,
      };
    });
  }

  run(): Measured {
    const departed = this.departed();
    const { from } = this.observer.runs(departed);
    this.leftOut.sift('departures whose next stop was not observed', departed, from);
    const { arrivalMargin, departureMargin } = this.logbook.events;
    const resolved = this.keep(
      from,
      `runs with an end that the feed does not give to within ${RESOLVED.run} s`,
      (row) => Math.max(departureMargin[row], arrivalMargin[row + 1]) <= RESOLVED.run,
    );
    return this.timed(resolved, (row) => row + 1);
  }

  dwell(): Measured {
    const { events } = this.logbook;
    let rows = this.departed();
    rows = this.keep(rows, 'first stops', (row) => events.trip[row - 1] === events.trip[row]);
    rows = this.keep(rows, 'interpolated times', (row) => events.basis[row] !== INTERPOLATED);
    rows = this.keep(
      rows,
      `arrivals or departures that the feed does not give to within ${RESOLVED.dwell} s`,
      (row) => Math.max(events.arrivalMargin[row], events.departureMargin[row]) <= RESOLVED.dwell,
    );
    rows = this.keep(
      rows,
      'stops passed without standing, or with one time for both',
      (row) => events.departure[row] > events.arrival[row],
    );
    const dwell = valuesOf(rows, (row) => events.departure[row] - events.arrival[row]);
    return this.measured(rows, (members) => spread(dwell, members));
  }

  /** A trip is selected by any of its rows. */
  tripTime(): Measured {
    const { trips, events } = this.logbook;
    const firsts = Int32Array.from(this.selectedTrips(), (trip) => trips[trip].firstEvent);
    const lastOf = (row: number): number => row + trips[events.trip[row]].eventCount - 1;
    const whole = this.keep(
      firsts,
      'trips not seen from end to end',
      (row) =>
        trips[events.trip[row]].status === 'complete' &&
        this.observer.departures[row] !== 0 &&
        isObserved(this.logbook, lastOf(row)),
    );
    return this.timed(whole, lastOf);
  }

  travel(origin: string, destination: string): Measured {
    const { events, stopIds } = this.logbook;
    const [start, end] = [stopIds.indexOf(origin), stopIds.indexOf(destination)];
    const arrivalOf = (from: number): number => {
      for (let row = from + 1; events.trip[row] === events.trip[from]; row++) {
        if (events.stop[row] === end) return isObserved(this.logbook, row) ? row : -1;
        // A rider would board at the later call.
        if (events.stop[row] === start) break;
      }
      return -1;
    };
    const boardings = kept(
      this.rows,
      (row) => events.stop[row] === start && this.observer.departures[row] > 0,
    );
    const arriving = this.keep(
      boardings,
      'departures not seen to reach the second stop',
      (row) => arrivalOf(row) >= 0,
    );
    return this.timed(arriving, arrivalOf);
  }

  /** The limits are seconds, both positive, and both still on time. */
  punctuality(earliest: number, latest: number): Measured {
    const { observer } = this;
    let rows = this.observed();
    const { scheduledArrival, arrivalMargin, departureMargin } = this.logbook.events;
    rows = this.keep(rows, 'stops with no scheduled time', (row) => scheduledArrival[row] !== 0);
    rows = this.keep(rows, 'first stops not seen to be left', (row) => !Number.isNaN(observer.delayAt(row)));
    rows = this.keep(
      rows,
      `times that the feed does not give to within ${RESOLVED.punctuality} s`,
      (row) => (observer.isOrigin(row) ? departureMargin : arrivalMargin)[row] <= RESOLVED.punctuality,
    );
    const delay = valuesOf(rows, (row) => observer.delayAt(row));
    return this.measured(rows, (members) => {
      let [early, late] = [0, 0];
      for (const at of members) {
        if (delay[at] < -earliest) early++;
        else if (delay[at] > latest) late++;
      }
      const { sample_size, median, p10, p90 } = spread(delay, members);
      return {
        sample_size,
        on_time_percent: percent(sample_size - early - late, sample_size),
        early_percent: percent(early, sample_size),
        late_percent: percent(late, sample_size),
        median_delay: median,
        p10_delay: p10,
        p90_delay: p90,
      };
    });
  }

  private selectedTrips(): number[] {
    const { trip } = this.logbook.events;
    const selected: number[] = [];
    for (const row of this.rows) if (trip[row] !== selected.at(-1)) selected.push(trip[row]);
    return selected;
  }

  private keep(rows: Int32Array, otherwise: string, passes: (row: number) => boolean): Int32Array {
    return this.leftOut.sift(otherwise, rows, kept(rows, passes));
  }

  private observed(): Int32Array {
    return this.keep(this.rows, 'stops skipped, abandoned, unobserved or only predicted', (row) =>
      isObserved(this.logbook, row),
    );
  }

  private departed(): Int32Array {
    const { departures } = this.observer;
    return this.keep(
      this.observed(),
      'last stops and others not seen to be left',
      (row) => departures[row] > 0,
    );
  }

  private withHeadways(): Observations {
    const { observed } = this.observer.headways;
    const firsts = 'first departures of the data, or after an outage or a break';
    return this.observer.events(this.keep(this.departed(), firsts, (row) => !Number.isNaN(observed[row])));
  }

  /** Interpolated times follow the schedule's proportions, so a duration from them would only echo it. */
  private timed(starts: Int32Array, endOf: (row: number) => number): Measured {
    const { basis } = this.logbook.events;
    const from = this.keep(
      starts,
      'those with an interpolated time at either end',
      (row) => basis[row] !== INTERPOLATED && basis[endOf(row)] !== INTERPOLATED,
    );
    const { seconds, scheduledSeconds } = this.observer.runsBetween(from, from.map(endOf));
    return this.measured(from, (members) => spread(seconds, members, scheduledSeconds));
  }

  private measured(rows: Int32Array, summarize: Measured['summarize']): Measured {
    const { trips, events, stopIds } = this.logbook;
    const lines = new Numbering<Line>();
    const lineOfTrip = Int32Array.from(trips, (trip) => lines.of(lineKey(trip), trip));
    const samples: Samples = {
      count: rows.length,
      lines: lines.items,
      stopIds,
      line: (at) => lineOfTrip[events.trip[rows[at]]],
      stop: (at) => events.stop[rows[at]],
      nextStop: (at) =>
        events.trip[rows[at] + 1] === events.trip[rows[at]] ? events.stop[rows[at] + 1] : -1,
      time: (at) => this.observer.departures[rows[at]] || events.arrival[rows[at]],
    };
    return { samples, summarize, leftOut: this.leftOut };
  }
}

function spread(values: Float32Array, members: Int32Array, scheduled?: Float32Array): Figures {
  const sorted = sortedValues(values, members);
  const at = (share: number): number => Math.round(percentile(sorted, share));
  return {
    sample_size: sorted.length,
    median: at(0.5),
    p10: at(0.1),
    p90: at(0.9),
    ...(scheduled && { scheduled_median: Math.round(percentile(sortedValues(scheduled, members), 0.5)) }),
  };
}

/** Of riders who come at random, and so more often in a long gap than in a short one. */
function meanWait(headways: Float32Array, members: Int32Array): number {
  let [squares, total] = [0, 0];
  for (const at of members) {
    squares += headways[at] ** 2;
    total += headways[at];
  }
  return squares / (2 * total);
}
