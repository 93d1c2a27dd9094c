/**
 * Decodes StopTimeUpdates, which are most of every feed's bytes, into columns. In AssemblyScript;
 * src/realtime/stopTimeDecoder.ts drives it, and src/realtime/snapshot.ts explains the columns and flags.
 * Positions are counted from the start of the snapshot.
 */

/** Numbers a stop ID. It is asked once for each, and the answer is remembered here by a 64-bit hash. */
declare function intern(start: usize, end: usize): i32;

const HAS_ARRIVAL = 1 << 3;
const HAS_DEPARTURE = 1 << 4;
/** The flags for a departure are these two, one bit higher. */
const HAS_ARRIVAL_TIME = 1 << 5;
const HAS_ARRIVAL_DELAY = 1 << 7;
const HAS_ASSIGNED_STOP = 1 << 9;
const HAS_RELATIONSHIP = 1 << 10;
const HAS_OCCUPANCY = 1 << 11;
const HAS_SCHEDULED_TIME = 1 << 12;
const HAS_UNCERTAINTY = 1 << 13;
const HAS_ODD_TIME = 1 << 14;
const NYCT_EXTENSION: u64 = (1001 << 3) | 2;
const TIME_LIMIT: u64 = 0x100000000;
const EARLIEST_MILLISECONDS: u64 = 1000000000000;
const GOLDEN: u64 = 0x9e3779b97f4a7c15;

/** Each slot is a hash and an ID. The table starts small, to stay in the processor's cache. */
const SLOT: u32 = 16;
const MOST_SLOTS: u32 = 1 << 18;
const KNOWN_IDS = __heap_base + 16 - (__heap_base & 15);
const SNAPSHOT = KNOWN_IDS + MOST_SLOTS * SLOT;
let slots: u32 = 0;
let slotsUsed: u32 = 0;

let rows: usize = 0;
let capacity: usize = 0;
let columns: usize = 0;
let at: usize = 0;
let failed = false;

export function snapshotStart(): usize {
  return SNAPSHOT;
}

export function forgetIds(): void {
  slots = max(slots, 1 << 12);
  slotsUsed = 0;
  memory.fill(KNOWN_IDS, 0, slots * SLOT);
}

/** From `start`: two columns of f64 for the times, then seven of i32, each `room` long. */
export function begin(start: usize, room: usize): void {
  columns = start;
  capacity = room;
  rows = 0;
}

function storeTime(side: usize, time: f64): void {
  store<f64>(columns + ((side * capacity + rows) << 3), time);
}

function storeWord(column: usize, value: i32): void {
  store<i32>(columns + (((column + 4) * capacity + rows) << 2), value);
}

const FLAGS = 0;
const STOP = 1;
const ASSIGNED_STOP = 2;
const SEQUENCE = 3;
const ARRIVAL_DELAY = 4;
const EXTENSION = 6;

