/** Fare media and fare zones. */
import { getOrAdd } from '../../../base/collections';
import type { Stop } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import type { Rule } from '../../rule';
import type { ScheduleCheck } from '../check';
import { sampleAt } from '../notices';
import { atRow, atStop, PLATFORM } from '../reference/findings';

const SAME_MEDIA: Rule = {
  code: 'DuplicateFareMedia',
  severity: 'Warning',
  explanation: 'Two fare media have the same name and type, so riders cannot tell them apart.',
  fix: 'Merge them, or give each its own fare_media_name.',
  alsoKnownAs: ['duplicate_fare_media'],
};
const NO_ZONE: Rule = {
  code: 'StopWithoutFareZone',
  severity: 'Information',
  explanation:
    'A stop has no zone_id, although a route that serves it has fares by zone. No fare can be found from or to it.',
  fix: 'Give the stop its zone_id.',
  alsoKnownAs: ['stop_without_zone_id'],
};

/** Each with the ID of one such route. */
function stopsOfZonedRoutes(schedule: Schedule): Map<Stop | null, string> {
  const rules = schedule.table('fare_rules.txt');
  const zones = ['origin_id', 'destination_id', 'contains_id'].map((field) => rules.column(field));
  const routes = new Set<string>();
  for (let row = 0; row < rules.rowCount; row++)
    if (zones.some((zone) => !zone.isEmpty(row))) routes.add(rules.column('route_id').text(row));
  const served = new Map<Stop | null, string>();
  for (const { stops, trips } of routes.size > 0 ? schedule.patterns : []) {
    const route = trips.find(({ route }) => route && routes.has(route.id))?.route;
    if (route) for (const stop of stops) served.set(stop, route.id);
  }
  return served;
}

export const FARE_PRACTICE_CHECK: ScheduleCheck = {
  rules: [SAME_MEDIA, NO_ZONE],
  addsNotices: true,
  run(schedule, report, _, notice) {
    const media = schedule.table('fare_media.txt');
    const firsts = new Map<string, number>();
    for (let row = 0; row < media.rowCount; row++) {
      const key = `${media.column('fare_media_type').number(row)} ${media.column('fare_media_name').text(row)}`;
      const first = getOrAdd(firsts, key, () => row);
      if (first === row) continue;
      report(SAME_MEDIA, () => atRow(media, row, `Line ${media.line(first)} has the same name and type.`));
      notice('duplicate_fare_media', () => ({
        ...sampleAt(media, first, 'csvRowNumber1 fareMediaId1'),
        ...sampleAt(media, row, 'csvRowNumber2 fareMediaId2'),
      }));
    }

    const table = schedule.table('stops.txt');
    const zoned = stopsOfZonedRoutes(schedule);
    for (const stop of schedule.stops) {
      if (!zoned.has(stop) || stop.locationType !== PLATFORM || !table.column('zone_id').isEmpty(stop.row))
        continue;
      report(NO_ZONE, () => atStop(stop, `Route ${zoned.get(stop)} serves it, and has fares by zone.`));
      notice('stop_without_zone_id', () => sampleAt(table, stop.row, 'stopId stopName csvRowNumber'));
    }
  },
};
