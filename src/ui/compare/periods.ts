/** Pairs of periods that the data suggests. */
import { ANY_PERIOD, LocalClock, WEEKDAYS, isWeekend, type Period } from '../../base/periods';
import { DAY, HOUR, isoDate, MINUTE } from '../../base/time';
import type { Overview } from '../../pipeline/api';

export type Pair = [Period, Period];

/** A recording this long holds both peaks. */
const WHOLE_DAY = 14 * HOUR;

const between = (from: number, to: number): Period => ({ ...ANY_PERIOD, hours: { from, to } });

function range(days: number[]): Period {
  const ends = new Set([days[0], days.at(-1)!]);
  return { ...ANY_PERIOD, days: [Array.from(ends, isoDate).join('..')] };
}

/** By name, the likeliest first. `days` are the well covered service days, in order. */
export function suggestedPairs(days: number[], { span, timeZone }: Overview): [string, Pair][] {
  const pairs: [string, Pair][] = [];
  if (days.length > 1) {
    const half = Math.floor(days.length / 2);
    pairs.push(['Earlier and later days', [range(days.slice(0, half)), range(days.slice(half))]]);
  }
  if (days.some(isWeekend) && !days.every(isWeekend)) {
    const [weekdays, weekends] = [WEEKDAYS.slice(0, 5), WEEKDAYS.slice(5)].map((own) => ({
      ...ANY_PERIOD,
      weekdays: own,
    }));
    pairs.push(['Weekdays and weekends', [weekdays, weekends]]);
  }
  const length = span ? span.to - span.from : 0;
  if (!span || length >= WHOLE_DAY)
    pairs.push(['Morning and evening peaks', [between(7 * HOUR, 10 * HOUR), between(16 * HOUR, 19 * HOUR)]]);
  else {
    const start = new LocalClock(timeZone).at(span.from);
    const step = (length > 2 * HOUR ? 30 : 5) * MINUTE;
    const [from, middle, to] = [
      Math.floor(start / step),
      Math.round((start + length / 2) / step),
      Math.ceil((start + length + 1) / step),
    ];
    // Hours whose ends are equal would mean the whole day.
    const cut = Math.max(middle, from + 1);
    const [first, second, third] = [from, cut, Math.max(to, cut + 1)].map((steps) => (steps * step) % DAY);
    pairs.push(['Earlier and later hours', [between(first, second), between(second, third)]]);
  }
  return pairs;
}
