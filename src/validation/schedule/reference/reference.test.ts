import { expect, test } from 'vitest';
import { csvFile as file, type Files, issuesIn } from '../../../testing/schedules';
import { REFERENCE_CHECKS } from '.';

const CODES = REFERENCE_CHECKS.flatMap((check) => check.rules.map((rule) => rule.code));

const agency = file('agency', 'agency_id,agency_timezone,agency_lang');
const stops = file('stops', 'stop_id,location_type,parent_station,stop_access,level_id');
const routes = file('routes', 'route_id,route_type,continuous_pickup,network_id');
const trips = file('trips', 'trip_id,route_id,service_id,block_id,shape_id');
const times = file(
  'stop_times',
  'trip_id,stop_sequence,stop_id,arrival_time,departure_time,timepoint,shape_dist_traveled,continuous_pickup',
);
const flex = file(
  'stop_times',
  'trip_id,stop_sequence,location_id,start_pickup_drop_off_window,end_pickup_drop_off_window,pickup_type,drop_off_type,stop_id,arrival_time',
);
const calendar = file('calendar', 'service_id,monday,tuesday,start_date,end_date');
const dates = file('calendar_dates', 'service_id,date,exception_type');
const frequencies = file('frequencies', 'trip_id,start_time,end_time,headway_secs');
const transfers = file(
  'transfers',
  'from_stop_id,to_stop_id,transfer_type,from_trip_id,to_trip_id,from_route_id',
);
const pathways = file('pathways', 'pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional');
const timeframes = file('timeframes', 'timeframe_group_id,service_id,start_time,end_time');
const products = file('fare_products', 'fare_product_id,amount,currency,rider_category_id');
const categories = file('rider_categories', 'rider_category_id,is_default_fare_category');
const fareTransfers = file(
  'fare_transfer_rules',
  'from_leg_group_id,to_leg_group_id,transfer_count,duration_limit,duration_limit_type',
);
const joins = file('fare_leg_join_rules', 'from_network_id,from_stop_id,to_stop_id');
const booking = file(
  'booking_rules',
  'booking_rule_id,booking_type,prior_notice_duration_min,prior_notice_last_day,prior_notice_last_time',
);
const translations = file('translations', 'table_name,field_name,record_id,record_sub_id,field_value');
const attributions = file('attributions', 'organization_name,is_producer,agency_id,route_id');

const middle = (row: string) => times(`T1,1,A,8:00:00,8:00:00,1,, T1,2,${row} T1,3,C,8:06:00,8:06:00,1,,`);
const layover = (start: string) =>
  times(`T1,1,A,8:00:00,8:00:00 T1,2,B,9:00:00,9:10:00 T2,1,B,${start} T2,2,A,10:00:00,10:00:00`);
const zoneDistance = (distance: string) =>
  file('stop_times', 'trip_id,stop_sequence,location_id,shape_dist_traveled')(`T1,1,Z,${distance}`);
const block = (start: string, service: string) => ({
  ...calendar('S,1,0,20250101,99991231 TUE,0,1,20250101,99991231'),
  ...trips(`T1,R,S,K T2,R,${service},K`),
  ...times(`T1,1,A,8:00:00,8:00:00 T1,2,B,9:00:00,9:00:00 T2,1,B,${start},${start} T2,2,A,10:00:00,10:00:00`),
});
const station = (rows: string, more = '') => ({
  ...stops(`ST,1 P,0,ST,,L E,2,ST,,L${more}`),
  ...pathways(rows),
  ...file('levels', 'level_id')('L'),
});
const linked = (service: string) => ({
  ...block('9:00:00', 'S'),
  ...dates('X,20250602,1'),
  ...trips(`T1,R,X T2,R,S T3,R,${service}`),
  ...transfers(',,4,T1,T2 ,,4,T1,T3'),
  ...calendar('S,1,0,20250101,20251231 TUE,0,1,20250101,20251231'),
});

