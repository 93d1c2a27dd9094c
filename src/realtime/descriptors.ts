/** The fast decoder's reading of trip and vehicle descriptors, once for each distinct encoding. */
import { getOrAdd } from '../base/collections';
import { ABSENT, type Subject, subjectKey } from './subject';
import { attempt, BYTES, forEachField, tagOf, VARINT } from './wire';

export const NYCT_EXTENSION = tagOf(1001, BYTES);

/** Numbers distinct subjects. Descriptors that are encoded differently may still say the same. */
export class Subjects {
  readonly all: Subject[] = [];
  readonly keys: string[] = [];
  private readonly byKey = new Map<string, number>();

  /** The index in `all`, for the bytes of the descriptors that an entity has. */
  find(
    trip: Uint8Array | undefined,
    vehicle: Uint8Array | undefined,
    properties: Uint8Array | undefined,
    entityId: string,
  ): number {
    const subject = blankSubject(entityId);
    if (trip) readTrip(trip, subject);
    if (vehicle) [subject.vehicleId, subject.vehicleLabel] = firstTexts(vehicle, 2);
    if (properties) subject.copy = copyOf(properties);
    return this.add(subject);
  }

  add(subject: Subject): number {
    const key = subjectKey(subject);
    return getOrAdd(this.byKey, key, () => {
      this.keys.push(key);
      return this.all.push(subject) - 1;
    });
  }
}

export const blankSubject = (entityId: string): Subject => ({
  hasTrip: false,
  tripId: '',
  routeId: '',
  directionId: ABSENT,
  startDate: '',
  startTime: '',
  relationship: ABSENT,
  vehicleId: '',
  vehicleLabel: '',
  trainId: '',
  assigned: null,
  compass: ABSENT,
  copy: null,
  modified: null,
  entityId,
});

/** Fields 1 to `count` of a message that begins with so many strings. Absent text is empty. */
export function firstTexts(message: Uint8Array, count: number): string[] {
  const texts = new Array<string>(count).fill('');
  forEachField(message, (tag, reader) => {
    const field = tag >> 3;
    if (field >= 1 && field <= count && tag === tagOf(field, BYTES)) texts[field - 1] = reader.text();
  });
  return texts;
}

function readTrip(descriptor: Uint8Array, subject: Subject): void {
  subject.hasTrip = true;
  forEachField(descriptor, (tag, reader) => {
    if (tag === tagOf(1, BYTES)) subject.tripId = reader.text();
    else if (tag === tagOf(2, BYTES)) subject.startTime = reader.text();
    else if (tag === tagOf(3, BYTES)) subject.startDate = reader.text();
    else if (tag === tagOf(4, VARINT)) subject.relationship = reader.int32();
    else if (tag === tagOf(5, BYTES)) subject.routeId = reader.text();
    else if (tag === tagOf(6, VARINT)) subject.directionId = reader.int32();
    else if (tag === tagOf(7, BYTES)) subject.modified = modifiedTripOf(reader.field());
    else if (tag === NYCT_EXTENSION) readNyctTrip(reader.field(), subject);
  });
}

function copyOf(properties: Uint8Array): Subject['copy'] {
  const [tripId, startDate, startTime] = firstTexts(properties, 3);
  return tripId || startDate || startTime ? { tripId, startDate, startTime } : null;
}

function modifiedTripOf(selector: Uint8Array): Subject['modified'] {
  const texts = attempt(() => firstTexts(selector, 4));
  if (!texts) return null;
  const [modificationsId, tripId, startTime, startDate] = texts;
  return { modificationsId, tripId, startTime, startDate };
}

/** Bytes that are no message are ignored, as other agencies use the same extension number. */
function readNyctTrip(extension: Uint8Array, subject: Subject): void {
  let [trainId, assigned, compass] = ['', false, ABSENT];
  attempt(() => {
    forEachField(extension, (tag, reader) => {
      if (tag === tagOf(1, BYTES)) trainId = reader.text();
      else if (tag === tagOf(2, VARINT)) assigned = reader.int32() === 1;
      else if (tag === tagOf(3, VARINT)) compass = reader.int32();
    });
    subject.trainId = trainId;
    subject.assigned = trainId ? assigned : null;
    // North is the enum's default, so the feed may leave it out.
    subject.compass = trainId ? Math.max(compass, 1) : compass;
  });
}
