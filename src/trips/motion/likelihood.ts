/** How well each second fits the statements about a moment, for a vehicle that passes and for one that stops. */
import { WALKING_PACE } from '../calls/reportHabits';
import { ABOUT, BESIDE, BY, type Evidence, FROM, NONE, type Trust } from './evidence';
import { type Handling, metresFromStand } from './modes';
import { STANDING_SPEED } from './statements';

/** A weight for each second of each moment's window, laid end to end. */
export interface Weights {
  passing: Float64Array;
  stopping: Float64Array;
}

/** Student's t with three degrees of freedom. Its long tails let one wild statement lose against the rest. */
function bell(off: number, spread: number): number {
  const root = 1 / (1 + (off * off) / (3 * spread * spread));
  return root * root;
}

/** The distance that a vehicle covers in a given time varies by this share. */
const SPEED_SPREAD = 0.4;
/** A report that is not the first after a departure follows it by up to about this many seconds. */
const SIGNAL_SPACING = 25;
/** How much less likely a reported speed makes the state that it contradicts. */
const AGAINST_SPEED = 0.05;

export class Likelihood {
  constructor(
    private readonly evidence: Evidence,
    private readonly weights: Weights,
    private readonly trust: Trust,
    private readonly handling: Handling,
  ) {}

  /** Fills `length` weights from `start` on, the first of which is for the second `from`. */
  weigh(moment: number, start: number, from: number, length: number): void {
    const { first, next, kind, time, spread, detail } = this.evidence;
    const { passing, stopping } = this.weights;
    const end = start + length;
    passing.fill(1, start, end);
    for (let at = first[moment]; at !== NONE; at = next[at]) {
      const claim = kind[at];
      if (claim === BESIDE) continue;
      // The index of the statement's own time, which may lie outside the window.
      const stated = start + time[at] - from;
      const lowest = claim === ABOUT || claim === FROM ? start : Math.max(start, Math.ceil(stated));
      const beyond = claim === FROM ? Math.min(end, stated) : end;
      const width = spread[at];
      if (claim === ABOUT || claim === FROM || claim === BY) {
        for (let cell = lowest; cell < beyond; cell++) passing[cell] *= bell(cell - stated, width);
        continue;
      }
      const peak = (SIGNAL_SPACING * detail[at]) / (1 - detail[at]) / (2.7 * width);
      for (let cell = start; cell < end; cell++)
        passing[cell] *= Number(cell < stated) + Math.max(peak, 1) * bell(cell - stated, width);
    }
    for (let cell = start; cell < end; cell++) stopping[cell] = passing[cell];
    const arrival = moment & ~1;
    for (let at = first[arrival]; at !== NONE; at = next[at])
      if (kind[at] === BESIDE) this.weighBeside(at, moment, start + time[at] - from, start, end);
  }

  /**
   * The fix was taken before the arrival, after the departure or in between, and never two of these. So the chance of
   * its place is a factor for each moment, measured against that of a vehicle that stands at the stop.
   */
  private weighBeside(statement: number, moment: number, stated: number, start: number, end: number): void {
    const { evidence } = this;
    const { passing, stopping } = this.weights;
    const point = moment >> 1;
    const isArrival = moment % 2 === 0;
    const offset = evidence.detail[statement];
    const reported = evidence.pace[statement];
    const cruise = evidence.speed[isArrival || point + 1 === evidence.points ? point : point + 1];
    const noise = this.trust.berthSpread;
    const timing = evidence.spread[statement];
    const chance = (expected: number, speed: number): number => {
      const spread = Math.sqrt(noise * noise + (SPEED_SPREAD * expected) ** 2 + (speed * timing) ** 2);
      return bell(offset - expected, spread) / spread;
    };
    const standing = chance(0, 0) * (reported > WALKING_PACE ? AGAINST_SPEED : 1);
    const moving = (reported < STANDING_SPEED ? 4 * AGAINST_SPEED : 1) / standing;
    const speed = reported > WALKING_PACE ? reported : cruise;
    for (let cell = start; cell < end; cell++) {
      const since = stated - cell;
      if (isArrival) passing[cell] *= moving * chance(speed * since, speed);
      if (isArrival ? since >= 0 : since <= 0) continue;
      const metres = metresFromStand(Math.abs(since), cruise, this.handling.rate);
      stopping[cell] *= moving * chance(isArrival ? -metres : metres, 0);
    }
  }
}
