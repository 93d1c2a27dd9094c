import { DAY, formatDuration, localIso } from '../../base/time';
import type { TimeSpan } from '../../pipeline/api';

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
export function formatSpan({ from, to }: TimeSpan, zone: string): string {
  const [start, end] = [formatMoment(from, zone), formatMoment(to, zone)];
  if (start === end) return start;
  return `${start} – ${start.slice(0, -5) === end.slice(0, -5) ? end.slice(-5) : end}`;
}

/** `never_started` and `STOPPED_AT` become "Never started" and "Stopped at". */
export function sentenceCase(name: string): string {
  const words = name
    .toLowerCase()
    .replaceAll('_', ' ')
    .replace(/\bid(s?)\b/, 'ID$1')
    .replace(/\b(html|csv|json|gps|url)\b/g, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}
