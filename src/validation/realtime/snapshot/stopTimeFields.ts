/** Which fields a StopTimeUpdate and its events must and must not have. */
import {
  HAS_ARRIVAL,
  HAS_ARRIVAL_DELAY,
  HAS_ARRIVAL_TIME,
  HAS_ASSIGNED_STOP,
  HAS_DELAY,
  HAS_DEPARTURE,
  HAS_DEPARTURE_DELAY,
  HAS_DEPARTURE_TIME,
  HAS_OCCUPANCY,
  HAS_ODD_TIME,
  HAS_RELATIONSHIP,
  HAS_SCHEDULED_TIME,
  HAS_TIME,
  HAS_UNCERTAINTY,
  RELATIONSHIP_BITS,
  STOP_RELATIONSHIP,
} from '../../../realtime/snapshot';
import { type Subject, TRIP_RELATIONSHIP, tripIdOf } from '../../../realtime/subject';
import type { Rule } from '../../rule';
import { MISSING_RELATIONSHIP, UNKNOWN_VALUE } from './descriptors';
import { type Fault, type SnapshotReport, requirement, type Scope } from './report';
import { NOT_POSIX_TIME } from './timestamps';

const NO_STOP = requirement({
  code: 'StopUpdateWithoutStop',
  explanation: 'A stop time update has neither stop_id nor stop_sequence.',
  fix: 'Give one or, better, both.',
  alsoKnownAs: ['E040'],
});

const NO_DATA_WITH_TIMES = requirement({
  code: 'NoDataWithTimes',
  explanation:
    'A stop marked NO_DATA has an arrival or departure. Only NEW and REPLACEMENT trips may give one there, with just its scheduled_time.',
  fix: 'Leave out the times, or mark the stop SCHEDULED.',
  alsoKnownAs: ['E042'],
});

const NO_EVENT = requirement({
  code: 'StopUpdateWithoutTimes',
  explanation: 'A stop that is neither SKIPPED nor NO_DATA has no arrival and no departure.',
  fix: 'Give one of them, or mark the stop NO_DATA.',
  alsoKnownAs: ['E043'],
});

const EMPTY_EVENT = requirement({
  code: 'EmptyStopTimeEvent',
  explanation: 'An arrival or departure has neither a delay nor a time. A time of 0 counts as none.',
  fix: 'Give a time or a delay, or leave the event out.',
  alsoKnownAs: ['E044'],
});

const FORBIDDEN_SCHEDULED_TIME = requirement({
  code: 'ForbiddenScheduledTime',
  explanation: 'An event has a scheduled_time, though its trip is not NEW, REPLACEMENT or DUPLICATED.',
  fix: 'Leave it out: the schedule gives that time.',
});

const SEQUENCE_REQUIRED = requirement({
  code: 'StopSequenceRequired',
  explanation: 'A stop time update has assigned_stop_id or departure_occupancy_status, but no stop_sequence.',
  fix: 'Give stop_sequence.',
});

const INCOMPLETE_STOP = requirement({
  code: 'IncompleteStopUpdate',
  explanation:
    'A stop of a trip that cannot lean on the schedule is not given in full. NEW and REPLACEMENT trips need stop_id, stop_sequence, arrival and departure; they and trips without trip_id need stop_id and absolute times.',
  fix: 'Give the missing fields.',
});

const UNSCHEDULED_MISMATCH = requirement({
  code: 'UnscheduledMismatch',
  explanation:
    'A trip is UNSCHEDULED and a stop of it is SCHEDULED, or a stop is UNSCHEDULED and its trip is not.',
  fix: 'Mark both the trip and its stops UNSCHEDULED, or neither.',
});

export const STOP_FIELD_RULES = [
  NO_STOP,
  NO_DATA_WITH_TIMES,
  NO_EVENT,
  EMPTY_EVENT,
  FORBIDDEN_SCHEDULED_TIME,
  SEQUENCE_REQUIRED,
  INCOMPLETE_STOP,
  UNSCHEDULED_MISMATCH,
];

/** A stop time's form is its flags and these bits. A feed uses few forms, so each is judged once. */
export const LACKS_STOP = 1 << 20;
export const LACKS_SEQUENCE = 1 << 21;
const IN_OWN_JOURNEY = 1 << 22;
const IN_DUPLICATED = 1 << 23;
const IN_UNSCHEDULED = 1 << 24;
const IN_UNNAMED = 1 << 25;

/** The bits that a trip gives to the form of each of its stop times. */
export function tripFormOf(subject: Subject): number {
  const { NEW, REPLACEMENT, DUPLICATED, UNSCHEDULED } = TRIP_RELATIONSHIP;
  const { relationship } = subject;
  return (
    (relationship === NEW || relationship === REPLACEMENT ? IN_OWN_JOURNEY : 0) |
    (relationship === DUPLICATED ? IN_DUPLICATED : 0) |
    (relationship === UNSCHEDULED ? IN_UNSCHEDULED : 0) |
    (tripIdOf(subject) ? 0 : IN_UNNAMED)
  );
}

