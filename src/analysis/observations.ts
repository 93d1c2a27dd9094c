/**
 * What was seen to happen: stops served, headways and stop-to-stop runs. Headways are worked out once for the
 * whole logbook and only then selected, so no filter can make a false one.
 */
import type { Logbook } from '../trips/events/logbook';
import { type Headways, headwaysOf, successionsOf, type Surroundings } from './headways';
import { departuresOf, isObserved } from './served';

/** Parallel arrays, one entry for each observed event. Durations are seconds, `NaN` where there is none. */
export interface Observations {
  /** Rows of the logbook. */
  rows: Int32Array;
  /** Since the route's last departure from this stop in this direction. */
  headway: Float32Array;
  /** Of the arrival, but of the departure at a trip's first stop. Negative is early. */
  delay: Float32Array;
}

/** Parallel arrays, one entry for each run from one stop's departure to another's arrival. Each is made when first read. */
export class Runs {
  private readonly known: Partial<Record<'seconds' | 'scheduledSeconds' | 'lost', Float32Array>> = {};

  /** `from` and `ends` are rows of the logbook. Without `ends`, each run goes to the very next stop. */
  constructor(
    private readonly observer: Observer,
    readonly from: Int32Array,
    private readonly ends?: Int32Array,
  ) {}

  endOf(run: number): number {
    return this.ends ? this.ends[run] : this.from[run] + 1;
  }

  get seconds(): Float32Array {
    const { departures, logbook } = this.observer;
    return (this.known.seconds ??= this.spans(departures, logbook.events.arrival));
  }

  /** `NaN` without a schedule. */
  get scheduledSeconds(): Float32Array {
    const { scheduledDeparture, scheduledArrival } = this.observer.logbook.events;
    return (this.known.scheduledSeconds ??= this.spans(scheduledDeparture, scheduledArrival));
  }

  /** The time beyond the scheduled. */
  get lost(): Float32Array {
    return (this.known.lost ??= less(this.seconds, this.scheduledSeconds));
  }

  private spans(starts: Uint32Array, ends: Uint32Array): Float32Array {
    const { from } = this;
    const values = new Float32Array(from.length);
    for (let at = 0; at < from.length; at++) values[at] = between(starts[from[at]], ends[this.endOf(at)]);
    return values;
  }
}

export class Observer {
  /** For each row of the logbook, when the vehicle was seen to leave, or 0. */
  readonly departures: Uint32Array;
  /** For each trip, the row of its first stop, or -1 where the data first shows it further on. */
  private readonly origins: Int32Array;
  private knownHeadways?: Headways;

  constructor(
    readonly logbook: Logbook,
    readonly around: Surroundings,
  ) {
    this.departures = departuresOf(logbook);
    const { trips, events, stopIds } = logbook;
    this.origins = new Int32Array(
      trips.map(({ firstEvent, match }) =>
        !match || (match.detour ?? match.trip).pattern.stopIds[0] === stopIds[events.stop[firstEvent]]
          ? firstEvent
          : -1,
      ),
    );
  }

  get headways(): Headways {
    const { logbook, departures, around } = this;
    this.knownHeadways ??= headwaysOf(
      logbook,
      departures,
      around.streams,
      successionsOf(logbook, around.unseen),
    );
    return this.knownHeadways;
  }

  /** The observed events among these rows. */
  events(selection: Int32Array): Observations {
    const { logbook } = this;
    const { headways } = this;
    const rows = new Int32Array(selection.length);
    const [headway, delay] = [new Float32Array(rows.length), new Float32Array(rows.length)];
    let count = 0;
    for (let at = 0; at < selection.length; at++) {
      const row = selection[at];
      if (!isObserved(logbook, row)) continue;
      headway[count] = headways.observed(row);
      delay[count] = this.delayAt(row);
      rows[count++] = row;
    }
    return {
      rows: rows.subarray(0, count),
      headway: headway.subarray(0, count),
      delay: delay.subarray(0, count),
    };
  }

  /** The runs from these rows to the trip's very next stop, where both ends were observed. */
  runs(selection: Int32Array): Runs {
    // A last stop has no departure, so the next row is of the same trip.
    const from = kept(selection, (row) => this.departures[row] !== 0 && isObserved(this.logbook, row + 1));
    return new Runs(this, from);
  }

  /** Whether a row is where its trip starts, and not merely where the data first shows it. */
  isOrigin(row: number): boolean {
    return this.origins[this.logbook.events.trip[row]] === row;
  }

  /** Of an observed row. */
  delayAt(row: number): number {
    const { arrival, scheduledArrival, scheduledDeparture } = this.logbook.events;
    return this.isOrigin(row)
      ? between(scheduledDeparture[row], this.departures[row])
      : between(scheduledArrival[row], arrival[row]);
  }
}

const between = (from: number, to: number): number => (from && to ? to - from : NaN);

function less(values: Float32Array, others: Float32Array): Float32Array {
  const differences = new Float32Array(values.length);
  for (let at = 0; at < values.length; at++) differences[at] = values[at] - others[at];
  return differences;
}

/** As `filter`, which on a typed array is several times slower. */
export function kept(rows: Int32Array, passes: (row: number) => boolean): Int32Array {
  const passing = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (passes(rows[at])) passing[count++] = rows[at];
  return passing.subarray(0, count);
}

export function valuesOf(rows: Int32Array, read: (row: number) => number): Float32Array {
  const values = new Float32Array(rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = read(rows[at]);
  return values;
}
