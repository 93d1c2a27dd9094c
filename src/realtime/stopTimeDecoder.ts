/**
 * Decodes StopTimeUpdates, which are most of every feed's bytes, straight into columns.
 * Tags are written out as numbers, which lets the compiler make a jump table of each switch.
 */
import type { ByteInterner } from '../base/byteInterner';
import {
  HAS_ARRIVAL,
  HAS_ARRIVAL_DELAY,
  HAS_ARRIVAL_TIME,
  HAS_ASSIGNED_STOP,
  HAS_DEPARTURE,
  HAS_DEPARTURE_DELAY,
  HAS_DEPARTURE_TIME,
  HAS_OCCUPANCY,
  HAS_ODD_TIME,
  HAS_RELATIONSHIP,
  HAS_SCHEDULED_TIME,
  HAS_UNCERTAINTY,
  RELATIONSHIP_BITS,
  type StopTimes,
  toSeconds,
} from './snapshot';
import { ABSENT, Fields, NYCT_EXTENSION } from './subject';
import { WireReader } from './wire';

export function readStopTime(reader: WireReader, end: number, into: StopTimes, strings: ByteInterner): void {
  const row = into.add();
  let flags = 0;
  let stop = ABSENT;
  let sequence = ABSENT;
  let extension = 0;
  while (reader.at < end) {
    const tag = reader.tag();
    switch (tag) {
      case 0x08: // stop_sequence
        sequence = reader.unsigned() & 0x7fffffff;
        break;
      case 0x12: // arrival
        flags |= HAS_ARRIVAL;
        flags |= readEvent(
          reader,
          end,
          row,
          into.arrivalTime,
          into.arrivalDelay,
          HAS_ARRIVAL_TIME,
          HAS_ARRIVAL_DELAY,
        );
        break;
      case 0x1a: // departure
        flags |= HAS_DEPARTURE;
        flags |= readEvent(
          reader,
          end,
          row,
          into.departureTime,
          into.departureDelay,
          HAS_DEPARTURE_TIME,
          HAS_DEPARTURE_DELAY,
        );
        break;
      case 0x22: // stop_id
        stop = readStop(reader, end, strings, row > 0 ? into.stop[row - 1] : ABSENT);
        break;
      case 0x28: // schedule_relationship
        flags |= HAS_RELATIONSHIP | Math.min(reader.unsigned(), RELATIONSHIP_BITS);
        break;
      case 0x32: // stop_time_properties
        into.assignedStop[row] = readAssignedStop(reader, reader.endOfField(end), strings);
        if (into.assignedStop[row] !== ABSENT) flags |= HAS_ASSIGNED_STOP;
        break;
      case 0x38: // departure_occupancy_status
        flags |= HAS_OCCUPANCY;
        reader.unsigned();
        break;
      case NYCT_EXTENSION:
        extension = reader.at;
        reader.at = reader.endOfField(end);
        break;
      default:
        reader.skip(tag, end);
    }
  }
  reader.finish(end);
  into.flags[row] = flags;
  into.stop[row] = stop;
  into.sequence[row] = sequence;
  into.extension[row] = extension;
}

/** Gives the flags for what it found. */
function readEvent(
  reader: WireReader,
  limit: number,
  row: number,
  times: Float64Array,
  delays: Int32Array,
  timeFlag: number,
  delayFlag: number,
): number {
  const { bytes, at } = reader;
  // Most events are just a time, and every time from 1978 to 2106 takes five bytes, the last below 16.
  const isPlainTime =
    bytes[at] === 6 && bytes[at + 1] === 0x10 && at + 7 <= limit && bytes[at + 6] > 0 && bytes[at + 6] < 16;
  if (!isPlainTime || (bytes[at + 2] & bytes[at + 3] & bytes[at + 4] & bytes[at + 5]) < 0x80) {
    return readAnyEvent(reader, limit, row, times, delays, timeFlag, delayFlag);
  }
  const low =
    (bytes[at + 2] & 0x7f) |
    ((bytes[at + 3] & 0x7f) << 7) |
    ((bytes[at + 4] & 0x7f) << 14) |
    ((bytes[at + 5] & 0x7f) << 21);
  times[row] = low + bytes[at + 6] * 2 ** 28;
  reader.at = at + 7;
  return timeFlag;
}

function readAnyEvent(
  reader: WireReader,
  limit: number,
  row: number,
  times: Float64Array,
  delays: Int32Array,
  timeFlag: number,
  delayFlag: number,
): number {
  const end = reader.endOfField(limit);
  let flags = 0;
  while (reader.at < end) {
    const tag = reader.tag();
    if (tag === 0x10) {
      const given = reader.unsigned();
      const time = toSeconds(given);
      times[row] = time;
      if (time > 0) flags |= timeFlag;
      if (time !== given) flags |= HAS_ODD_TIME;
    } else if (tag === 0x08) {
      delays[row] = reader.int32();
      flags |= delayFlag;
    } else {
      if (tag === 0x18) flags |= HAS_UNCERTAINTY;
      if (tag === 0x20) flags |= HAS_SCHEDULED_TIME;
      reader.skip(tag, end);
    }
  }
  reader.finish(end);
  return flags;
}

function readStop(reader: WireReader, limit: number, strings: ByteInterner, previous: number): number {
  const end = reader.endOfField(limit);
  const start = reader.at;
  reader.at = end;
  return start === end ? ABSENT : strings.internAfter(previous, reader.bytes, reader.view, start, end);
}

function readAssignedStop(reader: WireReader, end: number, strings: ByteInterner): number {
  let stop = ABSENT;
  while (reader.at < end) {
    const tag = reader.tag();
    if (tag === 0x0a) stop = readInterned(reader, end, strings);
    else reader.skip(tag, end);
  }
  reader.finish(end);
  return stop;
}

/** An empty string counts as absent. */
export function readInterned(reader: WireReader, limit: number, strings: ByteInterner): number {
  const end = reader.endOfField(limit);
  const start = reader.at;
  reader.at = end;
  return start === end ? ABSENT : strings.intern(reader.bytes, start, end);
}

/** The NYCT extension that `StopTimes.extension` points to, as an ID in `encodings`. */
export function internExtension(bytes: Uint8Array, at: number, encodings: ByteInterner): number {
  return at === 0 ? ABSENT : readInterned(new WireReader(bytes, at), bytes.length, encodings);
}

/** The actual track where the NYCT extension gives one, else the scheduled track. */
export function trackOf(extension: Uint8Array): string {
  const fields = Fields.tryToRead(extension);
  return fields ? fields.text(2) || fields.text(1) : '';
}
