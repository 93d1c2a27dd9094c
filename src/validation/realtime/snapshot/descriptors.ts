/** TripDescriptor, ModifiedTripSelector, TripProperties and VehicleDescriptor: judged once for each subject. */
import { parseClock, parseGtfsDate } from '../../../base/time';
import { isCanceled, type Subject, TRIP_RELATIONSHIP, tripIdOf } from '../../../realtime/subject';
import type { Rule } from '../../rule';
import { type Fault, requirement, type Scope } from './report';

const MISSING_TRIP: Rule = {
  code: 'MissingTripDescriptor',
  severity: 'Error',
  explanation:
    'A trip update does not say which trip it is about. Many protobuf readers reject the whole snapshot.',
  fix: 'Give every trip update a trip.',
};

const MISSING_TRIP_ID: Rule = {
  code: 'MissingTripId',
  severity: 'Warning',
  explanation:
    'A trip update has no trip_id. It is followed by its route and start time or by its vehicle, and left out if it has neither.',
  fix: 'Give the trip_id of the schedule.',
  alsoKnownAs: ['message_with_null_trip_id', 'W006'],
};

const INCOMPLETE_TRIP = requirement({
  code: 'IncompleteTripDescriptor',
  explanation:
    'A trip update lacks a field that identifies its trip. Without trip_id it needs route_id, direction_id, start_time and start_date; a NEW trip needs trip_id and route_id.',
  fix: 'Give the missing fields.',
});

export const INVALID_START_TIME: Rule = {
  code: 'InvalidStartTime',
  severity: 'Error',
  explanation: 'The start time of a trip is not written HH:MM:SS or H:MM:SS.',
  fix: 'Write it like 08:05:00, or 25:15:00 after midnight.',
  alsoKnownAs: ['E020'],
};

export const INVALID_START_DATE: Rule = {
  code: 'InvalidStartDate',
  severity: 'Error',
  explanation: 'The service date of a trip is not a real date written YYYYMMDD.',
  fix: 'Write it like 20250312.',
  alsoKnownAs: ['E021'],
};

const INCOMPLETE_COPY = requirement({
  code: 'IncompleteDuplicatedTrip',
  explanation: 'A DUPLICATED trip does not name its copy in full.',
  fix: 'Give trip_id, start_date and start_time in trip_properties.',
});

const FORBIDDEN_COPY = requirement({
  code: 'ForbiddenTripProperties',
  explanation: 'A trip that is not DUPLICATED has trip_id, start_date or start_time in trip_properties.',
  fix: 'Leave these fields out, or mark the trip DUPLICATED.',
});

const INVALID_MODIFIED_TRIP = requirement({
  code: 'InvalidModifiedTrip',
  explanation:
    'A modified_trip lacks modifications_id or affected_trip_id, or stands beside the fields that name an unmodified trip.',
  fix: 'Give both IDs, and leave trip_id, route_id, direction_id, start_time and start_date of the descriptor empty.',
});

export const UNKNOWN_VALUE: Rule = {
  code: 'UnknownRealtimeValue',
  severity: 'Warning',
  explanation:
    'A schedule_relationship, current_status or direction_id has a value that the reference does not define.',
  fix: 'Use one of the listed values.',
};

const DEPRECATED_ADDED: Rule = {
  code: 'DeprecatedAddedTrip',
  severity: 'Information',
  explanation: 'A trip is marked ADDED, which is deprecated because consumers read it in different ways.',
  fix: 'Use DUPLICATED for a copy of a scheduled trip, and NEW for any other.',
};

export const MISSING_RELATIONSHIP: Rule = {
  code: 'MissingScheduleRelationship',
  severity: 'Information',
  explanation: 'A trip or a stop time update has no schedule_relationship. It is taken to be SCHEDULED.',
  fix: 'State the relationship.',
  alsoKnownAs: ['W009'],
};

const MISSING_VEHICLE_ID: Rule = {
  code: 'MissingVehicleId',
  severity: 'Warning',
  explanation:
    'A trip update or vehicle position has no vehicle ID (or NYCT train ID), so the vehicle cannot be followed from trip to trip.',
  fix: 'Give vehicle.id as soon as a vehicle is assigned.',
  alsoKnownAs: ['W002'],
};

export const DESCRIPTOR_RULES = [
  MISSING_TRIP,
  MISSING_TRIP_ID,
  INCOMPLETE_TRIP,
  INVALID_START_TIME,
  INVALID_START_DATE,
  INCOMPLETE_COPY,
  FORBIDDEN_COPY,
  INVALID_MODIFIED_TRIP,
  UNKNOWN_VALUE,
  DEPRECATED_ADDED,
  MISSING_RELATIONSHIP,
  MISSING_VEHICLE_ID,
];

interface DescriptorFault extends Fault {
  shows(subject: Subject): boolean;
}

