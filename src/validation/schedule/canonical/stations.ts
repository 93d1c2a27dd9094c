/** Notices about stops, their parents, and the pathways between them. */
import { getOrAdd } from '../../../base/collections';
import type { Stop } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import { type AddNotice, sampleAt } from '../notices';
import { BOARDING_AREA, ENTRANCE, NODE, PLATFORM, STATION } from '../reference/findings';
import { ELEVATOR, reachable } from '../reference/pathways';
import type { LoadedFeed } from './loading';

const OF_STOP = 'csvRowNumber stopId stopName';

function noticeParents(schedule: Schedule, notice: AddNotice): void {
  const table = schedule.table('stops.txt');
  const withPlatforms = new Set(
    schedule.stops.filter((stop) => stop.locationType === PLATFORM).map((stop) => stop.parent),
  );
  for (const stop of schedule.stops) {
    const { row, locationType, parent } = stop;
    if (locationType === STATION && !withPlatforms.has(stop) && schedule.stopsById.get(stop.id) === stop)
      notice('unused_station', () => sampleAt(table, row, OF_STOP));
    const expectedLocationType = locationType === BOARDING_AREA ? PLATFORM : STATION;
    if (
      parent &&
      [PLATFORM, ENTRANCE, NODE, BOARDING_AREA].includes(locationType) &&
      parent.locationType !== expectedLocationType
    )
      notice('wrong_parent_location_type', () => ({
        ...sampleAt(table, row, OF_STOP),
        locationType,
        parentCsvRowNumber: table.line(parent.row),
        parentStation: parent.id,
        parentStopName: parent.name,
        parentLocationType: parent.locationType,
        expectedLocationType,
      }));
  }
}

function noticeUse(schedule: Schedule, notice: AddNotice): void {
  const [table, times, members] = ['stops.txt', 'stop_times.txt', 'location_group_stops.txt'].map((file) =>
    schedule.table(file),
  );
  const calls = times.column('stop_id');
  const codes = new Map(calls.values.map((id, code) => [id, code]));
  const groups = new Set(times.column('location_group_id').values);
  const inGroups = new Set<string>();
  for (let row = 0; row < members.rowCount; row++)
    if (groups.has(members.column('location_group_id').text(row)))
      inGroups.add(members.column('stop_id').text(row));
  for (const { row, id, locationType } of schedule.stops) {
    const code = codes.get(id);
    if (locationType === PLATFORM && !code && !inGroups.has(id))
      notice('stop_without_stop_time', () => sampleAt(table, row, OF_STOP));
    if (locationType !== PLATFORM && code)
      notice('location_with_unexpected_stop_time', () => ({
        ...sampleAt(table, row, OF_STOP),
        stopTimeCsvRowNumber: times.line(calls.codes.indexOf(code)),
      }));
  }
}

const stationOf = (stop: Stop): Stop | null | undefined =>
  [stop, stop.parent, stop.parent?.parent].find((one) => one?.locationType === STATION);

function noticePathways(schedule: Schedule, notice: AddNotice): void {
  const [table, stops] = [schedule.table('pathways.txt'), schedule.table('stops.txt')];
  if (table.rowCount === 0) return;
  const parents = new Set(schedule.stops.map((stop) => stop.parent));
  const [onward, back] = [new Map<string, Set<string>>(), new Map<string, Set<string>>()];
  const link = (from: string, to: string): void => {
    getOrAdd(onward, from, () => new Set()).add(to);
    getOrAdd(back, to, () => new Set()).add(from);
  };
  const stations = new Set<Stop | null | undefined>();
  const atElevators = new Set<Stop>();
  for (let row = 0; row < table.rowCount; row++) {
    const [from, to] = ['from_stop_id', 'to_stop_id'].map((field) => table.column(field).text(row));
    link(from, to);
    if (table.column('is_bidirectional').number(row) === 1) link(to, from);
    for (const [fieldName, stopId] of [
      ['from_stop_id', from],
      ['to_stop_id', to],
    ]) {
      const stop = schedule.stopsById.get(stopId);
      if (!stop) continue;
      stations.add(stationOf(stop));
      if (table.column('pathway_mode').number(row) === ELEVATOR) atElevators.add(stop);
      const about = { ...sampleAt(table, row, 'csvRowNumber pathwayId'), stopId };
      if (stop.locationType === STATION)
        notice('pathway_to_wrong_location_type', () => ({ ...about, fieldName }));
      if (stop.locationType === PLATFORM && parents.has(stop))
        notice('pathway_to_platform_with_boarding_areas', () => ({ ...about, fieldName }));
      if (stops.column('stop_access').number(stop.row) === 1 && (from !== to || fieldName === 'from_stop_id'))
        notice('pathway_to_stop_with_access_outside_of_station_pathways', () => ({
          ...about,
          ...sampleAt(stops, stop.row, 'platformCode'),
        }));
    }
  }
  stations.delete(undefined);
  for (const { row } of atElevators)
    if (stops.column('level_id').isEmpty(row))
      notice('missing_level_id', () => sampleAt(stops, row, OF_STOP));

  const entrances = schedule.stops.filter((stop) => stop.locationType === ENTRANCE).map(({ id }) => id);
  const [entered, left] = [reachable(entrances, onward), reachable(entrances, back)];
  for (const stop of schedule.stops) {
    const { row, id, locationType } = stop;
    if (locationType === NODE && new Set([...(onward.get(id) ?? []), ...(back.get(id) ?? [])]).size === 1)
      notice('pathway_dangling_generic_node', () => sampleAt(stops, row, `${OF_STOP} parentStation`));
    const needsWays =
      locationType === NODE ||
      locationType === BOARDING_AREA ||
      (locationType === PLATFORM && !parents.has(stop));
    const [hasEntrance, hasExit] = [entered.has(id), left.has(id)];
    if (needsWays && stations.has(stationOf(stop)) && !(hasEntrance && hasExit))
      notice('pathway_unreachable_location', () => ({
        ...sampleAt(stops, row, `${OF_STOP} parentStation`),
        locationType,
        hasEntrance,
        hasExit,
      }));
  }
}

export function noticeStations({ schedule }: LoadedFeed, notice: AddNotice): void {
  noticeParents(schedule, notice);
  noticeUse(schedule, notice);
  noticePathways(schedule, notice);
}
