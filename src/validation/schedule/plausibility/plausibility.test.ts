import { describe, expect, test } from 'vitest';
import { type Files, issuesIn, SMALL_FEED } from '../../../testing/schedules';
import type { ValidationOptions } from '../check';
import { PLAUSIBILITY_CHECKS } from '.';

const RULES = PLAUSIBILITY_CHECKS.flatMap((check) => check.rules);
const found = async (files: Files, options?: Partial<ValidationOptions>) =>
  (await issuesIn(files, options)).filter((issue) => RULES.includes(issue.rule));

const plus = (file: string, rows: string) => ({ [file]: `${SMALL_FEED[file]}${rows}\n` });
const TIMES = 'trip_id,arrival_time,departure_time,stop_id,stop_sequence';
/** Trip T1, from calls such as `A 08:00:00`, with a departure where it differs. */
const calls = (...list: string[]) => ({
  'stop_times.txt': [
    TIMES,
    ...list.map((call, at) => {
      const [stop, arrival = '', departure = arrival] = call.split(' ');
      return `T1,${arrival},${departure},${stop},${at + 1}`;
    }),
  ].join('\n'),
});
const reachingB = (time: string) => calls('A 08:00:00', `B ${time}`, 'C 11:07:00');
const north = (metres: number) => (45 + metres / 111_195).toFixed(7);
const stops = (metresToB: number, ...more: string[]) => ({
  'stops.txt': [
    'stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station',
    'A,Alder,45,7,,',
    `B,Birch,${north(metresToB)},7,,`,
    'C,Cedar,45.02,7,,',
    ...more,
  ].join('\n'),
});
const withStops = (...more: string[]) => stops(1112, ...more);
const SHAPE = {
  'shapes.txt': 'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\nP,45,7,1\nP,45.02,7,2\n',
};
const TWO_AGENCIES = plus('agency.txt', 'AH,Other Buses,https://example.org,Etc/UTC,en');
const NO_AGENCY_ID = { 'routes.txt': 'route_id,route_short_name,route_type\nR,1,3\n' };

const platforms = (codeOf: (at: number) => string) => ({
  'stops.txt': [
    'stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code',
    'P,Alder,45,7,1,,',
    ...Array.from({ length: 12 }, (_, at) => `A${at},Alder,45,7,0,P,${codeOf(at)}`),
  ].join('\n'),
});

/** A rule, the object that it names, a feed that breaks it, and a like one that does not. */
const CASES: [code: string, objectId: string, firing: Files, silent: Files][] = [
  ['CloseStops', 'A', stops(9.9), stops(10.1)],
  [
    'NullDuration',
    'A',
    { ...stops(501), ...reachingB('08:00:00') },
    { ...stops(499), ...reachingB('08:00:00') },
  ],
  ['ExcessiveSpeed', 'A', reachingB('08:00:33'), reachingB('08:00:34')],
  [
    'ExcessiveSpeed',
    'A',
    { ...withStops('D,Dock,0,0,,'), ...calls('A 08:00:00', 'D 09:00:00') },
    { ...withStops('D,Dock,,,,'), ...calls('A 08:00:00', 'D 09:00:00') },
  ],
  ['ExcessiveSpeed', 'A', calls('A 08:00:00', 'B', 'C 08:01:06'), calls('A 08:00:00', 'B', 'C 08:01:07')],
  ['DuplicateStops', 'A0', platforms(() => ''), platforms(String)],
  ['Slow', 'A', reachingB('11:05:30'), reachingB('11:05:10')],
  ['NegativeTravelTime', 'A', reachingB('07:59:59'), reachingB('08:00:00')],
  ['NegativeTravelTime', 'A', calls('A 08:00:00', 'B', 'C 07:00:00'), calls('A 08:00:00', 'B', 'C 08:06:00')],
  ['NegativeStopDuration', 'T1', reachingB('08:03:00 08:02:59'), reachingB('08:03:00 ')],
  ['DuplicateStops', 'A', withStops(`D,Alder,${north(1.9)},7,,`), withStops(`D,Alder,${north(2.1)},7,,`)],
  ['DuplicateStops', 'A', withStops('D,Alder,45,7,,'), withStops('D,Alder,45,7,1,', 'E,Elm,45,7,,')],
  [
    'DuplicateStops',
    'D',
    withStops('D,Dock,10,179.9996,1,', 'E,Dock,10,-179.9996,1,'),
    withStops('D,Dock,10,179.9995,1,', 'E,Dock,10,-179.9995,1,'),
  ],
  ['UnusedStop', 'D', withStops('D,Dock,46,7,,'), withStops('D,Door,46,7,2,')],
  [
    'UnusedStop',
    'S',
    withStops('S,Hall,46,7,1,'),
    {
      ...withStops('S,Hall,45,7,1,', 'P,Hall,45,7,0,S'),
      ...calls('P 07:00:00', 'A 08:00:00', 'B', 'C 09:00:00'),
    },
  ],
  [
    'UnusedShapeId',
    'P',
    SHAPE,
    { ...SHAPE, 'trips.txt': 'route_id,service_id,trip_id,shape_id\nR,S,T1,P\n' },
  ],
  [
    'InvalidStopLocationTypeInTrip',
    'S',
    { ...withStops('S,Hall,45,7,1,'), ...calls('S 08:00:00', 'B 08:03:00') },
    withStops('S,Hall,45,7,1,'),
  ],
  ['InvalidStopParent', 'D', withStops('D,Dock,45,7,0,A'), withStops('D,Dock,45,7,4,A')],
  ['InvalidStopParent', 'D', withStops('D,Dock,45,7,1,A'), withStops('D,Dock,45,7,1,')],
  ['InvalidStopParent', 'D', withStops('D,Door,45,7,2,'), withStops('D,Door,45,7,2,S', 'S,Hall,45,7,1,')],
  [
    'ImpossibleToInterpolateStopTimes',
    'T1',
    calls('A 08:00:00', 'B'),
    calls('A 08:00:00', 'B', 'C 08:06:00'),
  ],
  ['UnusableTrip', 'T1', calls('A 08:00:00', 'A 09:00:00'), calls('A 08:00:00', 'B', 'A 09:00:00')],
  ['UnusableTrip', 'T2', plus('trips.txt', 'R,S,T2,0'), plus('trips.txt', 'R,S,T1,0')],
  ['UnusableTrip', 'T1', calls('A 08:00:00'), { 'stop_times.txt': `${TIMES}\nT1,,,A,1\nT1,,,B,second\n` }],
  ['MissingAgencyId', 'R', { ...TWO_AGENCIES, ...NO_AGENCY_ID }, NO_AGENCY_ID],
  [
    'NoCalendar',
    '',
    { 'calendar.txt': null },
    { 'calendar.txt': null, 'calendar_dates.txt': 'service_id,date,exception_type\nS,20250601,1\n' },
  ],
];

