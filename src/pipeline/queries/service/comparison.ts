/** Sets a measure's samples in two periods against each other. */
import { CATALOGUE } from '../../../analysis/measures/catalogue';
import { type Difference, differenceOf, sidesOf } from '../../../analysis/measures/differences';
import { timeOf } from '../../../analysis/measures/groups';
import type { Measured } from '../../../analysis/measures/measure';
import { indices } from '../../../base/collections';
import { dayTest, isWithin, type Period } from '../../../base/periods';
import type { Comparison, MeasureQuery } from '../../api/measures';
import type { Measurer } from './measurer';

export interface Contrast {
  total: Omit<Comparison, 'judged' | 'differing'>;
  /** Of some of the samples. `null` where neither period has any of them. */
  among(members: Int32Array): Difference | null;
}

const [NEITHER, FIRST, SECOND] = [0, 1, 2];

/** What both periods hold counts as the second's, so that some days can be held against all the rest. */
export function contrast(
  measurer: Measurer,
  measured: Measured,
  periods: readonly Period[],
  { measure, figure: wanted }: MeasureQuery,
): Contrast {
  const { figures } = CATALOGUE[measure];
  const figure = figures.find((name) => name === wanted) ?? figures[0];
  const sideOf = new Uint8Array(measured.rows.length);
  const daysOf = [FIRST, SECOND].map((side, at) => mark(measurer, measured, periods[at], sideOf, side));
  if (periods[1].hours === null) for (const day of daysOf[1]) daysOf[0].delete(day);

  // A poorly covered day would pass for a difference, but a period that has no other must make do with it.
  const poor = new Set(measurer.coverage.filter(({ flaw }) => flaw).map(({ day }) => day));
  const leftOut = daysOf.map((days) => {
    const own = [...days].filter((day) => poor.has(day));
    return new Set(own.length < days.size ? own : []);
  });
  if (leftOut.some(({ size }) => size > 0)) {
    const { rows, calls } = measured;
    const [first, second] = leftOut.map((days) =>
      Uint8Array.from(calls.dayOfTrip, (day) => Number(days.has(day))),
    );
    for (let at = 0; at < rows.length; at++)
      if ((sideOf[at] === FIRST ? first : second)[calls.trip[rows[at]]]) sideOf[at] = NEITHER;
  }

  const all = split(indices(sideOf.length), sideOf);
  const sides = sidesOf(measured, figure, all);
  return {
    total: {
      ...differenceOf(sides, all),
      figure,
      basis: sides.basis,
      dayCounts: [daysOf[0].size - leftOut[0].size, daysOf[1].size - leftOut[1].size],
      leftOutDays: [...new Set([...leftOut[0], ...leftOut[1]])].sort((a, b) => a - b),
    },
    among(members) {
      const own = split(members, sideOf);
      return own[0].length + own[1].length > 0 ? differenceOf(sides, own) : null;
    },
  };
}

/** Gives the samples of a period to a side, and tells their service days. */
function mark(
  { clock }: Measurer,
  { calls, rows }: Measured,
  period: Period,
  sideOf: Uint8Array,
  side: number,
): Set<number> {
  const { trip, dayOfTrip } = calls;
  const [onDay, { hours }] = [dayTest(period), period];
  const passing = Uint8Array.from(dayOfTrip, (day) => Number(!onDay || onDay(day)));
  const used = new Uint8Array(dayOfTrip.length);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (passing[trip[row]] === 0 || (hours && !isWithin(hours, clock.at(timeOf(calls, row))))) continue;
    sideOf[at] = side;
    used[trip[row]] = 1;
  }
  return new Set(dayOfTrip.filter((_, at) => used[at] === 1));
}

/** Into one array, the first side from its start and the second from where that ends. */
function split(members: Int32Array, sideOf: Uint8Array): Int32Array[] {
  let firsts = 0;
  for (let at = 0; at < members.length; at++) if (sideOf[members[at]] === FIRST) firsts++;
  const both = new Int32Array(members.length);
  let [first, second] = [0, firsts];
  for (let at = 0; at < members.length; at++) {
    const side = sideOf[members[at]];
    if (side === FIRST) both[first++] = members[at];
    else if (side === SECOND) both[second++] = members[at];
  }
  return [both.subarray(0, firsts), both.subarray(firsts, second)];
}
