/** The rare kinds of cell: quoted, padded, or with quotes gone astray. */

export const [TAB, LINE_FEED, RETURN, SPACE, QUOTE] = [9, 10, 13, 32, 34];

export interface OddCell {
  value: Uint8Array;
  /** Where the delimiter or line end after it stands. */
  end: number;
  padded: boolean;
  fault: 'strayQuote' | 'unclosedQuote' | null;
  lineBreaks: number;
  /** The text inside its quotes, where that has spaces at either end. */
  paddedInQuotes: Uint8Array | null;
  /** Delimiters in it at which other readers, misled by a stray quote, would cut. */
  delimiters: number;
}

/** A quote that is still open after this many bytes was never meant to be closed. */
const LONGEST_QUOTED_VALUE = 1 << 18;

export const isLineEnd = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

/** The first and second bytes of a no-break space. */
const [NO_BREAK_FIRST, NO_BREAK_LAST] = [0xc2, 0xa0];

/** Whether a value surely has no blank at either end. */
export function isBare(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start];
  const last = bytes[end - 1];
  return (
    end === start || (first > SPACE && first !== NO_BREAK_FIRST && last > SPACE && last !== NO_BREAK_LAST)
  );
}

/** The length of the space, tab or no-break space that starts at `at`, or with `step` -1 ends there. */
function blankAt(bytes: Uint8Array, at: number, step: 1 | -1): number {
  if (bytes[at] === SPACE || bytes[at] === TAB) return 1;
  const first = step === 1 ? at : at - 1;
  return bytes[first] === NO_BREAK_FIRST && bytes[first + 1] === NO_BREAK_LAST ? 2 : 0;
}

function trimmed(value: Uint8Array): Uint8Array {
  let [start, end] = [0, value.length];
  while (start < end && blankAt(value, start, 1) > 0) start += blankAt(value, start, 1);
  while (start < end && blankAt(value, end - 1, -1) > 0) end -= blankAt(value, end - 1, -1);
  return value.subarray(start, Math.max(start, end));
}

/** The bytes before `limit` end with a line end. `null` where the cell may go on in bytes yet to come. */
export function readOddCell(
  bytes: Uint8Array,
  start: number,
  limit: number,
  delimiter: number,
  isLast: boolean,
): OddCell | null {
  const endFrom = (from: number): number => {
    while (bytes[from] !== delimiter && !isLineEnd(bytes[from])) from++;
    return from;
  };
  const pastBlanks = (from: number): number => {
    while (bytes[from] !== delimiter && (bytes[from] === SPACE || bytes[from] === TAB)) from++;
    return from;
  };
  const cell = (
    raw: Uint8Array,
    end: number,
    fault: OddCell['fault'],
    padded = false,
    lineBreaks = 0,
  ): OddCell => {
    const value = trimmed(raw);
    padded ||= value.length < raw.length;
    return { value, end, fault, padded, lineBreaks, paddedInQuotes: null, delimiters: 0 };
  };
  const asText = (fault: OddCell['fault']): OddCell =>
    cell(bytes.subarray(start, endFrom(start)), endFrom(start), fault);

  const open = pastBlanks(start);
  if (bytes[open] !== QUOTE)
    return asText(bytes.subarray(start, endFrom(start)).includes(QUOTE) ? 'strayQuote' : null);
  let [lineBreaks, escaped] = [0, false];
  for (let at = open + 1; at - open < LONGEST_QUOTED_VALUE; at++) {
    if (at >= limit) return isLast ? asText('unclosedQuote') : null;
    if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) lineBreaks++;
    if (bytes[at] !== QUOTE) continue;
    if (bytes[at + 1] === QUOTE) {
      escaped = true;
      at++;
      continue;
    }
    let end = endFrom(at);
    const closes = pastBlanks(at + 1) === end;
    if (!closes && lineBreaks > 0) break;
    let delimiters = 0;
    if (!closes && opensWord(bytes, at)) [end, delimiters] = outerEnd(bytes, at, delimiter) ?? [end, 0];
    // `"Big" Hill` is text with quotes in it, and `"The "Big" Hill"` a quoted value whose inner quotes are not doubled.
    if (!closes && bytes[end - 1] !== QUOTE)
      return asText(endFrom(open) < at ? 'unclosedQuote' : 'strayQuote');
    const raw = bytes.subarray(open + 1, closes ? at : end - 1);
    const inner = escaped ? undoubled(raw) : raw;
    const padded = open > start || (closes && end > at + 1);
    return {
      ...cell(inner, end, closes ? null : 'strayQuote', padded, lineBreaks),
      paddedInQuotes: inner[0] <= SPACE || inner[inner.length - 1] <= SPACE ? inner : null,
      delimiters,
    };
  }
  return asText('unclosedQuote');
}

const OPENING_BRACKET = 40;

const opensWord = (bytes: Uint8Array, quote: number): boolean =>
  (bytes[quote - 1] === SPACE || bytes[quote - 1] === OPENING_BRACKET) && bytes[quote + 1] > SPACE;

/**
 * In `"Quay "North", Gate 2"` the quote before the comma closes only the inner word. From the quote that opens that
 * word, this finds where the whole value ends, and how many delimiters it holds on the way.
 */
function outerEnd(
  bytes: Uint8Array,
  inner: number,
  delimiter: number,
): [end: number, delimiters: number] | null {
  let isInWord = false;
  let delimiters = 0;
  for (let at = inner; !isLineEnd(bytes[at]); at++) {
    const next = bytes[at + 1];
    if (bytes[at] === delimiter) {
      // A quoted cell begins, so the value was never closed.
      if (next === QUOTE) return null;
      delimiters++;
    } else if (bytes[at] === QUOTE) {
      if (!isInWord && (next === delimiter || isLineEnd(next))) return [at + 1, delimiters];
      isInWord = !isInWord;
    }
  }
  return null;
}

function undoubled(raw: Uint8Array): Uint8Array {
  let skip = false;
  return raw.filter((byte, at) => {
    const keep = !skip;
    skip = keep && byte === QUOTE && raw[at + 1] === QUOTE;
    return keep;
  });
}
