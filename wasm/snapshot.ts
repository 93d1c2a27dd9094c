/**
 * Decodes a FeedMessage into records and columns, in AssemblyScript. src/realtime/decoder.ts drives it, and
 * src/realtime/snapshot.ts explains the fields. Positions that it gives are counted from the snapshot's start.
 */
import { recall, remember, SNAPSHOT, UNKNOWN } from './known';
import { readId, readStopTimes, rowCount } from './stopTimes';
import { at, endOfField, failed, finish, float, hashRange, seek, setFailed, skip, varint } from './wire';

export { forget } from './known';
export { beginColumns, rowCount } from './stopTimes';

/** Each argument is where a field's length stands, or 0. Gives NEEDS_ID where it must be asked again with the entity's ID. */
declare function subjectOf(trip: usize, vehicle: usize, properties: usize, id: usize, withId: bool): i32;
const NEEDS_ID = -2;

/** Records are runs of f64: a kind, then its fields in the order of the classes in snapshot.ts. */
const ENTITY: f64 = 0;
const TRIP_UPDATE: f64 = 1;
const VEHICLE_POSITION: f64 = 2;
const HOLDS_TRIP_UPDATE = 1;
const HOLDS_POSITION = 2;
const HOLDS_ALERT = 4;
const HOLDS_OTHER = 8;

/** What `outline` gives. `position` says where a fault is, and `needed` how long a truncated file should be. */
const SOUND = 0;
const TRUNCATED = 1;
const TRAILING = 2;
const MALFORMED = 3;

export let headerAt: usize = 0;
export let entityCount: u32 = 0;
export let needed: f64 = 0;
let snapshotEnd: usize = 0;
let record: usize = 0;
let isDifferential = false;

export function snapshotStart(): usize {
  return SNAPSHOT;
}

export function position(): usize {
  return at - SNAPSHOT;
}

export function hash(from: usize, to: usize): i32 {
  return hashRange(SNAPSHOT + from, SNAPSHOT + to, 0) as i32;
}

/** Finds the header and counts the entities, so that a truncated file fails before any real work. */
export function outline(length: usize): i32 {
  snapshotEnd = SNAPSHOT + length;
  headerAt = entityCount = 0;
  setFailed(false);
  for (seek(SNAPSHOT); at < snapshotEnd;) {
    const tag = varint();
    if (headerAt != 0 && (tag == 0 || (tag & 7) == 4)) return TRAILING;
    if (tag == 0x0a) headerAt = position();
    if (tag == 0x12) entityCount++;
    if (tag >= 8 && (tag & 7) == 2) {
      const size = varint();
      needed = (size as f64) + (position() as f64);
      if (needed > (length as f64)) return TRUNCATED;
      seek(at + (size as usize));
    } else {
      skip(tag, snapshotEnd);
    }
    if (failed) return MALFORMED;
  }
  needed = position() as f64;
  return at == snapshotEnd ? SOUND : TRUNCATED;
}

/**
 * Writes records from `records` on, and gives how many numbers they take, or -1 if an entity is malformed.
 * `ids` is room for a table of `idSlots` hashes, a power of two.
 */
export function readEntities(records: usize, ids: usize, idSlots: u32, differential: bool): i32 {
  record = records;
  isDifferential = differential;
  memory.fill(ids, 0, idSlots << 3);
  for (seek(SNAPSHOT); at < snapshotEnd && !failed;) {
    const tag = varint();
    if (tag == 0x12) readEntity(endOfField(snapshotEnd), ids, idSlots);
    else skip(tag, snapshotEnd);
  }
  return failed ? -1 : (((record - records) >> 3) as i32);
}

function put(value: f64): void {
  store<f64>(record, value);
  record += 8;
}

/** Adds a hash to a table, and says whether it was there. */
function isRepeat(key: u64, table: usize, slots: u32): bool {
  let slot = ((key >> 40) as u32) & (slots - 1);
  for (; load<u64>(table + (slot << 3)) != 0; slot = (slot + 1) & (slots - 1)) {
    if (load<u64>(table + (slot << 3)) == key) return true;
  }
  store<u64>(table + (slot << 3), key);
  return false;
}

