/** The one loop over a trip update's stop times, and the rules on how they follow one another. */
import { getOrAdd, resized } from '../../../base/collections';
import {
  HAS_ARRIVAL_TIME,
  HAS_ASSIGNED_STOP,
  HAS_DEPARTURE_TIME,
  HAS_ODD_TIME,
  HAS_TIME,
  RELATIONSHIP_BITS,
  STOP_RELATIONSHIP,
  type TripUpdate,
} from '../../../realtime/snapshot';
import type { Rule } from '../../rule';
import { type Fault, type SnapshotReport, requirement } from './report';
import { faultsOfForm, LACKS_SEQUENCE, LACKS_STOP, ODD_TIME, stopNameOf } from './stopTimeFields';
import { EARLIEST_TIME } from './timestamps';

function fault(rule: Rule, words: (stop: string) => string): Fault {
  return { rule, per: 'trip', describe: (row, report) => words(stopNameOf(row, report)) };
}

const UNSORTED = fault(
  requirement({
    code: 'UnsortedStopUpdates',
    explanation: 'The stop time updates of a trip are not in the order of their stop_sequence.',
    fix: 'Sort them by stop_sequence.',
    alsoKnownAs: ['E002'],
  }),
  (stop) => `lists ${stop} after a higher stop_sequence`,
);

const SAME_SEQUENCE = fault(
  requirement({
    code: 'RepeatedStopSequence',
    explanation: 'Two stop time updates in a row have the same stop_sequence.',
    fix: 'Give one update for each call.',
    alsoKnownAs: ['E036', 'E002'],
  }),
  (stop) => `repeats the stop_sequence before it at ${stop}`,
);

const SAME_STOP = fault(
  {
    code: 'SameStopTwiceInARow',
    severity: 'Warning',
    explanation:
      'Two stop time updates in a row have the same stop_id, and no gap in stop_sequence shows a loop between them.',
    fix: 'Give the arrival and the departure in one update.',
    alsoKnownAs: ['E037'],
  },
  (stop) => `lists ${stop} twice in a row`,
);

const LOOP = fault(
  requirement({
    code: 'LoopWithoutStopSequence',
    explanation:
      'A trip update comes back to a stop that it has listed, with no stop_sequence to tell the calls apart.',
    fix: 'Give stop_sequence.',
    alsoKnownAs: ['E009'],
  }),
  (stop) => `comes back to ${stop}`,
);

const BACKWARDS = fault(
  {
    code: 'StopTimesGoBackwards',
    severity: 'Error',
    explanation:
      'A trip is due at a stop before it leaves the stop before. Equal times are allowed, and skipped stops are ignored.',
    fix: 'When one prediction changes, move those after it too.',
    alsoKnownAs: ['E022'],
  },
  (stop) => `is due at ${stop} before its time at the stop before`,
);

const LEAVES_FIRST = fault(
  {
    code: 'DepartureBeforeArrival',
    severity: 'Error',
    explanation: 'A stop time update has a departure earlier than its arrival.',
    fix: 'Move the departure when the arrival is delayed.',
    alsoKnownAs: ['E025'],
  },
  (stop) => `leaves ${stop} before it arrives`,
);

const OTHER_STOP_ASSIGNED = fault(
  requirement({
    code: 'AssignedStopMismatch',
    explanation: 'A stop time update has a stop_id and a different assigned_stop_id.',
    fix: 'Leave out stop_id, and name the call by stop_sequence.',
  }),
  (stop) => `assigns another stop at ${stop}`,
);

export const STOP_ORDER_RULES = [
  UNSORTED,
  SAME_SEQUENCE,
  SAME_STOP,
  LOOP,
  BACKWARDS,
  LEAVES_FIRST,
  OTHER_STOP_ASSIGNED,
].map(({ rule }) => rule);

const { SKIPPED, NO_DATA } = STOP_RELATIONSHIP;

export class StopTimeChecker {
  private readonly faultsByForm = new Map<number, Fault[]>();
  /** By stop, the number of the last update that listed it without a sequence. */
  private listedBy = new Int32Array(1024);
  private updates = 0;

  constructor(private readonly report: SnapshotReport) {}

  check({ subject, from, to }: TripUpdate, tripForm: number): void {
    const { report } = this;
    const { flags, stop, sequence, assignedStop, arrivalTime, departureTime } = report.snapshot.stopTimes;
    const update = ++this.updates;
    let runForm = 0;
    let runStart = from;
    let lastStop = -1;
    let lastSequence = -1;
    let lastTime = 0;
    for (let row = from; row < to; row++) {
      const bits = flags[row];
      const stopId = stop[row];
      const place = sequence[row];

      const form = bits | (stopId < 0 ? LACKS_STOP : 0) | (place < 0 ? LACKS_SEQUENCE : 0);
      if (form !== runForm) {
        if (row > runStart) this.countRun(runForm | tripForm, subject, runStart, row);
        runForm = form;
        runStart = row;
      }

      if (stopId >= 0) {
        if (stopId === lastStop) {
          if (place < 0 || lastSequence < 0 || place - lastSequence <= 1)
            report.count(SAME_STOP, subject, row);
        } else if (place < 0) {
          if (stopId >= this.listedBy.length) this.listedBy = resized(this.listedBy, 2 * stopId);
          if (this.listedBy[stopId] === update) report.count(LOOP, subject, row);
          this.listedBy[stopId] = update;
        }
        if (bits & HAS_ASSIGNED_STOP && assignedStop[row] !== stopId)
          report.count(OTHER_STOP_ASSIGNED, subject, row);
      }
      lastStop = stopId;
      if (place >= 0) {
        if (place <= lastSequence)
          report.count(place < lastSequence ? UNSORTED : SAME_SEQUENCE, subject, row);
        lastSequence = place;
      }

      const relationship = bits & RELATIONSHIP_BITS;
      if ((bits & HAS_TIME) === 0 || relationship === SKIPPED || relationship === NO_DATA) continue;
      const arrival = bits & HAS_ARRIVAL_TIME ? arrivalTime[row] : departureTime[row];
      const departure = bits & HAS_DEPARTURE_TIME ? departureTime[row] : arrival;
      if (arrival < EARLIEST_TIME || departure < EARLIEST_TIME) {
        if ((bits & HAS_ODD_TIME) === 0) report.count(ODD_TIME, subject, row);
        continue;
      }
      if (arrival < lastTime) report.count(BACKWARDS, subject, row);
      if (departure < arrival) report.count(LEAVES_FIRST, subject, row);
      lastTime = departure;
    }
    if (to > runStart) this.countRun(runForm | tripForm, subject, runStart, to);
  }

  /** Rows of one form have the same faults. */
  private countRun(form: number, subject: number, from: number, to: number): void {
    const faults = this.faultsByForm.get(form) ?? getOrAdd(this.faultsByForm, form, () => faultsOfForm(form));
    for (let at = 0; at < faults.length; at++) this.report.count(faults[at], subject, from, to - from);
  }
}
