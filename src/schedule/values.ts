/** Reads typed values, in the reference's form and in the unambiguous forms that spreadsheets give them. */
import { DAY, HOUR, MINUTE, parseGtfsDate } from '../base/time';
import type { FieldType } from './schema/types';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const TIME = /^(\d{1,3}):([0-5]\d)(?::([0-5]\d)(?:[.,]0+)?)?(?:\s?([ap])\.?m\.?)?$/i;
const YEAR_FIRST_DATE = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:[ T]0?0:00(?::00)?)?$/;
const YEAR_LAST_DATE = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?: 0?0:00(?::00)?)?$/;
const DAY_OF_1900 = /^(?:0?(\d)[-/.]0?(\d)[-/.]1900|1900[-/.]0?(\d)[-/.]0?(\d))(?:[ T]+(\d\d?:.+))?$/;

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

/** How a column writes what could be read in two ways. */
export interface Notation {
  decimalComma: boolean;
  /** Of dates such as 01/02/2024; `null` where nothing shows it. */
  dateOrder: 'day first' | 'month first' | null;
}

export const PLAIN_NOTATION: Notation = { decimalComma: false, dateOrder: null };

/** One date that can be read in only one order speaks for the rest, unless another contradicts it. */
export function dateOrderOf(texts: readonly string[]): Notation['dateOrder'] {
  const dates = texts.map((text) => YEAR_LAST_DATE.exec(text)).filter((found) => found !== null);
  const [dayFirst, monthFirst] = [1, 3].map((part) => dates.some((found) => Number(found[part]) > 12));
  return dayFirst === monthFirst ? null : dayFirst ? 'day first' : 'month first';
}

/** `1,500` may be fifteen hundred, but a comma anywhere else than before a group of three marks decimals. */
export function showsDecimalComma(texts: readonly string[], type: FieldType): boolean {
  if (type === 'latitude' || type === 'longitude') return true;
  if (type !== 'float' && type !== 'amount') return false;
  return texts.some((text) => /^[+-]?\d+,\d+$/.test(text) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text));
}

/** Seconds from the start of the service day. */
function parseTime(text: string): number {
  const found = TIME.exec(text);
  if (!found) return parseSpreadsheetTime(text);
  if (found[4] && Number(found[1]) > 12) return NaN;
  const hours = found[4]
    ? (Number(found[1]) % 12) + (found[4].toLowerCase() === 'p' ? 12 : 0)
    : Number(found[1]);
  return hours * HOUR + Number(found[2]) * MINUTE + Number(found[3] ?? 0);
}

/** A spreadsheet counts days from the start of 1900, so it shows 24:05 as five past midnight on 1 January. */
function parseSpreadsheetTime(text: string): number {
  const found = DAY_OF_1900.exec(text);
  if (!found) return NaN;
  const [one, other] = [Number(found[1] ?? found[3]), Number(found[2] ?? found[4])];
  // The month is January, whichever of the two it is.
  if (one !== 1 && other !== 1) return NaN;
  return (one === 1 ? other : one) * DAY + (found[5] === undefined ? 0 : parseTime(found[5]));
}

/** Days since 1970. */
function parseDate(text: string, order: Notation['dateOrder']): number {
  const dayOf = (year: string, month: string, day: string): number =>
    parseGtfsDate(year + month.padStart(2, '0') + day.padStart(2, '0'));
  const yearFirst = YEAR_FIRST_DATE.exec(text);
  if (yearFirst) return dayOf(yearFirst[1], yearFirst[3], yearFirst[4]);
  const yearLast = YEAR_LAST_DATE.exec(text);
  if (!yearLast) return parseGtfsDate(text.replace(/\.0$/, ''));
  const [, first, , second, year] = yearLast;
  if (order === 'month first') return dayOf(year.padStart(4, '20'), first, second);
  // With a year of two digits, 25/03/26 could also have the year first.
  const isClear = year.length === 4 && (order === 'day first' || Number(first) === Number(second));
  return isClear ? dayOf(year, second, first) : NaN;
}

/** `NaN` where the text is empty or unreadable. */
export function parseValue(text: string, type: FieldType, { decimalComma, dateOrder }: Notation): number {
  if (type === 'time') return parseTime(text);
  if (type === 'date') return parseDate(text, dateOrder);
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
