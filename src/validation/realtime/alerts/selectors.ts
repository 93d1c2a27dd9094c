/** What informed entities must say, with no schedule to hold them to. */
import { parseClock, parseGtfsDate } from '../../../base/time';
import { isEmpty, type Target } from '../../../realtime/alerts/targets';
import type { AlertVersion } from '../../../realtime/alerts/versions';
import type { Rule } from '../../rule';
import { type Breach, REQUIREMENT } from './breach';

const NO_ENTITY: Rule = {
  code: 'AlertWithoutInformedEntity',
  ...REQUIREMENT,
  explanation: 'An alert has no informed_entity, so it reaches no rider.',
  fix: 'Name the agency, routes, stops or trips that it is about.',
  alsoKnownAs: ['E032'],
};

const EMPTY_SELECTOR: Rule = {
  code: 'EmptyInformedEntity',
  ...REQUIREMENT,
  explanation: 'An informed_entity names nothing.',
  fix: 'Give an agency_id, route_id, route_type, stop_id or trip, or leave it out.',
  alsoKnownAs: ['E033'],
};

const LONE_DIRECTION: Rule = {
  code: 'AlertDirectionWithoutRoute',
  ...REQUIREMENT,
  explanation: 'An informed_entity has a direction_id but no route_id.',
  fix: 'Give the route whose direction it is.',
};

const TWO_ROUTES: Rule = {
  code: 'AlertRoutesDisagree',
  severity: 'Error',
  explanation: 'An informed_entity has one route_id, and its trip another.',
  fix: 'Give the same route in both, or use two informed entities.',
  alsoKnownAs: ['E031'],
};

const UNIDENTIFIED_TRIP: Rule = {
  code: 'AlertTripNotIdentified',
  ...REQUIREMENT,
  explanation:
    'An alert’s trip has no trip_id, nor all of route_id, direction_id, start_date and start_time. It applies to no trip.',
  fix: 'Give the trip_id. For a whole route, give route_id in the informed_entity itself.',
};

const NO_TRIP_ID: Rule = {
  code: 'AlertTripWithoutId',
  severity: 'Warning',
  explanation:
    'An alert names a trip by route, direction and start. The reference allows that, but Google’s apps need a trip_id.',
  fix: 'Give the trip_id.',
};

const BAD_TIME: Rule = {
  code: 'InvalidAlertStartTime',
  severity: 'Error',
  explanation: 'The start_time of an alert’s trip is not H:MM:SS or HH:MM:SS. It applies to no trip.',
  fix: 'Write it as the schedule does, such as 25:15:00.',
  alsoKnownAs: ['E020'],
};

const BAD_DATE: Rule = {
  code: 'InvalidAlertStartDate',
  severity: 'Error',
  explanation:
    'The start_date of an alert’s trip is not a real date written YYYYMMDD. It applies to no trip.',
  fix: 'Write it as the schedule does, such as 20250312.',
  alsoKnownAs: ['E021'],
};

const UNBOUNDED_TRIP: Rule = {
  code: 'AlertOnEveryRunOfTrip',
  severity: 'Information',
  explanation:
    'An alert names a trip with no start_date or start_time, and has no active_period. While it is in the feed, it applies to that trip on every day of service.',
  fix: 'Give a start_date or an active_period if one run is meant.',
};

export const SELECTOR_RULES: readonly Rule[] = [
  NO_ENTITY,
  EMPTY_SELECTOR,
  LONE_DIRECTION,
  TWO_ROUTES,
  UNIDENTIFIED_TRIP,
  NO_TRIP_ID,
  BAD_TIME,
  BAD_DATE,
  UNBOUNDED_TRIP,
];

export function* selectorBreaches({ targets, periods }: AlertVersion): Generator<Breach> {
  if (targets.length === 0) yield [NO_ENTITY, 'It has no informed_entity.'];
  for (const [at, target] of targets.entries()) {
    const { route_id: routeId, direction_id: direction } = target.selector;
    const name = `informed_entity ${at + 1}`;
    if (isEmpty(target)) yield [EMPTY_SELECTOR, `Its ${name} is empty.`];
    if (direction !== undefined && !routeId)
      yield [LONE_DIRECTION, `Its ${name} has direction_id ${direction} and no route_id.`];
    yield* tripBreaches(target, name, periods.length > 0);
  }
}

function* tripBreaches({ selector, trip }: Target, name: string, hasPeriods: boolean): Generator<Breach> {
  if (!trip || !selector.trip) return;
  const { trip_id: id, route_id: routeId, direction_id: direction, modified_trip: modified } = selector.trip;
  const { startDate, startTime } = trip;
  if (routeId && selector.route_id && routeId !== selector.route_id)
    yield [TWO_ROUTES, `Its ${name} has route ${selector.route_id}, and its trip route ${routeId}.`];
  if (!id && !modified?.affected_trip_id) {
    const isComplete = routeId && direction !== undefined && startDate && startTime;
    yield [isComplete ? NO_TRIP_ID : UNIDENTIFIED_TRIP, `The trip of ${name} has no trip_id.`];
  } else if (!startDate && !startTime && !hasPeriods) {
    yield [UNBOUNDED_TRIP, `Nothing says which run of trip ${trip.id} is meant.`];
  }
  if (startTime && Number.isNaN(parseClock(startTime)))
    yield [BAD_TIME, `The start_time of ${name} is "${startTime}".`];
  if (startDate && Number.isNaN(parseGtfsDate(startDate)))
    yield [BAD_DATE, `The start_date of ${name} is "${startDate}".`];
}
