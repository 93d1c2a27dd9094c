/** Pairs of fields that bound a range, and ranges that may not overlap. */
import { groupBy } from '../../../base/collections';
import { DAY, formatClock } from '../../../base/time';
import { mapRows } from '../../../schedule/network';
import type { GtfsTable } from '../../../schedule/table';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { atRow } from './findings';

const OUT_OF_ORDER: Rule = {
  code: 'RangeOutOfOrder',
  severity: 'Error',
  explanation: 'A range of dates, times or booking notice ends before it starts, so nothing falls within it.',
  fix: 'Swap or correct the two values. Times after midnight go on from 24:00:00.',
  alsoKnownAs: [
    'start_and_end_range_out_of_order',
    'invalid_pickup_drop_off_window',
    'invalid_prior_notice_duration_min',
    'prior_notice_last_day_after_start_day',
  ],
};
const EMPTY_RANGE: Rule = {
  code: 'EmptyTimeRange',
  severity: 'Warning',
  explanation: 'A frequency, timeframe or window ends at the moment it starts.',
  fix: 'Give it a later end, or remove the row.',
  alsoKnownAs: ['start_and_end_range_equal', 'invalid_pickup_drop_off_window'],
};
const FREQUENCIES: Rule = {
  code: 'OverlappingFrequencies',
  severity: 'Error',
  explanation: 'A trip has two headways at the same time.',
  fix: 'Start each period no earlier than the one before ends.',
  alsoKnownAs: ['overlapping_frequency'],
};
const TIMEFRAMES: Rule = {
  code: 'OverlappingTimeframes',
  severity: 'Error',
  explanation: 'Two timeframes of one group and service cover the same time of day.',
  fix: 'Merge them, or start one when the other ends.',
  alsoKnownAs: ['timeframe_overlap'],
};

const RANGES: [file: string, low: string, high: string, mayBeEqual: boolean][] = [
  ['calendar.txt', 'start_date', 'end_date', true],
  ['feed_info.txt', 'feed_start_date', 'feed_end_date', true],
  ['frequencies.txt', 'start_time', 'end_time', false],
  ['timeframes.txt', 'start_time', 'end_time', false],
  ['stop_times.txt', 'start_pickup_drop_off_window', 'end_pickup_drop_off_window', false],
  ['booking_rules.txt', 'prior_notice_duration_min', 'prior_notice_duration_max', true],
  ['booking_rules.txt', 'prior_notice_last_day', 'prior_notice_start_day', true],
];

/** `wholeDay` is for files in which empty times stand for the day's start and end. */
function checkOverlaps(
  rule: Rule,
  table: GtfsTable,
  key: string[],
  wholeDay: boolean,
  report: ReportIssue,
): void {
  const time = (field: string, row: number, fallback: number): number =>
    wholeDay && table.column(field).isEmpty(row) ? fallback : table.column(field).number(row);
  const periods = mapRows(table, (row) => ({
    row,
    start: time('start_time', row, 0),
    end: time('end_time', row, DAY),
  }))
    .filter(({ start, end }) => start < end)
    .sort((a, b) => a.start - b.start);
  const span = ({ start, end }: (typeof periods)[number]): string =>
    `${formatClock(start)} to ${formatClock(end)}`;
  const groups = groupBy(periods, ({ row }) => key.map((field) => table.column(field).codes[row]).join());
  for (const [first, ...rest] of groups.values()) {
    let latest = first;
    for (const period of rest) {
      if (period.start < latest.end)
        report(rule, () =>
          atRow(
            table,
            period.row,
            `${span(period)} overlaps ${span(latest)} on line ${table.line(latest.row)}.`,
          ),
        );
      if (period.end > latest.end) latest = period;
    }
  }
}

export const RANGE_CHECK: ScheduleCheck = {
  rules: [OUT_OF_ORDER, EMPTY_RANGE, FREQUENCIES, TIMEFRAMES],
  run(schedule, report) {
    for (const [file, lowField, highField, mayBeEqual] of RANGES) {
      const table = schedule.table(file);
      if (!table.has(lowField) || !table.has(highField)) continue;
      const [low, high] = [table.column(lowField), table.column(highField)];
      for (let row = 0; low.size > 1 && row < table.rowCount; row++) {
        const length = high.number(row) - low.number(row);
        if (length < 0 || (length === 0 && !mayBeEqual))
          report(length < 0 ? OUT_OF_ORDER : EMPTY_RANGE, () =>
            atRow(table, row, `${lowField} is ${low.text(row)}, and ${highField} is ${high.text(row)}.`),
          );
      }
    }
    checkOverlaps(FREQUENCIES, schedule.table('frequencies.txt'), ['trip_id'], false, report);
    checkOverlaps(
      TIMEFRAMES,
      schedule.table('timeframes.txt'),
      ['timeframe_group_id', 'service_id'],
      true,
      report,
    );
  },
};
