/** Decodes StopTimeUpdates, which are most of every feed's bytes, into the columns of src/realtime/snapshot.ts. */
import { recall, remember, SNAPSHOT, UNKNOWN } from './known';
import { at, endOfField, failed, finish, hashRange, seek, setFailed, skip, varint } from './wire';

/** Numbers a stop ID. */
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
export function readId(limit: usize): i32 {
  const end = inline.always(endOfField(limit));
  const start = at;
  seek(end);
  if (start == end) return -1;
  const key = inline.always(hashRange(start, end, 0));
  const id = inline.always(recall(key));
  return id != UNKNOWN ? id : remember(key, intern(start - SNAPSHOT, end - SNAPSHOT));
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
  finish(end);
  return flags;
}

function readProperties(end: usize): i32 {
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
      seek(at + 8);
      continue;
    }
    const tag = inline.always(varint());
    if (tag == 0x12) flags |= HAS_ARRIVAL | readEvent(end, 0);
    else if (tag == 0x1a) flags |= HAS_DEPARTURE | readEvent(end, 1);
    else if (tag == 0x22) stop = readId(end);
    else if (tag == 0x08) sequence = (varint() as i32) & 0x7fffffff;
    else if (tag == 0x28) flags |= HAS_RELATIONSHIP | (min<u64>(varint(), 7) as i32);
    else if (tag == 0x32) flags |= readProperties(endOfField(end));
    else if (tag == NYCT_EXTENSION || tag == RAILROAD_EXTENSION) {
      extension = at - SNAPSHOT;
      seek(inline.always(endOfField(end)));
    } else {
      if (tag == 0x38) flags |= HAS_OCCUPANCY;
      skip(tag, end);
    }
  }
  finish(end);
  inline.always(storeWord(FLAGS, flags));
  inline.always(storeWord(STOP, stop));
  inline.always(storeWord(SEQUENCE, sequence));
  inline.always(storeWord(EXTENSION, extension as i32));
  rows++;
}

/** Reads the stop times that follow one another, from just after the first one's tag. */
export function readStopTimes(end: usize): void {
  while (rows < capacity) {
    inline.always(readStopTime(endOfField(end)));
    if (failed || at >= end || load<u8>(at) != 0x12) return;
    seek(at + 1);
  }
  setFailed(true);
}

export function rowCount(): usize {
  return rows;
}
