/** Reads cells as data frames, databases and spreadsheets write them. All give `NaN` or `null` for what is no such value. */
import { DAY, formatClock, gtfsDate, HOUR, MINUTE, parseGtfsDate, utcOffset } from '../../base/time';
import type { DateOrder } from './fields';

/** Not by dots, which real IDs have. */
const GROUPED_ID = /^[1-9]\d{0,2}([,\u00a0\u202f]\d{3})+$/;
const NOTHING = /^(|NA|N\/A|#N\/A|<NA>|NaN|nan|NaT|None|null|NULL|\\N)$/;
export const isNothing = (text: string): boolean => NOTHING.test(text);

/** A column of IDs with gaps becomes a column of floats, and a spreadsheet may group their digits. */
export const parseId = (text: string): string =>
  isNothing(text)
    ? ''
    : GROUPED_ID.test(text)
      ? text.replace(/\D/g, '')
      : text.replace(/^(\d+)[.,]0+$/, '$1');

/** As a spreadsheet shows a long number, having dropped its last digits. */
export const isRounded = (text: string): boolean =>
  /^\d([.,]\d{1,7})?E\+\d\d$/i.test(text) && Number(text.slice(-2)) >= 9;

export function parseNumber(text: string): number {
  const plain = text.replace('−', '-');
  const isGrouped = /^-?\d{1,3}([,. \u00a0\u202f']\d{3}){2,}$/.test(plain);
  const number = isGrouped ? plain.replace(/[^-\d]/g, '') : plain.replace(',', '.');
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(number) ? Number(number) : NaN;
}

/** Takes the spec's words in any case and spacing, or their numbers. */
export function parseEnum(text: string, values: Readonly<Record<string, number>>): number {
  const plain = (word: string): string =>
    word
      .toUpperCase()
      .replace(/^.*\.(?=[A-Z])|[\s_-]/g, '')
      .replace('CELLED', 'CELED');
  const [word, number] = [plain(text), parseNumber(text)];
  return Object.entries(values).find(([name, value]) => value === number || plain(name) === word)?.[1] ?? NaN;
}

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)|^(20\d\d)(\d\d)(\d\d)(?=$|[T _])/;
const YEAR_LAST = /^(\d\d?)([-/. ])(\d\d?|[a-z]{3})\2(\d{4}|\d\d)(?!\d)/i;
const CLOCK = /^(\d{1,3}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?:\s*([ap])\.?m\.?)?|^(\d\d)(\d\d)(\d\d)/i;
const OFFSET = /^\s*(?:Z|UTC|GMT)?\s*(?:([-+])(\d\d?):?(\d\d)?)?(?:\[.*\]| UTC)?$/i;

function dayOf(year: number, month: number, day: number): number {
  return parseGtfsDate(String(10_000 * (year < 100 ? 2000 + year : year) + 100 * month + day));
}

/** Days since 1970, and the text after the date. `order` is followed only where the year comes last. */
function leadingDate(text: string, order: DateOrder | undefined): [number, string] {
  const first = YEAR_FIRST.exec(text);
  if (first) {
    const [year, month, day] = first.slice(1).filter(Boolean).map(Number);
    return [dayOf(year, month, day), text.slice(first[0].length)];
  }
  const last = YEAR_LAST.exec(text);
  if (!last) return [NaN, text];
  const [{ length }, one, mark, two, year] = last;
  const named = MONTHS.indexOf(two.toLowerCase()) + 1;
  const [dayFirst, monthFirst] = [dayOf(+year, named || +two, +one), dayOf(+year, +one, +two)];
  // Nobody puts the month first with dots.
  const used = named || mark === '.' ? 'dmy' : order;
  return [used === 'dmy' ? dayFirst : used === 'mdy' ? monthFirst : NaN, text.slice(length)];
}

/** Seconds into the day, and the text after the time. */
function leadingClock(text: string): [number, string] {
  const found = CLOCK.exec(text);
  if (!found) return [NaN, text];
  const [hour, minute, second] = (found[5] ? found.slice(5) : found.slice(1, 4)).map((part) =>
    Number(part ?? 0),
  );
  const hours = found[4] ? (hour % 12) + (/p/i.test(found[4]) ? 12 : 0) : hour;
  return [
    minute < 60 && second <= 60 ? hours * HOUR + minute * MINUTE + second : NaN,
    text.slice(found[0].length),
  ];
}

/** Spreadsheets count days from the end of 1899. These are the years 1995 to 2064. */
const [SERIAL_OF_1970, FIRST_SERIAL, LAST_SERIAL] = [25_569, 35_000, 60_000];
const isSerial = (number: number): boolean => number >= FIRST_SERIAL && number < LAST_SERIAL;

export function parseDay(text: string, order: DateOrder | undefined): number {
  const number = parseNumber(text);
  return isSerial(number) ? Math.floor(number) - SERIAL_OF_1970 : leadingDate(parseId(text), order)[0];
}

export function parseStartDate(text: string, order: DateOrder | undefined): string | null {
  const day = parseDay(text, order);
  return Number.isNaN(day) ? null : gtfsDate(day);
}

/** Seconds, for a time with no date. */
export function parseTimeOfDay(text: string): number {
  const [seconds, rest] = leadingClock(text);
  return rest === '' && text.includes(':') ? seconds : NaN;
}

export function parseStartTime(text: string): string | null {
  const seconds = parseTimeOfDay(text);
  return Number.isNaN(seconds) ? null : formatClock(seconds);
}

/** The years 2001 to 2106. Earlier times are mistakes, and results hold no later ones. */
export const [EARLIEST, LATEST] = [1e9, 2 ** 32];

/** Whole seconds, for a count of seconds, milliseconds, microseconds or nanoseconds since 1970. */
export function unixSeconds(count: number): number {
  const seconds = Math.floor(count / (count < 1e11 ? 1 : count < 1e14 ? 1e3 : count < 1e17 ? 1e6 : 1e9));
  return seconds >= EARLIEST && seconds < LATEST ? seconds : NaN;
}

export interface WrittenTime {
  /** Unix seconds, or for a wall clock its reading as if it were in UTC. */
  seconds: number;
  isWallClock: boolean;
}

export function parseTime(text: string, order: DateOrder | undefined): WrittenTime | null {
  const time = (count: number, isWallClock: boolean): WrittenTime | null =>
    count >= EARLIEST && count < LATEST ? { seconds: count, isWallClock } : null;
  if (/^20\d{12}$/.test(text)) return parseTime(`${text.slice(0, 8)}T${text.slice(8)}`, order);
  const number = parseNumber(text);
  if (isSerial(number) && !Number.isInteger(number))
    return time(Math.round((number - SERIAL_OF_1970) * DAY), true);
  if (!Number.isNaN(number)) return isRounded(text) ? null : time(unixSeconds(number), false);

  const [day, afterDate] = leadingDate(text, order);
  const [clock, afterClock] = leadingClock(afterDate.replace(/^(T|_|,?\s+)/, ''));
  const offset = OFFSET.exec(afterClock);
  if (!offset) return null;
  const east = offset[1]
    ? Number(`${offset[1]}1`) * (Number(offset[2]) * HOUR + Number(offset[3] ?? 0) * MINUTE)
    : 0;
  return time(day * DAY + clock - east, afterClock === '');
}

/** In the hour that clocks repeat, the instant nearer to `near`, which is that of the row before. */
export function instantOf(wall: number, zone: string, near: number): number {
  const [before, after] = [utcOffset(wall - DAY, zone), utcOffset(wall + DAY, zone)];
  if (before === after) return wall - before;
  const [early, late] = [wall - before, wall - after];
  if (utcOffset(late, zone) !== after) return early;
  return utcOffset(early, zone) !== before || Math.abs(late - near) < Math.abs(early - near) ? late : early;
}
