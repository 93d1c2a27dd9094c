/** What a day's runs of one route show of its stops and of the legs between them. */
import { getOrAdd, sumOf } from '../../base/collections';
import { median, quantile } from '../../base/statistics';

/** Of cruising times, in seconds. */
export interface LegLesson {
  runs: number;
  usual: number;
  spread: number;
  /** How many of the runs were held up on the way. */
  held: number;
}

export interface StopLesson {
  calls: number;
  /** At how many of them the vehicle stopped, and for how long it usually did. */
  stops: number;
  dwell: number;
}

/** Hold-ups only ever add time, so the usual run lies below the middle. */
const USUAL_QUANTILE = 0.4;
/** A run was held up if it took this many seconds and this share longer than usual. */
const HELD = { seconds: 12, share: 0.3 };

interface Runs {
  seconds: number[];
  /** The sum of the squares of how far off each of those may be. */
  doubt: number;
}

class Calls {
  calls = 0;
  stops = 0;
  readonly dwells: number[] = [];
  signal = Infinity;
  /** By the next stop. */
  readonly runs = new Map<string, Runs>();
}

/** What is noted counts only once `conclude` has been called. */
export class Lessons {
  /** Of all the route's stops together. */
  route: StopLesson = { calls: 0, stops: 0, dwell: NaN };
  /** The usual seconds for a metre, and for a leg. */
  pace = NaN;
  legSeconds = NaN;
  private noted = new Map<string, Calls>();
  private paces: number[] = [];
  private readonly stops = new Map<string, StopLesson & { signal: number; legs: Map<string, LegLesson> }>();

  /** `stopped` is a chance, and `dwell` is `NaN` where the evidence did not show it. */
  noteCall(stopId: string, stopped: number, dwell: number): void {
    const calls = this.callsAt(stopId);
    calls.calls++;
    calls.stops += stopped;
    if (dwell >= 0) calls.dwells.push(dwell);
  }

  noteSignal(stopId: string, metres: number): void {
    const calls = this.callsAt(stopId);
    if (metres < calls.signal) calls.signal = metres;
  }

  noteRun(from: string, to: string, seconds: number, doubt: number, metres: number): void {
    const runs = getOrAdd(this.callsAt(from).runs, to, () => ({ seconds: [], doubt: 0 }));
    runs.seconds.push(seconds);
    runs.doubt += doubt * doubt;
    if (metres > 0) this.paces.push(seconds / metres);
  }

  conclude(): void {
    const all = [...this.noted.values()];
    this.route = {
      calls: sumOf(all, ({ calls }) => calls),
      stops: sumOf(all, ({ stops }) => stops),
      dwell: median(all.flatMap(({ dwells }) => dwells)),
    };
    this.pace = quantile(this.paces, USUAL_QUANTILE);
    this.legSeconds = median(all.flatMap(({ runs }) => [...runs.values()].flatMap(({ seconds }) => seconds)));
    for (const [stopId, { calls, stops, dwells, signal, runs }] of this.noted) {
      const legs = new Map(Array.from(runs, ([to, own]) => [to, legLesson(own)]));
      this.stops.set(stopId, { calls, stops, dwell: median(dwells), signal, legs });
    }
    this.noted = new Map();
    this.paces = [];
  }

  stop(stopId: string): StopLesson | undefined {
    return this.stops.get(stopId);
  }

  leg(from: string, to: string): LegLesson | undefined {
    return this.stops.get(from)?.legs.get(to);
  }

  /** The least distance beyond a stop at which a vehicle said that it had left. */
  nearestSignal(stopId: string): number {
    return this.stops.get(stopId)?.signal ?? Infinity;
  }

  private callsAt(stopId: string): Calls {
    return getOrAdd(this.noted, stopId, () => new Calls());
  }
}

function legLesson({ seconds, doubt }: Runs): LegLesson {
  const usual = quantile(seconds, USUAL_QUANTILE);
  const free = seconds.filter((taken) => taken <= usual + Math.max(HELD.seconds, HELD.share * usual));
  // Estimates from thin evidence all look alike, which is no sign that the runs were.
  const spread = Math.sqrt(
    sumOf(free, (taken) => (taken - usual) ** 2) / free.length + doubt / seconds.length,
  );
  return { runs: seconds.length, usual, spread, held: seconds.length - free.length };
}