export function stopNameOf(row: number, { snapshot, decoder }: SnapshotReport): string {
  const stop = snapshot.stopTimes.stop[row];
  const sequence = snapshot.stopTimes.sequence[row];
  if (stop < 0) return sequence < 0 ? 'one of its stops' : `stop_sequence ${sequence}`;
  return `stop ${decoder.strings.text(stop)}${sequence < 0 ? '' : ` (stop_sequence ${sequence})`}`;
}

interface Form {
  /** Whether any of these bits is set. */
  has: (bits: number) => boolean;
  relationship: number;
  /** Neither SKIPPED nor NO_DATA. */
  predicted: boolean;
}

const { SCHEDULED, NO_DATA, UNSCHEDULED } = STOP_RELATIONSHIP;
const HAS_EVENT = HAS_ARRIVAL | HAS_DEPARTURE;
const RELATIONSHIP_FIELD = { field: 'StopTimeUpdate.schedule_relationship' };

function fault(
  rule: Rule,
  words: string,
  shows: (form: Form) => boolean,
  per: Scope = 'route',
): Fault & { shows: typeof shows } {
  return { rule, per, shows, describe: (row, report) => `has ${words} at ${stopNameOf(row, report)}` };
}

export const ODD_TIME = fault(
  NOT_POSIX_TIME,
  'a time that is not in Unix seconds',
  ({ has }) => has(HAS_ODD_TIME),
  {
    field: 'StopTimeEvent.time',
  },
);

const FAULTS = [
  ODD_TIME,
  fault(NO_STOP, 'neither stop_id nor stop_sequence', ({ has }) => has(LACKS_STOP) && has(LACKS_SEQUENCE)),
  fault(
    NO_DATA_WITH_TIMES,
    'an arrival or departure with NO_DATA',
    ({ has, relationship }) =>
      relationship === NO_DATA &&
      has(has(IN_OWN_JOURNEY) ? HAS_TIME | HAS_DELAY | HAS_UNCERTAINTY : HAS_EVENT),
    RELATIONSHIP_FIELD,
  ),
  fault(NO_EVENT, 'neither arrival nor departure', ({ has, predicted }) => predicted && !has(HAS_EVENT)),
  fault(
    EMPTY_EVENT,
    'an event with neither time nor delay',
    ({ has, predicted }) =>
      predicted &&
      !has(HAS_ODD_TIME) &&
      ((has(HAS_ARRIVAL) && !has(HAS_ARRIVAL_TIME | HAS_ARRIVAL_DELAY)) ||
        (has(HAS_DEPARTURE) && !has(HAS_DEPARTURE_TIME | HAS_DEPARTURE_DELAY))),
  ),
  fault(
    FORBIDDEN_SCHEDULED_TIME,
    'a scheduled_time',
    ({ has }) => has(HAS_SCHEDULED_TIME) && !has(IN_OWN_JOURNEY | IN_DUPLICATED),
  ),
  fault(
    SEQUENCE_REQUIRED,
    'an assigned stop or occupancy but no stop_sequence',
    ({ has }) => has(HAS_ASSIGNED_STOP | HAS_OCCUPANCY) && has(LACKS_SEQUENCE),
  ),
  fault(INCOMPLETE_STOP, 'no stop_id', ({ has }) => has(IN_OWN_JOURNEY | IN_UNNAMED) && has(LACKS_STOP)),
  fault(INCOMPLETE_STOP, 'no stop_sequence', ({ has }) => has(IN_OWN_JOURNEY) && has(LACKS_SEQUENCE)),
  fault(
    INCOMPLETE_STOP,
    'no arrival or no departure',
    ({ has, predicted, relationship }) =>
      has(IN_OWN_JOURNEY) &&
      (predicted || relationship === NO_DATA) &&
      !(has(HAS_ARRIVAL) && has(HAS_DEPARTURE)),
  ),
  fault(
    INCOMPLETE_STOP,
    'a delay but no absolute time',
    ({ has, predicted }) => has(IN_OWN_JOURNEY | IN_UNNAMED) && predicted && has(HAS_DELAY) && !has(HAS_TIME),
  ),
  fault(
    UNSCHEDULED_MISMATCH,
    "a schedule_relationship at odds with the trip's",
    ({ has, relationship }) => relationship === (has(IN_UNSCHEDULED) ? SCHEDULED : UNSCHEDULED),
  ),
  fault(
    MISSING_RELATIONSHIP,
    'no schedule_relationship',
    ({ has }) => !has(HAS_RELATIONSHIP),
    RELATIONSHIP_FIELD,
  ),
  fault(
    UNKNOWN_VALUE,
    'an unknown schedule_relationship',
    ({ relationship }) => relationship > UNSCHEDULED,
    RELATIONSHIP_FIELD,
  ),
];

export function faultsOfForm(bits: number): Fault[] {
  const relationship = bits & RELATIONSHIP_BITS;
  const form: Form = {
    has: (wanted) => (bits & wanted) !== 0,
    relationship,
    predicted: relationship === SCHEDULED || relationship === UNSCHEDULED,
  };
  return FAULTS.filter(({ shows }) => shows(form));
}
