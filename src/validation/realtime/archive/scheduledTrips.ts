/** A trip descriptor against the schedule. */
import { formatClock, localDay, parseClock, parseGtfsDate } from '../../../base/time';
import { type Subject, TRIP_RELATIONSHIP } from '../../../realtime/subject';
import type { Schedule } from '../../../schedule/schedule';
import {
  arrivalOf,
  departureOf,
  lastCallOf,
  type ScheduledTrip,
  startTimesOf,
} from '../../../schedule/trips';
import type { Rule } from '../../rule';

export const UNKNOWN_TRIP: Rule = {
  code: 'UnknownTripId',
  severity: 'Error',
  explanation: 'A trip_id is not in trips.txt, and the trip is not marked as added or new.',
  fix: 'Make the realtime feed from the schedule that is published.',
  alsoKnownAs: ['E003'],
};

export const UNKNOWN_ROUTE: Rule = {
  code: 'UnknownRouteId',
  severity: 'Error',
  explanation: 'A route_id is not in routes.txt.',
  fix: 'Use the schedule’s route_id, not the route’s name.',
  alsoKnownAs: ['E004'],
};

const ADDED_TRIP_IS_SCHEDULED: Rule = {
  code: 'AddedTripInSchedule',
  severity: 'Error',
  explanation:
    'An added or new trip, or the copy of a duplicated one, has a trip_id of the schedule. An ADDED trip that copies a scheduled one at another time, as older feeds do, is not reported.',
  fix: 'Give it an ID of its own, or mark it SCHEDULED.',
  alsoKnownAs: ['E016'],
};

const WRONG_ROUTE: Rule = {
  code: 'TripOnOtherRoute',
  severity: 'Error',
  explanation: 'A trip’s route_id differs from the one in trips.txt.',
  fix: 'Give the schedule’s route_id, or leave it out.',
  alsoKnownAs: ['E035'],
};

const WRONG_DIRECTION: Rule = {
  code: 'TripInOtherDirection',
  severity: 'Error',
  explanation: 'A trip’s direction_id differs from the one in trips.txt.',
  fix: 'Give the schedule’s direction_id, or leave it out.',
  alsoKnownAs: ['E024'],
};

const WRONG_START: Rule = {
  code: 'StartTimeNotScheduled',
  severity: 'Error',
  explanation:
    'A trip’s start_time is neither the arrival nor the departure at its first stop in the schedule.',
  fix: 'Give the scheduled time, past 24:00:00 where the schedule does, or leave it out.',
  alsoKnownAs: ['E023'],
};

const OFF_HEADWAY: Rule = {
  code: 'StartTimeOffHeadway',
  severity: 'Error',
  explanation:
    'A trip with exact_times 1 has a start_time that is not a whole number of headways into one of its periods.',
  fix: 'Give the start_time that frequencies.txt implies.',
  alsoKnownAs: ['E019'],
};

const FREQUENCY_TRIP_UNDATED: Rule = {
  code: 'FrequencyTripWithoutStart',
  severity: 'Error',
  explanation:
    'A frequency-based trip lacks start_time or start_date, so nothing says which of its runs is meant.',
  fix: 'Give both, and keep them unchanged for the whole run.',
  alsoKnownAs: ['E006'],
};

const FREQUENCY_TRIP_SCHEDULED: Rule = {
  code: 'FrequencyTripNotUnscheduled',
  severity: 'Error',
  explanation: 'A trip with exact_times 0 is marked SCHEDULED or ADDED, though it has no timetable.',
  fix: 'Mark it UNSCHEDULED.',
  alsoKnownAs: ['E013'],
};

const FREQUENCY_TRIP_WITHOUT_VEHICLE: Rule = {
  code: 'FrequencyTripWithoutVehicle',
  severity: 'Warning',
  explanation:
    'A trip with exact_times 0 names no vehicle, so runs that are under way together are hard to tell apart.',
  fix: 'Give vehicle.id.',
  alsoKnownAs: ['W005'],
};

const NEEDLESSLY_UNSCHEDULED: Rule = {
  code: 'TimetabledTripUnscheduled',
  severity: 'Warning',
  explanation: 'A trip that has a timetable is marked UNSCHEDULED, which is for trips with exact_times 0.',
  fix: 'Mark it SCHEDULED.',
};

const WRONG_DAY: Rule = {
  code: 'TripNotScheduledThatDay',
  severity: 'Warning',
  explanation: 'A trip runs on a day on which its service does not.',
  fix: 'Check start_date, which stays the same past midnight, and the schedule’s calendar.',
};

export const SCHEDULED_TRIP_RULES: readonly Rule[] = [
  UNKNOWN_TRIP,
  UNKNOWN_ROUTE,
  ADDED_TRIP_IS_SCHEDULED,
  WRONG_ROUTE,
  WRONG_DIRECTION,
  WRONG_START,
  OFF_HEADWAY,
  FREQUENCY_TRIP_UNDATED,
  FREQUENCY_TRIP_SCHEDULED,
  FREQUENCY_TRIP_WITHOUT_VEHICLE,
  NEEDLESSLY_UNSCHEDULED,
  WRONG_DAY,
];

export type ScheduleConflict = [rule: Rule, objectType: string, objectId: string, details: string];

const { SCHEDULED, ADDED, UNSCHEDULED, DUPLICATED, NEW } = TRIP_RELATIONSHIP;

