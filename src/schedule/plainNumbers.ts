/** Reads the usual forms of numbers and times from their bytes, as a column may have millions and strings are slow to make. */
import { HOUR, MINUTE } from '../base/time';
import type { FieldType } from './schema/types';

const [MINUS, DOT, ZERO, COLON] = [45, 46, 48, 58];
/** So many digits, and the power of ten that divides them, are exact as doubles. */
const MOST_DIGITS = 15;

/** `NaN` for anything else, which may yet be read as text. */
export type PlainReader = (bytes: Uint8Array, start: number, end: number) => number;

function digitsOf(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = 10 * value + digit;
  }
  return end > start && end - start <= MOST_DIGITS ? value : NaN;
}

const timeOf: PlainReader = (bytes, start, end) => {
  if (end - start < 7 || end - start > 9 || bytes[end - 3] !== COLON || bytes[end - 6] !== COLON) return NaN;
  const minutes = digitsOf(bytes, end - 5, end - 3);
  const seconds = digitsOf(bytes, end - 2, end);
  return minutes < 60 && seconds < 60
    ? digitsOf(bytes, start, end - 6) * HOUR + minutes * MINUTE + seconds
    : NaN;
};

const decimalOf: PlainReader = (bytes, start, end) => {
  const from = bytes[start] === MINUS ? start + 1 : start;
  let dot = from;
  while (dot < end && bytes[dot] !== DOT) dot++;
  let scale = 1;
  for (let at = dot + 1; at < end; at++) scale *= 10;
  const fraction = dot < end ? digitsOf(bytes, dot + 1, end) : 0;
  const size = end - from > MOST_DIGITS ? NaN : (digitsOf(bytes, from, dot) * scale + fraction) / scale;
  return from > start ? -size : size;
};

export function plainReaderOf(type: FieldType): PlainReader {
  if (type === 'date') return () => NaN;
  return type === 'time' ? timeOf : type === 'integer' || type === 'enum' ? digitsOf : decimalOf;
}
