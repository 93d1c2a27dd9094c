/** Tells a table of positions or trip updates from other text, by its start. */
import { splitCells } from '../../schedule/reading/csvHeader';
import { CLOCKS, kindsOf, mapColumns, missingFields } from './columns';
import { findCsvHeader, isTime } from './csvHeader';
import type { Sample } from './forms';
import { halfOf } from './joined';
import { isRounded, parseNumber, parseTimeOfDay } from './values';

/** `named` where its columns are known by their names, and `likely` where only its cells look right. */
export type Likeness = 'named' | 'likely' | null;

const isMoment = (text: string): boolean => isTime(text) || isRounded(text);
const isCoordinate = (text: string): boolean => /[.,]\d{3}/.test(text) && Math.abs(parseNumber(text)) <= 180;

/** Logbooks and stop events have arrival times too. */
export const holdsResults = (columns: readonly string[]): boolean => columns.includes('minimum_time');

export function likenessOf({ columns, rows }: Sample): Likeness {
  if (halfOf(columns)) return 'named';
  if (holdsResults(columns)) return null;
  const [kind] = kindsOf(columns);
  const mapping = mapColumns(columns, kind);
  const has = (column: number | undefined, test: (text: string) => boolean): boolean =>
    column !== undefined && rows.some((row) => test(row[column] ?? ''));
  const count = (test: (text: string) => boolean): number =>
    columns.filter((_, column) => has(column, test)).length;
  const missing = missingFields(kind, mapping);
  // A schedule's own tables can have the same names, but their times have no dates.
  const isTimetable =
    CLOCKS.some((clock) => has(mapping[clock], (text) => parseTimeOfDay(text) >= 0)) &&
    !('date' in mapping || 'start_date' in mapping);
  if (missing.length === 0 && !isTimetable) return 'named';
  const isTimed = count(isMoment) > 0;
  const hasPlaces = count(isCoordinate) >= 2 || ('latitude' in mapping && 'longitude' in mapping);
  const isOfVehicles = kind === 'positions' && missing.join() === 'timestamp' && 'vehicle_id' in mapping;
  const isOfStops = kind === 'updates' && missing.length === 1 && missing[0] !== 'arrival_time';
  return isOfVehicles || (isTimed && (hasPlaces || isOfStops)) ? 'likely' : null;
}

/** `head` is the start of a text file. */
export function likenessOfCsv(head: string): Likeness {
  const lines = head.split(/\r\n?|\n/);
  const header = findCsvHeader(lines.length > 2 ? lines.slice(0, -1) : lines);
  if (!header) return null;
  const rows = lines
    .slice(header.lines)
    .map((line) => splitCells(line, header.delimiter).map((cell) => cell.trim()));
  return likenessOf({ columns: header.columns, rows });
}
