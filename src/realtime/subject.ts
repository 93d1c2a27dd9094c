/** Whom a trip update or vehicle position is about: its descriptors, flattened and decoded once. */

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
  /** The schedule's block that the vehicle is working. Only tables can give one. */
  blockId?: string;
}

export interface TripInstance {
  tripId: string;
  startDate: string;
  startTime: string;
}

/** A subject as one string, which is how it is compared and how it leaves a worker. */
export function subjectKey(subject: Subject): string {
  const values: unknown[] = [
    subject.hasTrip,
    subject.tripId,
    subject.routeId,
    subject.directionId,
    subject.startDate,
    subject.startTime,
    subject.relationship,
    subject.vehicleId,
    subject.vehicleLabel,
    subject.trainId,
    subject.assigned,
    subject.compass,
    subject.copy,
    subject.modified,
    subject.entityId,
  ];
  // Keys in saved workspaces have no block, and must stay equal to new ones.
  if (subject.blockId) values.push(subject.blockId);
  return JSON.stringify(values);
}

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
    blockId: values[15],
  };
}

/** The best name for the physical vehicle, or empty. */
export function vehicleOf(subject: Subject): string {
  return subject.vehicleId || subject.trainId || subject.vehicleLabel;
}

export function isCanceled({ relationship }: Subject): boolean {
  return relationship === TRIP_RELATIONSHIP.CANCELED || relationship === TRIP_RELATIONSHIP.DELETED;
}

/** Its updates list its whole journey, in place of the scheduled trip's. */
export const isReplacement = ({ relationship }: Subject): boolean =>
  relationship === TRIP_RELATIONSHIP.REPLACEMENT;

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

export const ABSENT = -1;
