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

export function varint(): u64 {
  const word = load<u64>(at);
  if ((word & 0x80) == 0) {
    at++;
    return word & 0x7f;
  }
  const stops = ~word & 0x8080808080808080;
  if (stops == 0) return longVarint();
  // Keep the bytes up to the first without its top bit, then close the gaps between their seven bits.
  at += ((ctz(stops) as usize) + 1) >> 3;
  let value = word & (stops ^ (stops - 1)) & 0x7f7f7f7f7f7f7f7f;
  value = (value & 0x007f007f007f007f) | ((value & 0x7f007f007f007f00) >> 1);
  value = (value & 0x00003fff00003fff) | ((value & 0x3fff00003fff0000) >> 2);
  return (value & 0x0fffffff) | ((value >> 32) << 28);
}

function longVarint(): u64 {
  let value: u64 = 0;
  for (let shift: u64 = 0; shift < 70; shift += 7) {
    const byte = load<u8>(at++) as u64;
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
  failed = true;
  return 0;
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
