/**
 * What was seen to happen: stops served, headways and stop-to-stop runs. Headways are worked out once for the
 * whole logbook and only then selected, so no filter can make a false one.
 */
import type { Logbook } from '../trips/events/logbook';
import { type Headways, headwaysOf, type Surroundings } from './headways';
import { departuresOf, isObserved } from './served';

/** Parallel arrays, one entry for each observed event. Durations are seconds, `NaN` where there is none. */
export interface Observations {
  /** Rows of the logbook. */
  rows: Int32Array;
  /** Since the route's last departure from this stop in this direction. */
  headway: Float32Array;
  scheduledHeadway: Float32Array;
  typicalHeadway: Float32Array;
  /** Of the arrival, but of the departure at a trip's first stop. Negative is early. */
  delay: Float32Array;
}

/** Parallel arrays, one entry for each run from one stop's departure to another's arrival. */
export interface Runs {
  /** Rows of the logbook. */
  from: Int32Array;
  to: Int32Array;
  seconds: Float32Array;
  /** `NaN` without a schedule. */
  scheduledSeconds: Float32Array;
}

export class Observer {
  /** For each row of the logbook, when the vehicle was seen to leave, or 0. */
  readonly departures: Uint32Array;
  private knownHeadways?: Headways;

  constructor(
    readonly logbook: Logbook,
    private readonly around: Surroundings,
  ) {
    this.departures = departuresOf(logbook);
  }

  get headways(): Headways {
    return (this.knownHeadways ??= headwaysOf(this.logbook, this.departures, this.around));
  }

  /** The observed events among these rows. */
  events(selection: Int32Array): Observations {
    const rows = kept(selection, (row) => isObserved(this.logbook, row));
    const { observed, scheduled, typical } = this.headways;
    return {
      rows,
      headway: gather(observed, rows),
      scheduledHeadway: gather(scheduled, rows),
      typicalHeadway: gather(typical, rows),
      delay: valuesOf(rows, (row) => this.delayAt(row)),
    };
  }

  /** The runs from these rows to the trip's very next stop, where both ends were observed. */
  runs(selection: Int32Array): Runs {
    // A last stop has no departure, so the next row is of the same trip.
    const from = kept(selection, (row) => this.departures[row] !== 0 && isObserved(this.logbook, row + 1));
    return this.runsBetween(
      from,
      from.map((row) => row + 1),
    );
  }

  runsBetween(from: Int32Array, to: Int32Array): Runs {
    const { arrival, scheduledArrival, scheduledDeparture } = this.logbook.events;
    return {
      from,
      to,
      seconds: valuesOf(from, (row, at) => arrival[to[at]] - this.departures[row]),
      scheduledSeconds: valuesOf(from, (row, at) =>
        between(scheduledDeparture[row], scheduledArrival[to[at]]),
      ),
    };
  }

  /** Whether a row is where its trip starts, and not merely where the data first shows it. */
  isOrigin(row: number): boolean {
    const { trips, events, stopIds } = this.logbook;
    const { firstEvent, match } = trips[events.trip[row]];
    return (
      row === firstEvent &&
      (!match || (match.detour ?? match.trip).pattern.stopIds[0] === stopIds[events.stop[row]])
    );
  }

  /** Of an observed row. */
  delayAt(row: number): number {
    const { trip, arrival, scheduledArrival, scheduledDeparture } = this.logbook.events;
    return trip[row - 1] !== trip[row] && this.isOrigin(row)
      ? between(scheduledDeparture[row], this.departures[row])
      : between(scheduledArrival[row], arrival[row]);
  }
}

const between = (from: number, to: number): number => (from && to ? to - from : NaN);

function gather(values: Float32Array, rows: Int32Array): Float32Array {
  const picked = new Float32Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = values[rows[at]];
  return picked;
}

/** As `filter`, which on a typed array is several times slower. */
export function kept(rows: Int32Array, passes: (row: number) => boolean): Int32Array {
  const passing = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (passes(rows[at])) passing[count++] = rows[at];
  return passing.subarray(0, count);
}

export function valuesOf(rows: Int32Array, read: (row: number, at: number) => number): Float32Array {
  const values = new Float32Array(rows.length);
  for (let at = 0; at < rows.length; at++) values[at] = read(rows[at], at);
  return values;
}
