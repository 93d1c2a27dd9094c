/**
 * Packs rows of twelve integers, and unpacks them, in AssemblyScript. `npm run build:wasm` compiles it into
 * src/realtime/tables/packing/rowCodecModule.ts.
 *
 * Rows are packed in runs. A run is its count in two bytes, then for each row its differences from the one before, four
 * at a time: a byte that says whether each takes 0, 1, 2 or 4 bytes, then those bytes. 16 bytes may be read or written past the end.
 */

/** As in src/realtime/tables/packing/packedRows.ts. */
const NONE: i32 = -(1 << 30);
const ROW_BYTES: usize = 48;

/** By the byte of lengths: how to gather the bytes that are kept, how to put them back, and how many they are. */
const GATHERS = memory.data(256 * 16, 16);
const SPREADS = memory.data(256 * 16, 16);
const SIZES = memory.data(256);

memory.fill(SPREADS, 0xff, 256 * 16);
for (let lengths: usize = 0; lengths < 256; lengths++) {
  let size: usize = 0;
  for (let lane: usize = 0; lane < 4; lane++) {
    const code = ((lengths >> lane) & 1) | ((lengths >> (lane + 3)) & 2);
    for (let byte: usize = 0; byte < (1 << code) >> 1; byte++, size++) {
      store<u8>(GATHERS + 16 * lengths + size, 4 * lane + byte);
      store<u8>(SPREADS + 16 * lengths + 4 * lane + byte, size);
    }
  }
  store<u8>(SIZES + lengths, size);
}

export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}

/** An absent value becomes 0, from which a run starts, and values from 0 up become one higher. */
function shifted(values: v128): v128 {
  const higher = i32x4.sub(values, i32x4.ge_s(values, i32x4.splat(0)));
  return v128.andnot(higher, i32x4.eq(values, i32x4.splat(NONE)));
}

function unshifted(values: v128): v128 {
  const lower = i32x4.add(values, i32x4.gt_s(values, i32x4.splat(0)));
  return v128.or(lower, v128.and(i32x4.eq(values, i32x4.splat(0)), i32x4.splat(NONE)));
}

function writeSteps(steps: v128, to: usize): usize {
  const zigzags = v128.xor(i32x4.shl(steps, 1), i32x4.shr_s(steps, 31));
  const fitsNone = i32x4.eq(zigzags, i32x4.splat(0));
  const fitsOne = i32x4.eq(i32x4.shr_u(zigzags, 8), i32x4.splat(0));
  const fitsTwo = i32x4.eq(i32x4.shr_u(zigzags, 16), i32x4.splat(0));
  const lowBits = i32x4.bitmask(v128.xor(v128.xor(fitsNone, fitsOne), fitsTwo));
  const lengths = ((lowBits | (i32x4.bitmask(fitsOne) << 4)) ^ 0xff) as usize;
  store<u8>(to, lengths);
  v128.store(to, v128.swizzle(zigzags, v128.load(GATHERS + 16 * lengths)), 1);
  return inline.always(endOfSteps(to));
}

function readSteps(from: usize): v128 {
  const zigzags = v128.swizzle(v128.load(from, 1), v128.load(SPREADS + 16 * (load<u8>(from) as usize)));
  return v128.xor(i32x4.shr_u(zigzags, 1), i32x4.neg(v128.and(zigzags, i32x4.splat(1))));
}

function endOfSteps(at: usize): usize {
  return at + 1 + load<u8>(SIZES + load<u8>(at));
}

/** Packs `count` rows as one run, from the row `first` on, each followed by the one that `links` names. Gives where it ends. */
export function pack(rows: usize, links: usize, first: usize, count: i32, to: usize): usize {
  let a = i32x4.splat(0);
  let b = a;
  let c = a;
  store<u16>(to, count);
  to += 2;
  for (let row = first; count > 0; count--, row = load<u32>(links + 4 * row)) {
    const at = rows + ROW_BYTES * row;
    const nextA = inline.always(shifted(v128.load(at)));
    const nextB = inline.always(shifted(v128.load(at, 16)));
    const nextC = inline.always(shifted(v128.load(at, 32)));
    to = inline.always(writeSteps(i32x4.sub(nextA, a), to));
    to = inline.always(writeSteps(i32x4.sub(nextB, b), to));
    to = inline.always(writeSteps(i32x4.sub(nextC, c), to));
    a = nextA;
    b = nextB;
    c = nextC;
  }
  return to;
}

/** For whole runs, with `count` rows in all. */
export function unpack(from: usize, count: i32, to: usize): void {
  while (count > 0) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let left = load<u16>(from) as i32;
    count -= left;
    for (from += 2; left > 0; left--, to += ROW_BYTES) {
      a = i32x4.add(a, inline.always(readSteps(from)));
      from = inline.always(endOfSteps(from));
      b = i32x4.add(b, inline.always(readSteps(from)));
      from = inline.always(endOfSteps(from));
      c = i32x4.add(c, inline.always(readSteps(from)));
      from = inline.always(endOfSteps(from));
      v128.store(to, inline.always(unshifted(a)));
      v128.store(to, inline.always(unshifted(b)), 16);
      v128.store(to, inline.always(unshifted(c)), 32);
    }
  }
}
