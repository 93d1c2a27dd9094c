/** The conditional fields of stops, routes, trips, stop times and transfers. */
import type { Schedule } from '../../../schedule/schedule';
import type { ScheduledTrip } from '../../../schedule/trips';
import { checkOfConditions, type Clause, empty, given, is, not } from './conditions';

const WINDOW = ['start_pickup_drop_off_window', 'end_pickup_drop_off_window'];
const TIMES = ['arrival_time', 'departure_time'];
const ZONES = ['location_group_id', 'location_id'];
const CONTINUOUS = ['continuous_pickup', 'continuous_drop_off'];
const CONTINUOUS_VALUES = [0, 2, 3];
const NO_CONTINUOUS_STOPS = { fields: CONTINUOUS, values: CONTINUOUS_VALUES, emptyIsAllowed: true };

function tripsWith(clause: Clause, schedule: Schedule): ScheduledTrip[] {
  const test = clause(schedule.table('stop_times.txt'), schedule);
  const { rows } = schedule.stopTimes;
  if (test === false) return [];
  return schedule.trips.filter((trip) => test === true || rows.subarray(trip.from, trip.to).some(test));
}

/** ImpossibleToInterpolateStopTimes covers the times of first and last stops. */
const midTrip: Clause = (_, { trips, stopTimes: { rows } }) => {
  let ends: Set<number> | undefined;
  return (row) =>
    !(ends ??= new Set(trips.flatMap(({ from, to }) => (to > from ? [rows[from], rows[to - 1]] : [])))).has(
      row,
    );
};

const routeHasWindows: Clause = (_, schedule) => {
  const routes = new Set(tripsWith(given(...WINDOW), schedule).map((trip) => trip.route?.row));
  return routes.size > 0 && ((row) => routes.has(row));
};

const stopsContinuously: Clause = (_, schedule) => {
  const trips = new Set<number>();
  for (const field of CONTINUOUS) {
    for (const trip of tripsWith(is(field, ...CONTINUOUS_VALUES), schedule)) trips.add(trip.row);
    const column = schedule.table('routes.txt').column(field);
    if (!column.numbers.some((value) => CONTINUOUS_VALUES.includes(value))) continue;
    // A stop time's own value overrides the route's.
    for (const { row, route } of tripsWith(empty(field, ...WINDOW), schedule))
      if (route && CONTINUOUS_VALUES.includes(column.number(route.row))) trips.add(row);
  }
  return trips.size > 0 && ((row) => trips.has(row));
};

