/** Dates, times and periods as people read them. */
import { parseDays, type Period, type Weekday, weekdayOf, WEEKDAYS, writeHours } from './periods';
import { DAY, formatDuration, localIso } from './time';

export const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export const formatDelay = (seconds: number): string => (seconds > 0 ? '+' : '') + formatDuration(seconds);

/** "8 Feb", "2024" and "07:21:03". A time beyond the calendar, which a faulty feed can hold, stays a number. */
export function readableTime(seconds: number, zone: string): { day: string; year: string; clock: string } {
  const match = Math.abs(seconds) < 1e11 && /^(\d+)-(\d\d)-(\d\d)T(.{8})/.exec(localIso(seconds, zone));
  if (!match) return { day: '', year: '', clock: String(seconds) };
  return { day: `${Number(match[3])} ${MONTHS[Number(match[2]) - 1]}`, year: match[1], clock: match[4] };
}

export function formatMoment(seconds: number, zone: string): string {
  const { day, year, clock } = readableTime(seconds, zone);
  return `${day} ${year}, ${clock.slice(0, 5)}`;
}

/** For a day counted from 1970-01-01. */
export function formatDay(day: number): string {
  const date = new Date(day * DAY * 1000);
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
}

export const formatDays = ({ first, last }: { first: number; last: number }): string =>
  first === last ? formatDay(first) : `${formatDay(first)} – ${formatDay(last)}`;

/** Names the day once if both ends share it. */
export function formatSpan({ from, to }: { from: number; to: number }, zone: string): string {
  const [start, end] = [formatMoment(from, zone), formatMoment(to, zone)];
  if (start === end) return start;
  return `${start} – ${start.slice(0, -5) === end.slice(0, -5) ? end.slice(-5) : end}`;
}

export const formatHour = (hour: string | number): string => `${String(hour).padStart(2, '0')}:00`;

export const formatWeekday = (weekday: string): string => weekday[0].toUpperCase() + weekday.slice(1);

/** Such as "Thu 8 Feb". */
export const formatShortDay = (day: number): string =>
  `${formatWeekday(WEEKDAYS[weekdayOf(day)])} ${formatDay(day).slice(0, -5)}`;

function formatWeekdays(chosen: readonly Weekday[]): string {
  const list = WEEKDAYS.filter((weekday) => chosen.includes(weekday))
    .map(formatWeekday)
    .join(', ');
  return { 'Mon, Tue, Wed, Thu, Fri': 'Weekdays', 'Sat, Sun': 'Weekends' }[list] ?? list;
}

/** Empty for a period that lets everything through. */
export function formatPeriod({ days, weekdays, hours }: Period): string {
  const dates = days.flatMap((text) => parseDays(text) ?? []).map(formatDays);
  // The year is given once, where it is the same throughout.
  const year = dates.at(-1)?.slice(-5) ?? '';
  const isOneYear = dates.every((range) => range.split(' – ').every((date) => date.endsWith(year)));
  const list = isOneYear ? dates.join(', ').replaceAll(year, '') + year : dates.join(', ');
  return [formatWeekdays(weekdays), list, hours && writeHours(hours).replace('-', '–')]
    .filter(Boolean)
    .join(', ');
}
