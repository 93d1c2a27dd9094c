/** The stops that updates and vehicles name, against the schedule. */
import {
  HAS_ARRIVAL_DELAY,
  HAS_ARRIVAL_TIME,
  HAS_DEPARTURE_DELAY,
  HAS_DEPARTURE_TIME,
} from '../../../realtime/snapshot';
import type { Schedule } from '../../../schedule/schedule';
import { arrivalOf, departureOf, type ScheduledTrip } from '../../../schedule/trips';
import type { ListedStop } from '../../../trails/trail';
import type { Rule } from '../../rule';
import type { ScheduleConflict } from './scheduledTrips';

export const UNKNOWN_STOP: Rule = {
  code: 'UnknownStopId',
  severity: 'Error',
  explanation: 'A stop_id is not in stops.txt.',
  fix: 'Use the schedule’s stop_id, not the stop’s code.',
  alsoKnownAs: ['E011'],
};

const NOT_A_PLATFORM: Rule = {
  code: 'StopIsNotPlatform',
  severity: 'Error',
  explanation: 'A trip update or vehicle names a station, entrance or node, where vehicles do not stop.',
  fix: 'Name the platform, whose location_type is 0.',
  alsoKnownAs: ['E015'],
};

const UNKNOWN_SEQUENCE: Rule = {
  code: 'UnknownStopSequence',
  severity: 'Error',
  explanation: 'A stop_sequence is not among the trip’s in stop_times.txt.',
  fix: 'Give the schedule’s own numbers, and do not count the stops afresh.',
  alsoKnownAs: ['E051'],
};

const SEQUENCE_MISMATCH: Rule = {
  code: 'StopAndSequenceDisagree',
  severity: 'Error',
  explanation:
    'A stop_id and stop_sequence are given together, but the schedule has another stop at that place of the trip.',
  fix: 'Give the pair from stop_times.txt, and use assigned_stop_id for a change of platform.',
  alsoKnownAs: ['E045'],
};

const LOOP_WITHOUT_SEQUENCE: Rule = {
  code: 'RepeatedStopWithoutSequence',
  severity: 'Error',
  explanation:
    'A trip calls at a stop more than once, and an update names that stop without saying which call it means.',
  fix: 'Give stop_sequence.',
  alsoKnownAs: ['E009'],
};

const DELAY_WITHOUT_SCHEDULE: Rule = {
  code: 'DelayWithoutScheduledTime',
  severity: 'Error',
  explanation: 'A stop time gives only a delay, where the schedule has no time to add it to.',
  fix: 'Give the time itself, or fill in the stop’s times in the schedule.',
  alsoKnownAs: ['E046'],
};

export const SCHEDULED_STOP_RULES: readonly Rule[] = [
  UNKNOWN_STOP,
  NOT_A_PLATFORM,
  UNKNOWN_SEQUENCE,
  SEQUENCE_MISMATCH,
  LOOP_WITHOUT_SEQUENCE,
  DELAY_WITHOUT_SCHEDULE,
];

export function stopIdFaults(id: string, schedule: Schedule): ScheduleConflict[] {
  if (id === '') return [];
  const stop = schedule.stopsById.get(id);
  if (!stop) return [[UNKNOWN_STOP, 'stop', id, `stops.txt has no stop “${id}”.`]];
  return stop.locationType
    ? [[NOT_A_PLATFORM, 'stop', id, `Its location_type is ${stop.locationType}.`]]
    : [];
}

/** `trip` is `undefined` where the stops need not be those of any scheduled trip. */
export function stopFaults(
  listed: ListedStop,
  trip: ScheduledTrip | undefined,
  schedule: Schedule,
): ScheduleConflict[] {
  const { stopId, assignedStopId, sequence, flags } = listed;
  const faults = stopIdFaults(stopId, schedule);
  if (assignedStopId !== '' && assignedStopId !== stopId)
    faults.push(...stopIdFaults(assignedStopId, schedule));
  if (!trip || trip.from === trip.to) return faults;
  const { stopIds, sequences } = trip.pattern;
  const add = (rule: Rule, details: string): unknown => faults.push([rule, 'trip', trip.id, details]);
  const at = sequence >= 0 ? sequences.indexOf(sequence) : stopIds.indexOf(stopId);
  if (sequence >= 0 && at < 0) add(UNKNOWN_SEQUENCE, `It has no stop_sequence ${sequence}.`);
  if (at < 0) return faults;
  if (stopId && stopIds[at] && stopIds[at] !== stopId && stopId !== assignedStopId)
    add(SEQUENCE_MISMATCH, `Its stop_sequence ${sequence} is stop ${stopIds[at]}, not ${stopId}.`);
  if (sequence < 0 && stopId && stopIds.lastIndexOf(stopId) !== at)
    add(LOOP_WITHOUT_SEQUENCE, `It calls at ${stopId} more than once.`);
  const lacks = (delay: number, time: number, scheduled: number): boolean =>
    (flags & (delay | time)) === delay && scheduled < 0;
  if (
    lacks(HAS_ARRIVAL_DELAY, HAS_ARRIVAL_TIME, arrivalOf(trip, at)) ||
    lacks(HAS_DEPARTURE_DELAY, HAS_DEPARTURE_TIME, departureOf(trip, at))
  )
    add(DELAY_WITHOUT_SCHEDULE, `The schedule has no time at stop ${stopIds[at]}.`);
  return faults;
}
