/** Reads typed values, in the reference's form and in the unambiguous forms that spreadsheets give them. */
import { HOUR, MINUTE, parseGtfsDate } from '../base/time';
import type { FieldType } from './schema/types';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const TIME = /^(\d{1,3}):([0-5]\d)(?::([0-5]\d)(?:[.,]0+)?)?(?:\s?([ap])\.?m\.?)?$/i;
const YEAR_FIRST_DATE = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:[ T]0?0:00(?::00)?)?$/;

export const NUMERIC_TYPES: ReadonlySet<FieldType> = new Set([
  'date',
  'time',
  'enum',
  'integer',
  'float',
  'amount',
  'latitude',
  'longitude',
]);

/** Seconds from the start of the service day. */
function parseTime(text: string): number {
  const found = TIME.exec(text);
  if (!found || (found[4] && Number(found[1]) > 12)) return NaN;
  const hours = found[4]
    ? (Number(found[1]) % 12) + (found[4].toLowerCase() === 'p' ? 12 : 0)
    : Number(found[1]);
  return hours * HOUR + Number(found[2]) * MINUTE + Number(found[3] ?? 0);
}

/** Days since 1970. `01/02/2024` could be either of two days, so it is not read. */
function parseDate(text: string): number {
  const found = YEAR_FIRST_DATE.exec(text);
  return parseGtfsDate(
    found ? found[1] + found[3].padStart(2, '0') + found[4].padStart(2, '0') : text.replace(/\.0$/, ''),
  );
}

/** `NaN` where the text is empty or unreadable. A decimal comma is taken only where commas do not part cells. */
export function parseValue(text: string, type: FieldType, decimalComma: boolean): number {
  if (type === 'time') return parseTime(text);
  if (type === 'date') return parseDate(text);
  const plain = decimalComma ? text.replace(',', '.') : text;
  const value = DECIMAL.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) && (Number.isInteger(value) || (type !== 'integer' && type !== 'enum'))
    ? value
    : NaN;
}

/** For a value that `parseValue` reads: whether it is written as the reference asks. */
export function hasStandardForm(text: string, type: FieldType): boolean {
  if (type === 'time') return /^\d+:\d\d:\d\d$/.test(text);
  if (type === 'date') return /^\d{8}$/.test(text);
  return type === 'integer' || type === 'enum' ? /^[+-]?\d+$/.test(text) : !text.includes(',');
}
