/**
 * Decodes the LZMA chunks of LZMA2, in AssemblyScript. `npm run build:wasm` compiles it into
 * src/archive/codecs/lzmaModule.ts, and src/archive/codecs/lzma2.ts lays out its memory. The names are those
 * of the LZMA specification.
 */

const STATES = 12;
/** States below this follow a literal. */
const LITERAL_STATES: u32 = 7;
const POSITION_STATES = 16;
const SHORTEST_MATCH: u32 = 2;
/** From this slot on, the middle bits of a distance are not modelled. */
const FIRST_DIRECT_SLOT: u32 = 14;
const ALIGN_BITS: u32 = 4;

/** A length coder: two choices, then trees for short and middling lengths by position, and one for long ones. */
const SHORT_LENGTHS = 2;
const MIDDLING_LENGTHS = SHORT_LENGTHS + 8 * POSITION_STATES;
const LONG_LENGTHS = MIDDLING_LENGTHS + 8 * POSITION_STATES;
const LENGTH_CODER = LONG_LENGTHS + 256;
const LITERAL_CODER = 0x300;
/** LZMA2 allows four bits of context and position together. */
const MOST_LITERAL_CODERS = 16;

/** Where each kind of probability begins. */
const IS_MATCH = 0;
const IS_REP = IS_MATCH + STATES * POSITION_STATES;
const IS_REP_0 = IS_REP + STATES;
const IS_REP_1 = IS_REP_0 + STATES;
const IS_REP_2 = IS_REP_1 + STATES;
const IS_REP_0_LONG = IS_REP_2 + STATES;
const SLOTS = IS_REP_0_LONG + STATES * POSITION_STATES;
const NEAR_DISTANCES = SLOTS + 4 * 64;
const ALIGN = NEAR_DISTANCES + 115;
const MATCH_LENGTHS = ALIGN + (1 << ALIGN_BITS);
const REP_LENGTHS = MATCH_LENGTHS + LENGTH_CODER;
const LITERALS = REP_LENGTHS + LENGTH_CODER;
const PROBABILITY_COUNT = LITERALS + MOST_LITERAL_CODERS * LITERAL_CODER;
const PROBABILITIES = memory.data(2 * PROBABILITY_COUNT, 16);

const PROBABILITY_BITS = 11;
const CERTAIN: u32 = 1 << PROBABILITY_BITS;
const ADAPTATION_BITS = 5;

let input: usize = 0;
let range: u32 = 0;
let code: u32 = 0;

let contextBits: u32 = 0;
let literalPositionMask: u32 = 0;
let positionMask: u32 = 0;
let state: u32 = 0;
/** The last four distances, each less one. */
let rep0: u32 = 0;
let rep1: u32 = 0;
let rep2: u32 = 0;
let rep3: u32 = 0;

/** Whether the last chunk used exactly its input, and ended as an encoder ends one. */
export let isSound = false;

export function firstFreeByte(): usize {
  return __heap_base;
}

export function setProperties(lc: u32, lp: u32, pb: u32): void {
  contextBits = lc;
  literalPositionMask = (1 << lp) - 1;
  positionMask = (1 << pb) - 1;
}

export function resetState(): void {
  state = rep0 = rep1 = rep2 = rep3 = 0;
  for (let index = 0; index < PROBABILITY_COUNT; index++) store<u16>(PROBABILITIES + 2 * index, CERTAIN / 2);
}

function normalize(): void {
  if (range >= 1 << 24) return;
  range <<= 8;
  code = (code << 8) | load<u8>(input++);
}

function bit(index: u32): u32 {
  inline.always(normalize());
  const at = PROBABILITIES + (index << 1);
  const probability: u32 = load<u16>(at);
  const bound = (range >> PROBABILITY_BITS) * probability;
  if (code < bound) {
    range = bound;
    store<u16>(at, probability + ((CERTAIN - probability) >> ADAPTATION_BITS));
    return 0;
  }
  range -= bound;
  code -= bound;
  store<u16>(at, probability - (probability >> ADAPTATION_BITS));
  return 1;
}

function tree(root: u32, bits: u32): u32 {
  let node: u32 = 1;
  while (node < 1 << bits) node = (node << 1) | inline.always(bit(root + node));
  return node - (1 << bits);
}

function reverseTree(root: u32, bits: u32): u32 {
  let node: u32 = 1;
  let value: u32 = 0;
  for (let place: u32 = 0; place < bits; place++) {
    const next = inline.always(bit(root + node));
    node = (node << 1) | next;
    value |= next << place;
  }
  return value;
}

function directBits(bits: u32): u32 {
  let value: u32 = 0;
  for (; bits > 0; bits--) {
    inline.always(normalize());
    range >>= 1;
    const next = u32(code >= range);
    code -= range & -next;
    value = (value << 1) | next;
  }
  return value;
}

