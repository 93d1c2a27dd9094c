/** Decodes StopTimeUpdates, which are most of every feed's bytes, into the columns of src/realtime/snapshot.ts. */
import { recall, remember, SNAPSHOT, UNKNOWN } from './known';
import {
  afterVarint,
  at,
  endOfField,
  failed,
  finish,
  hashRange,
  seek,
  setFailed,
  skip,
  varint,
  varintAt,
} from './wire';

/** Numbers a stop ID. */
declare function intern(start: usize, end: usize): i32;

/** The flags for a departure are these three, one bit higher. */
const HAS_ARRIVAL = 1 << 3;
const HAS_ARRIVAL_TIME = 1 << 5;
const HAS_ARRIVAL_DELAY = 1 << 7;
const HAS_ASSIGNED_STOP = 1 << 9;
const HAS_RELATIONSHIP = 1 << 10;
const HAS_OCCUPANCY = 1 << 11;
const HAS_SCHEDULED_TIME = 1 << 12;
const HAS_UNCERTAINTY = 1 << 13;
const HAS_ODD_TIME = 1 << 14;
const NYCT_EXTENSION: u64 = (1001 << 3) | 2;
const RAILROAD_EXTENSION: u64 = (1005 << 3) | 2;
const TIME_LIMIT: u64 = 0x100000000;
const EARLIEST_MILLISECONDS: u64 = 1000000000000;

let rows: usize = 0;
let capacity: usize = 0;
let columns: usize = 0;

/** From `start`: two columns of f64 for the times, then seven of i32, each `room` long. */
export function beginColumns(start: usize, room: usize): void {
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

/** An empty ID counts as absent, which is -1. */
function idBetween(start: usize, end: usize): i32 {
  if (start == end) return -1;
  const key = inline.always(hashRange(start, end, 0));
  const id = inline.always(recall(key));
  return id != UNKNOWN ? id : remember(key, intern(start - SNAPSHOT, end - SNAPSHOT));
}

export function readId(limit: usize): i32 {
  const end = endOfField(limit);
  const start = at;
  seek(end);
  return idBetween(start, end);
}

/** For a field whose length stands at `address`, and whose content begins at `start`. After a fault it has none. */
function endOfContent(address: usize, start: usize, limit: usize): usize {
  const length = inline.always(varintAt(address));
  if (start <= limit && length <= ((limit - start) as u64)) return start + (length as usize);
  setFailed(true);
  return start;
}

/** Gives where the field ends. */
function skipFrom(address: usize, tag: u64, limit: usize): usize {
  seek(address);
  skip(tag, limit);
  return at;
}

/** `side` is 0 for an arrival and 1 for a departure. Gives the flags for what it found. */
function readEvent(start: usize, end: usize, side: i32): i32 {
  let flags = 0;
  let next = start;
  while (next < end) {
    const tag = inline.always(varintAt(next));
    next = inline.always(afterVarint(next));
    if (tag != 0x10 && tag != 0x08) {
      if (tag == 0x18) flags |= HAS_UNCERTAINTY;
      if (tag == 0x20) flags |= HAS_SCHEDULED_TIME;
      next = tag == 0x18 ? inline.always(afterVarint(next)) : skipFrom(next, tag, end);
      continue;
    }
    let value = inline.always(varintAt(next));
    next = inline.always(afterVarint(next));
    if (tag == 0x08) {
      inline.always(storeWord(ARRIVAL_DELAY + side, value as i32));
      flags |= HAS_ARRIVAL_DELAY << side;
      continue;
    }
    if (value >= TIME_LIMIT) {
      flags |= HAS_ODD_TIME;
      value = value >= EARLIEST_MILLISECONDS && value < TIME_LIMIT * 1000 ? value / 1000 : 0;
    }
    inline.always(storeTime(side, value as i64 as f64));
    if (value > 0) flags |= HAS_ARRIVAL_TIME << side;
  }
  if (next != end) setFailed(true);
  return flags;
}

function readProperties(start: usize, end: usize): i32 {
  seek(start);
  let stop = -1;
  while (at < end) {
    const tag = varint();
    if (tag == 0x0a) stop = readId(end);
    else skip(tag, end);
  }
  finish(end);
  inline.always(storeWord(ASSIGNED_STOP, stop));
  return stop < 0 ? 0 : HAS_ASSIGNED_STOP;
}

/** Gives where reading came to. */
function readStopTime(start: usize, end: usize): usize {
  let next = start;
  let flags = 0;
  let stop = -1;
  let sequence = -1;
  let extension: usize = 0;
  while (next < end) {
    // Most events are just a time, and every time from 1978 to 2106 takes five bytes, the last below 16.
    const word = load<u64>(next);
    if ((word & 0xf080808080fffff7) == 0x0080808080100612 && word >> 56 != 0 && next + 8 <= end) {
      const side = ((word >> 3) & 1) as i32;
      const time =
        ((word >> 24) & 0x7f) |
        ((word >> 25) & 0x3f80) |
        ((word >> 26) & 0x1fc000) |
        ((word >> 27) & 0xfe00000) |
        ((word >> 56) << 28);
      inline.always(storeTime(side, time as i64 as f64));
      flags |= (HAS_ARRIVAL | HAS_ARRIVAL_TIME) << side;
      next += 8;
      continue;
    }
    const tag = inline.always(varintAt(next));
    const field = inline.always(afterVarint(next));
    if (tag == 0x08 || tag == 0x28) {
      const value = inline.always(varintAt(field));
      next = inline.always(afterVarint(field));
      if (tag == 0x08) sequence = (value as i32) & 0x7fffffff;
      else flags |= HAS_RELATIONSHIP | (min<u64>(value, 7) as i32);
    } else if ((tag & 7) == 2 && tag >= 8) {
      const content = inline.always(afterVarint(field));
      next = inline.always(endOfContent(field, content, end));
      if (tag == 0x22) stop = inline.always(idBetween(content, next));
      else if (tag == 0x12 || tag == 0x1a) {
        const side = ((tag >> 3) & 1) as i32;
        flags |= (HAS_ARRIVAL << side) | inline.always(readEvent(content, next, side));
      } else if (tag == 0x32) flags |= readProperties(content, next);
      else if (tag == NYCT_EXTENSION || tag == RAILROAD_EXTENSION) extension = field - SNAPSHOT;
    } else {
      if (tag == 0x38) flags |= HAS_OCCUPANCY;
      next = skipFrom(field, tag, end);
    }
  }
  if (next != end) setFailed(true);
  inline.always(storeWord(FLAGS, flags));
  inline.always(storeWord(STOP, stop));
  inline.always(storeWord(SEQUENCE, sequence));
  inline.always(storeWord(EXTENSION, extension as i32));
  rows++;
  return next;
}

/** Reads the stop times that follow one another, from just after the first one's tag. */
export function readStopTimes(end: usize): void {
  let next = at;
  for (; rows < capacity; next++) {
    const start = inline.always(afterVarint(next));
    next = inline.always(readStopTime(start, inline.always(endOfContent(next, start, end))));
    if (failed || next >= end || load<u8>(next) != 0x12) return seek(next);
  }
  seek(next);
  setFailed(true);
}

export function rowCount(): usize {
  return rows;
}
