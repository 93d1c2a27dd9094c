/** The protobuf wire format, read in place. A fault sets `failed`, and reading still comes to an end. */

/** Where reading has come to, as an address. Other files go through the functions below. */
export let at: usize = 0;
export let failed = false;

export function seek(address: usize): void {
  at = address;
}

export function setFailed(value: bool): void {
  failed = value;
}

const TOP_BITS: u64 = 0x8080808080808080;

/** The value of the varint at an address. Hot loops keep their place in a local, and call this and `afterVarint`. */
export function varintAt(address: usize): u64 {
  const word = load<u64>(address);
  if ((word & 0x80) == 0) return word & 0x7f;
  // Keep the bytes up to the first without its top bit, then close the gaps between their seven bits.
  const stops = ~word & TOP_BITS;
  let value = word & (stops ^ (stops - 1)) & ~TOP_BITS;
  value = (value & 0x007f007f007f007f) | ((value & 0x7f007f007f007f00) >> 1);
  value = (value & 0x00003fff00003fff) | ((value & 0x3fff00003fff0000) >> 2);
  value = (value & 0x0fffffff) | ((value >> 32) << 28);
  if (stops != 0) return value;
  const rest = load<u16>(address, 8) as u64;
  return value | ((rest & 0x7f) << 56) | (((rest >> 8) & (rest >> 7) & 1) << 63);
}

export function afterVarint(address: usize): usize {
  const word = load<u64>(address);
  if ((word & 0x80) == 0) return address + 1;
  const stops = ~word & TOP_BITS;
  if (stops != 0) return address + (((ctz(stops) as usize) + 1) >> 3);
  if (load<u8>(address, 8) < 0x80) return address + 9;
  if (load<u8>(address, 9) >= 0x80) failed = true;
  return address + 10;
}

export function varint(): u64 {
  const start = at;
  at = inline.always(afterVarint(start));
  return inline.always(varintAt(start));
}

export function float(): f64 {
  at += 4;
  return load<f32>(at - 4) as f64;
}

/** Reads a length, and gives where that field ends. After a fault the field has no length. */
export function endOfField(limit: usize): usize {
  const length = inline.always(varint());
  if (at <= limit && length <= ((limit - at) as u64)) return at + (length as usize);
  failed = true;
  return at;
}

export function skip(tag: u64, limit: usize): void {
  const wireType = tag < 8 ? 7 : tag & 7;
  if (wireType == 0) varint();
  else if (wireType == 2) at = endOfField(limit);
  else if (wireType == 5) at += 4;
  else if (wireType == 1) at += 8;
  else failed = true;
}

/** Checks that the last field of a message stopped where the message does. */
export function finish(end: usize): void {
  if (at != end) failed = true;
}

const GOLDEN: u64 = 0x9e3779b97f4a7c15;

/** With 64 bits, two of a million different values share a hash once in 40 million archives. */
export function hashRange(start: usize, end: usize, seed: u64): u64 {
  let hash = (seed + ((end - start) as u64)) * GOLDEN;
  let next = start;
  for (; next + 8 <= end; next += 8) hash = rotl<u64>((hash ^ load<u64>(next)) * GOLDEN, 29);
  const rest = load<u64>(next) & (((1 as u64) << (((end - next) << 3) as u64)) - 1);
  hash = (hash ^ rest) * GOLDEN;
  return hash ^ (hash >> 32);
}
