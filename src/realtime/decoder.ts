/** Decodes FeedMessages without making an object or string for any stop time. */
import { ByteInterner } from '../base/byteInterner';
import {
  Entity,
  entityIdOf,
  type Header,
  HOLDS_ALERT,
  HOLDS_OTHER,
  HOLDS_POSITION,
  HOLDS_TRIP_UPDATE,
  type Snapshot,
  type StopTimes,
  toSeconds,
  TripUpdate,
  VehiclePosition,
} from './snapshot';
import { stopTimeDecoder } from './stopTimeDecoder';
import { ABSENT, NYCT_EXTENSION, Subjects, tripNameOf, vehicleOf } from './subject';
import { WireError, WireReader } from './wire';

const HEADER_TAG = 0x0a;
const ENTITY_TAG = 0x12;
const END_GROUP = 4;

/** IDs of strings and subjects hold for every snapshot that one decoder reads. */
export class SnapshotDecoder {
  readonly strings = new ByteInterner();
  readonly subjects = new Subjects();
  /** For each subject, whether it names neither a trip nor a vehicle. */
  private readonly nameless: boolean[] = [];
  private readonly stopTimes = stopTimeDecoder();
  private lastDescriptor = ABSENT;

  /** Overwrites `stopTimes`. Throws a WireError for bytes that are no FeedMessage. */
  decode(bytes: Uint8Array, stopTimes: StopTimes): Snapshot {
    const reader = new WireReader(bytes);
    const { header, entities } = readOutline(reader);
    const time = toSeconds(header?.timestamp ?? 0);
    const snapshot: Snapshot = { bytes, header, time, entities, updates: [], positions: [], stopTimes };
    this.stopTimes.begin(bytes, this.strings);
    for (const entity of entities) this.readEntity(reader, entity, snapshot);
    this.stopTimes.finish(stopTimes);
    return snapshot;
  }

  private readEntity(reader: WireReader, entity: Entity, snapshot: Snapshot): void {
    const { end } = entity;
    let updateAt = 0;
    let positionAt = 0;
    reader.at = entity.start;
    while (reader.at < end) {
      const tag = reader.tag();
      if (tag === 0x0a) {
        entity.idEnd = reader.endOfField(end);
        entity.idStart = reader.at;
        reader.at = entity.idEnd;
      } else if (tag === 0x10) {
        entity.deleted = reader.unsigned() !== 0;
      } else {
        if (tag === 0x1a) updateAt = reader.at;
        else if (tag === 0x22) positionAt = reader.at;
        else if (tag === 0x2a) entity.holds |= HOLDS_ALERT;
        else if (tag === 0x32 || tag === 0x3a || tag === 0x42) entity.holds |= HOLDS_OTHER;
        reader.skip(tag, end);
      }
    }
    reader.finish(end);
    // These come last because they may need the entity's ID, wherever that stands.
    if (updateAt > 0) {
      reader.at = updateAt;
      this.readTripUpdate(reader, reader.endOfField(end), entity, snapshot);
    }
    if (positionAt > 0) {
      reader.at = positionAt;
      this.readVehicle(reader, reader.endOfField(end), entity, snapshot);
    }
  }

  private readTripUpdate(reader: WireReader, end: number, entity: Entity, snapshot: Snapshot): void {
    const { stopTimes } = this;
    const update = new TripUpdate(entity);
    update.from = stopTimes.rowCount;
    let trip = ABSENT;
    let vehicle = ABSENT;
    let properties = ABSENT;

    while (reader.at < end) {
      const tag = reader.tag();
      if (tag === 0x12) stopTimes.readRun(reader, end);
      else if (tag === 0x0a) trip = this.readDescriptor(reader, end);
      else if (tag === 0x1a) vehicle = this.readDescriptor(reader, end);
      else if (tag === 0x20) update.timestamp = reader.unsigned();
      else if (tag === 0x28) update.delay = reader.int32();
      else if (tag === 0x32) properties = this.readDescriptor(reader, end);
      else reader.skip(tag, end);
    }
    reader.finish(end);
    entity.holds |= HOLDS_TRIP_UPDATE;
    update.subject = this.subjectOf(trip, vehicle, properties, entity, snapshot);
    update.to = stopTimes.rowCount;
    snapshot.updates.push(update);
  }

