/**
 * Cuts plain CSV rows into cells and reads plain numbers, in AssemblyScript. `npm run build:wasm` compiles it into
 * src/realtime/tables/csvCellsModule.ts. Anything odd is left to src/realtime/tables/csv.ts.
 */

const LINE_FEED: u8 = 10;
const RETURN: u8 = 13;
const SPACE: u8 = 32;
const QUOTE: u8 = 34;
const MINUS: u8 = 45;
const DOT: u8 = 46;
/** The first byte of a no-break space, and its last. */
const NO_BREAK_FIRST: u8 = 0xc2;
const NO_BREAK_LAST: u8 = 0xa0;

/** So many digits always fit 64 bits. */
const MOST_DIGITS: usize = 19;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
]);

/** Where in the text the first row that was not cut begins. */
export let next: usize = 0;

export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}

/** Whether a cell needs no trimming. */
function isBare(start: usize, end: usize): bool {
  const first = load<u8>(start);
  const last = load<u8>(end - 1);
  return first > SPACE && first != NO_BREAK_FIRST && last > SPACE && last != NO_BREAK_LAST;
}

/**
 * Notes where each cell starts and ends, `stride` bytes a row from `edges` on, for at most `room` rows. It stops before
 * a row that is not plain, and gives how many it cut. The text ends with a line at `limit`, and 16 bytes may be read past that.
 */
export function cutRows(
  text: usize,
  start: usize,
  limit: usize,
  delimiter: u8,
  columns: i32,
  edges: usize,
  stride: usize,
  room: i32,
): i32 {
  const delimiters = i8x16.splat(delimiter);
  const quotes = i8x16.splat(QUOTE);
  const controls = i8x16.splat(RETURN);
  let row = 0;
  for (next = start; row < room && next < limit; row++, edges += stride) {
    let at = text + next;
    let filled: usize = 0;
    for (let column = 0; column < columns; column++) {
      const isQuoted = load<u8>(at) == QUOTE;
      const from = (at += isQuoted as usize);
      while (true) {
        const bytes = v128.load(at);
        const marks = v128.or(i8x16.eq(bytes, delimiters), i8x16.eq(bytes, quotes));
        const ends = i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, controls)));
        at += ends == 0 ? 16 : ctz(ends);
        if (ends != 0) break;
      }
      if (at > from && !inline.always(isBare(from, at))) return row;
      store<usize>(edges + ((column as usize) << 3), from - text);
      store<usize>(edges + ((column as usize) << 3), at - text, 4);
      filled |= at - from;
      if (isQuoted && load<u8>(at++) != QUOTE) return row;
      const isLast = column == columns - 1;
      if (isLast && load<u8>(at) == RETURN && at + 1 < text + limit) at++;
      if (load<u8>(at++) != (isLast ? LINE_FEED : delimiter)) return row;
    }
    if (filled == 0) return row;
    next = at - text;
  }
  return row;
}

/** `NaN` for an empty cell, and infinity for any but digits with perhaps a sign and a point. */
function plainNumber(start: usize, end: usize): f64 {
  if (start == end) return NaN;
  const isNegative = load<u8>(start) == MINUS;
  const first = start + (isNegative as usize);
  let value: u64 = 0;
  let dot: usize = 0;
  for (let at = first; at < end;) {
    const digits = load<u64>(at) ^ 0x3030303030303030;
    // Adding 6 carries out of any byte above 9.
    if (at + 8 <= end && ((digits | (digits + 0x0606060606060606)) & 0xf0f0f0f0f0f0f0f0) == 0) {
      const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
      const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
      value = value * 100_000_000 + ((fours * 10_000 + (fours >> 32)) & 0xffffffff);
      at += 8;
      continue;
    }
    if ((digits & 255) <= 9) value = 10 * value + (digits & 255);
    else if (load<u8>(at) == DOT && dot == 0 && at > first) dot = at;
    else return Infinity;
    at++;
  }
  if (first == end || end - first > MOST_DIGITS + ((dot != 0) as usize)) return Infinity;
  const size = (value as f64) / load<f64>(POWERS_OF_TEN + (dot == 0 ? 0 : (end - dot - 1) << 3));
  return isNegative ? -size : size;
}

/** For one column, whose first cell's edges lie at `edges`. */
export function readNumbers(text: usize, edges: usize, stride: usize, count: i32, into: usize): void {
  for (let row = 0; row < count; row++, edges += stride, into += 8)
    store<f64>(into, inline.always(plainNumber(text + load<usize>(edges), text + load<usize>(edges, 4))));
}