describe.each(CASES)('%s (case %#)', (code, objectId, firing, silent) => {
  const ids = async (files: Files) =>
    (await found(files)).filter((issue) => issue.rule.code === code).map((issue) => issue.objectId);
  test('fires', async () => expect(await ids(firing)).toEqual([objectId]));
  test('is silent', async () => expect(await ids(silent)).toEqual([]));
});

test('every rule has a case, and the small feed breaks none', async () => {
  expect(new Set(CASES.map(([code]) => code))).toEqual(new Set(RULES.map((rule) => rule.code)));
  expect(await found({})).toEqual([]);
});

test('a pair of stops has one issue in both directions, listing each route once', async () => {
  const issues = await found({
    ...stops(5),
    ...plus('routes.txt', 'Q,AG,2,South Line,3'),
    ...plus('trips.txt', 'Q,S,T2,1\nQ,S,T3,1'),
    ...plus('stop_times.txt', 'T2,09:00:00,,B,1\nT2,09:00:10,,A,2\nT3,10:00:00,,B,1\nT3,10:00:10,,A,2'),
  });
  expect(issues.filter((issue) => issue.rule.code === 'CloseStops')).toMatchObject([
    {
      file: 'stop_times.txt',
      line: 3,
      objectName: 'Alder',
      related: [{ id: 'B' }, { id: 'R' }, { id: 'Q' }],
    },
  ]);
});

test('a custom limit replaces that of its own mode only', async () => {
  expect(await found({}, { speedLimits: { bus: 25 } })).toMatchObject([
    { objectId: 'B', details: expect.stringContaining('26.69 km/h, above the limit of 25 km/h') },
  ]);
  expect(await found({}, { speedLimits: { rail: 25 } })).toEqual([]);
});

test('pairs in a pile of stops are counted exactly beyond the cap', async () => {
  const pile = Array.from({ length: 3000 }, (_, at) => `P${at},Pile,${north(at % 2)},8,,`);
  const issues = await found(withStops(...pile), { maxIssues: 2 });
  const counts = issues.filter((issue) => issue.rule.code === 'DuplicateStops').map((issue) => issue.count);
  expect(counts).toEqual([1, 1, (3000 * 2999) / 2 - 2]);
});

test('a Flex trip within one location group breaks no rule', async () => {
  const issues = await found({
    'location_groups.txt': 'location_group_id\nG\n',
    'location_group_stops.txt': 'location_group_id,stop_id\nG,A\nG,B\nG,C\n',
    'stop_times.txt':
      'trip_id,location_group_id,stop_sequence,start_pickup_drop_off_window,end_pickup_drop_off_window\nT1,G,1,08:00:00,18:00:00\nT1,G,2,08:00:00,18:00:00\n',
  });
  expect(issues).toEqual([]);
});
