/** Whom a trip update or vehicle position is about: its descriptors, flattened and decoded once. */
import { getOrAdd } from '../base/collections';
import { BYTES, tagOf, VARINT, WireReader } from './wire';

export const TRIP_RELATIONSHIP = {
  SCHEDULED: 0,
  ADDED: 1,
  UNSCHEDULED: 2,
  CANCELED: 3,
  REPLACEMENT: 5,
  DUPLICATED: 6,
  DELETED: 7,
  NEW: 8,
} as const;

/** Absent text is empty, and an absent number is -1. */
export interface Subject {
  hasTrip: boolean;
  tripId: string;
  routeId: string;
  directionId: number;
  startDate: string;
  startTime: string;
  relationship: number;
  vehicleId: string;
  vehicleLabel: string;
  /** From the NYCT extension. */
  trainId: string;
  /** From the NYCT extension: whether a train has been given this trip. `null` without it. */
  assigned: boolean | null;
  /** From the NYCT extension: 1 north, 2 east, 3 south, 4 west. */
  compass: number;
  /** `trip_properties`, which name the copy that a DUPLICATED trip is. */
  copy: TripInstance | null;
  /** `modified_trip`. */
  modified: (TripInstance & { modificationsId: string }) | null;
  /** Only where it is needed to follow the entity: in DIFFERENTIAL feeds, and with no other ID. */
  entityId: string;
}

export interface TripInstance {
  tripId: string;
  startDate: string;
  startTime: string;
}

const SUBJECT_FIELDS = [
  'hasTrip',
  'tripId',
  'routeId',
  'directionId',
  'startDate',
  'startTime',
  'relationship',
  'vehicleId',
  'vehicleLabel',
  'trainId',
  'assigned',
  'compass',
  'copy',
  'modified',
  'entityId',
] as const satisfies (keyof Subject)[];

/** A subject as one string, which is how it is compared and how it leaves a worker. */
export const subjectKey = (subject: Subject): string =>
  JSON.stringify(SUBJECT_FIELDS.map((field) => subject[field]));

/** A literal keeps its fields inside the object, at half the memory of adding them in a loop. */
export function subjectWithKey(key: string): Subject {
  const values = JSON.parse(key) as never[];
  return {
    hasTrip: values[0],
    tripId: values[1],
    routeId: values[2],
    directionId: values[3],
    startDate: values[4],
    startTime: values[5],
    relationship: values[6],
    vehicleId: values[7],
    vehicleLabel: values[8],
    trainId: values[9],
    assigned: values[10],
    compass: values[11],
    copy: values[12],
    modified: values[13],
    entityId: values[14],
  };
}

/** The best name for the physical vehicle, or empty. */
export function vehicleOf(subject: Subject): string {
  return subject.vehicleId || subject.trainId || subject.vehicleLabel;
}

export function isCanceled({ relationship }: Subject): boolean {
  return relationship === TRIP_RELATIONSHIP.CANCELED || relationship === TRIP_RELATIONSHIP.DELETED;
}

/** The trip ID that the feed gives this run. */
export function tripIdOf(subject: Subject): string {
  const copied = subject.relationship === TRIP_RELATIONSHIP.DUPLICATED ? subject.copy?.tripId : '';
  return copied || subject.tripId || (subject.modified?.tripId ?? '');
}

/** The trip ID or, where there is none, the route, direction and start that stand for it. */
export function tripNameOf(subject: Subject): string {
  const { routeId, directionId, startTime } = subject;
  return (
    tripIdOf(subject) || (routeId && startTime ? `${routeId}/${Math.max(directionId, 0)}/${startTime}` : '')
  );
}

export const NYCT_EXTENSION = tagOf(1001, BYTES);
export const ABSENT = -1;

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
    const subject = this.decode(
      trip !== undefined,
      new Fields(trip),
      new Fields(vehicle),
      new Fields(properties),
      entityId,
    );
    const key = subjectKey(subject);
    return getOrAdd(this.byKey, key, () => {
      this.keys.push(key);
      return this.all.push(subject) - 1;
    });
  }

  private decode(
    hasTrip: boolean,
    trip: Fields,
    vehicle: Fields,
    properties: Fields,
    entityId: string,
  ): Subject {
    const nyct = trip.message(1001);
    const modified = trip.message(7);
    const copy = { tripId: properties.text(1), startDate: properties.text(2), startTime: properties.text(3) };
    return {
      hasTrip,
      tripId: trip.text(1),
      routeId: trip.text(5),
      directionId: trip.number(6),
      startDate: trip.text(3),
      startTime: trip.text(2),
      relationship: trip.number(4),
      vehicleId: vehicle.text(1),
      vehicleLabel: vehicle.text(2),
      trainId: nyct?.text(1) ?? '',
      assigned: nyct?.text(1) ? nyct.number(2) === 1 : null,
      // North is the enum's default, so the feed may leave it out.
      compass: nyct?.text(1) ? Math.max(nyct.number(3), 1) : (nyct?.number(3) ?? ABSENT),
      copy: copy.tripId || copy.startDate || copy.startTime ? copy : null,
      modified: modified && {
        modificationsId: modified.text(1),
        tripId: modified.text(2),
        startTime: modified.text(3),
        startDate: modified.text(4),
      },
      entityId,
    };
  }
}

const NO_BYTES = new Uint8Array();

/** The fields of a small message, by number. */
export class Fields {
  private readonly reader: WireReader;
  /** Where each tag's value begins. */
  private readonly starts = new Map<number, number>();

  constructor(bytes: Uint8Array = NO_BYTES) {
    const reader = (this.reader = new WireReader(bytes));
    while (reader.at < bytes.length) {
      const tag = reader.tag();
      this.starts.set(tag, reader.at);
      reader.skip(tag, bytes.length);
    }
    reader.finish(bytes.length);
  }

  text(field: number): string {
    return this.seek(tagOf(field, BYTES)) ? this.reader.text(this.reader.bytes.length) : '';
  }

  number(field: number): number {
    return this.seek(tagOf(field, VARINT)) ? this.reader.int32() : ABSENT;
  }

  /** `null` also where the bytes are no message: agencies reuse extension numbers. */
  message(field: number): Fields | null {
    if (!this.seek(tagOf(field, BYTES))) return null;
    const end = this.reader.endOfField(this.reader.bytes.length);
    return Fields.tryToRead(this.reader.bytes.subarray(this.reader.at, end));
  }

  static tryToRead(bytes: Uint8Array): Fields | null {
    try {
      return new Fields(bytes);
    } catch {
      return null;
    }
  }

  private seek(tag: number): boolean {
    const start = this.starts.get(tag);
    if (start !== undefined) this.reader.at = start;
    return start !== undefined;
  }
}
