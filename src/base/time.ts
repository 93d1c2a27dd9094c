/** Wall-clock time in IANA zones. All instants are Unix seconds. */

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;

export interface LocalParts {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
}

/** Zones change their offset only on a quarter hour, so one slow Intl call serves that long. */
const OFFSET_STEP = 15 * MINUTE;

const zones = new Map<string, { format: Intl.DateTimeFormat; offsets: Map<number, number> }>();

/** Seconds east of UTC. Throws a RangeError for an unknown zone. */
export function utcOffset(seconds: number, zone: string): number {
  let known = zones.get(zone);
  if (!known) {
    const format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
    zones.set(zone, (known = { format, offsets: new Map() }));
  }
  const step = Math.floor(seconds / OFFSET_STEP);
  let offset = known.offsets.get(step);
  if (offset === undefined) {
    const found = /GMT([+-])(\d+):(\d+)/.exec(known.format.format(step * OFFSET_STEP * 1000));
    offset = found ? (found[1] === '-' ? -1 : 1) * (Number(found[2]) * HOUR + Number(found[3]) * MINUTE) : 0;
    known.offsets.set(step, offset);
  }
  return offset;
}

export function isTimeZone(zone: string): boolean {
  try {
    utcOffset(0, zone);
    // Some engines also take a bare offset, which names no zone.
    return !/^[+-]/.test(zone);
  } catch {
    return false;
  }
}

export function machineTimeZone(): string {
  return new Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** The instant at which a zone's clocks show these parts. */
export function zonedTime(parts: LocalParts, zone: string): number {
  const wall =
    Date.UTC(parts.year, parts.month - 1, parts.day, parts.hour, parts.minute, parts.second) / 1000;
  return wall - utcOffset(wall - utcOffset(wall, zone), zone);
}

const twoDigits = (value: number): string => (value < 10 ? '0' : '') + value;

/** `HH:MM:SS`; the hours may pass 24. */
export function formatClock(seconds: number): string {
  const minutes = Math.floor(seconds / MINUTE);
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}:${twoDigits(seconds % MINUTE)}`;
}

/** Seconds into the day for `H:MM:SS`, else `NaN`. */
export function parseClock(text: string): number {
  const found = /^(\d{1,3}):([0-5]\d):([0-5]\d)$/.exec(text);
  return found ? Number(found[1]) * HOUR + Number(found[2]) * MINUTE + Number(found[3]) : NaN;
}

const isoDates = new Map<number, string>();

/** `YYYY-MM-DD` for a count of days since 1970-01-01. */
export function isoDate(day: number): string {
  let text = isoDates.get(day);
  if (text === undefined) isoDates.set(day, (text = new Date(day * DAY * 1000).toISOString().slice(0, 10)));
  return text;
}

const gtfsDates = new Map<number, string>();

/** `YYYYMMDD` for a count of days since 1970-01-01. */
export function gtfsDate(day: number): string {
  let text = gtfsDates.get(day);
  if (text === undefined) gtfsDates.set(day, (text = isoDate(day).replaceAll('-', '')));
  return text;
}

/** Trip after trip has the same date. */
let lastParsed = { text: '', day: NaN };

/** Days since 1970-01-01 for a real date written `YYYYMMDD`, else `NaN`. */
export function parseGtfsDate(text: string): number {
  if (text === lastParsed.text) return lastParsed.day;
  if (!/^\d{8}$/.test(text)) return NaN;
  const day =
    Date.UTC(Number(text.slice(0, 4)), Number(text.slice(4, 6)) - 1, Number(text.slice(6))) / 1000 / DAY;
  lastParsed = { text, day: gtfsDate(day) === text ? day : NaN };
  return lastParsed.day;
}

/** The local date as days since 1970-01-01. */
export function localDay(seconds: number, zone: string): number {
  return Math.floor((seconds + utcOffset(seconds, zone)) / DAY);
}

/** ISO 8601 with the zone's offset. */
export function localIso(seconds: number, zone: string): string {
  const offset = utcOffset(seconds, zone);
  const day = localDay(seconds, zone);
  const suffix = (offset < 0 ? '-' : '+') + formatClock(Math.abs(offset)).slice(0, 5);
  return `${isoDate(day)}T${formatClock(Math.floor(seconds) + offset - day * DAY)}${suffix}`;
}

/** GTFS counts times from noon minus 12 hours, which is not midnight on the days that clocks change. */
export function serviceDayStart(date: string | number, zone: string): number {
  const noon = (typeof date === 'number' ? date : parseGtfsDate(date)) * DAY + 12 * HOUR;
  return noon - utcOffset(noon - utcOffset(noon, zone), zone) - 12 * HOUR;
}

/** A length of time in its two largest units, such as `4 min 5 s`. */
export function formatDuration(seconds: number): string {
  const whole = Math.round(Math.abs(seconds));
  const sign = seconds < 0 && whole > 0 ? '-' : '';
  const inUnits = (large: number, largeName: string, small: number, smallName: string): string => {
    const rest = Math.floor((whole % large) / small);
    return `${sign}${Math.floor(whole / large)} ${largeName}${rest > 0 ? ` ${rest} ${smallName}` : ''}`;
  };
  if (whole < MINUTE) return `${sign}${whole} s`;
  if (whole < HOUR) return inUnits(MINUTE, 'min', 1, 's');
  return whole < DAY ? inUnits(HOUR, 'h', MINUTE, 'min') : inUnits(DAY, 'd', HOUR, 'h');
}
