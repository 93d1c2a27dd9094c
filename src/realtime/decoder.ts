/**
 * Decodes FeedMessages with wasm/snapshot.ts, making no object or string for any stop time. A snapshot is copied
 * in and its columns are copied out, which costs microseconds, so nothing else need know of WebAssembly's memory.
 */
import { ByteInterner } from '../base/byteInterner';
import { compile, growTo } from '../base/wasm';
import { NYCT_EXTENSION, Subjects } from './descriptors';
import {
  Entity,
  type Header,
  type Snapshot,
  type StopTimes,
  toSeconds,
  TripUpdate,
  VehiclePosition,
} from './snapshot';
import { BASE64 } from './snapshotModule';
import { ABSENT, tripNameOf, vehicleOf } from './subject';
import { WireError, WireReader } from './wire';

interface Exports {
  memory: WebAssembly.Memory;
  headerAt: WebAssembly.Global;
  entityCount: WebAssembly.Global;
  needed: WebAssembly.Global;
  snapshotStart(): number;
  position(): number;
  hash(from: number, to: number): number;
  forget(): void;
  outline(length: number): number;
  beginColumns(start: number, room: number): void;
  readEntities(records: number, ids: number, idSlots: number, differential: boolean): number;
  rowCount(): number;
}

const [SOUND, TRUNCATED, TRAILING] = [0, 1, 2];
const [ENTITY, TRIP_UPDATE] = [0, 1];
const NEEDS_ID = -2;
/** Reading whole words, the decoder may look this far past a snapshot's end. */
const OVERREAD = 64;
const ROW_BYTES = 2 * 8 + 7 * 4;
/** The records of an entity that holds both a trip update and a position. */
const ENTITY_BYTES = 8 * (8 + 6 + 12);
/** Real stop times take at least this many bytes, and a small snapshot gets room for any. */
const SMALLEST_STOP_TIME = 4;
const SPARE_ROWS = 4096;
/** A hundred times the most that are known. */
const MOST_ENTITIES = 2_000_000;

/** One instance serves a whole thread, as decoding a snapshot never waits. It calls back the decoder at work. */
let instance: Exports | undefined;
let atWork: SnapshotDecoder | undefined;
/** A snapshot is decoded straight after it is hashed, and need not be copied in again. */
let justHashed: Uint8Array | undefined;

function loaded(bytes: Uint8Array): Exports {
  instance ??= new WebAssembly.Instance(compile(BASE64), {
    stopTimes: { intern: (start: number, end: number) => atWork!.strings.intern(atWork!.bytes, start, end) },
    snapshot: {
      subjectOf: (...fields: Parameters<SnapshotDecoder['subjectAt']>) => atWork!.subjectAt(...fields),
    },
  }).exports as unknown as Exports;
  if (bytes !== justHashed) {
    growTo(instance.memory, instance.snapshotStart() + bytes.length + OVERREAD);
    new Uint8Array(instance.memory.buffer).set(bytes, instance.snapshotStart());
  }
  justHashed = undefined;
  return instance;
}

/** Hashes of the bytes before and after a position. */
export function hashParts(bytes: Uint8Array, cut: number): [number, number] {
  const wasm = loaded(bytes);
  justHashed = bytes;
  return [wasm.hash(0, cut), wasm.hash(cut, bytes.length)];
}

/** IDs of strings and subjects hold for every snapshot that one decoder reads. */
export class SnapshotDecoder {
  readonly strings = new ByteInterner();
  readonly subjects = new Subjects();
  /** The snapshot being decoded. */
  bytes: Uint8Array = new Uint8Array();

  /** Overwrites `stopTimes`. Throws a WireError for bytes that are no FeedMessage. */
  decode(bytes: Uint8Array, stopTimes: StopTimes): Snapshot {
    const wasm = loaded(bytes);
    if (atWork !== this) wasm.forget();
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- WebAssembly calls back plain functions.
    atWork = this;
    this.bytes = bytes;
    checkOutline(wasm, bytes.length);
    const header = wasm.headerAt.value > 0 ? readHeader(new WireReader(bytes, wasm.headerAt.value)) : null;

    // Pages that are never touched take no memory, so generous room is free. Steps keep it in one place.
    const length = 2 ** Math.ceil(Math.log2(bytes.length + OVERREAD));
    const room = length / SMALLEST_STOP_TIME + SPARE_ROWS;
    const idSlots = 2 ** Math.ceil(Math.log2(2 * wasm.entityCount.value + 2));
    const columns = wasm.snapshotStart() + length;
    const ids = columns + room * ROW_BYTES;
    const records = ids + 8 * idSlots;
    growTo(wasm.memory, records + wasm.entityCount.value * ENTITY_BYTES);
    wasm.beginColumns(columns, room);
    const count = wasm.readEntities(records, ids, idSlots, header?.incrementality === 1);
    if (count < 0) throw new WireError('malformed', `an entity is damaged near byte ${wasm.position()}`);

    const time = toSeconds(header?.timestamp ?? 0);
    const snapshot: Snapshot = { bytes, header, time, entities: [], updates: [], positions: [], stopTimes };
    readRecords(new Float64Array(wasm.memory.buffer, records, count), snapshot);
    copyColumns(wasm.memory.buffer, columns, room, wasm.rowCount(), stopTimes);
    return snapshot;
  }

