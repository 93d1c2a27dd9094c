/** Notices about the stop times of each trip_id, whether or not trips.txt has it. */
import { groupRows } from '../../../schedule/grouping';
import type { GtfsTable } from '../../../schedule/table';
import { type AddNotice, type NoticeCode, sampleAt } from '../notices';
import { DISTANCE } from '../shapes/units';
import type { LoadedFeed } from './loading';

function noticeTimes(table: GtfsTable, rows: Int32Array, notice: AddNotice): void {
  const [arrival, departure, timepoint, ...windows] = [
    'arrival_time',
    'departure_time',
    'timepoint',
    'start_pickup_drop_off_window',
    'end_pickup_drop_off_window',
  ].map((field) => table.column(field));
  const about = (code: NoticeCode, row: number, specifiedField: string): void =>
    notice(code, () => ({ ...sampleAt(table, row, 'csvRowNumber tripId stopSequence'), specifiedField }));
  const noticeEmpty = (code: NoticeCode, row: number): void => {
    for (const column of [arrival, departure]) if (column.isEmpty(row)) about(code, row, column.name);
  };
  for (const row of [rows[0], rows[rows.length - 1]])
    if (windows.every((window) => window.isEmpty(row))) noticeEmpty('missing_trip_edge', row);
  let left = -1;
  for (const row of rows) {
    const [arrives, departs] = [!arrival.isEmpty(row), !departure.isEmpty(row)];
    if (!(arrives && departs) && timepoint.number(row) === 1)
      noticeEmpty('stop_time_timepoint_without_times', row);
    if (arrives !== departs)
      about('stop_time_with_only_arrival_or_departure_time', row, (arrives ? arrival : departure).name);
    if (left >= 0 && arrival.number(row) < departure.number(left))
      notice('stop_time_with_arrival_before_previous_departure_time', () => ({
        ...sampleAt(table, row, 'csvRowNumber tripId arrivalTime'),
        ...sampleAt(table, left, 'prevCsvRowNumber departureTime'),
      }));
    if (departs) left = row;
  }
}

function noticeDistances(table: GtfsTable, rows: Int32Array, notice: AddNotice): void {
  const [distance, stop] = [table.column(DISTANCE), table.column('stop_id')];
  let before = -1;
  for (const row of distance.size > 1 ? rows : []) {
    if (stop.isEmpty(row)) continue;
    if (before >= 0 && distance.number(before) >= distance.number(row))
      notice('decreasing_or_equal_stop_time_distance', () => ({
        ...sampleAt(table, row, 'tripId stopId csvRowNumber shapeDistTraveled stopSequence'),
        ...sampleAt(table, before, 'prevCsvRowNumber prevShapeDistTraveled prevStopSequence'),
      }));
    before = row;
  }
}

export function noticeStopTimes(feed: LoadedFeed, notice: AddNotice): void {
  const table = feed.schedule.table('stop_times.txt');
  if (!feed.hasLoaded(table.name)) return;
  const { rows, starts } = groupRows(table.column('trip_id'), table.column('stop_sequence'));
  for (let code = 1; code < starts.length - 1; code++) {
    const own = rows.subarray(starts[code], starts[code + 1]);
    noticeTimes(table, own, notice);
    noticeDistances(table, own, notice);
  }
}