  private readVehicle(reader: WireReader, end: number, entity: Entity, snapshot: Snapshot): void {
    const position = new VehiclePosition(entity);
    let trip = ABSENT;
    let vehicle = ABSENT;
    while (reader.at < end) {
      const tag = reader.tag();
      if (tag === 0x0a) trip = this.readDescriptor(reader, end);
      else if (tag === 0x12) readCoordinates(reader, reader.endOfField(end), position);
      else if (tag === 0x18) position.sequence = reader.unsigned() & 0x7fffffff;
      else if (tag === 0x20) position.status = reader.unsigned() & 0xff;
      else if (tag === 0x28) position.timestamp = reader.unsigned();
      else if (tag === 0x3a) position.stop = reader.interned(end, this.strings);
      else if (tag === 0x42) vehicle = this.readDescriptor(reader, end);
      else {
        if (tag === 0x5a) position.hasCarriages = true;
        reader.skip(tag, end);
      }
    }
    reader.finish(end);
    entity.holds |= HOLDS_POSITION;
    position.subject = this.subjectOf(trip, vehicle, ABSENT, entity, snapshot);
    snapshot.positions.push(position);
  }

  private readDescriptor(reader: WireReader, limit: number): number {
    const end = reader.endOfField(limit);
    this.lastDescriptor = this.subjects.encoded.internAfter(
      this.lastDescriptor,
      reader.bytes,
      reader.view,
      reader.at,
      end,
    );
    reader.at = end;
    return this.lastDescriptor;
  }

  private subjectOf(
    trip: number,
    vehicle: number,
    properties: number,
    entity: Entity,
    snapshot: Snapshot,
  ): number {
    if (snapshot.header?.incrementality !== 1) {
      const index = this.subjects.find(trip, vehicle, properties, '');
      const subject = this.subjects.all[index];
      if (!(this.nameless[index] ??= !tripNameOf(subject) && !vehicleOf(subject))) return index;
    }
    return this.subjects.find(trip, vehicle, properties, entityIdOf(snapshot.bytes, entity));
  }
}

/** Reads the header and finds the entities, so that a truncated file fails before any real work. */
function readOutline(reader: WireReader): Pick<Snapshot, 'header' | 'entities'> {
  const { length } = reader.bytes;
  const entities: Entity[] = [];
  let header: Header | null = null;
  while (reader.at < length) {
    const tag = reader.tag();
    if (tag === ENTITY_TAG) {
      const end = reader.endOfField(length);
      entities.push(new Entity(reader.at, end));
      reader.at = end;
    } else if (tag === HEADER_TAG) {
      header = readHeader(reader, reader.endOfField(length));
    } else if (header && (tag === 0 || (tag & 7) === END_GROUP)) {
      const rest = length - reader.at + 1;
      throw new WireError('trailing', `its last ${rest} of ${length} bytes are not protobuf`);
    } else {
      reader.skip(tag, length);
    }
  }
  reader.finish(length);
  return { header, entities };
}

function readHeader(reader: WireReader, end: number): Header {
  const header: Header = { version: null, incrementality: ABSENT, timestamp: 0, nyct: false };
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

function readCoordinates(reader: WireReader, end: number, position: VehiclePosition): void {
  position.hasPosition = true;
  while (reader.at < end) {
    const tag = reader.tag();
    if (tag === 0x0d) position.latitude = reader.float();
    else if (tag === 0x15) position.longitude = reader.float();
    else if (tag === 0x1d) position.bearing = reader.float();
    else if (tag === 0x2d) position.speed = reader.float();
    else reader.skip(tag, end);
  }
  reader.finish(end);
}