/** After a match, a literal is coded against the byte that would have continued it, until the two differ. */
function matchedLiteral(coder: u32, expected: u32): u32 {
  let node: u32 = 1;
  for (let agrees: u32 = 0x100; node < 0x100;) {
    expected <<= 1;
    const expectedBit = expected & agrees;
    const next = inline.always(bit(coder + agrees + expectedBit + node));
    node = (node << 1) | next;
    agrees &= next ? expectedBit : ~expectedBit;
  }
  return node;
}

function length(coder: u32, positionState: u32): u32 {
  if (!bit(coder)) return SHORTEST_MATCH + tree(coder + SHORT_LENGTHS + 8 * positionState, 3);
  if (!bit(coder + 1)) return SHORTEST_MATCH + 8 + tree(coder + MIDDLING_LENGTHS + 8 * positionState, 3);
  return SHORTEST_MATCH + 16 + tree(coder + LONG_LENGTHS, 8);
}

function distance(matchLength: u32): u32 {
  const slot = tree(SLOTS + 64 * min<u32>(matchLength - SHORTEST_MATCH, 3), 6);
  if (slot < 4) return slot;
  const bits = (slot >> 1) - 1;
  const base = (2 | (slot & 1)) << bits;
  if (slot < FIRST_DIRECT_SLOT) return base + reverseTree(NEAR_DISTANCES + base - slot, bits);
  return base + (directBits(bits - ALIGN_BITS) << ALIGN_BITS) + reverseTree(ALIGN, ALIGN_BITS);
}

/** Gives the match's length, and leaves its distance in `rep0`. */
function match(positionState: u32): u32 {
  const followsLiteral = state < LITERAL_STATES;
  if (!bit(IS_REP + state)) {
    const matchLength = length(MATCH_LENGTHS, positionState);
    rep3 = rep2;
    rep2 = rep1;
    rep1 = rep0;
    rep0 = distance(matchLength);
    state = followsLiteral ? 7 : 10;
    return matchLength;
  }
  if (bit(IS_REP_0 + state)) {
    let chosen = rep1;
    if (bit(IS_REP_1 + state)) {
      chosen = rep2;
      if (bit(IS_REP_2 + state)) {
        chosen = rep3;
        rep3 = rep2;
      }
      rep2 = rep1;
    }
    rep1 = rep0;
    rep0 = chosen;
  } else if (!bit(IS_REP_0_LONG + state * POSITION_STATES + positionState)) {
    state = followsLiteral ? 9 : 11;
    return 1;
  }
  state = followsLiteral ? 8 : 11;
  return length(REP_LENGTHS, positionState);
}

/**
 * Decodes a chunk into the history, between the offsets `start` and `end`, and gives the offset that it got to.
 * The history is a ring whose previous lap ended at `lapEnd`, which is 0 on the first. `position` counts the
 * bytes since the dictionary was reset. It may read one symbol past `inputEnd`, and does not use that symbol.
 */
export function decodeChunk(
  from: usize,
  inputEnd: usize,
  history: usize,
  start: u32,
  end: u32,
  lapEnd: u32,
  dictionarySize: u32,
  position: u32,
): u32 {
  isSound = false;
  if (load<u8>(from) != 0) return start;
  range = u32.MAX_VALUE;
  code = bswap<u32>(load<u32>(from + 1));
  input = from + 5;

  let at = start;
  while (at < end) {
    const here = position + at - start;
    const positionState = here & positionMask;
    if (!inline.always(bit(IS_MATCH + state * POSITION_STATES + positionState))) {
      const previous: u32 = at + lapEnd > 0 ? load<u8>(history + behind(at, 0, lapEnd)) : 0;
      const context = ((here & literalPositionMask) << contextBits) + (previous >> (8 - contextBits));
      const coder = LITERALS + context * LITERAL_CODER;
      const literal =
        state < LITERAL_STATES
          ? tree(coder, 8)
          : matchedLiteral(coder, load<u8>(history + behind(at, rep0, lapEnd)));
      if (input > inputEnd) return at;
      store<u8>(history + at++, literal);
      state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
      continue;
    }
    const count = match(positionState);
    if (input > inputEnd || count > end - at || rep0 >= min(dictionarySize, at + lapEnd)) return at;
    if (rep0 < at && count <= rep0) {
      memory.copy(history + at, history + at - rep0 - 1, count);
      at += count;
    } else {
      // The match overlaps itself, or begins in the previous lap.
      for (const stop = at + count; at < stop; at++)
        store<u8>(history + at, load<u8>(history + behind(at, rep0, lapEnd)));
    }
  }
  normalize();
  isSound = input == inputEnd && code == 0;
  return at;
}

function behind(at: u32, rep: u32, lapEnd: u32): u32 {
  return at - rep - 1 + (rep < at ? 0 : lapEnd);
}
