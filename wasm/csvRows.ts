/**
 * Turns plain CSV rows into codes, in AssemblyScript. `npm run build:wasm` compiles it into
 * src/schedule/reading/csvRowsModule.ts. It only cuts at delimiters and remembers what each cell was found to mean:
 * all judgement of a cell is left to `codeOf`, in src/schedule/reading/plainRows.ts, which lays out the memory.
 */

/** The code of a cell that has not been seen lately, or -1 where its row needs the general reader. */
declare function codeOf(column: i32, start: usize, end: usize): i32;

const LINE_FEED: u8 = 10;
const RETURN: u8 = 13;

/** A slot holds a cell of up to twelve bytes, which fits a quoted time or a coordinate, and then its code. */
const LONGEST_KEY: usize = 12;
const SLOT_BITS = 17;
const PROBES: usize = 4;
/** Times up to this many seconds have a table of their own, which is a tenth the size and so stays in the processor's cache. */
const CLOCK_SIZE: u32 = 48 * 3600;
const CLOCK: usize = (16 << SLOT_BITS) + 16 * PROBES;
export const CACHE_BYTES: usize = CLOCK + 4 * CLOCK_SIZE;

/** Sixteen bytes from the right place in this keep the first so many of a vector. */
const KEEP_FIRST = memory.data<i64>([-1, -1, 0, 0]);
/** For each column, where its last long cell began, its length and its code. */
export const MOST_COLUMNS = 32;
const LAST_LONG = memory.data(MOST_COLUMNS * 16, 16);

/** Where the first row that was not read begins. */
export let next: usize = 0;

export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}

/** For when the text has been replaced. */
export function forgetLongCells(): void {
  memory.fill(LAST_LONG, 0, MOST_COLUMNS * 16);
}

/** The seconds for the bytes of `HH:MM:SS`, and CLOCK_SIZE or more for anything else. */
function secondsOf(bytes: u64): u32 {
  // Subtracting `00:00:00` leaves each digit's value, and 0 for each colon.
  const digits = bytes ^ 0x30303a30303a3030;
  // Adding the distance from each byte's highest allowed value to 15 carries if it is too high.
  if ((digits | (digits + 0x060a0f060a0f0606)) & 0xf0f0f0f0f0f0f0f0) return CLOCK_SIZE;
  const pairs = digits * 10 + (digits >> 8);
  return ((pairs & 255) * 3600 + ((pairs >> 24) & 255) * 60 + ((pairs >> 48) & 255)) as u32;
}

/** Times, flags, sequence numbers and most IDs. */
function codeOfShort(cache: usize, column: i32, start: usize, length: usize): i32 {
  const seconds = length == 8 ? inline.always(secondsOf(load<u64>(start))) : CLOCK_SIZE;
  if (seconds < CLOCK_SIZE) {
    const entry = cache + CLOCK + ((seconds as usize) << 2);
    if (load<i32>(entry) == 0) store<i32>(entry, codeOf(column, start, start + 8));
    return load<i32>(entry);
  }
  const key = v128.and(v128.load(start), v128.load(KEEP_FIRST + 16 - length));
  const low = i64x2.extract_lane(key, 0);
  const high = i32x4.extract_lane(key, 2);
  const hash = ((low as u64) + (high as u64) * 0x9e3779b1) * 0x9e3779b97f4a7c15;
  const home = cache + (((hash >> (64 - SLOT_BITS)) as usize) << 4);
  let slot = home;
  while (load<i64>(slot) != low || load<i32>(slot, 8) != high) {
    const isFree = load<i32>(slot, 12) == 0;
    if (isFree || slot == home + 16 * (PROBES - 1)) {
      const code = codeOf(column, start, start + length);
      if (code > 0) v128.store(isFree ? slot : home, i32x4.replace_lane(key, 3, code));
      return code;
    }
    slot += 16;
  }
  // An empty cell matches a free slot, and so gets the code 0.
  return load<i32>(slot, 12);
}

/** Long IDs repeat for row after row. */
function codeOfLong(column: i32, start: usize, length: usize): i32 {
  const last = LAST_LONG + ((column as usize) << 4);
  if (load<usize>(last, 4) == length) {
    const before = load<usize>(last);
    let difference = load<u64>(before + length - 8) ^ load<u64>(start + length - 8);
    for (let at: usize = 0; at + 8 < length; at += 8)
      difference |= load<u64>(before + at) ^ load<u64>(start + at);
    if (difference == 0) return load<i32>(last, 8);
  }
  const code = codeOf(column, start, start + length);
  store<usize>(last, start);
  store<usize>(last, length, 4);
  store<i32>(last, code, 8);
  return code;
}

/**
 * Reads rows from `start` into `blocks` from row `row` up to `blockRows`.
 * It stops before a row that is not plain, and gives the next row's number. The text must end in a zero, and it may
 * read 16 bytes past that.
 */
export function readRows(
  start: usize,
  delimiter: u8,
  columns: i32,
  caches: usize,
  blocks: usize,
  blockBytes: usize,
  blockRows: i32,
  row: i32,
): i32 {
  const delimiters = i8x16.splat(delimiter);
  // Tabs and other controls end a cell too, which sends the row to the general reader.
  const controls = i8x16.splat(RETURN);
  for (next = start; row < blockRows; row++) {
    let at = next;
    let filled = 0;
    let cache = caches;
    let out = blocks + ((row as usize) << 2);
    for (let column = 0; ; column++) {
      const from = at;
      while (true) {
        const bytes = v128.load(at);
        const ends = i8x16.bitmask(v128.or(i8x16.eq(bytes, delimiters), i8x16.le_u(bytes, controls)));
        if (ends != 0) {
          at += ctz(ends);
          break;
        }
        at += 16;
      }
      const isLast = column == columns - 1;
      const length = at - from;
      if (isLast && load<u8>(at) == RETURN) at++;
      if (load<u8>(at++) != (isLast ? LINE_FEED : delimiter)) return row;
      const code =
        length <= LONGEST_KEY
          ? inline.always(codeOfShort(cache, column, from, length))
          : inline.always(codeOfLong(column, from, length));
      if (code < 0) return row;
      store<i32>(out, code);
      filled |= code;
      if (isLast) break;
      cache += CACHE_BYTES;
      out += blockBytes;
    }
    if (filled == 0) return row;
    next = at;
  }
  return row;
}
