/**
 * A resumable Deflate and Deflate64 decoder with CRC-32, in AssemblyScript. `npm run build:wasm` compiles it
 * into src/archive/inflateModule.ts. It works in place in memory that src/archive/inflate.ts lays out, so it
 * allocates nothing, which is most of why it beats DecompressionStream.
 */
export { crc32 } from './crc32';

const DONE = 0;
const NEEDS_INPUT = 1;
const NEEDS_ROOM = 2;
const CORRUPT = 3;
const CONTINUE = 4;

const AT_BLOCK_START = 0;
const IN_STORED_BLOCK = 1;
const IN_CODED_BLOCK = 2;

/** A block's header is never longer, so with this much input at hand no step can run out half way. */
const INPUT_MARGIN: usize = 1024;

/** A table entry: the code's length in bits 0-3, its extra bits in 4-8, these flags, and its value from bit 16. */
const LITERAL: u32 = 1 << 9;
const END_OF_BLOCK: u32 = 1 << 10;
const INVALID: u32 = 1 << 11;

/** A code is a table indexed by the next bits, then counts by length and sorted entries for longer codes. */
const TABLE_BITS = 10;
const TABLE_MASK: u32 = (1 << TABLE_BITS) - 1;
const COUNTS: usize = 4 << TABLE_BITS;
const SORTED: usize = COUNTS + 4 * 16;
const CODE_SIZE = (4 << TABLE_BITS) + 4 * 16 + 4 * 288;

const LITERAL_CODE = memory.data(CODE_SIZE, 16);
const DISTANCE_CODE = memory.data(CODE_SIZE, 16);
const LENGTHS = memory.data(288 + 32 + 138);
const NEXT_SORTED = memory.data(4 * 17, 4);
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

export let input: usize = 0;
export let output: usize = 0;
let bits: u64 = 0;
let bitCount: u32 = 0;
let mode = AT_BLOCK_START;
let isLastBlock = false;
let storedLeft: usize = 0;
let deflate64 = false;

export function firstFreeByte(): usize {
  return __heap_base;
}

export function begin(wide: bool): void {
  bits = 0;
  bitCount = 0;
  mode = AT_BLOCK_START;
  isLastBlock = false;
  deflate64 = wide;
}

/**
 * Goes on from `from` into `to`, and leaves how far it got in `input` and `output`. Earlier output must lie
 * between `history` and `to`. It may read INPUT_MARGIN past `inputEnd`, and write one match past `outputEnd`.
 */
export function inflate(
  from: usize,
  inputEnd: usize,
  isAllInput: bool,
  history: usize,
  to: usize,
  outputEnd: usize,
): i32 {
  input = from;
  output = to;
  // The bit buffer reads up to eight bytes ahead.
  const inputLimit = isAllInput ? inputEnd + 8 : inputEnd - INPUT_MARGIN;
  let status = CONTINUE;
  while (status == CONTINUE) {
    if (mode == AT_BLOCK_START && isLastBlock) status = DONE;
    else if (input > inputLimit) status = NEEDS_INPUT;
    else if (output >= outputEnd) status = NEEDS_ROOM;
    else if (mode == AT_BLOCK_START) status = readBlockHeader();
    else if (mode == IN_STORED_BLOCK) status = copyStored(inputEnd, outputEnd);
    else status = decodeSymbols(inputLimit, history, outputEnd);
  }
  returnWholeBytes();
  return isAllInput && (status == NEEDS_INPUT || input > inputEnd) ? CORRUPT : status;
}

function refill(): void {
  bits |= load<u64>(input) << bitCount;
  input += (63 - bitCount) >> 3;
  bitCount |= 56;
}

function take(count: u32): u32 {
  const value = (bits as u32) & ((1 << count) - 1);
  bits >>= count;
  bitCount -= count;
  return value;
}

function returnWholeBytes(): void {
  input -= bitCount >> 3;
  bitCount &= 7;
  bits &= ((1 as u64) << bitCount) - 1;
}