function readEntity(end: usize, ids: usize, idSlots: u32): void {
  const start = at;
  let id: usize = 0;
  let idStart = SNAPSHOT;
  let idEnd = SNAPSHOT;
  let deleted: f64 = -1;
  let holds = 0;
  let update: usize = 0;
  let vehicle: usize = 0;
  while (at < end) {
    const tag = varint();
    if (tag == 0x0a) {
      id = at;
      idEnd = endOfField(end);
      idStart = at;
      seek(idEnd);
    } else if (tag == 0x10) {
      deleted = varint() == 0 ? 0 : 1;
    } else {
      if (tag == 0x1a) update = at;
      else if (tag == 0x22) vehicle = at;
      else if (tag == 0x2a) holds |= HOLDS_ALERT;
      else if (tag == 0x32 || tag == 0x3a || tag == 0x42) holds |= HOLDS_OTHER;
      skip(tag, end);
    }
  }
  finish(end);
  if (failed) return;
  put(ENTITY);
  put((start - SNAPSHOT) as f64);
  put((end - SNAPSHOT) as f64);
  put((idStart - SNAPSHOT) as f64);
  put((idEnd - SNAPSHOT) as f64);
  put(idEnd > idStart && isRepeat(hashRange(idStart, idEnd, 0) | 1, ids, idSlots) ? 1 : 0);
  put(deleted);
  put((holds | (update ? HOLDS_TRIP_UPDATE : 0) | (vehicle ? HOLDS_POSITION : 0)) as f64);
  // These come last because they may need the entity's ID, wherever that stands.
  if (update) readTripUpdate(update, end, id);
  if (vehicle) readVehicle(vehicle, end, id);
  if (!failed) seek(end);
}

function readTripUpdate(start: usize, limit: usize, id: usize): void {
  seek(start);
  const end = endOfField(limit);
  const from = rowCount();
  let trip: usize = 0;
  let vehicle: usize = 0;
  let properties: usize = 0;
  let timestamp: f64 = 0;
  let delay: f64 = NaN;
  while (at < end) {
    const tag = varint();
    if (tag == 0x12) readStopTimes(end);
    else if (tag == 0x20) timestamp = varint() as f64;
    else if (tag == 0x28) delay = varint() as i32 as f64;
    else {
      if (tag == 0x0a) trip = at;
      else if (tag == 0x1a) vehicle = at;
      else if (tag == 0x32) properties = at;
      skip(tag, end);
    }
  }
  finish(end);
  if (failed) return;
  put(TRIP_UPDATE);
  put(findSubject(trip, vehicle, properties, id) as f64);
  put(timestamp);
  put(delay);
  put(from as f64);
  put(rowCount() as f64);
}

function readVehicle(start: usize, limit: usize, id: usize): void {
  seek(start);
  const end = endOfField(limit);
  let trip: usize = 0;
  let vehicle: usize = 0;
  let timestamp: f64 = 0;
  let status = -1;
  let stop = -1;
  let sequence = -1;
  let coordinates: usize = 0;
  let hasCarriages = false;
  while (at < end) {
    const tag = varint();
    if (tag == 0x18) sequence = (varint() as i32) & 0x7fffffff;
    else if (tag == 0x20) status = (varint() as i32) & 0xff;
    else if (tag == 0x28) timestamp = varint() as f64;
    else if (tag == 0x3a) stop = readId(end);
    else {
      if (tag == 0x0a) trip = at;
      else if (tag == 0x42) vehicle = at;
      else if (tag == 0x12) coordinates = at;
      else if (tag == 0x5a) hasCarriages = true;
      skip(tag, end);
    }
  }
  finish(end);
  if (failed) return;
  put(VEHICLE_POSITION);
  put(findSubject(trip, vehicle, 0, id) as f64);
  put(timestamp);
  put(status as f64);
  put(stop as f64);
  put(sequence as f64);
  put(hasCarriages ? 1 : 0);
  put(coordinates ? 1 : 0);
  readCoordinates(coordinates, end);
}

/** Puts latitude, longitude, bearing and speed. */
function readCoordinates(start: usize, limit: usize): void {
  const values = record;
  for (let count = 0; count < 4; count++) put(NaN);
  if (start == 0) return;
  seek(start);
  const end = endOfField(limit);
  while (at < end) {
    const tag = varint();
    if (tag == 0x0d) store<f64>(values, float());
    else if (tag == 0x15) store<f64>(values, float(), 8);
    else if (tag == 0x1d) store<f64>(values, float(), 16);
    else if (tag == 0x2d) store<f64>(values, float(), 24);
    else skip(tag, end);
  }
  finish(end);
}

function hashField(field: usize, seed: u64): u64 {
  if (field == 0) return seed * 3 + 1;
  seek(field);
  const end = endOfField(snapshotEnd);
  return hashRange(at, end, seed);
}

function relative(field: usize): usize {
  return field ? field - SNAPSHOT : 0;
}

function findSubject(trip: usize, vehicle: usize, properties: usize, id: usize): i32 {
  let key = hashField(properties, hashField(vehicle, hashField(trip, 1)));
  let subject = isDifferential ? NEEDS_ID : recall(key);
  if (subject == UNKNOWN)
    subject = remember(key, subjectOf(relative(trip), relative(vehicle), relative(properties), 0, false));
  if (subject != NEEDS_ID) return subject;
  key = hashField(id, key);
  subject = recall(key);
  return subject != UNKNOWN
    ? subject
    : remember(key, subjectOf(relative(trip), relative(vehicle), relative(properties), relative(id), true));
}
