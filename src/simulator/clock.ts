export function pad(value: number, digits: number): string {
  return String(value).padStart(digits, '0');
}

/** HH:MM:SS as GTFS writes it, past 24:00:00 after midnight. */
export function clockTime(seconds: number): string {
  return [seconds / 3600, (seconds / 60) % 60, seconds % 60]
    .map((part) => pad(Math.floor(part), 2))
    .join(':');
}

/** Dates are YYYYMMDD. */
export function addDays(date: string, days: number): string {
  const [year, month, day] = [date.slice(0, 4), date.slice(4, 6), date.slice(6)].map(Number);
  return new Date(Date.UTC(year, month - 1, day + days)).toISOString().slice(0, 10).replaceAll('-', '');
}
