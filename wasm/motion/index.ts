/**
 * Fits one curve to a run's statements, in AssemblyScript. Every second of every window gets its chance given all of
 * them, by one sweep along the run and one back. At each point the vehicle either passes or stops, and both cases are
 * carried. src/trips/motion/fit.ts drives it.
 */
import { carry } from './carry';
import { estimate } from './estimates';
import { weigh } from './likelihood';
import { CELL, durationBefore, Moment, MOMENT_BYTES } from './records';

export { describeVehicle } from './likelihood';

/** The weight of a stop with no braking or speeding up. Evidence that allows nothing else still gets a curve. */
const LAST_RESORT: f64 = 1e-9;

const MOMENTS = __heap_base + CELL - (__heap_base & (CELL - 1));

/** What a sweep knows of the moment that it has reached, as cells in the order of the sweep; and room to work. */
let message: usize = 0;
let spare: usize = 0;
let starting: usize = 0;
let ending: usize = 0;
/** What makes the message add up to 1. It is applied with the next moment's weights, which saves a pass. */
let scale: f64 = 1;

export function momentsStart(): usize {
  return MOMENTS;
}

function momentAt(index: i32): Moment {
  return changetype<Moment>(MOMENTS + index * MOMENT_BYTES);
}

/** The moments' cells take `cellBytes` from `cells` on. As much again must follow them, and then three times `room`. */
export function solve(moments: i32, cells: usize, cellBytes: usize, room: usize): void {
  message = cells + 2 * cellBytes;
  spare = message + room;
  starting = spare + room;
  ending = starting + room / 2;
  for (let at = 0; at < moments; at++) weigh(momentAt(at), momentAt(at & ~1));
  sweep(moments, 1, cellBytes);
  sweep(moments, -1, cellBytes);
  for (let at = 0; at < moments; at += 2)
    if (momentAt(at).length > 0) estimate(momentAt(at), momentAt(at + 1), cellBytes);
}

/** A sweep back is a sweep forward with time negated. */
function sweep(moments: i32, step: i32, shift: usize): void {
  let known = 0;
  for (let at = step > 0 ? 0 : moments - 1; at >= 0 && at < moments; at += step) {
    const moment = momentAt(at);
    const length = moment.length as i32;
    if (known == 0) startAfresh(length);
    else if (length > 0) {
      const before = momentAt(at - step);
      const later = step > 0 ? moment : before;
      const lead = (step > 0 ? moment.from - before.from : before.from + known - moment.from - length) as i32;
      if ((at - step) >> 1 == at >> 1) dwell(later, known, length, lead);
      else run(later, step, known, length, lead);
    }
    if (length > 0) absorb(moment, step, shift);
    known = length;
  }
}

function startAfresh(length: i32): void {
  for (let at = 0; at < length; at++) v128.store(message + at * CELL, f64x2.splat(1));
  scale = 1;
}

function dwell(departure: Moment, known: i32, length: i32, lead: i32): void {
  const share = departure.stopShare;
  const given = message;
  const next = spare;
  const source = starting;
  const target = ending;
  if (share > 0) {
    for (let at = 0; at < known; at++)
      store<f64>(
        source + (at << 3),
        load<f64>(given + at * CELL, 8) + LAST_RESORT * load<f64>(given + at * CELL),
      );
    carry(source, known, target, length, lead, durationBefore(departure));
  }
  for (let at = 0; at < length; at++) {
    const passing = ((at + lead) as u32) < (known as u32) ? load<f64>(given + (at + lead) * CELL) : 0;
    const stopping = share > 0 ? share * load<f64>(target + (at << 3)) : 0;
    v128.store(next + at * CELL, f64x2((1 - share) * passing + LAST_RESORT * stopping, stopping));
  }
  message = next;
  spare = given;
}

/** A vehicle that stops at either end takes longer than one that cruises through. */
function run(arrival: Moment, step: i32, known: i32, length: i32, lead: i32): void {
  const startLoss = (step > 0 ? arrival.startLoss : arrival.endLoss) as i32;
  const endLoss = (step > 0 ? arrival.endLoss : arrival.startLoss) as i32;
  const cells = message;
  const source = starting;
  const target = ending;
  for (let at = 0; at < known + startLoss; at++)
    store<f64>(
      source + (at << 3),
      (at < known ? load<f64>(cells + at * CELL) : 0) +
        (at >= startLoss ? load<f64>(cells + (at - startLoss) * CELL, 8) : 0),
    );
  carry(source, known + startLoss, target, length + endLoss, lead - endLoss, durationBefore(arrival));
  for (let at = 0; at < length; at++)
    v128.store(
      cells + at * CELL,
      f64x2(load<f64>(target + ((at + endLoss) << 3)), load<f64>(target + (at << 3))),
    );
}

/** Weighs the moment's own statements into the message, and keeps its part in the moment's chances. */
function absorb(moment: Moment, step: i32, shift: usize): void {
  const length = moment.length as i32;
  const cells = message;
  const scales = f64x2.splat(scale);
  let totals = f64x2.splat(0);
  let cell = (moment.cells as usize) + (step > 0 ? 0 : (length - 1) * CELL);
  for (let at = 0; at < length; at++, cell += step * CELL) {
    const given = f64x2.mul(v128.load(cells + at * CELL), scales);
    const weighed = f64x2.mul(given, v128.load(cell));
    v128.store(cell + shift, step > 0 ? weighed : f64x2.mul(v128.load(cell + shift), given));
    v128.store(cells + at * CELL, weighed);
    totals = f64x2.add(totals, weighed);
  }
  const total = f64x2.extract_lane(totals, 0) + f64x2.extract_lane(totals, 1);
  if (total > 0) scale = 1 / total;
  else startAfresh(length);
}