function varint(): u64 {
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

/** After a failure this gives a field of no length, so that every loop still comes to its end. */
function endOfField(limit: usize): usize {
  const length = inline.always(varint());
  if (at <= limit && length <= ((limit - at) as u64)) return at + (length as usize);
  failed = true;
  return at;
}

function skip(tag: u64, limit: usize): void {
  const wireType = tag < 8 ? 7 : tag & 7;
  if (wireType == 0) varint();
  else if (wireType == 2) at = endOfField(limit);
  else if (wireType == 5) at += 4;
  else if (wireType == 1) at += 8;
  else failed = true;
}

function readId(limit: usize): i32 {
  const end = inline.always(endOfField(limit));
  const start = at;
  at = end;
  if (start == end) return -1;
  const key = inline.always(hashRange(start, end)) | 1;
  let slot = ((key >> 40) as u32) & (slots - 1);
  while (load<u64>(KNOWN_IDS + slot * SLOT) != 0) {
    if (load<u64>(KNOWN_IDS + slot * SLOT) == key) return load<i32>(KNOWN_IDS + slot * SLOT, 8);
    slot = (slot + 1) & (slots - 1);
  }
  const id = intern(start - SNAPSHOT, end - SNAPSHOT);
  store<u64>(KNOWN_IDS + slot * SLOT, key);
  store<i32>(KNOWN_IDS + slot * SLOT, id, 8);
  if (++slotsUsed > slots >> 1) {
    slots = min(2 * slots, MOST_SLOTS);
    forgetIds();
  }
  return id;
}

/** `side` is 0 for an arrival and 1 for a departure. Gives the flags for what it found. */
function readEvent(limit: usize, side: i32): i32 {
  const end = inline.always(endOfField(limit));
  let flags = 0;
  while (at < end) {
    const tag = inline.always(varint());
    if (tag == 0x10) {
      let time = inline.always(varint());
      if (time >= TIME_LIMIT) {
        flags |= HAS_ODD_TIME;
        time = time >= EARLIEST_MILLISECONDS && time < TIME_LIMIT * 1000 ? time / 1000 : 0;
      }
      inline.always(storeTime(side, time as i64 as f64));
      if (time > 0) flags |= HAS_ARRIVAL_TIME << side;
    } else if (tag == 0x08) {
      inline.always(storeWord(ARRIVAL_DELAY + side, varint() as i32));
      flags |= HAS_ARRIVAL_DELAY << side;
    } else {
      if (tag == 0x18) flags |= HAS_UNCERTAINTY;
      if (tag == 0x20) flags |= HAS_SCHEDULED_TIME;
      skip(tag, end);
    }
  }
  if (at != end) failed = true;
  return flags;
}

function readProperties(end: usize): i32 {
  let stop = -1;
  while (at < end) {
    const tag = varint();
    if (tag == 0x0a) stop = readId(end);
    else skip(tag, end);
  }
  if (at != end) failed = true;
  inline.always(storeWord(ASSIGNED_STOP, stop));
  return stop < 0 ? 0 : HAS_ASSIGNED_STOP;
}

function readStopTime(end: usize): void {
  let flags = 0;
  let stop = -1;
  let sequence = -1;
  let extension: usize = 0;
  while (at < end) {
    // Most events are just a time, and every time from 1978 to 2106 takes five bytes, the last below 16.
    const word = load<u64>(at);
    if ((word & 0xf080808080fffff7) == 0x0080808080100612 && word >> 56 != 0 && at + 8 <= end) {
      const side = ((word >> 3) & 1) as i32;
      const time =
        ((word >> 24) & 0x7f) |
        ((word >> 25) & 0x3f80) |
        ((word >> 26) & 0x1fc000) |
        ((word >> 27) & 0xfe00000) |
        ((word >> 56) << 28);
      inline.always(storeTime(side, time as i64 as f64));
      flags |= (HAS_ARRIVAL | HAS_ARRIVAL_TIME) << side;
      at += 8;
      continue;
    }
    const tag = inline.always(varint());
    if (tag == 0x12) flags |= HAS_ARRIVAL | readEvent(end, 0);
    else if (tag == 0x1a) flags |= HAS_DEPARTURE | readEvent(end, 1);
    else if (tag == 0x22) stop = readId(end);
    else if (tag == 0x08) sequence = (varint() as i32) & 0x7fffffff;
    else if (tag == 0x28) flags |= HAS_RELATIONSHIP | (min<u64>(varint(), 7) as i32);
    else if (tag == 0x32) flags |= readProperties(endOfField(end));
    else if (tag == NYCT_EXTENSION) {
      extension = at - SNAPSHOT;
      at = inline.always(endOfField(end));
    } else {
      if (tag == 0x38) flags |= HAS_OCCUPANCY;
      skip(tag, end);
    }
  }
  if (at != end) failed = true;
  inline.always(storeWord(FLAGS, flags));
  inline.always(storeWord(STOP, stop));
  inline.always(storeWord(SEQUENCE, sequence));
  inline.always(storeWord(EXTENSION, extension as i32));
  rows++;
}

/** Reads a run of stop times, from just after the first one's tag. Gives where it stopped, or -1 if they are malformed. */
export function readStopTimes(from: usize, limit: usize): i32 {
  const end = SNAPSHOT + limit;
  at = SNAPSHOT + from - 1;
  failed = false;
  do {
    at++;
    if (rows == capacity) return -1;
    inline.always(readStopTime(endOfField(end)));
  } while (!failed && at < end && load<u8>(at) == 0x12);
  return failed ? -1 : ((at - SNAPSHOT) as i32);
}

function hashRange(start: usize, end: usize): u64 {
  let hash = ((end - start) as u64) * GOLDEN;
  let next = start;
  for (; next + 8 <= end; next += 8) hash = rotl<u64>((hash ^ load<u64>(next)) * GOLDEN, 29);
  const rest = load<u64>(next) & (((1 as u64) << (((end - next) << 3) as u64)) - 1);
  return (hash ^ rest) * GOLDEN;
}

export function hash(from: usize, to: usize): i32 {
  return (hashRange(SNAPSHOT + from, SNAPSHOT + to) >> 32) as i32;
}

export function rowCount(): usize {
  return rows;
}
