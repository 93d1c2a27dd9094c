/** Value axes with round ticks. */
import { formatDuration, HOUR, MINUTE } from '../../base/time';

const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1200, 1800, HOUR];

/** From `least` to beyond `most`, in about this many round numbers of seconds or minutes. */
export function timeAxis(least: number, most: number, ticks: number, isSigned = false): object {
  const range = Math.max(1, most - least);
  const interval = TIME_STEPS.find((step) => step * ticks >= range) ?? HOUR * Math.ceil(range / HOUR / ticks);
  const formatter = (seconds: number): string => {
    const sign = isSigned && seconds > 0 ? '+' : '';
    if (interval >= MINUTE) return `${sign}${seconds / MINUTE} min`;
    return most < 2 * MINUTE || least < 0 ? `${sign}${seconds} s` : sign + formatDuration(seconds);
  };
  return {
    type: 'value',
    interval,
    min: interval * Math.floor(least / interval),
    max: interval * (Math.floor(most / interval) + 1),
    axisLabel: { formatter },
  };
}

export const LEGEND = { top: 2, left: 0, itemWidth: 14, itemHeight: 10, selectedMode: false };