function readBlockHeader(): i32 {
  refill();
  isLastBlock = take(1) == 1;
  const kind = take(2);
  if (kind == 0) {
    take(bitCount & 7);
    const length = take(16);
    if ((length ^ take(16)) != 0xffff) return CORRUPT;
    returnWholeBytes();
    storedLeft = length;
    mode = length > 0 ? IN_STORED_BLOCK : AT_BLOCK_START;
    return CONTINUE;
  }
  let literals: u32 = 288;
  let distances: u32 = 32;
  if (kind == 1) {
    memory.fill(LENGTHS, 8, 288);
    memory.fill(LENGTHS + 144, 9, 112);
    memory.fill(LENGTHS + 256, 7, 24);
    memory.fill(LENGTHS + 288, 5, 32);
  } else {
    literals = take(5) + 257;
    distances = take(5) + 1;
    if (kind == 3 || !readLengths(literals + distances)) return CORRUPT;
  }
  mode = IN_CODED_BLOCK;
  const isValid =
    buildCode(LITERAL_CODE, LENGTHS, literals, false) &&
    buildCode(DISTANCE_CODE, LENGTHS + literals, distances, true);
  return isValid ? CONTINUE : CORRUPT;
}

/** The lengths of a block's codes are themselves coded. That code briefly borrows the literals' table. */
function readLengths(total: u32): bool {
  const given = take(4) + 4;
  memory.fill(LENGTHS, 0, 19);
  for (let at: u32 = 0; at < given; at++) {
    refill();
    store<u8>(LENGTHS + load<u8>(LENGTH_ORDER + at), take(3));
  }
  if (!buildCode(LITERAL_CODE, LENGTHS, 19, false)) return false;
  let at: u32 = 0;
  while (at < total) {
    refill();
    const entry = load<u32>(LITERAL_CODE + (((bits as u32) & TABLE_MASK) << 2));
    const symbol = entry >> 16;
    if (entry == 0 || (symbol == 16 && at == 0)) return false;
    take(entry & 15);
    if (symbol < 16) {
      store<u8>(LENGTHS + at++, symbol);
    } else {
      const repeats = symbol == 16 ? 3 + take(2) : symbol == 17 ? 3 + take(3) : 11 + take(7);
      memory.fill(LENGTHS + at, symbol == 16 ? load<u8>(LENGTHS + at - 1) : 0, repeats);
      at += repeats;
    }
  }
  return at == total;
}

function literalEntry(symbol: u32): u32 {
  if (symbol < 256) return (symbol << 16) | LITERAL;
  if (symbol == 256) return END_OF_BLOCK;
  if (symbol > 285) return INVALID;
  if (symbol == 285) return deflate64 ? (3 << 16) | (16 << 4) : 258 << 16;
  const step = symbol - 257;
  if (step < 8) return (step + 3) << 16;
  const extra = (step >> 2) - 1;
  return ((3 + ((4 + (step & 3)) << extra)) << 16) | (extra << 4);
}

function distanceEntry(symbol: u32): u32 {
  if (symbol < 4) return (symbol + 1) << 16;
  if (symbol > 29 && !deflate64) return INVALID;
  const extra = (symbol >> 1) - 1;
  return ((1 + ((2 + (symbol & 1)) << extra)) << 16) | (extra << 4);
}

/** False where the lengths describe more codes than there is room for. */
function buildCode(code: usize, lengths: usize, symbols: u32, isDistance: bool): bool {
  memory.fill(code, 0, SORTED);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const count = code + COUNTS + ((load<u8>(lengths + symbol) as usize) << 2);
    store<u32>(count, load<u32>(count) + 1);
  }
  let unused = 1;
  let used: u32 = 0;
  for (let length: u32 = 1; length < 16; length++) {
    const count = load<u32>(code + COUNTS + (length << 2));
    store<u32>(NEXT_SORTED + (length << 2), used);
    used += count;
    unused = 2 * unused - (count as i32);
    if (unused < 0) return false;
  }
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length = load<u8>(lengths + symbol) as u32;
    if (length == 0) continue;
    const at = load<u32>(NEXT_SORTED + (length << 2));
    store<u32>(NEXT_SORTED + (length << 2), at + 1);
    store<u32>(
      code + SORTED + (at << 2),
      (isDistance ? distanceEntry(symbol) : literalEntry(symbol)) | length,
    );
  }
  // Codes count upwards, but arrive lowest bit first, so the table's index counts with its bits reversed.
  let reversed: u32 = 0;
  for (let at: u32 = 0; at < used; at++) {
    const entry = load<u32>(code + SORTED + (at << 2));
    const length = entry & 15;
    if (length > (TABLE_BITS as u32)) break;
    for (let slot = reversed; slot <= TABLE_MASK; slot += 1 << length) store<u32>(code + (slot << 2), entry);
    let carry: u32 = 1 << (length - 1);
    while (reversed & carry) carry >>= 1;
    reversed = carry == 0 ? 0 : (reversed & (carry - 1)) | carry;
  }
  return true;
}

