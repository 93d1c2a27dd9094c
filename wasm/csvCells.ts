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

const WHOLE_POWERS = memory.data<u32>([
  1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000,
]);

/** Where in the text the first row that was not cut begins. */
export let next: usize = 0;

export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}

/** By byte: whether a cell that begins with it, or ends with it, may need trimming. */
const ODD_FIRST = memory.data(256);
const ODD_LAST = memory.data(256);
memory.fill(ODD_FIRST, 1, SPACE + 1);
memory.fill(ODD_LAST, 1, SPACE + 1);
store<u8>(ODD_FIRST + NO_BREAK_FIRST, 1);
store<u8>(ODD_LAST + NO_BREAK_LAST, 1);

function isOdd(start: usize, end: usize): u32 {
  return (
    ((start < end) as u32) & (load<u8>(ODD_FIRST + load<u8>(start)) | load<u8>(ODD_LAST + load<u8>(end - 1)))
  );
}

/** A bit for each of 16 bytes that is a delimiter, a quote or a control character. */
function marksAmong(at: usize, delimiters: v128): u64 {
  const bytes = v128.load(at);
  const marks = v128.or(i8x16.eq(bytes, delimiters), i8x16.eq(bytes, i8x16.splat(QUOTE)));
  return i8x16.bitmask(v128.or(marks, i8x16.le_u(bytes, i8x16.splat(RETURN)))) as u64;
}

/** The same for 64. */
function marksFrom(at: usize, delimiters: v128): u64 {
  return (
    inline.always(marksAmong(at, delimiters)) |
    (inline.always(marksAmong(at + 16, delimiters)) << 16) |
    (inline.always(marksAmong(at + 32, delimiters)) << 32) |
    (inline.always(marksAmong(at + 48, delimiters)) << 48)
  );
}

/**
 * Notes where each cell starts and ends, `stride` bytes a row from `edges` on, for at most `room` rows. It stops before
 * a row that is not plain, and gives how many it cut. The text ends with a line at `limit`, and 128 bytes may be read past that.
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
  let row = 0;
  let at = text + start;
  // The marks of a block serve every row in it.
  let block = at;
  let marks = inline.always(marksFrom(block, delimiters));
  for (next = start; row < room && next < limit; row++, edges += stride) {
    const lastEdges = edges + (((columns - 1) as usize) << 3);
    let filled: usize = 0;
    let odd: u32 = 0;
    for (let cell = edges; ; cell += 8) {
      let from = at;
      while (marks == 0) marks = inline.always(marksFrom((block += 64), delimiters));
      at = block + (ctz(marks) as usize);
      marks &= marks - 1;
      let end = at;
      if (load<u8>(at) == QUOTE) {
        if (at != from++) return row;
        while (marks == 0) marks = inline.always(marksFrom((block += 64), delimiters));
        end = block + (ctz(marks) as usize);
        marks &= marks - 1;
        if (load<u8>(end) != QUOTE) return row;
        // What follows must be a mark, and is looked at below.
        at = end + 1;
        if (marks == 0) marks = inline.always(marksFrom((block += 64), delimiters));
        marks &= marks - 1;
      }
      store<usize>(cell, from - text);
      store<usize>(cell, end - text, 4);
      filled |= end - from;
      odd |= inline.always(isOdd(from, end));
      if (cell == lastEdges) break;
      if (load<u8>(at++) != delimiter) return row;
    }
    if (load<u8>(at) == RETURN && at + 1 < text + limit) {
      at++;
      if (marks == 0) marks = inline.always(marksFrom((block += 64), delimiters));
      marks &= marks - 1;
    }
    if (load<u8>(at++) != LINE_FEED || odd != 0 || filled == 0) return row;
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
    const bytes = load<u64>(at) ^ 0x3030303030303030;
    // Adding 6 carries out of any byte above 9.
    const others = (bytes | (bytes + 0x0606060606060606)) & 0xf0f0f0f0f0f0f0f0;
    const count = min((ctz(others) as usize) >> 3, end - at);
    if (count > 0) {
      const digits = bytes << (64 - 8 * (count as u64));
      const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
      const fours = (pairs * 100 + (pairs >> 16)) & 0x0000ffff0000ffff;
      const scale = load<u32>(WHOLE_POWERS + (count << 2)) as u64;
      value = value * scale + ((fours * 10_000 + (fours >> 32)) & 0xffffffff);
      at += count;
    }
    if (count == 8 || at == end) continue;
    if (load<u8>(at) != DOT || dot != 0 || at == first) return Infinity;
    dot = at++;
  }
  if (first == end || end - first > MOST_DIGITS + ((dot != 0) as usize)) return Infinity;
  let size = value as f64;
  if (dot != 0) size /= load<f64>(POWERS_OF_TEN + ((end - dot - 1) << 3));
  return isNegative ? -size : size;
}

/** For one column, whose first cell's edges lie at `edges`. */
export function readNumbers(text: usize, edges: usize, stride: usize, count: i32, into: usize): void {
  for (let row = 0; row < count; row++, edges += stride, into += 8)
    store<f64>(into, inline.always(plainNumber(text + load<usize>(edges), text + load<usize>(edges, 4))));
}
