/** The rare kinds of cell: quoted, padded, or with quotes gone astray. */

export const [TAB, LINE_FEED, RETURN, SPACE, QUOTE] = [9, 10, 13, 32, 34];

export interface OddCell {
  value: Uint8Array;
  /** Where the delimiter or line end after it stands. */
  end: number;
  padded: boolean;
  fault: 'strayQuote' | 'unclosedQuote' | null;
  lineBreaks: number;
}

/** A quote that is still open after this many bytes was never meant to be closed. */
const LONGEST_QUOTED_VALUE = 1 << 18;

export const isLineEnd = (byte: number): boolean => byte === LINE_FEED || byte === RETURN;

/** The length of the space, tab or no-break space that starts at `at`, or with `step` -1 ends there. */
function blankAt(bytes: Uint8Array, at: number, step: 1 | -1): number {
  if (bytes[at] === SPACE || bytes[at] === TAB) return 1;
  const first = step === 1 ? at : at - 1;
  return bytes[first] === 0xc2 && bytes[first + 1] === 0xa0 ? 2 : 0;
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
    return { value, end, fault, padded: padded || value.length < raw.length, lineBreaks };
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
    const end = endFrom(at);
    const closes = pastBlanks(at + 1) === end;
    if (!closes && lineBreaks > 0) break;
    // `"Big" Hill` is text with quotes in it, and `"The "Big" Hill"` a quoted value whose inner quotes are not doubled.
    if (!closes && bytes[end - 1] !== QUOTE)
      return asText(endFrom(open) < at ? 'unclosedQuote' : 'strayQuote');
    const raw = bytes.subarray(open + 1, closes ? at : end - 1);
    return cell(
      escaped ? undoubled(raw) : raw,
      end,
      closes ? null : 'strayQuote',
      open > start || (closes && end > at + 1),
      lineBreaks,
    );
  }
  return asText('unclosedQuote');
}

function undoubled(raw: Uint8Array): Uint8Array {
  let skip = false;
  return raw.filter((byte, at) => {
    const keep = !skip;
    skip = keep && byte === QUOTE && raw[at + 1] === QUOTE;
    return keep;
  });
}