/** `wordsFor` gives nothing where the subject is sound. */
function fault(
  rule: Rule,
  per: Scope,
  wordsFor: (subject: Subject) => string | false | null | undefined,
): DescriptorFault {
  return {
    rule,
    per,
    shows: (subject) => Boolean(wordsFor(subject)),
    describe: (_value, _report, subject) => wordsFor(subject) || '',
  };
}

/** Names the fields whose values are empty or false, if any are. */
function lacks(fields: Record<string, unknown>): string | false {
  const missing = Object.keys(fields).filter((name) => !fields[name]);
  return missing.length > 0 && `has no ${missing.join(', ')}`;
}

export const isBadTime = (text?: string): boolean => !!text && Number.isNaN(parseClock(text));
export const isBadDate = (text?: string): boolean => !!text && Number.isNaN(parseGtfsDate(text));

const { ADDED, DUPLICATED, NEW } = TRIP_RELATIONSHIP;
const RELATIONSHIPS = new Set<number>([-1, ...Object.values(TRIP_RELATIONSHIP)]);
const RELATIONSHIP_FIELD = { field: 'TripDescriptor.schedule_relationship' };

const lacksVehicleId = ({ vehicleId, trainId }: Subject): string | false =>
  !vehicleId && !trainId && 'has no vehicle.id';

const OF_BOTH = [
  fault(INVALID_START_TIME, 'route', ({ startTime, copy, modified }) => {
    const bad = [startTime, copy?.startTime, modified?.startTime].find(isBadTime);
    return bad && `has the start_time "${bad}"`;
  }),
  fault(INVALID_START_DATE, 'route', ({ startDate, copy, modified }) => {
    const bad = [startDate, copy?.startDate, modified?.startDate].find(isBadDate);
    return bad && `has the start_date "${bad}"`;
  }),
  fault(
    INVALID_MODIFIED_TRIP,
    'route',
    ({ modified, tripId, routeId, directionId, startTime, startDate }) => {
      if (!modified) return false;
      if (tripId || routeId || directionId >= 0 || startTime || startDate)
        return 'has modified_trip beside other fields that name a trip';
      return lacks({ modifications_id: modified.modificationsId, affected_trip_id: modified.tripId });
    },
  ),
  fault(
    UNKNOWN_VALUE,
    RELATIONSHIP_FIELD,
    ({ relationship }) => !RELATIONSHIPS.has(relationship) && `has the schedule_relationship ${relationship}`,
  ),
  fault(
    UNKNOWN_VALUE,
    { field: 'TripDescriptor.direction_id' },
    ({ directionId }) => directionId > 1 && `has the direction_id ${directionId}`,
  ),
  fault(DEPRECATED_ADDED, RELATIONSHIP_FIELD, ({ relationship }) => relationship === ADDED && 'is ADDED'),
  fault(
    MISSING_RELATIONSHIP,
    RELATIONSHIP_FIELD,
    (subject) =>
      subject.relationship < 0 &&
      tripIdOf(subject) + subject.routeId !== '' &&
      'has no schedule_relationship',
  ),
];

const OF_UPDATES = [
  ...OF_BOTH,
  fault(MISSING_TRIP, { field: 'TripUpdate.trip' }, ({ hasTrip }) => !hasTrip && 'has no trip descriptor'),
  fault(MISSING_TRIP_ID, 'route', (subject) => !tripIdOf(subject) && 'has no trip_id'),
  fault(
    INCOMPLETE_TRIP,
    'route',
    ({ hasTrip, modified, relationship, tripId, routeId, directionId, startTime, startDate }) => {
      if (!hasTrip || modified) return false;
      if (relationship === NEW) return lacks({ trip_id: tripId, route_id: routeId });
      if (tripId) return false;
      return lacks({
        route_id: routeId,
        direction_id: directionId >= 0,
        start_time: startTime,
        start_date: startDate,
      });
    },
  ),
  fault(
    INCOMPLETE_COPY,
    'route',
    ({ relationship, copy }) =>
      relationship === DUPLICATED &&
      lacks({
        'trip_properties.trip_id': copy?.tripId,
        'trip_properties.start_date': copy?.startDate,
        'trip_properties.start_time': copy?.startTime,
      }),
  ),
  fault(
    FORBIDDEN_COPY,
    'route',
    ({ relationship, copy }) =>
      relationship !== DUPLICATED && copy && 'names a copy in trip_properties, but is not DUPLICATED',
  ),
  fault(
    MISSING_VEHICLE_ID,
    { field: 'TripUpdate.vehicle.id' },
    (subject) => !isCanceled(subject) && lacksVehicleId(subject),
  ),
];

/** A position's trip may be partial or absent. */
const OF_POSITIONS = [
  ...OF_BOTH,
  fault(MISSING_VEHICLE_ID, { field: 'VehiclePosition.vehicle.id' }, lacksVehicleId),
];

export const updateFaultsOf = (subject: Subject): Fault[] => OF_UPDATES.filter((each) => each.shows(subject));
export const positionFaultsOf = (subject: Subject): Fault[] =>
  OF_POSITIONS.filter((each) => each.shows(subject));