const box = (x: number, y: number, size: number) => [
  [x, y],
  [x + size, y],
  [x + size, y + size],
  [x, y + size],
  [x, y],
];
const zone = (id: string | undefined, ...coordinates: number[][][]) => ({
  type: 'Feature',
  id,
  properties: {},
  geometry: { type: 'Polygon', coordinates },
});
const zones = (...features: unknown[]): Files => ({
  'locations.geojson': `\ufeff${JSON.stringify({ type: 'FeatureCollection', features })}`,
});
const Z = zone('Z', box(0, 0, 4));
const twoZones = (other: number[][], second = '9:00:00,11:00:00,2,1', first = Z) => ({
  ...zones(first, zone('Y', other)),
  ...flex(`T1,1,Z,8:00:00,10:00:00,2,1 T1,2,Y,${second}`),
});
const WINDOW = flex('T1,1,Z,8:00:00,9:00:00,2,1 T1,2,Z,8:00:00,9:00:00,1,2');

const CASES: [code: string, fires: Files, silent: Files][] = [
  ['MissingConditionalFile', pathways('W,A,B,5,1'), pathways('W,A,B,1,1')],
  [
    'MissingConditionalFile',
    { ...translations('stops,stop_name,A'), 'feed_info.txt': null },
    translations('stops,stop_name,A'),
  ],
  ['NetworksDefinedTwice', { ...routes('R,3,,N'), ...file('networks', 'network_id')('N') }, routes('R,3,,N')],
  ['ForbiddenStopAccess', stops('A,,,1'), stops('ST,1 A,,ST,1')],
  ['ForbiddenStopAccess', stops('ST,1,,0'), stops('ST,1')],
  ['ContinuousStopsOnFlexRoute', { ...WINDOW, ...routes('R,3,0') }, { ...WINDOW, ...routes('R,3,1') }],
  [
    'ContinuousStopsWithoutShape',
    routes('R,3,0'),
    { ...routes('R,3,0'), ...times('T1,1,A,,,,,1 T1,2,B,,,,,1') },
  ],
  ['ContinuousStopsWithoutShape', middle('B,,,,,2'), { ...middle('B,,,,,2'), ...trips('T1,R,S,,H') }],
  ['TimepointWithoutTimes', middle('B,,8:03:00,1'), middle('B,,,0')],
  ['OnlyArrivalOrDeparture', middle('B,8:03:00,'), middle('B,,')],
  ['StopTimeWithoutPlace', middle(',8:03:00,8:03:00'), WINDOW],
  ['StopTimeWithSeveralPlaces', flex('T1,1,Z,8:00:00,9:00:00,2,1,A'), WINDOW],
  ['MissingWindow', flex('T1,1,Z,8:00:00,,2,1'), WINDOW],
  ['TimesBesideWindow', flex('T1,1,Z,8:00:00,9:00:00,2,1,,8:00:00'), WINDOW],
  ['ForbiddenBoardingInWindow', flex('T1,1,Z,8:00:00,9:00:00,3,1'), flex('T1,1,Z,8:00:00,9:00:00,2,3')],
  ['ForbiddenBoardingInWindow', flex('T1,1,Z,8:00:00,9:00:00,2,'), WINDOW],
  ['IncompleteTransfer', transfers('A,,'), transfers(',,4,T1,T1')],
  ['IncompleteTransfer', transfers('A,B,5,T1'), transfers('A,B,2')],
  ['BidirectionalExitGate', pathways('W,A,B,7,1'), pathways('W,A,B,7,0')],
  [
    'FareWithoutAgency',
    { ...agency('AG X'), ...file('fare_attributes', 'fare_id')('F') },
    file('fare_attributes', 'fare_id')('F'),
  ],
  ['IncompleteTimeframe', timeframes('G,S,8:00:00,'), timeframes('G,S,,')],
  ['IncompleteFareLegJoin', joins('N,A,'), joins('N,A,B N,,')],
  ['InconsistentTransferCount', fareTransfers('L,L'), fareTransfers('L,L,-1')],
  ['InconsistentTransferCount', fareTransfers('L,M,1'), fareTransfers('L,M')],
  ['InconsistentDurationLimit', fareTransfers('L,M,,60'), fareTransfers('L,M,,60,0')],
  ['InconsistentBookingRule', booking('B,0,30'), booking('B,1,30')],
  ['InconsistentBookingRule', booking('B,2,,1'), booking('B,2,,1,17:00:00')],
  [
    'AmbiguousTranslation',
    translations('stops,stop_name,A,,Alder'),
    translations('feed_info,feed_publisher_name'),
  ],
  [
    'AmbiguousTranslation',
    translations('stop_times,stop_headsign,T1'),
    translations('stop_times,stop_headsign,T1,1'),
  ],
  ['AttributionWithSeveralTargets', attributions('O,1,AG,R'), attributions('O,1,,R')],
  ['AttributionWithoutRole', attributions('O,0'), attributions('O,1')],
  ['RangeOutOfOrder', calendar('S,1,1,20250603,20250602'), calendar('S,1,1,20250602,20250602')],
  ['RangeOutOfOrder', flex('T1,1,Z,10:00:00,9:00:00,2,1'), WINDOW],
  ['EmptyTimeRange', frequencies('T1,8:00:00,8:00:00,60'), frequencies('T1,8:00:00,8:00:01,60')],
  [
    'OverlappingFrequencies',
    frequencies('T1,8:59:00,10:00:00,60 T1,8:00:00,9:00:00,60'),
    frequencies('T1,9:00:00,10:00:00,60 T1,8:00:00,9:00:00,60'),
  ],
  ['OverlappingTimeframes', timeframes('G,S,, G,S,8:00:00,9:00:00'), timeframes('G,S,, H,S,8:00:00,9:00:00')],
  ['OverlappingBlockTrips', block('8:59:00', 'S'), block('9:00:00', 'S')],
  [
    'OverlappingBlockTrips',
    { ...block('8:30:00', 'TUE'), ...dates('TUE,20250602,1') },
    block('8:30:00', 'TUE'),
  ],
  [
    'OverlappingBlockTrips',
    { ...block('9:00:00', 'S'), ...layover('9:05:00,9:05:00') },
    { ...block('9:00:00', 'S'), ...layover('9:00:00,9:10:00') },
  ],
  ['DistanceAtZone', zoneDistance('5'), zoneDistance('')],
  ['LongTransfer', transfers('A,C,0'), transfers('A,B,0')],
  ['ExpiredFeed', calendar('S,1,1,20250101,20250531'), calendar('S,1,1,20250101,20250602')],
  ['FeedExpiresSoon', calendar('S,1,1,20250101,20250603'), calendar('S,1,1,20250101,20250609')],
  ['FeedNotYetActive', calendar('S,1,1,20250602,20251231'), calendar('S,1,1,20250501,20251231')],
  ['ExpiredService', dates('X,20250531,1'), dates('X,20250601,1')],
  [
    'ServiceNeverActive',
    calendar('S,0,0,20250101,20251231'),
    { ...calendar('S,0,0,20250101,20251231'), ...dates('S,20250701,1') },
  ],
  ['MixedAgencyTimeZones', agency('AG,Europe/Rome X,Europe/Paris'), agency('AG,Europe/Rome X,Europe/Rome')],
  ['MixedLanguages', agency('AG,,en X,,fr'), agency('AG,,EN X,,en-GB')],
  ['InvalidPathwayEndpoint', station('W,E,ST,1,1'), station('W,E,P,1,1')],
  ['InvalidPathwayEndpoint', station('W,E,P,1,1', ' BA,4,P'), station('W,E,BA,1,1', ' BA,4,P')],
  ['PathwayLoop', station('W,E,E,1,1'), station('W,E,P,1,1')],
  ['UnreachablePlatform', station('W,E,P,1,0'), station('W,E,P,1,0 V,P,E,7,0')],
  ['UnreachablePlatform', station('W,E,P,1,1', ' Q,0,ST'), station('W,E,P,1,1', ' Q,0,ST,1')],
  ['DanglingLocation', station('W,E,P,1,1 V,P,N,1,1', ' N,3,ST'), station('W,E,N,1,1 V,P,N,1,1', ' N,3,ST')],
  ['ElevatorWithoutLevel', station('W,E,N,5,1', ' N,3,ST'), station('W,E,P,5,1')],
  [
    'InvalidTransferStop',
    { ...stops('A ST,1'), ...transfers('A,ST,4') },
    { ...stops('A ST,1'), ...transfers('A,ST,2') },
  ],
  ['TransferTripNotOnRoute', { ...routes('R,3 Q,3'), ...transfers('A,B,1,T1,,Q') }, transfers('A,B,1,T1,,R')],
  [
    'TransferTripNotAtStop',
    { ...stops('A ST,1'), ...transfers('ST,A,1,T1') },
    { ...stops('A,0,ST ST,1'), ...transfers('ST,A,1,T1') },
  ],
  ['LinkedTripsMidTrip', transfers('B,A,4,T1,T1'), transfers('C,A,4,T1,T1')],
  [
    'InSeatTransferChangesMode',
    { ...routes('R,3 Q,4'), ...trips('T1,R,S T2,Q,S'), ...transfers(',,4,T1,T2') },
    linked('S'),
  ],
  ['AmbiguousLinkedTrips', linked('X'), linked('TUE')],
  [
    'TransferTooFar',
    { ...file('stops', 'stop_id,stop_lat,stop_lon')('A,45,7 B,45.1,7'), ...transfers('A,B,0') },
    transfers('A,C,0'),
  ],
  ['UnreadableLocations', { 'locations.geojson': '{"type":' }, zones(Z)],
  ['IncompleteLocation', zones(zone(undefined, box(0, 0, 1))), zones(Z)],
  ['IncompleteLocation', { 'locations.geojson': 'null' }, zones()],
  ['InvalidZoneGeometry', zones(zone('Z', box(0, 0, 1).slice(1))), zones(Z)],
  [
    'InvalidZoneGeometry',
    zones(
      zone('Z', [
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
        [0, 0],
      ]),
    ),
    zones(zone('Z', box(0, 0, 4), box(1, 1, 1))),
  ],
  ['DuplicateLocationId', zones(zone('A', box(0, 0, 1))), zones(Z)],
  [
    'DuplicateLocationId',
    { ...zones(Z), ...file('location_groups', 'location_group_id')('Z') },
    file('location_groups', 'location_group_id')('Z'),
  ],
  ['OverlappingZoneWindows', twoZones(box(3, 3, 4)), twoZones(box(4, 0, 4))],
  [
    'OverlappingZoneWindows',
    twoZones(box(1, 1, 1)),
    twoZones(box(1, 1, 1), undefined, zone('Z', box(0, 0, 4), box(1, 1, 1))),
  ],
  ['OverlappingZoneWindows', twoZones(box(0, 0, 4)), twoZones(box(0, 0, 4), '9:00:00,11:00:00,1,2')],
  ['OverlappingZoneWindows', twoZones(box(2, 0, 4)), twoZones(box(2, 0, 4), '10:00:00,11:00:00,2,1')],
  ['InvalidAmountDecimals', products('F,2,USD'), products('F,2.00,USD G,200,JPY H,-0.250,IQD')],
  [
    'NoSingleDefaultRiderCategory',
    { ...products('F,1,JPY,X F,2,JPY,Y'), ...categories('X,1 Y,1') },
    { ...products('F,1,JPY,X F,2,JPY,Y'), ...categories('X,1 Y,0') },
  ],
  ['TimeframePastMidnight', timeframes('G,S,8:00:00,24:00:01'), timeframes('G,S,8:00:00,24:00:00')],
  ['InvalidTransferCount', fareTransfers('L,L,-2'), fareTransfers('L,L,-1')],
  ['InvalidFareLegJoinStop', { ...stops('A E,2'), ...joins('N,A,E') }, joins('N,A,B')],
  ['TranslationOfUnknownRecord', translations('stops,stop_name,X'), translations('stops,stop_name,A')],
  [
    'TranslationOfUnknownRecord',
    translations('stop_times,stop_headsign,T1,4'),
    translations('stop_times,stop_headsign,T1,3'),
  ],
  ['UnusedTranslation', translations('stops,stop_name,,,Ald'), translations('stops,stop_name,,,Alder')],
];

const withCode = async (code: string, files: Files) =>
  (await issuesIn(files)).filter((issue) => issue.rule.code === code);

test('every rule has a case', () => {
  expect([...new Set(CASES.map(([code]) => code))].sort()).toEqual(CODES.toSorted());
});

test.each(CASES)('%s fires once, and is silent on a near miss (case %#)', async (code, fires, silent) => {
  expect(await withCode(code, fires)).toHaveLength(1);
  expect(await withCode(code, silent)).toEqual([]);
});