  /** For descriptors not met before. Each argument is where a field's length stands, or 0. */
  subjectAt(trip: number, vehicle: number, properties: number, id: number, withId: number): number {
    const { bytes } = this;
    const field = (at: number): Uint8Array | undefined =>
      at === 0 ? undefined : new WireReader(bytes, at).field();
    const entityId = id === 0 ? '' : new WireReader(bytes, id).text();
    const index = this.subjects.find(field(trip), field(vehicle), field(properties), entityId);
    const subject = this.subjects.all[index];
    return withId || tripNameOf(subject) || vehicleOf(subject) ? index : NEEDS_ID;
  }
}

function checkOutline(wasm: Exports, length: number): void {
  const verdict = wasm.outline(length);
  if (verdict === TRUNCATED)
    throw new WireError(
      'truncated',
      `it ends after ${length} bytes, inside a field that needs ${wasm.needed.value}`,
    );
  if (verdict === TRAILING)
    throw new WireError(
      'trailing',
      `its last ${length - wasm.position() + 1} of ${length} bytes are not protobuf`,
    );
  if (verdict !== SOUND)
    throw new WireError('malformed', `byte ${wasm.position() - 1} is not the start of a protobuf field`);
  if (wasm.entityCount.value > MOST_ENTITIES)
    throw new WireError('malformed', `it has more than the limit of ${MOST_ENTITIES} entities`);
}

function readRecords(values: Float64Array, { entities, updates, positions }: Snapshot): void {
  let entity!: Entity;
  for (let at = 0; at < values.length;) {
    const kind = values[at++];
    if (kind === ENTITY) {
      entity = new Entity(values[at++] | 0, values[at++] | 0);
      entity.idStart = values[at++] | 0;
      entity.idEnd = values[at++] | 0;
      entity.repeatsId = values[at++] === 1;
      entity.deleted = values[at++] < 0 ? null : values[at - 1] === 1;
      entity.holds = values[at++] | 0;
      entities.push(entity);
    } else if (kind === TRIP_UPDATE) {
      const update = new TripUpdate(entity);
      update.subject = values[at++] | 0;
      update.timestamp = values[at++];
      update.delay = values[at++];
      update.from = values[at++] | 0;
      update.to = values[at++] | 0;
      updates.push(update);
    } else {
      const position = new VehiclePosition(entity);
      position.subject = values[at++] | 0;
      position.timestamp = values[at++];
      position.status = values[at++] | 0;
      position.stop = values[at++] | 0;
      position.sequence = values[at++] | 0;
      position.hasCarriages = values[at++] === 1;
      position.hasPosition = values[at++] === 1;
      position.latitude = values[at++];
      position.longitude = values[at++];
      position.bearing = values[at++];
      position.speed = values[at++];
      positions.push(position);
    }
  }
}

function copyColumns(memory: ArrayBuffer, start: number, room: number, rows: number, into: StopTimes): void {
  into.resize(rows);
  [into.arrivalTime, into.departureTime].forEach((times, at) =>
    times.set(new Float64Array(memory, start + 8 * at * room, rows)),
  );
  const { flags, stop, assignedStop, sequence, arrivalDelay, departureDelay, extension } = into;
  [flags, stop, assignedStop, sequence, arrivalDelay, departureDelay, extension].forEach((words, at) =>
    words.set(new Int32Array(memory, start + 4 * (at + 4) * room, rows)),
  );
}

function readHeader(reader: WireReader): Header {
  const header: Header = { version: null, incrementality: ABSENT, timestamp: 0, nyct: false };
  const end = reader.endOfField(reader.bytes.length);
  while (reader.at < end) {
    const tag = reader.tag();
    if (tag === 0x0a) header.version = reader.text(end);
    else if (tag === 0x10) header.incrementality = reader.int32();
    else if (tag === 0x18) header.timestamp = reader.unsigned();
    else {
      if (tag === NYCT_EXTENSION) header.nyct = true;
      reader.skip(tag, end);
    }
  }
  reader.finish(end);
  return header;
}
