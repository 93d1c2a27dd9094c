/** Informed entities against the schedule. */
import { formatClock } from '../../../base/time';
import type { Target } from '../../../realtime/alerts/targets';
import type { Schedule } from '../../../schedule/schedule';
import type { Rule } from '../../rule';
import type { Breach } from './breach';

const unknown = (kind: string, field: string, file: string, alias: string): Rule => ({
  code: `AlertForUnknown${kind}`,
  severity: 'Error',
  explanation: `The ${field} that an alert names is not in ${file}.`,
  fix: `Use the schedule’s ${field}, or publish the schedule that has this one.`,
  alsoKnownAs: [alias],
});

const UNKNOWN_AGENCY = unknown('Agency', 'agency_id', 'agency.txt', 'E034');
const UNKNOWN_ROUTE = unknown('Route', 'route_id', 'routes.txt', 'E004');
const UNKNOWN_STOP = unknown('Stop', 'stop_id', 'stops.txt', 'E011');
const UNKNOWN_TRIP = unknown('Trip', 'trip_id', 'trips.txt or any trip update', 'E003');

const TRIP_OFF_ROUTE: Rule = {
  code: 'AlertTripNotOnRoute',
  severity: 'Error',
  explanation: 'An informed_entity names a trip, and a route other than the one that trips.txt gives it.',
  fix: 'Give the trip’s own route, or none.',
  alsoKnownAs: ['E030', 'E035'],
};

const NO_MATCH: Rule = {
  code: 'InformedEntityMatchesNothing',
  severity: 'Warning',
  explanation: 'All fields of an informed_entity must hold at once, and in the schedule these do not.',
  fix: 'Correct the field, or use one informed_entity for each thing that is meant.',
};

const OUTSIDE_SERVICE: Rule = {
  code: 'AlertTripNotRunningThatDay',
  severity: 'Error',
  explanation: 'The start_date of an alert’s trip is not one of its days of service. It applies to no trip.',
  fix: 'Give the service day, which for a trip after midnight may be the day before.',
};

const WRONG_START: Rule = {
  code: 'AlertStartTimeNotScheduled',
  severity: 'Error',
  explanation:
    'The start_time of an alert’s trip is not the trip’s first time in stop_times.txt. It applies to no trip.',
  fix: 'Give the scheduled time, or leave it out.',
  alsoKnownAs: ['E023'],
};

const OFF_GRID: Rule = {
  code: 'AlertStartTimeOffHeadway',
  severity: 'Error',
  explanation:
    'An alert names a trip with exact_times=1 by a start_time that is not a whole number of headways into one of its periods. It applies to no trip.',
  fix: 'Give the time at which one of its runs starts.',
  alsoKnownAs: ['E019'],
};

const MANY_RUNS: Rule = {
  code: 'AlertFrequencyTripWithoutStart',
  severity: 'Warning',
  explanation:
    'An alert names a frequency-based trip without a start_time, so it applies to all its runs. The reference asks for a single one.',
  fix: 'Give an informed_entity with start_date and start_time for each run, or name the route.',
};

export const REFERENCE_RULES: readonly Rule[] = [
  UNKNOWN_AGENCY,
  UNKNOWN_ROUTE,
  UNKNOWN_STOP,
  UNKNOWN_TRIP,
  TRIP_OFF_ROUTE,
  NO_MATCH,
  OUTSIDE_SERVICE,
  WRONG_START,
  OFF_GRID,
  MANY_RUNS,
];

/** `isExcused` passes trip IDs that need not be in the schedule. */
export function* referenceBreaches(
  target: Target,
  schedules: readonly Schedule[],
  isExcused: (tripId: string) => boolean,
): Generator<Breach> {
  const { selector, agency, route, stop, trip } = target;
  const routeIds = [selector.route_id, selector.trip?.route_id].filter((id): id is string => !!id);
  if (selector.agency_id && !agency) yield [UNKNOWN_AGENCY, `There is no agency ${selector.agency_id}.`];
  if (selector.stop_id && !stop) yield [UNKNOWN_STOP, `There is no stop ${selector.stop_id}.`];
  for (const id of routeIds) {
    if (!schedules.some(({ routesById }) => routesById.has(id)))
      yield [UNKNOWN_ROUTE, `There is no route ${id}.`];
  }
  if (route && agency && route.agency && route.agency.id !== agency.id)
    yield [NO_MATCH, `Route ${route.id} belongs to agency ${route.agency.id}, not ${agency.id}.`];
  const type = selector.route_type;
  if (type !== undefined && route && route.type !== type)
    yield [NO_MATCH, `Route ${route.id} has route_type ${route.type}, not ${type}.`];
  if (type !== undefined && !schedules.some(({ routes }) => routes.some((one) => one.type === type)))
    yield [NO_MATCH, `No route has route_type ${type}.`];
  if (trip?.id && !trip.scheduled && !isExcused(trip.id))
    yield [UNKNOWN_TRIP, `There is no trip ${trip.id}.`];
  yield* runBreaches(target, routeIds);
}

function* runBreaches({ selector, trip }: Target, routeIds: readonly string[]): Generator<Breach> {
  if (!trip?.scheduled) return;
  const { id, startDate, startTime, flaw, scheduled, scheduledStarts } = trip;
  const otherRoute = routeIds.find((routeId) => routeId !== scheduled.route?.id);
  if (scheduled.route && otherRoute)
    yield [TRIP_OFF_ROUTE, `Trip ${id} is on route ${scheduled.route.id}, not ${otherRoute}.`];
  const direction = selector.direction_id ?? selector.trip?.direction_id;
  if (direction !== undefined && scheduled.directionId >= 0 && direction !== scheduled.directionId)
    yield [NO_MATCH, `Trip ${id} has direction_id ${scheduled.directionId}, not ${direction}.`];
  if (flaw === 'date') yield [OUTSIDE_SERVICE, `Trip ${id} does not run on ${startDate}.`];
  if (flaw === 'time')
    yield [WRONG_START, `Trip ${id} starts at ${formatClock(scheduledStarts.at(-1)!)}, not ${startTime}.`];
  if (flaw === 'grid') yield [OFF_GRID, `No run of trip ${id} starts at ${startTime}.`];
  if (!startTime && scheduled.frequencies.length > 0) yield [MANY_RUNS, `Trip ${id} has no start_time.`];
}
