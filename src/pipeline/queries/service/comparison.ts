/** Sets a measure's samples in two periods against each other. */
import { CATALOGUE } from '../../../analysis/measures/catalogue';
import {
  type Difference,
  differencesOf,
  FIRST,
  NEITHER,
  SECOND,
  SIDES,
  sidesOf,
} from '../../../analysis/measures/differences';
import { timeOf } from '../../../analysis/measures/groups';
import { type Measured, type DayStretch, dayStretchesOf } from '../../../analysis/measures/measure';
import { Parts } from '../../../analysis/parts';
import { dayTest, isWithin, type Period } from '../../../base/periods';
import type { Comparison, MeasureQuery } from '../../api/measures';
import type { Measurer } from './measurer';

export interface Contrast {
  total: Omit<Comparison, 'judged' | 'differing'>;
  /** For each part of the samples. `null` where neither period has any of them. */
  among(parts: Parts): (Difference | null)[];
}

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
  const stretches = dayStretchesOf(measured);
  const daysOf = [FIRST, SECOND].map((side, at) =>
    mark(measurer, measured, stretches, periods[at], sideOf, side),
  );
  if (periods[1].hours === null) for (const day of daysOf[1]) daysOf[0].delete(day);

  // A poorly covered day would pass for a difference, but a period that has no other must make do with it.
  const poor = new Set(measurer.coverage.filter(({ flaw }) => flaw).map(({ day }) => day));
  const leftOut = daysOf.map((days) => {
    const own = [...days].filter((day) => poor.has(day));
    return new Set(own.length < days.size ? own : []);
  });
  stretches.forEach(({ day, from, to }) => {
    if (!leftOut.some((days) => days.has(day))) return;
    for (let at = from; at < to; at++)
      if (leftOut[sideOf[at] === FIRST ? 0 : 1].has(day)) sideOf[at] = NEITHER;
  });

  const sides = sidesOf(measured, figure, sideOf, stretches);
  return {
    total: {
      ...differencesOf(sides, Parts.whole(sideOf.length))[0],
      figure,
      basis: sides.basis,
      dayCounts: [daysOf[0].size - leftOut[0].size, daysOf[1].size - leftOut[1].size],
      leftOutDays: [...new Set([...leftOut[0], ...leftOut[1]])].sort((a, b) => a - b),
    },
    among(parts) {
      const counts = parts.tally(sideOf, SIDES);
      return differencesOf(sides, parts).map((one, part) =>
        counts[part][NEITHER] < parts.sizeOf(part) ? one : null,
      );
    },
  };
}

/** Gives the samples of a period to a side, and tells their service days. */
function mark(
  { clock }: Measurer,
  { calls, rows }: Measured,
  stretches: readonly DayStretch[],
  period: Period,
  sideOf: Uint8Array,
  side: number,
): Set<number> {
  const [onDay, { hours }] = [dayTest(period), period];
  const days = new Set<number>();
  for (const { day, from, to } of stretches) {
    if (onDay && !onDay(day)) continue;
    let isUsed = !hours;
    if (!hours) sideOf.fill(side, from, to);
    for (let at = from; hours && at < to; at++) {
      if (!isWithin(hours, clock.at(timeOf(calls, rows[at])))) continue;
      sideOf[at] = side;
      isUsed = true;
    }
    if (isUsed) days.add(day);
  }
  return days;
}
