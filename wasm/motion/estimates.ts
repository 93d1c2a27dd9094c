/** Reads a point's times and margins from the chances of its seconds. */
import { CELL, Moment } from './records';

const PASSING: usize = 0;
const STOPPING: usize = 8;

/** The times are those of the likelier case, and the margins allow for both. A moment's chances lie `shift` bytes after its cells. */
export function estimate(arrival: Moment, departure: Moment, shift: usize): void {
  const arriving = totalsOf(arrival, shift);
  const leaving = totalsOf(departure, shift);
  const passes = f64x2.extract_lane(arriving, 0);
  const stops = f64x2.extract_lane(arriving, 1);
  arrival.stopped = stops / (stops + passes);
  if (arrival.stopped > 0.5) {
    arrival.time = medianOf(arrival, shift + STOPPING, stops);
    departure.time = medianOf(departure, shift + STOPPING, f64x2.extract_lane(leaving, 1));
  } else {
    arrival.time = departure.time = medianOf(arrival, shift + PASSING, passes);
  }
  arrival.margin = marginOf(arrival, shift, passes + stops);
  departure.margin = marginOf(
    departure,
    shift,
    f64x2.extract_lane(leaving, 0) + f64x2.extract_lane(leaving, 1),
  );
}

function totalsOf(moment: Moment, shift: usize): v128 {
  const chances = (moment.cells as usize) + shift;
  let totals = f64x2.splat(0);
  for (let at = 0, length = moment.length as i32; at < length; at++)
    totals = f64x2.add(totals, v128.load(chances + at * CELL));
  return totals;
}

function medianOf(moment: Moment, shift: usize, total: f64): f64 {
  const chances = (moment.cells as usize) + shift;
  const last = (moment.length as i32) - 1;
  let left = total / 2;
  if (!(left > 0)) return NaN;
  let at = 0;
  while (at < last && (left -= load<f64>(chances + at * CELL)) > 0) at++;
  return moment.from + at;
}

function chanceAt(chances: usize, length: i32, at: i32): f64 {
  return (at as u32) < (length as u32)
    ? load<f64>(chances + at * CELL, PASSING) + load<f64>(chances + at * CELL, STOPPING)
    : 0;
}

function marginOf(moment: Moment, shift: usize, total: f64): f64 {
  const chances = (moment.cells as usize) + shift;
  const length = moment.length as i32;
  if (isNaN(moment.time)) return total > 0 ? length : 0;
  const middle = (moment.time - moment.from) as i32;
  let left = moment.within * total - chanceAt(chances, length, middle);
  let margin = 0;
  for (; left > 0 && margin < length; margin++)
    left -=
      inline.always(chanceAt(chances, length, middle - margin - 1)) +
      inline.always(chanceAt(chances, length, middle + margin + 1));
  return margin;
}