/** The rare code that is too long for the table, found one bit at a time. */
function longEntry(code: usize, next: u32): u32 {
  let value: u32 = 0;
  let first: u32 = 0;
  let index: u32 = 0;
  for (let length: u32 = 1; length < 16; length++) {
    value |= (next >> (length - 1)) & 1;
    const count = load<u32>(code + COUNTS + (length << 2));
    if (value - first < count) return load<u32>(code + SORTED + ((index + value - first) << 2));
    index += count;
    first = (first + count) << 1;
    value <<= 1;
  }
  return INVALID;
}

function copyStored(inputEnd: usize, outputEnd: usize): i32 {
  if (input >= inputEnd) return NEEDS_INPUT;
  const length = min(storedLeft, min(inputEnd - input, outputEnd - output));
  memory.copy(output, input, length);
  input += length;
  output += length;
  storedLeft -= length;
  if (storedLeft == 0) mode = AT_BLOCK_START;
  return CONTINUE;
}

/** The hot loop. It copies the state into locals, which live in registers. */
function decodeSymbols(inputLimit: usize, history: usize, outputEnd: usize): i32 {
  let from = input;
  let to = output;
  let buffer = bits;
  let count = bitCount;
  let status = CONTINUE;
  while (from <= inputLimit && to < outputEnd) {
    buffer |= load<u64>(from) << count;
    from += (63 - count) >> 3;
    count |= 56;
    let entry = load<u32>(((buffer as u32) & TABLE_MASK) << 2, LITERAL_CODE);
    // Two literals leave enough bits for the longest length code, so they need no refill of their own.
    if (entry & LITERAL) {
      store<u8>(to++, entry >> 16);
      buffer >>= entry & 15;
      count -= entry & 15;
      entry = load<u32>(((buffer as u32) & TABLE_MASK) << 2, LITERAL_CODE);
      if (entry & LITERAL) {
        store<u8>(to++, entry >> 16);
        buffer >>= entry & 15;
        count -= entry & 15;
        entry = load<u32>(((buffer as u32) & TABLE_MASK) << 2, LITERAL_CODE);
      }
    }
    if (entry == 0) entry = longEntry(LITERAL_CODE, buffer as u32);
    buffer >>= entry & 15;
    count -= entry & 15;
    if (entry & LITERAL) {
      store<u8>(to++, entry >> 16);
      continue;
    }
    if (entry & (END_OF_BLOCK | INVALID)) {
      if (entry & INVALID) status = CORRUPT;
      mode = AT_BLOCK_START;
      break;
    }
    let extra = (entry >> 4) & 31;
    const end = to + (entry >> 16) + ((buffer as u32) & ((1 << extra) - 1));
    buffer = (buffer >> extra) | (load<u64>(from) << (count -= extra));
    from += (63 - count) >> 3;
    count |= 56;

    entry = load<u32>(((buffer as u32) & TABLE_MASK) << 2, DISTANCE_CODE);
    if (entry == 0) entry = longEntry(DISTANCE_CODE, buffer as u32);
    buffer >>= entry & 15;
    extra = (entry >> 4) & 31;
    const distance = ((entry >> 16) + ((buffer as u32) & ((1 << extra) - 1))) as usize;
    buffer >>= extra;
    count -= (entry & 15) + extra;
    if (entry & INVALID || distance > to - history) {
      status = CORRUPT;
      break;
    }
    if (distance >= 8) {
      // Whole words may overshoot the match. What follows overwrites the excess.
      do {
        store<u64>(to, load<u64>(to - distance));
        store<u64>(to, load<u64>(to - distance, 8), 8);
        to += 16;
      } while (to < end);
      to = end;
    } else {
      for (; to < end; to++) store<u8>(to, load<u8>(to - distance));
    }
  }
  input = from;
  output = to;
  bits = buffer;
  bitCount = count;
  return status;
}
