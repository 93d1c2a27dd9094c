/** How stop_times.txt is laid out and filled in. */
import type { Schedule } from '../../../schedule/schedule';
import type { GtfsTable } from '../../../schedule/table';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { type AddNotice, enumName, sampleAt } from '../notices';
import { atRow } from '../reference/findings';

const BY_PHONE = 2;

const UNSORTED: Rule = {
  code: 'UnsortedStopTimes',
  severity: 'Information',
  explanation:
    'The stop times of a trip are scattered through the file or out of sequence. That is allowed, but programs that read a trip at a time need them together. One issue counts all such trips.',
  fix: 'Sort stop_times.txt by trip_id, and then by stop_sequence.',
  alsoKnownAs: ['unsorted_stop_times'],
};
const NO_TIMEPOINT: Rule = {
  code: 'MissingTimepoint',
  severity: 'Warning',
  explanation:
    'The file has a timepoint column, but leaves it empty beside a time, so it is unclear whether that time is exact. One issue counts all such rows.',
  fix: 'Put 1 for an exact time and 0 for an estimate in every row that has a time.',
  alsoKnownAs: ['missing_timepoint_value'],
};
const NO_BOOKING_RULE: Rule = {
  code: 'WindowWithoutBookingRule',
  severity: 'Warning',
  explanation:
    'An on-demand pickup or drop-off must be booked by phone, but names no booking rule that says how.',
  fix: 'Fill in pickup_booking_rule_id and drop_off_booking_rule_id.',
  alsoKnownAs: ['missing_pickup_drop_off_booking_rule_id'],
};
const LONE_WINDOW: Rule = {
  code: 'OnDemandTripWithOneStopTime',
  severity: 'Error',
  explanation:
    'A trip within one zone or location group has a single stop time. It takes two: one to board and one to alight.',
  fix: 'Repeat the row with the next stop_sequence.',
  alsoKnownAs: ['missing_stop_times_record'],
};

function checkOrder(table: GtfsTable, report: ReportIssue, notice: AddNotice): void {
  const trips = table.column('trip_id');
  const { codes } = trips;
  const { codes: sequences, numbers } = table.column('stop_sequence');
  // By the code of a trip_id, its first and last rows plus one, so that 0 is none.
  const [firsts, lasts] = [new Int32Array(trips.size), new Int32Array(trips.size)];
  const unsorted = new Set<number>();
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (firsts[code] === 0) firsts[code] = row + 1;
    else if (lasts[code] !== row || numbers[sequences[row]] <= numbers[sequences[row - 1]])
      unsorted.add(code);
    lasts[code] = row + 1;
  }
  unsorted.delete(0);
  for (const code of unsorted) {
    const [start, end] = [table.line(firsts[code] - 1), table.line(lasts[code] - 1)];
    const details = `The first such trip has its rows between lines ${start} and ${end}.`;
    report(UNSORTED, () => atRow(table, firsts[code] - 1, details), 1, table);
    notice('unsorted_stop_times', () => ({
      tripId: trips.value(code),
      startCsvRowNumber: start,
      endCsvRowNumber: end,
    }));
  }
}

function checkTimepoints(table: GtfsTable, report: ReportIssue, notice: AddNotice): void {
  if (!table.has('timepoint')) return;
  const [{ codes }, arrival, departure] = ['timepoint', 'arrival_time', 'departure_time'].map((field) =>
    table.column(field),
  );
  let [first, count] = [0, 0];
  for (let row = codes.indexOf(0); row >= 0 && row < codes.length; row++) {
    if (codes[row] !== 0 || (arrival.isEmpty(row) && departure.isEmpty(row))) continue;
    if (count++ === 0) first = row;
    notice('missing_timepoint_value', () => sampleAt(table, row, 'csvRowNumber tripId stopSequence'));
  }
  if (count > 0)
    report(
      NO_TIMEPOINT,
      () => atRow(table, first, 'This is the first row with a time and no timepoint.'),
      count,
    );
}

function checkWindows(schedule: Schedule, table: GtfsTable, report: ReportIssue, notice: AddNotice): void {
  const [pickup, dropOff] = [
    ['start', 'pickup'],
    ['end', 'drop_off'],
  ].map(([edge, kind]) => ({
    window: table.column(`${edge}_pickup_drop_off_window`),
    type: table.column(`${kind}_type`),
    booking: table.column(`${kind}_booking_rule_id`),
  }));
  if (pickup.window.size + dropOff.window.size === 2) return;
  const trips = table.column('trip_id');
  const lengths = new Int32Array(trips.size);
  for (const code of trips.codes) lengths[code]++;
  for (let row = 0; row < table.rowCount; row++) {
    const byPhone = [pickup, dropOff].filter(
      ({ window, type }) => !window.isEmpty(row) && type.number(row) === BY_PHONE,
    );
    if (byPhone.length === 2 && lengths[trips.codes[row]] === 1) {
      report(LONE_WINDOW, () => atRow(table, row, 'This is the trip’s only stop time.'));
      notice('missing_stop_times_record', () =>
        sampleAt(table, row, 'csvRowNumber tripId locationGroupId locationId'),
      );
    }
    for (const { type, booking } of schedule.files.has('booking_rules.txt') ? byPhone : []) {
      if (!booking.isEmpty(row)) continue;
      report(NO_BOOKING_RULE, () => atRow(table, row, `${type.name} is 2, but ${booking.name} is empty.`));
      const nameOf = ({ type }: typeof pickup): string | undefined =>
        type.isEmpty(row) ? undefined : enumName('pickup_type', type.number(row));
      notice('missing_pickup_drop_off_booking_rule_id', () => ({
        csvRowNumber: table.line(row),
        pickupType: nameOf(pickup),
        dropOffType: nameOf(dropOff),
      }));
    }
  }
}

export const STOP_TIME_PRACTICE_CHECK: ScheduleCheck = {
  rules: [UNSORTED, NO_TIMEPOINT, NO_BOOKING_RULE, LONE_WINDOW],
  addsNotices: true,
  run(schedule, report, _, notice) {
    const table = schedule.table('stop_times.txt');
    if (!schedule.stopTimes.isAsWritten) checkOrder(table, report, notice);
    checkTimepoints(table, report, notice);
    checkWindows(schedule, table, report, notice);
  },
};
