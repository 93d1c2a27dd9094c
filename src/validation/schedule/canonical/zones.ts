/** Notices about on-demand zones and location groups. */
import { getOrAdd } from '../../../base/collections';
import { locationsOf } from '../../../schedule/locations';
import { byId } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import { type AddNotice, type NoticeSample, sampleAt } from '../notices';
import { overlapPartly } from '../reference/polygons';
import type { LoadedFeed } from './loading';

function noticeSharedIds(schedule: Schedule, notice: AddNotice): void {
  const groups = schedule.table('location_groups.txt');
  const places = new Map<string, NoticeSample>();
  const add = (id: string, field: string, place: number): void =>
    void (getOrAdd(places, id, () => ({}))[field] ??= place);
  locationsOf(schedule).zones.forEach(({ id }, index) => add(id, 'featureIndex', index));
  for (let row = 0; row < groups.rowCount; row++)
    add(groups.column('location_group_id').text(row), 'csvRowNumberB', groups.line(row));
  for (const [geographyId, found] of places) {
    const stop = schedule.stopsById.get(geographyId);
    if (stop) found.csvRowNumberA = schedule.table('stops.txt').line(stop.row);
    if (Object.keys(found).length > 1) notice('duplicate_geography_id', () => ({ geographyId, ...found }));
  }
}

function noticeOverlaps(schedule: Schedule, notice: AddNotice): void {
  const table = schedule.table('stop_times.txt');
  const [location, start, end, ...kinds] = [
    'location_id',
    'start_pickup_drop_off_window',
    'end_pickup_drop_off_window',
    'pickup_type',
    'drop_off_type',
  ].map((field) => table.column(field));
  const zones = byId(locationsOf(schedule).zones);
  if (zones.size < 2) return;
  const known = new Map<string, boolean>();
  const compete = (a: number, b: number): boolean =>
    location.codes[a] !== location.codes[b] &&
    start.number(a) < end.number(b) &&
    start.number(b) < end.number(a) &&
    kinds.some((kind) => (kind.number(a) || 0) === (kind.number(b) || 0)) &&
    getOrAdd(known, `${location.codes[a]} ${location.codes[b]}`, () =>
      overlapPartly(zones.get(location.text(a))!.geometry, zones.get(location.text(b))!.geometry),
    );
  const visit = (row: number, suffix: number): NoticeSample =>
    sampleAt(
      table,
      row,
      ['stopSequence', 'locationId', 'startPickupDropOffWindow', 'endPickupDropOffWindow']
        .map((name) => name + suffix)
        .join(' '),
    );
  for (const { id: tripId, from, to } of schedule.trips) {
    const rows = schedule.stopTimes.rows.subarray(from, to).filter((row) => zones.has(location.text(row)));
    rows.forEach((row, at) => {
      for (const other of rows.subarray(at + 1))
        if (compete(row, other))
          notice('overlapping_zone_and_pickup_drop_off_window', () => ({
            tripId,
            ...visit(row, 1),
            ...visit(other, 2),
          }));
    });
  }
}

export function noticeZones({ schedule }: LoadedFeed, notice: AddNotice): void {
  noticeSharedIds(schedule, notice);
  noticeOverlaps(schedule, notice);
}
