/** Choices of service days, days of the week and times of day, and how they are written. */
import { DAY, formatClock, HOUR, isoDate, MINUTE, parseGtfsDate, utcOffset } from './time';

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof WEEKDAYS)[number];

/** Seconds from local midnight, the first included and the second not. It wraps if the second is not later. */
export interface Hours {
  from: number;
  to: number;
}

/** An empty part lets everything through. */
export interface Period {
  /** Service days, each `YYYY-MM-DD`, or two joined by `..` with all those between. */
  days: string[];
  /** Of the service day. */
  weekdays: Weekday[];
  hours: Hours | null;
}

export const ANY_PERIOD: Period = { days: [], weekdays: [], hours: null };

/** The place in `WEEKDAYS` of a day counted from 1970-01-01, which was a Thursday. */
export const weekdayOf = (day: number): number => (((day + 3) % 7) + 7) % 7;

export const isWeekend = (day: number): boolean => weekdayOf(day) >= WEEKDAYS.indexOf('sat');

/** One item of `Period.days`, as days since 1970-01-01. Dashes are optional. `null` if it is no such thing. */
export function parseDays(text: string): { first: number; last: number } | null {
  const ends = text.split('..').map((date) => parseGtfsDate(date.replaceAll('-', '')));
  const [first, last = first] = ends;
  return ends.length <= 2 && first <= last ? { first, last } : null;
}

/** Days in ascending order as `Period.days`, with consecutive ones joined. */
export function writeDays(days: readonly number[]): string[] {
  const firsts = days.filter((day, at) => days[at - 1] !== day - 1);
  const lasts = days.filter((day, at) => days[at + 1] !== day + 1);
  return firsts.map((first, at) => isoDate(first) + (lasts[at] > first ? `..${isoDate(lasts[at])}` : ''));
}

/** Reads `07:00-09:30` or `7-9`. `null` for anything else. */
export function parseHours(text: string): Hours | null {
  const found = /^(\d\d?)(?::([0-5]\d))?-(\d\d?)(?::([0-5]\d))?$/.exec(text);
  if (!found) return null;
  const [from, to] = [1, 3].map((at) => Number(found[at]) * HOUR + Number(found[at + 1] ?? 0) * MINUTE);
  return from < DAY && to <= DAY ? { from, to } : null;
}

export const writeHours = ({ from, to }: Hours): string =>
  [from, to].map((clock) => formatClock(clock).slice(0, 5)).join('-');

/** Reads days, days of the week and hours with commas between, such as `sat,sun,07:00-09:00`. */
export function parsePeriod(text: string): Period | null {
  const words = text.split(',').map((word) => word.trim().toLowerCase());
  const days = words.filter(parseDays);
  const weekdays = words.filter((word) => WEEKDAYS.includes(word as Weekday)) as Weekday[];
  const hours = words.map(parseHours).find(Boolean) ?? null;
  const isAllRead = days.length + weekdays.length + Number(hours !== null) === words.length;
  return isAllRead ? { days, weekdays, hours } : text === 'all' ? ANY_PERIOD : null;
}

export const writePeriod = ({ days, weekdays, hours }: Period): string =>
  [...days, ...weekdays, ...(hours ? [writeHours(hours)] : [])].join(',') || 'all';

/** Whether a service day, counted from 1970-01-01, is among a period's. `null` where all are. */
export function dayTest({ days, weekdays }: Period): ((day: number) => boolean) | null {
  if (days.length + weekdays.length === 0) return null;
  const ranges = days.flatMap((text) => parseDays(text) ?? []);
  return (day) =>
    (weekdays.length === 0 || weekdays.includes(WEEKDAYS[weekdayOf(day)])) &&
    (days.length === 0 || ranges.some(({ first, last }) => day >= first && day <= last));
}

export const isWithin = ({ from, to }: Hours, clock: number): boolean =>
  from < to ? clock >= from && clock < to : clock >= from || clock < to;

/** Zones change their offset only on a quarter hour. */
const STEP = 15 * MINUTE;
/** Rows come roughly in order of time, so ten days of steps serve nearly all of them. A power of two. */
const REMEMBERED_STEPS = 1024;

/** The local time of day, quick enough to be asked for millions of rows. */
export class LocalClock {
  private readonly steps = new Int32Array(REMEMBERED_STEPS).fill(-1);
  private readonly starts = new Int32Array(REMEMBERED_STEPS);

  constructor(readonly zone: string) {}

  /** Seconds from midnight. */
  at(time: number): number {
    const step = (time / STEP) | 0;
    const slot = step & (REMEMBERED_STEPS - 1);
    if (this.steps[slot] !== step) {
      this.steps[slot] = step;
      this.starts[slot] = (step * STEP + utcOffset(time, this.zone) + DAY) % DAY;
    }
    return this.starts[slot] + (time - step * STEP);
  }

  hourAt(time: number): number {
    return ((this.at(time) / HOUR) | 0) % 24;
  }
}
