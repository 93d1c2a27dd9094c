/**
 * What was seen to happen: stops served, headways and stop-to-stop runs. Headways are worked out once for the
 * whole logbook and only then selected, so no filter can make a false one.
 */
import type { Logbook } from '../trips/events/logbook';
import { type Headways, headwaysOf, successionsOf, type Surroundings } from './headways';
import { departuresOf, isObserved } from './served';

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

  /** Whether both ends were observed of the run from a row to the trip's very next stop. */
  hasRun(row: number): boolean {
    // A last stop has no departure, so the next row is of the same trip.
    return this.departures[row] !== 0 && isObserved(this.logbook, row + 1);
  }

  /** How long that run took. */
  runAt(row: number): number {
    return this.logbook.events.arrival[row + 1] - this.departures[row];
  }

  /** How much longer that was than scheduled. */
  lostAt(row: number): number {
    const { scheduledDeparture, scheduledArrival } = this.logbook.events;
    return this.runAt(row) - between(scheduledDeparture[row], scheduledArrival[row + 1]);
  }

  /** Whether a row is where its trip starts, and not merely where the data first shows it. */
  isOrigin(row: number): boolean {
    return this.origins[this.logbook.events.trip[row]] === row;
  }

  /** Of an observed row: of the arrival, but of the departure at a trip's first stop. Negative is early. */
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