export const isExtra = ({ relationship }: Subject): boolean => relationship === ADDED || relationship === NEW;

/** `time` is when the subject was first seen. A position names the copy of a duplicated trip, not the original. */
export function* tripFaults(
  subject: Subject,
  isPosition: boolean,
  schedule: Schedule,
  time: number,
): Generator<ScheduleConflict> {
  const { tripId, routeId, directionId, relationship, copy } = subject;
  const fault = (rule: Rule, details: string): ScheduleConflict => [rule, 'trip', tripId, details];
  if (routeId && !schedule.routesById.has(routeId))
    yield [UNKNOWN_ROUTE, 'route', routeId, `routes.txt has no route “${routeId}”.`];
  if (relationship === DUPLICATED && copy && schedule.tripsById.has(copy.tripId)) {
    yield fault(ADDED_TRIP_IS_SCHEDULED, `Its copy is named ${copy.tripId}, which is in trips.txt.`);
  }
  const trip = schedule.tripsById.get(tripId);
  if (!trip) {
    const isOwnId = isExtra(subject) || (isPosition && relationship === DUPLICATED);
    if (tripId && !isOwnId) yield fault(UNKNOWN_TRIP, `trips.txt has no trip “${tripId}”.`);
    return;
  }

  const first = startTimesOf(trip);
  const start = parseClock(subject.startTime);
  const startsElsewhen = first.length > 0 && !Number.isNaN(start) && !first.includes(start);
  if (routeId && trip.route && routeId !== trip.route.id)
    yield fault(WRONG_ROUTE, `It is given route ${routeId}, but is on ${trip.route.id}.`);
  if (directionId >= 0 && trip.directionId >= 0 && directionId !== trip.directionId) {
    yield fault(WRONG_DIRECTION, `It is given direction ${directionId}, but has ${trip.directionId}.`);
  }
  if (trip.frequencies.length > 0) yield* frequencyFaults(subject, trip, start);
  if (isExtra(subject)) {
    const isCopy =
      relationship === ADDED && (startsElsewhen || runsOnDayOf(subject, trip, schedule, time) === false);
    if (!isCopy) yield fault(ADDED_TRIP_IS_SCHEDULED, 'It is marked as an extra trip, but is in trips.txt.');
  }
  if (isExtra(subject) || relationship === DUPLICATED) return;
  if (trip.frequencies.length === 0 && startsElsewhen) {
    yield fault(
      WRONG_START,
      `Its start_time is ${subject.startTime}, but it is scheduled for ${formatClock(first[0])}.`,
    );
  }
  if (relationship === UNSCHEDULED && trip.frequencies.every(({ exact }) => exact))
    yield fault(NEEDLESSLY_UNSCHEDULED, 'It has a timetable.');
  if (runsOnDayOf(subject, trip, schedule, time) === false) {
    yield fault(
      WRONG_DAY,
      `Its service ${trip.service?.id} does not run on ${subject.startDate || 'the day on which it was seen'}.`,
    );
  }
}

/** `null` where the schedule cannot say. */
function runsOnDayOf(
  { startDate }: Subject,
  trip: ScheduledTrip,
  schedule: Schedule,
  time: number,
): boolean | null {
  if (!trip.service) return null;
  const given = parseGtfsDate(startDate);
  if (!Number.isNaN(given)) return trip.service.runsOn(given);
  const zone = schedule.timeZone ?? 'UTC';
  const start = trip.frequencies[0]?.start ?? Math.max(0, departureOf(trip, 0));
  const end = trip.frequencies.at(-1)?.end ?? Math.max(start, arrivalOf(trip, lastCallOf(trip)));
  // The service days on which it would be within a few hours of this moment.
  const SLACK = 4 * 3600;
  for (let day = localDay(time - end - SLACK, zone) + 1; day <= localDay(time - start + SLACK, zone); day++) {
    if (trip.service.runsOn(day)) return true;
  }
  return trip.service.runsOn(localDay(time, zone));
}

function* frequencyFaults(
  subject: Subject,
  { id, frequencies }: ScheduledTrip,
  start: number,
): Generator<ScheduleConflict> {
  const { relationship, startTime, startDate, vehicleId } = subject;
  if (relationship === DUPLICATED) return;
  if (!startTime || !startDate)
    yield [FREQUENCY_TRIP_UNDATED, 'trip', id, `It has no ${startTime ? 'start_date' : 'start_time'}.`];
  if (frequencies.every(({ exact }) => exact)) {
    const isOnGrid = frequencies.some(
      (period) =>
        start >= period.start && start < period.end && (start - period.start) % period.headway === 0,
    );
    if (!isOnGrid && !Number.isNaN(start))
      yield [OFF_HEADWAY, 'trip', id, `No run of it starts at ${startTime}.`];
  } else if (frequencies.every(({ exact }) => !exact)) {
    if (relationship === SCHEDULED || relationship === ADDED)
      yield [
        FREQUENCY_TRIP_SCHEDULED,
        'trip',
        id,
        `It is marked ${relationship === ADDED ? 'ADDED' : 'SCHEDULED'}.`,
      ];
    if (!vehicleId) yield [FREQUENCY_TRIP_WITHOUT_VEHICLE, 'trip', id, 'It has no vehicle.id.'];
  }
}
