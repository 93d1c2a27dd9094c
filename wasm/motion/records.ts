/** A run's evidence, as src/trips/motion/fit.ts lays it out. evidence.ts beside that explains the fields. */

/** The kinds of statement. */
export const ABOUT: f64 = 0;
export const BY: f64 = 1;
export const FROM: f64 = 2;
export const BESIDE: f64 = 4;

@unmanaged
export class Duration {
  least: f64;
  usual: f64;
  spread: f64;
  holdShare: f64;
  hold: f64;
}

@unmanaged
export class Statement {
  /** The address of the next about the same moment, or 0. */
  next: f64;
  kind: f64;
  time: f64;
  spread: f64;
  detail: f64;
  pace: f64;
}

/** A point's arrival or departure. A Duration follows it: that of the run or dwell which it ends. */
@unmanaged
export class Moment {
  /** Its window: the first second and how many there are, and the address of their cells. */
  from: f64;
  length: f64;
  cells: f64;
  /** The address of its first statement, or 0. */
  statements: f64;
  /** These are its point's. `speed` is the cruising speed on its own side of the point. */
  stopShare: f64;
  speed: f64;
  startLoss: f64;
  endLoss: f64;
  /** The share of its chances that its margin is to hold. */
  within: f64;
  /** The results. */
  time: f64;
  margin: f64;
  stopped: f64;
}

export const MOMENT_BYTES = (offsetof<Moment>() + offsetof<Duration>()) as i32;

/** A cell is one second's two weights, in one vector: for a vehicle that passes, and for one that stops. */
export const CELL: i32 = 16;

export function durationBefore(moment: Moment): Duration {
  return changetype<Duration>(changetype<usize>(moment) + offsetof<Moment>());
}

export function statementAt(address: f64): Statement {
  return changetype<Statement>(address as usize);
}
