/** What trips tell riders, and the vehicles that run them. */
import { getOrAdd } from '../../../base/collections';
import type { Route } from '../../../schedule/network';
import type { Schedule } from '../../../schedule/schedule';
import type { Pattern } from '../../../schedule/trips';
import type { Rule } from '../../rule';
import type { ReportIssue, ScheduleCheck } from '../check';
import { type AddNotice, enumName, sampleAt } from '../notices';
import { aboutTrip, relatedRoute, stopLabel } from '../plausibility/subjects';
import { quote } from '../structure/subject';

const FERRY = 4;

const NO_BIKE_RULE: Rule = {
  code: 'FerryWithoutBikeInformation',
  severity: 'Warning',
  explanation:
    'A ferry trip does not say whether it takes bicycles, so planners will not route cyclists over it. Each route is listed once.',
  fix: 'Set bikes_allowed to 1 or 2.',
  alsoKnownAs: ['missing_bike_allowance'],
};
const MIXED_BLOCK: Rule = {
  code: 'BlockChangesMode',
  severity: 'Warning',
  explanation: 'The trips of a block are of different modes, but a block is the work of one vehicle.',
  fix: 'Give each mode its own block_ids, or correct the route_type.',
  alsoKnownAs: ['inconsistent_route_type_for_block_id'],
};
const PASSED_HEADSIGN: Rule = {
  code: 'HeadsignNamesStopOnTheWay',
  severity: 'Information',
  explanation:
    'A headsign is the name of a stop before the last, so riders who board after it are told of a place already passed. Each headsign is listed once for each route.',
  fix: 'Name the last stop, or change the sign on the way with stop_headsign.',
  alsoKnownAs: ['trip_headsign_matches_intermediate_stop'],
};

function checkFerries(schedule: Schedule, report: ReportIssue, notice: AddNotice): void {
  const table = schedule.table('trips.txt');
  const bikes = table.column('bikes_allowed');
  for (const trip of schedule.trips) {
    const { route, row } = trip;
    if (route?.type !== FERRY || [1, 2].includes(bikes.number(row))) continue;
    const details = `bikes_allowed is ${bikes.text(row) || 'empty'} on ferry route ${route.id}.`;
    report(NO_BIKE_RULE, () => ({ ...aboutTrip(schedule, trip), details }), 1, route);
    notice('missing_bike_allowance', () => sampleAt(table, row, 'csvRowNumber routeId tripId'));
  }
}

function checkBlocks(schedule: Schedule, report: ReportIssue, notice: AddNotice): void {
  // Few blocks have two route types, and only those need a closer look.
  const { codes, size } = schedule.table('trips.txt').column('block_id');
  const firstTypes = new Float64Array(size).fill(NaN);
  const isMixed = new Uint8Array(size);
  for (const { route, row } of schedule.trips) {
    if (!route || codes[row] === 0) continue;
    if (Number.isNaN(firstTypes[codes[row]])) firstTypes[codes[row]] = route.type;
    else if (firstTypes[codes[row]] !== route.type) isMixed[codes[row]] = 1;
  }
  const blocks = new Map<string, { row: number; routes: Set<Route> }>();
  for (const { blockId, route, row } of schedule.trips)
    if (isMixed[codes[row]] && route)
      getOrAdd(blocks, blockId, () => ({ row, routes: new Set<Route>() })).routes.add(route);
  for (const [blockId, { row, routes }] of blocks) {
    const distinct = (nameOf: (route: Route) => string): string[] => [...new Set(Array.from(routes, nameOf))];
    const types = distinct(({ type }) => enumName('route_type', type));
    if (types.length > 1)
      notice('inconsistent_route_type_for_block_id', () => ({
        blockId,
        routeIds: distinct(({ id }) => id).join(', '),
        routeTypes: types.join(', '),
      }));
    const modes = distinct(({ mode }) => mode);
    if (modes.length > 1)
      report(MIXED_BLOCK, () => ({
        file: 'trips.txt',
        row,
        objectType: 'Block',
        objectId: blockId,
        related: Array.from(routes, relatedRoute),
        details: `Its trips are of the modes ${modes.join(' and ')}.`,
      }));
  }
}

function checkHeadsigns(schedule: Schedule, report: ReportIssue, notice: AddNotice): void {
  const table = schedule.table('trips.txt');
  const headsigns = table.column('trip_headsign');
  const known = new Map<Pattern, Map<number, number[]>>();
  // The canonical validator looks no further than the first trip that ends where it began.
  let isNoticed = true;
  for (const trip of schedule.trips) {
    const { row, pattern } = trip;
    const { stops, stopIds, sequences } = pattern;
    if (headsigns.isEmpty(row) || stops.length < 2) continue;
    if (stopIds[0] === stopIds.at(-1)) {
      isNoticed = false;
      continue;
    }
    const headsign = headsigns.text(row);
    const isNamed = (at: number): boolean => stops.at(at)?.name.toLowerCase() === headsign.toLowerCase();
    const passed = getOrAdd(
      getOrAdd(known, pattern, () => new Map()),
      headsigns.codes[row],
      () => [...stops.keys()].slice(0, -1).filter(isNamed),
    );
    if (passed.length === 0) continue;
    for (const at of isNoticed ? passed : [])
      notice('trip_headsign_matches_intermediate_stop', () => ({
        ...sampleAt(table, row, 'csvRowNumber tripId tripHeadsign'),
        stopId1: stopIds[at],
        stopSequence: sequences[at],
        stopId2: stopIds.at(-1),
      }));
    // Where the last stop bears the name too, the headsign is right.
    if (isNamed(-1)) continue;
    const last = stops.at(-1);
    report(
      PASSED_HEADSIGN,
      () => ({
        ...aboutTrip(schedule, trip),
        details: `${quote(headsign)} is stop ${passed[0] + 1} of ${stops.length}. The trip ends at ${last ? stopLabel(last) : stopIds.at(-1)}.`,
      }),
      1,
      `${trip.route?.row} ${headsign}`,
    );
  }
}

export const TRIP_PRACTICE_CHECK: ScheduleCheck = {
  rules: [NO_BIKE_RULE, MIXED_BLOCK, PASSED_HEADSIGN],
  addsNotices: true,
  run(schedule, report, _, notice) {
    checkFerries(schedule, report, notice);
    checkBlocks(schedule, report, notice);
    checkHeadsigns(schedule, report, notice);
  },
};
