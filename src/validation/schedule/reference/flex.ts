/** Zones and location groups of on-demand service. */
import { getOrAdd } from '../../../base/collections';
import { formatClock } from '../../../base/time';
import { type LocationFault, locationsOf, type Zone } from '../../../schedule/locations';
import { byId } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck, ScheduleFinding } from '../check';
import { atRow } from './findings';
import { overlap, selfCrossing } from './polygons';

const FILE = 'locations.geojson';
const NOT_AVAILABLE = 1;

const FAULTS: Record<LocationFault['kind'], Rule> = {
  json: {
    code: 'UnreadableLocations',
    severity: 'Error',
    explanation: 'locations.geojson is not valid JSON, so none of its zones can be used.',
    fix: 'Export the file again, or mend it at the place given.',
    alsoKnownAs: ['malformed_json'],
  },
  structure: {
    code: 'IncompleteLocation',
    severity: 'Error',
    explanation:
      'locations.geojson must be a FeatureCollection whose features each have an id, properties and a geometry.',
    fix: 'Add what is missing. The id belongs to the feature itself, not to its properties.',
    alsoKnownAs: ['missing_required_element', 'unsupported_geo_json_type', 'unsupported_feature_type'],
  },
  geometry: {
    code: 'InvalidZoneGeometry',
    severity: 'Error',
    explanation: 'A zone must be a Polygon or MultiPolygon of closed rings that do not cross.',
    fix: 'Repair the outline in a GIS program, and write longitude before latitude.',
    alsoKnownAs: ['invalid_geometry', 'unsupported_geometry_type'],
  },
};
const SHARED_ID: Rule = {
  code: 'DuplicateLocationId',
  severity: 'Error',
  explanation: 'Stops, location groups and zones draw their IDs from one pool, and an ID is used twice.',
  fix: 'Rename one of them, and the stop times that refer to it.',
  alsoKnownAs: ['duplicate_geography_id', 'duplicate_geo_json_key'],
};
const OVERLAP: Rule = {
  code: 'OverlappingZoneWindows',
  severity: 'Error',
  explanation:
    'A trip offers pickups, or drop-offs, in two overlapping zones at the same time, so it is unclear which row applies.',
  fix: 'Cut the shared area out of one zone, or keep the windows apart.',
  alsoKnownAs: ['overlapping_zone_and_pickup_drop_off_window'],
};

function atZone(objectId: string, details: string): ScheduleFinding {
  return { file: FILE, objectType: 'Location', objectId, details };
}

function checkIds(schedule: Schedule, zones: Zone[], report: ReportIssue): void {
  const groups = schedule.table('location_groups.txt');
  const ids = groups.column('location_group_id');
  const clash = (file: string): string => `This ID is already used in ${file}.`;
  for (let row = 0; row < groups.rowCount; row++)
    if (schedule.stopsById.has(ids.text(row)))
      report(SHARED_ID, () => atRow(groups, row, clash('stops.txt')));
  const owners = new Map(ids.values.map((id) => [id, groups.name]));
  for (const { id, name } of zones) {
    const owner = schedule.stopsById.has(id) ? 'stops.txt' : owners.get(id);
    if (owner) report(SHARED_ID, () => ({ ...atZone(id, clash(owner)), objectName: name }));
    owners.set(id, FILE);
  }
}

interface Visit {
  row: number;
  zone: Zone;
  start: number;
  end: number;
}

function checkWindows(schedule: Schedule, zones: Map<string, Zone>, report: ReportIssue): void {
  const table = schedule.table('stop_times.txt');
  const [location, start, end, ...kinds] = [
    'location_id',
    'start_pickup_drop_off_window',
    'end_pickup_drop_off_window',
    'pickup_type',
    'drop_off_type',
  ].map((field) => table.column(field));
  const known = new Map<string, boolean>();
  // Travel within one zone takes two rows, so a zone does not compete with itself.
  const compete = (a: Visit, b: Visit): boolean =>
    a.zone !== b.zone &&
    kinds.some((kind) => kind.number(a.row) !== NOT_AVAILABLE && kind.number(b.row) !== NOT_AVAILABLE) &&
    getOrAdd(known, `${location.codes[a.row]} ${location.codes[b.row]}`, () =>
      overlap(a.zone.geometry, b.zone.geometry),
    );
  for (const { from, to } of schedule.trips) {
    const visits: Visit[] = [];
    for (let at = from; at < to; at++) {
      const row = schedule.stopTimes.rows[at];
      const zone = location.isEmpty(row) ? undefined : zones.get(location.text(row));
      if (zone && start.number(row) < end.number(row))
        visits.push({ row, zone, start: start.number(row), end: end.number(row) });
    }
    let open: Visit[] = [];
    for (const visit of visits.sort((a, b) => a.start - b.start)) {
      open = open.filter((other) => other.end > visit.start);
      const rival = open.find((other) => compete(other, visit));
      open.push(visit);
      if (!rival) continue;
      report(OVERLAP, () => ({
        ...atRow(
          table,
          visit.row,
          `Zone ${visit.zone.id} overlaps zone ${rival.zone.id} on line ${table.line(rival.row)}, and both are served at ${formatClock(visit.start)}.`,
        ),
        related: [visit, rival].map(({ zone: { id, name } }) => ({ objectType: 'Location', id, name })),
      }));
    }
  }
}

export const FLEX_CHECK: ScheduleCheck = {
  rules: [...Object.values(FAULTS), SHARED_ID, OVERLAP],
  run(schedule, report) {
    const { zones, faults } = locationsOf(schedule);
    for (const { kind, id, details } of faults) report(FAULTS[kind], () => atZone(id, details));
    for (const { id, name, geometry } of zones) {
      const place = selfCrossing(geometry);
      if (!place) continue;
      const details = `Its outline crosses itself, on an edge from longitude ${place[0]}, latitude ${place[1]}.`;
      report(FAULTS.geometry, () => ({
        ...atZone(id, details),
        objectName: name,
        geometry: [[place[0], place[1]]],
      }));
    }
    checkIds(schedule, zones, report);
    if (zones.length > 1) checkWindows(schedule, byId(zones), report);
  },
};