export const TRIP_CONDITIONS = checkOfConditions([
  {
    code: 'ForbiddenStopAccess',
    severity: 'Error',
    explanation:
      'stop_access says how a platform is reached within its station, so only a stop with a parent station may have it.',
    fix: 'Empty stop_access, or give the stop its parent_station.',
    alsoKnownAs: [
      'stop_access_specified_for_incorrect_location',
      'stop_access_specified_for_stop_with_no_parent_station',
    ],
    file: 'stops.txt',
    conditions: [
      {
        forbidden: ['stop_access'],
        where: 'for anything but a stop or platform',
        when: [is('location_type', 1, 2, 3, 4)],
      },
      {
        forbidden: ['stop_access'],
        where: 'without a parent_station',
        when: [is('location_type', '', 0), empty('parent_station')],
      },
    ],
  },
  {
    code: 'ContinuousStopsOnFlexRoute',
    severity: 'Error',
    explanation:
      'A route offers continuous pickup or drop-off although one of its trips has pickup and drop-off windows.',
    fix: 'Set continuous_pickup and continuous_drop_off to 1 or leave them empty.',
    alsoKnownAs: ['forbidden_continuous_pickup_drop_off'],
    file: 'routes.txt',
    conditions: [
      {
        forbiddenValues: NO_CONTINUOUS_STOPS,
        where: 'where a trip of the route has a window',
        when: [routeHasWindows],
      },
    ],
  },
  {
    code: 'ContinuousStopsWithoutShape',
    severity: 'Error',
    explanation: 'Riders may board or alight anywhere along a trip, but no shape says where it runs.',
    fix: 'Give the trip a shape_id. If it only serves its stops, note that continuous_pickup and continuous_drop_off say so with 1, not 0.',
    file: 'trips.txt',
    conditions: [
      {
        required: ['shape_id'],
        where: 'for a trip with continuous pickup or drop-off',
        when: [stopsContinuously],
      },
    ],
  },
  {
    code: 'TimepointWithoutTimes',
    severity: 'Error',
    explanation: 'A stop time is marked as exact, but lacks its arrival or departure time.',
    fix: 'Give both times, or set timepoint to 0.',
    alsoKnownAs: ['stop_time_timepoint_without_times'],
    file: 'stop_times.txt',
    conditions: [
      {
        required: TIMES,
        where: 'where timepoint is 1',
        when: [is('timepoint', 1), empty(...WINDOW), midTrip],
      },
    ],
  },
  {
    code: 'OnlyArrivalOrDeparture',
    severity: 'Warning',
    explanation: 'A stop time has only one of its two times, which many trip planners reject.',
    fix: 'Where arrival and departure are the same, put that time in both fields.',
    alsoKnownAs: ['stop_time_with_only_arrival_or_departure_time'],
    file: 'stop_times.txt',
    conditions: [
      {
        required: TIMES,
        where: 'by many planners once the other time is given',
        when: [given(...TIMES), not(is('timepoint', 1)), empty(...WINDOW), midTrip],
      },
    ],
  },
  {
    code: 'StopTimeWithoutPlace',
    severity: 'Error',
    explanation: 'A stop time names no stop, location group or zone.',
    fix: 'Give one of stop_id, location_group_id and location_id.',
    alsoKnownAs: ['missing_required_field'],
    file: 'stop_times.txt',
    conditions: [
      { required: ['stop_id'], where: 'without a location_group_id or location_id', when: [empty(...ZONES)] },
    ],
  },
  {
    code: 'StopTimeWithSeveralPlaces',
    severity: 'Error',
    explanation: 'A stop time names more than one of a stop, a location group and a zone.',
    fix: 'Keep one of stop_id, location_group_id and location_id, and give the others their own rows.',
    alsoKnownAs: ['forbidden_geography_id'],
    file: 'stop_times.txt',
    conditions: [
      { forbidden: ['stop_id'], where: 'beside a location_group_id or location_id', when: [given(...ZONES)] },
      {
        forbidden: ['location_id'],
        where: 'beside a location_group_id',
        when: [given('location_group_id'), empty('stop_id')],
      },
    ],
  },
  {
    code: 'DistanceAtZone',
    severity: 'Error',
    explanation:
      'A stop time at a zone or location group has a shape_dist_traveled, but an area has no place along a shape.',
    fix: 'Leave shape_dist_traveled empty in that row.',
    alsoKnownAs: ['forbidden_shape_dist_traveled'],
    file: 'stop_times.txt',
    conditions: [
      {
        forbidden: ['shape_dist_traveled'],
        where: 'at a location group or a zone',
        when: [given(...ZONES), empty('stop_id')],
      },
    ],
  },
  {
    code: 'MissingWindow',
    severity: 'Error',
    explanation: 'An on-demand stop time does not say when service starts or ends.',
    fix: 'Give both start_pickup_drop_off_window and end_pickup_drop_off_window.',
    alsoKnownAs: ['missing_pickup_or_drop_off_window'],
    file: 'stop_times.txt',
    conditions: [
      {
        required: WINDOW,
        where: 'for a location group, a zone, or where the other end is given',
        when: [given(...ZONES, ...WINDOW)],
      },
    ],
  },
  {
    code: 'TimesBesideWindow',
    severity: 'Error',
    explanation: 'A stop time has both fixed times and a pickup and drop-off window.',
    fix: 'Keep either the times or the window.',
    alsoKnownAs: ['forbidden_arrival_or_departure_time'],
    file: 'stop_times.txt',
    conditions: [{ forbidden: TIMES, where: 'beside a window', when: [given(...WINDOW)] }],
  },
  {
    code: 'ForbiddenBoardingInWindow',
    severity: 'Error',
    explanation:
      'Service within a window is on request. It cannot be regular or continuous, and pickups cannot be arranged with the driver.',
    fix: 'Set pickup_type to 1 or 2 and drop_off_type to 1, 2 or 3, and leave the continuous fields empty.',
    alsoKnownAs: ['forbidden_pickup_type', 'forbidden_drop_off_type'],
    file: 'stop_times.txt',
    conditions: [
      { fields: ['pickup_type'], values: [0, 3] },
      { fields: ['drop_off_type'], values: [0] },
      NO_CONTINUOUS_STOPS,
    ].map((forbiddenValues) => ({ forbiddenValues, where: 'beside a window', when: [given(...WINDOW)] })),
  },
  {
    code: 'IncompleteTransfer',
    severity: 'Error',
    explanation: 'A transfer lacks the stops or trips that its type joins.',
    fix: 'Give both stops for transfer types 0 to 3, and both trips for types 4 and 5.',
    alsoKnownAs: ['missing_required_field'],
    file: 'transfers.txt',
    conditions: [
      {
        required: ['from_stop_id', 'to_stop_id'],
        where: 'for transfer types 0 to 3',
        when: [is('transfer_type', '', 0, 1, 2, 3)],
      },
      {
        required: ['from_trip_id', 'to_trip_id'],
        where: 'for transfer types 4 and 5',
        when: [is('transfer_type', 4, 5)],
      },
    ],
  },
  {
    code: 'BidirectionalExitGate',
    severity: 'Error',
    explanation: 'An exit gate is marked as two-way, which would route riders into the paid area through it.',
    fix: 'Set is_bidirectional to 0, or make it a fare gate (pathway_mode 6).',
    alsoKnownAs: ['bidirectional_exit_gate'],
    file: 'pathways.txt',
    conditions: [
      {
        forbiddenValues: { fields: ['is_bidirectional'], values: [1], emptyIsAllowed: true },
        where: 'for an exit gate',
        when: [is('pathway_mode', 7)],
      },
    ],
  },
]);
