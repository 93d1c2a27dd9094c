/** The checksum of zip and gzip. */

const TABLES = memory.data(16 * 256 * 4, 16);

for (let byte: u32 = 0; byte < 256; byte++) {
  let crc = byte;
  for (let table: u32 = 0; table < 16; table++) {
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    store<u32>(TABLES + (table << 10) + (byte << 2), crc);
  }
}

/** What four bytes add to the checksum when `after` words follow them in a group of four. */
function crcOfWord(word: u32, after: usize): u32 {
  const tables = TABLES + (after << 12);
  return (
    load<u32>(tables + ((word & 0xff) << 2), 3072) ^
    load<u32>(tables + ((word >> 6) & 0x3fc), 2048) ^
    load<u32>(tables + ((word >> 14) & 0x3fc), 1024) ^
    load<u32>(tables + ((word >> 22) & 0x3fc))
  );
}

function byTables(crc: u32, at: usize, end: usize): u32 {
  for (; at + 16 <= end; at += 16) {
    const rest =
      crcOfWord(load<u32>(at, 4), 2) ^ crcOfWord(load<u32>(at, 8), 1) ^ crcOfWord(load<u32>(at, 12), 0);
    crc = crcOfWord(load<u32>(at) ^ crc, 3) ^ rest;
  }
  for (; at < end; at++) crc = (crc >> 8) ^ load<u32>(TABLES + (((crc ^ load<u8>(at)) & 0xff) << 2));
  return crc;
}

/**
 * The CRC's polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so that sum's 64th power too. The checksum
 * therefore stays the same if a word of eight bytes is taken out, and added to those 145, 183, 211 and 300 words on.
 * That folds any data into its last 300 words, several times as fast as tables can take it.
 */
const REACH: usize = 8 * 300;
const BLOCK: usize = 1 << 13;
/** The words taken out of the last REACH bytes, then those of the block at hand. */
const TAKEN = memory.data((REACH + BLOCK) as i32, 16);
const FOLDED = memory.data(REACH as i32, 16);

/** A word of data, with what earlier words add to it. `taken` is where the one REACH bytes back is kept. */
function withEarlier(data: usize, taken: usize): u64 {
  const far = load<u64>(taken) ^ load<u64>(taken, 8 * 89);
  return load<u64>(data) ^ far ^ load<u64>(taken, 8 * 117) ^ load<u64>(taken, 8 * 155);
}

function foldBlock(start: usize, length: usize): void {
  for (let at: usize = 0; at < length; at += 8)
    store<u64>(TAKEN + at, inline.always(withEarlier(start + at, TAKEN + at)), REACH);
  memory.copy(TAKEN, TAKEN + length, REACH);
}

/** For whole words, and more than REACH. */
function byFolding(crc: u32, start: usize, end: usize): u32 {
  memory.fill(TAKEN, 0, REACH);
  // The checksum so far counts as part of the first word, which is all that this place adds to.
  store<u32>(TAKEN, crc);
  const last = end - REACH;
  for (let at = start; at < last; at += BLOCK) foldBlock(at, min(BLOCK, last - at));
  memory.fill(TAKEN + REACH, 0, REACH);
  for (let at: usize = 0; at < REACH; at += 8) store<u64>(FOLDED + at, withEarlier(last + at, TAKEN + at));
  return byTables(0, FOLDED, FOLDED + REACH);
}

export function crc32(soFar: u32, start: usize, end: usize): u32 {
  if (end - start < 2 * REACH) return ~byTables(~soFar, start, end);
  const whole = end - ((end - start) & 7);
  return ~byTables(byFolding(~soFar, start, whole), whole, end);
}
