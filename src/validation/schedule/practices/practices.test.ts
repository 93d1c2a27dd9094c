import { expect, test } from 'vitest';
import { NOTICE_CASES } from '../../../testing/notices';
import { csvFile, type Files, issuesIn, SMALL_FEED } from '../../../testing/schedules';
import { PRACTICE_CHECKS } from '.';
import { phoneTest } from './phones';

const RULES = PRACTICE_CHECKS.flatMap((check) => check.rules);
const found = async (files: Files, options = {}) =>
  (await issuesIn(files, options)).filter(({ rule }) => RULES.includes(rule));
const codesIn = async (files: Files, options = {}) =>
  (await found(files, options)).map(({ rule }) => rule.code);

const edit = (name: string, from: string, to: string): Files => ({
  [name]: (SMALL_FEED[name] as string).replaceAll(from, to),
});
const inZone = (zone: string) => edit('agency.txt', 'Etc/UTC', zone);
/** Stops A, B and C, a kilometre apart from a place, and any more. */
const stopsAt = (latitude: number, longitude: number, more = '') =>
  csvFile(
    'stops',
    'stop_id,stop_lat,stop_lon',
  )(['A', 'B', 'C'].map((id, at) => `${id},${latitude + at / 100},${longitude}`).join(' ') + more);
const calendar = csvFile(
  'calendar',
  'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date',
);
const THINNING = {
  ...calendar('S,1,1,1,1,1,1,1,20250101,20251231 MAIN,1,1,1,1,1,1,1,20250101,20250603'),
  ...csvFile('trips', 'route_id,service_id,trip_id')('R,S,T1 R,MAIN,T2 R,MAIN,T3'),
};

const PLACES: [name: string, files: Files, code?: string, details?: RegExp][] = [
  ['England', { ...inZone('Europe/London'), ...stopsAt(52.2, -1.5) }],
  [
    'England, swapped',
    { ...inZone('Europe/London'), ...stopsAt(-1.5, 52.2) },
    'SwappedCoordinates',
    /at sea.*longitude swapped/,
  ],
  [
    'Rome, swapped',
    { ...inZone('Europe/Rome'), ...stopsAt(12.5, 41.9) },
    'SwappedCoordinates',
    /longitude swapped/,
  ],
  [
    'Chicago without its minus',
    { ...inZone('America/Chicago'), ...stopsAt(41.9, 87.7) },
    'SwappedCoordinates',
    /sign of longitude/,
  ],
  [
    'Chicago on New York’s time',
    { ...inZone('America/New_York'), ...stopsAt(41.9, -87.7) },
    'StopsOutsideTimeZone',
    /in America\/Chicago/,
  ],
  [
    'New York without its summer time',
    { ...inZone('EST'), ...stopsAt(40.8, -73.9) },
    'StopsOutsideTimeZone',
    /in America\/New_York/,
  ],
  ['Kashgar on Beijing’s time', { ...inZone('Asia/Shanghai'), ...stopsAt(39.47, 75.99) }],
  ['Toronto on New York’s time', { ...inZone('America/New_York'), ...stopsAt(43.7, -79.4) }],
  [
    'one stop swapped',
    stopsAt(45, 7, ' D,7,45'),
    'StopFarFromFeed',
    /among the others with latitude and longitude swapped/,
  ],
  [
    'one stop with a slipped point',
    stopsAt(45, 7, ' D,4.5,7'),
    'StopFarFromFeed',
    /km from the middle of the feed\.$/,
  ],
  ['a stop in the next city', stopsAt(45, 7, ' D,45.5,9.2')],
  [
    'shapes swapped',
    csvFile('shapes', 'shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon')('H,1,7,45 H,2,7,45.02'),
    'SwappedCoordinates',
    /The shapes lie/,
  ],
];

test.each(PLACES)('places: %s', async (_, files, code, details) => {
  expect(await found(files)).toMatchObject(
    code ? [{ rule: { code }, details: expect.stringMatching(details!) }] : [],
  );
});

test('every rule fires on some feed', async () => {
  const feeds = [THINNING, ...[...NOTICE_CASES, ...PLACES].map(([, files]) => files)];
  const fired = new Set((await Promise.all(feeds.map((files) => codesIn(files, { country: 'US' })))).flat());
  expect(RULES.map(({ code }) => code).filter((code) => !fired.has(code))).toEqual([]);
});

test('a feed whose main service ends this week is told so', async () => {
  expect(await found(THINNING)).toMatchObject([
    { details: expect.stringContaining('2025-01-01 to 2025-06-03') },
  ]);
});

test('a calendar to the year 9999 is one issue', async () => {
  expect(await codesIn({ ...calendar('S,1,0,0,0,0,0,0,20250101,99991231'), 'feed_info.txt': null })).toEqual([
    'ServiceEndsFarAhead',
  ]);
});

test('text in one case is one issue a column, and scripts without capitals are none', async () => {
  const named = (...names: string[]) => ({
    'stops.txt': `stop_id,stop_name\n${names.map((name, at) => `${at},${name}\n`).join('')}`,
  });
  expect(await found(named('MAIN ST', 'Elm St', 'depot', 'MAIN ST'))).toMatchObject([{ count: 3, line: 2 }]);
  expect(await found(named('JFK', 'McKay ROAD', '青森駅 東口', '12AB 7CD'))).toEqual([]);
});

test('a stretch is too fast across an untimed stop, unless the user has raised the limit', async () => {
  const feed = { ...edit('stops.txt', '45.02', '45.5'), ...edit('stop_times.txt', '08:03:00,08:03:30', ',') };
  const speeds = async (options = {}) =>
    (await issuesIn(feed, options))
      .filter(({ details }) => details.includes('km/h'))
      .map(({ rule }) => rule.code);
  expect(await speeds()).toEqual(['ExcessiveSpeed', 'FastOverLongStretch']);
  expect(await speeds({ speedLimits: { bus: 600 } })).toEqual([]);
});

test('a headsign may name the last stop, even where an earlier one has the same name', async () => {
  const trips = csvFile('trips', 'route_id,service_id,trip_id,trip_headsign')('R,S,T1,Birch');
  expect(await codesIn(trips)).toEqual(['HeadsignNamesStopOnTheWay']);
  expect(await codesIn({ ...trips, ...edit('stops.txt', 'Cedar', 'Birch') })).toEqual([]);
});

test.each([
  ['US', '(503) 238-RIDE', true],
  ['US', '555-0123', true],
  ['US', '212-555-0123 ext. 45', true],
  ['US', '511', false],
  ['US', '+44 20 7946 0000', true],
  ['FR', '01 23', false],
  [undefined, '511', true],
  [undefined, '+44 20', false],
])('in %s the number %s is possible: %s', async (country, number, isPossible) => {
  expect((await phoneTest(country))(number)).toBe(isPossible);
});
