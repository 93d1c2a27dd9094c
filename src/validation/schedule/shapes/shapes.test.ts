import { expect, test } from 'vitest';
import { csvFile, type Files, issuesIn } from '../../../testing/schedules';
import { SHAPE_CHECKS } from '.';

const RULES = SHAPE_CHECKS.flatMap((check) => check.rules);
const withCode = async (code: string, files: Files) =>
  (await issuesIn(files)).filter(({ rule }) => rule.code === code);
const codesIn = async (files: Files) =>
  (await issuesIn(files))
    .filter(({ rule }) => RULES.includes(rule))
    .map(({ rule, count }) => `${rule.code} ${count}`);

const routes = csvFile('routes', 'route_id,route_type');
const trips = csvFile('trips', 'trip_id,route_id,service_id,block_id,shape_id');
const times = csvFile(
  'stop_times',
  'trip_id,stop_sequence,stop_id,arrival_time,departure_time,timepoint,shape_dist_traveled',
);
const shapes = csvFile('shapes', 'shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon,shape_dist_traveled');
const shaped = (rows: string) => ({ ...trips('T1,R,S,,H'), ...shapes(rows) });
const measured = (last: number, shapeEnd = 45.02) => ({
  ...shaped(`H,1,45,7,0 H,2,${shapeEnd},7,10`),
  ...times(`T1,1,A,,,,0 T1,2,C,,,,${last}`),
});
const zigzag = (passes: number) =>
  shaped(
    `${Array.from({ length: 2 * passes }, (_, at) => `H,${at},${at % 2 ? 45.005 : 45},7`).join(' ')} H,99,45.02,7`,
  );

/** A rule, a feed that breaks it, and a like one that does not. */
const CASES: [code: string, firing: Files, silent: Files][] = [
  [
    'DecreasingShapeDistance',
    shapes('H,1,45,7,5 H,2,45.01,7, H,3,45.02,7,4'),
    shapes('H,2,45.02,7,5 H,1,45,7,4'),
  ],
  ['StalledShapeDistance', shapes('H,1,45,7,5.00 H,2,45.01,7,5.00'), shapes('H,1,45,7,5 H,2,45,7,5')],
  ['RepeatedShapePoint', shapes('H,1,45,7,5 H,2,45,7,5'), shapes('H,1,45,7,5 H,2,45.01,7,6')],
  ['StopDistanceNotIncreasing', measured(0), measured(1)],
  ['TripLongerThanShape', measured(11, 45.019), measured(11)],
  ['TripDistancePastShapeEnd', measured(11), measured(10)],
  ['StopFarFromShape', shaped('H,1,45,7 H,2,45.019,7'), shaped('H,1,45,7.001 H,2,45.02,7.001')],
  [
    'StopFarFromShape',
    { ...shaped('H,1,45,7 H,2,45.016,7'), ...routes('R,2') },
    { ...shaped('H,1,45,7 H,2,45.017,7'), ...routes('R,2') },
  ],
  ['SingleShapePoint', shapes('H,1,45,7'), shapes('H,1,45,7 H,2,46,7')],
  [
    'RoundedShapeDistance',
    shapes('H,1,45,7,0.0 H,2,45.0001,7,0.0 H,3,45.02,7,2.2'),
    shapes('H,1,45,7,0.0 H,2,45.01,7,0.0 H,3,45.02,7,2.2'),
  ],
  ['MixedDistanceUnits', measured(10_000), measured(11)],
  ['ShapeWithoutDistances', { ...measured(10), ...shapes('H,1,45,7,0 H,2,45.02,7,') }, measured(10)],
  ['StopFarFromItsDistance', measured(9.5), measured(9.6)],
  ['StopsOutOfShapeOrder', shaped('H,1,45.02,7 H,2,45,7'), shaped('H,1,45.02,7 H,2,45,7 H,3,45.02,7')],
  ['ShapePassesStopOften', zigzag(21), zigzag(20)],
];

test('every rule has a case', () => {
  expect([...new Set(CASES.map(([code]) => code))].sort()).toEqual(RULES.map(({ code }) => code).sort());
});

test.each(CASES)('%s fires once, and is silent on a near miss (case %#)', async (code, fires, silent) => {
  expect(await withCode(code, fires)).toHaveLength(1);
  expect(await withCode(code, silent)).toEqual([]);
});

test.each([
  [2224, 2.224, 'metres in stop_times.txt and kilometres in shapes.txt'],
  [1.382, 2224, 'miles in stop_times.txt and metres in shapes.txt'],
  [2.224, 1.382, 'kilometres in stop_times.txt and miles in shapes.txt'],
  [7297, 2224, 'feet in stop_times.txt and metres in shapes.txt'],
])('trips that end at %d on a shape that ends at %d are one finding', async (trip, shape, units) => {
  const feed = {
    ...trips('T1,R,S,,H T2,R,S,,H'),
    ...shapes(`H,1,45,7,0 H,2,45.02,7,${shape}`),
    ...times(
      ['T1', 'T2'].map((id) => `${id},1,A,,,,0 ${id},2,B,,,,${trip / 2} ${id},3,C,,,,${trip}`).join(' '),
    ),
  };
  expect(await codesIn(feed)).toEqual(['MixedDistanceUnits 2']);
  expect((await withCode('MixedDistanceUnits', feed))[0].details).toContain(units);
});

test('a distance past the shape’s end by rounding is no error, wherever the stop is', async () => {
  expect(await codesIn(measured(10.0000001, 45.0198))).toEqual(['RoundedShapeDistance 1']);
});

test('a finding has its line, name and place', async () => {
  const [issue] = await withCode('StopFarFromShape', shaped('H,1,45,7 H,2,45.019,7'));
  expect(issue).toMatchObject({ file: 'stops.txt', line: 4, objectId: 'C', objectName: 'Cedar' });
  expect(issue.details).toContain('111 m');
  expect(issue.geometry?.[0]).toEqual([7, 45.02]);
});
