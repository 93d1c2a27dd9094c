/** How well each second fits the statements about a moment, for a vehicle that passes and for one that stops. */
import { ABOUT, BESIDE, BY, CELL, FROM, Moment, Statement, statementAt } from './records';

/** The distance that a vehicle covers in a given time varies by this share. */
const SPEED_SPREAD: f64 = 0.4;
/** A report that is not the first after a departure follows it by up to about this many seconds. */
const SIGNAL_SPACING: f64 = 25;
/** How much less likely a reported speed makes the state that it contradicts. */
const AGAINST_SPEED: f64 = 0.05;

let berthSpread: f64 = 0;
let rate: f64 = 0;
let standingSpeed: f64 = 0;
let walkingPace: f64 = 0;

/** The metres by which standing places vary, the rate of braking, and the speeds that mean standing and moving. */
export function describeVehicle(spread: f64, braking: f64, standing: f64, walking: f64): void {
  berthSpread = spread;
  rate = braking;
  standingSpeed = standing;
  walkingPace = walking;
}

/** Student's t with three degrees of freedom. Its long tails let one wild statement lose against the rest. */
function bell(off: f64, spread: f64): f64 {
  const root = (3 * spread * spread) / (3 * spread * spread + off * off);
  return root * root;
}

/** Fills the moment's cells. `arrival` is that of its point, which may be the moment itself. */
export function weigh(moment: Moment, arrival: Moment): void {
  const cells = moment.cells as usize;
  const length = moment.length as i32;
  for (let at = 0; at < length; at++) v128.store(cells + at * CELL, f64x2.splat(1));
  for (let at = moment.statements; at != 0; at = statementAt(at).next)
    if (statementAt(at).kind != BESIDE) weighTime(statementAt(at), moment);
  for (let at = arrival.statements; at != 0; at = statementAt(at).next)
    if (statementAt(at).kind == BESIDE) weighBeside(statementAt(at), moment, moment == arrival);
}

function weighTime(statement: Statement, moment: Moment): void {
  const cells = moment.cells as usize;
  const kind = statement.kind;
  const spread = statement.spread;
  // The second of the statement's own time, which may lie outside the window.
  const stated = statement.time - moment.from;
  const edge = min(max(ceil(stated), 0), moment.length) as i32;
  const isPlain = kind == ABOUT || kind == FROM || kind == BY;
  const peak = isPlain
    ? 1
    : max((SIGNAL_SPACING * statement.detail) / (1 - statement.detail) / (2.7 * spread), 1);
  const end = kind == FROM ? edge : (moment.length as i32);
  for (let at = kind == BY ? edge : 0; at < end; at++) {
    const weight = (!isPlain && at < edge ? 1 : 0) + peak * inline.always(bell(at - stated, spread));
    v128.store(cells + at * CELL, f64x2.mul(v128.load(cells + at * CELL), f64x2.splat(weight)));
  }
}

/** For a fix at `offset` metres past the stop, if the vehicle was at `expected`. */
function chanceOfPlace(offset: f64, expected: v128, noise: v128): v128 {
  const drift = f64x2.mul(f64x2.splat(SPEED_SPREAD), expected);
  const variance = f64x2.add(noise, f64x2.mul(drift, drift));
  const off = f64x2.sub(f64x2.splat(offset), expected);
  const breadth = f64x2.add(f64x2.mul(f64x2.splat(3), variance), f64x2.mul(off, off));
  // The bell over its spread, in proportion, with one division.
  return f64x2.div(f64x2.mul(variance, f64x2.sqrt(variance)), f64x2.mul(breadth, breadth));
}

/**
 * The fix was taken before the arrival, after the departure or in between, and never two of these. So the chance of
 * its place is a factor for each moment, measured against that of a vehicle that stands at the stop.
 */
function weighBeside(statement: Statement, moment: Moment, isArrival: bool): void {
  const cells = moment.cells as usize;
  const stated = statement.time - moment.from;
  const offset = statement.detail;
  const reported = statement.pace;
  const cruise = moment.speed;
  const speed = reported > walkingPace ? reported : cruise;
  const still = berthSpread * berthSpread;
  const noise = f64x2(still + speed * statement.spread * speed * statement.spread, still);
  const standing =
    f64x2.extract_lane(chanceOfPlace(offset, f64x2.splat(0), noise), 1) *
    (reported > walkingPace ? AGAINST_SPEED : 1);
  const moving = f64x2.splat((reported < standingSpeed ? 4 * AGAINST_SPEED : 1) / standing);
  const speedingUp = cruise / rate;
  for (let at = 0, length = moment.length as i32; at < length; at++) {
    const since = stated - at;
    const isMoving = isArrival ? since < 0 : since > 0;
    if (!isArrival && !isMoving) break;
    const seconds = abs(since);
    const metres =
      seconds < speedingUp ? 0.5 * rate * seconds * seconds : cruise * (seconds - 0.5 * speedingUp);
    const expected = f64x2(speed * since, isArrival ? -metres : metres);
    let weight = f64x2.mul(moving, inline.always(chanceOfPlace(offset, expected, noise)));
    if (!isArrival) weight = f64x2.replace_lane(weight, 0, 1);
    if (!isMoving) weight = f64x2.replace_lane(weight, 1, 1);
    v128.store(cells + at * CELL, f64x2.mul(v128.load(cells + at * CELL), weight));
  }
}
