/** How well the data covers each service day, so that a day that was poorly recorded is not taken for a bad one. */
import { getOrAdd } from '../base/collections';
import { isWeekend } from '../base/periods';
import { quantile } from '../base/statistics';
import { DAY, formatDuration, MINUTE } from '../base/time';
import type { DueRun } from '../trips/events/dueRuns';
import type { Logbook } from '../trips/events/logbook';
import { isObserved } from './served';

export interface DayCoverage {
  /** Counted from 1970-01-01. */
  day: number;
  /** Observed ones. */
  calls: number;
  /** The time in which there were any. */
  seconds: number;
  /** The scheduled runs that fell due while a feed was up, and how many of them it showed. */
  due: number;
  shown: number;
  /** What is lacking, or empty for a day that is covered as well as the others. */
  flaw: string;
  /** Whether vehicles are missing from the hours that it has, which makes headways look long. */
  isThin: boolean;
}

/** Time is counted in slots, long enough that even a small network has a call in each. */
const SLOT = 10 * MINUTE;
/** A service day's calls lie from the UTC day before its date to the second after. */
const SLOTS = (4 * DAY) / SLOT;
/** A day is held against this quantile of the days, so that most of them may be poor and still be found so. */
const USUAL = 0.75;
/** The shares of the usual below which a day is poor. Calls vary more from day to day, with the timetable. */
const LEAST = { seconds: 0.75, shown: 0.8, calls: 0.5 };

export function coverageOf(logbook: Logbook, dayOfTrip: Int32Array, runs: readonly DueRun[]): DayCoverage[] {
  const tallies = new Map<number, { calls: number; due: number; shown: number; slots: Uint8Array }>();
  const tallyOf = (day: number): NonNullable<ReturnType<typeof tallies.get>> =>
    getOrAdd(tallies, day, () => ({ calls: 0, due: 0, shown: 0, slots: new Uint8Array(SLOTS) }));
  const { arrival } = logbook.events;
  logbook.trips.forEach(({ firstEvent, eventCount, servedCount }, trip) => {
    if (servedCount === 0) return;
    const tally = tallyOf(dayOfTrip[trip]);
    const start = (dayOfTrip[trip] - 1) * DAY;
    for (let row = firstEvent; row < firstEvent + eventCount; row++) {
      if (!isObserved(logbook, row)) continue;
      tally.calls++;
      tally.slots[((arrival[row] - start) / SLOT) | 0] = 1;
    }
  });
  for (const { day, shownAs } of runs) {
    const tally = tallyOf(day);
    tally.due++;
    if (shownAs) tally.shown++;
  }
  const days = Array.from(tallies, ([day, { slots, ...counts }]) => ({
    day,
    ...counts,
    seconds: SLOT * slots.reduce((total, slot) => total + slot, 0),
  })).sort((a, b) => a.day - b.day);

  // Weekends have less service, so they are held against each other where there are two.
  const [weekdays, weekends] = [false, true].map((weekend) => {
    const alike = days.filter(({ day }) => isWeekend(day) === weekend);
    const usual = (read: (day: Counts) => number): number =>
      quantile((alike.length > 1 ? alike : days).map(read), USUAL);
    return { seconds: usual(({ seconds }) => seconds), shown: usual(shownShare), rate: usual(callRate) };
  });
  return days.map((counts) => ({ ...counts, ...judge(counts, isWeekend(counts.day) ? weekends : weekdays) }));
}

type Counts = Omit<DayCoverage, 'flaw' | 'isThin'>;

const shownShare = ({ shown, due }: Counts): number => shown / due;
const callRate = ({ calls, seconds }: Counts): number => calls / seconds;

function judge(
  counts: Counts,
  usual: { seconds: number; shown: number; rate: number },
): Pick<DayCoverage, 'flaw' | 'isThin'> {
  const share = (part: number): string => `${Math.round(100 * part)}%`;
  const isUnshown = shownShare(counts) < LEAST.shown * usual.shown;
  const isSparse = counts.due === 0 && callRate(counts) < LEAST.calls * usual.rate;
  const isThin = isUnshown || isSparse;
  if (counts.calls === 0) return { flaw: 'No call was observed', isThin: true };
  if (counts.seconds < LEAST.seconds * usual.seconds) {
    const flaw = `Calls in ${formatDuration(counts.seconds)}, against ${formatDuration(usual.seconds)} on a usual day`;
    return { flaw, isThin };
  }
  if (isUnshown)
    return {
      flaw: `The feed showed ${share(shownShare(counts))} of scheduled trips, against ${share(usual.shown)} on a usual day`,
      isThin,
    };
  return {
    flaw: isSparse ? `${share(callRate(counts) / usual.rate)} of the usual calls an hour` : '',
    isThin,
  };
}
