import { readFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { parseGtfsDate } from '../base/time';
import { fileOf, openFiles, testEngine } from '../testing/engine';
import { feedFiles, scheduleOf, SMALL_FEED } from '../testing/schedules';
import { hasSharedData, sharedFiles, sharedPath } from '../testing/sharedData';
import { arrivalOf, departureOf } from './trips';

test('stop times are ordered and typed, whatever the file’s order and form', async () => {
  const { trips } = await scheduleOf({
    'trips.txt': 'route_id,service_id,trip_id\nR,S,T1\nR,S,T2\n',
    'stop_times.txt':
      'trip_id,arrival_time,stop_id,stop_sequence\nT1,25:00:00,C,10\nT2,6:05:00,A,2\nT1,,B,9\nT2,6:10 PM,B,9\nT1,23:59:59,A,2\nT2,x,C,10\n',
  });
  expect(trips.map((trip) => [0, 1, 2].map((call) => arrivalOf(trip, call)))).toEqual([
    [86_399, -1, 90_000],
    [21_900, 65_400, -1],
  ]);
  expect(trips[0].pattern).toBe(trips[1].pattern);
  expect(trips[0].pattern.stops.map((stop) => stop?.name)).toEqual(['Alder', 'Birch', 'Cedar']);
});

test('trips that take equally long share a timing, and each keeps its own times', async () => {
  const times = {
    T1: ['06:00:00,06:00:00', ',', '06:10:00,06:11:00'],
    T2: ['07:00:00,07:00:00', ',', '07:10:00,07:11:00'],
    T3: ['08:00:00,08:00:00', ',', '08:10:00,08:12:00'],
    T4: ['00:00:00,00:02:00', '00:05:00,', '00:01:00,00:01:00'],
  };
  const rows = Object.entries(times).flatMap(([id, own]) =>
    own.map((time, at) => `${id},${time},${'ABC'[at]},${at}`),
  );
  const { trips } = await scheduleOf({
    'trips.txt': 'route_id,service_id,trip_id\nR,S,T1\nR,S,T2\nR,S,T3\nR,S,T4\nR,S,T5\n',
    'stop_times.txt': `trip_id,arrival_time,departure_time,stop_id,stop_sequence\n${rows.join('\n')}\n`,
  });
  expect(new Set(trips.slice(0, 4).map(({ timing }) => timing)).size).toBe(3);
  expect(
    trips.map((trip) => [0, 1, 2, 3].flatMap((call) => [arrivalOf(trip, call), departureOf(trip, call)])),
  ).toEqual([
    [21_600, 21_600, -1, -1, 22_200, 22_260, -1, -1],
    [25_200, 25_200, -1, -1, 25_800, 25_860, -1, -1],
    [28_800, 28_800, -1, -1, 29_400, 29_520, -1, -1],
    [0, 120, 300, -1, 60, 60, -1, -1],
    Array(8).fill(-1),
  ]);
});

test('services follow their weekdays and exceptions', async () => {
  const { services } = await scheduleOf({
    'calendar.txt': 'service_id,monday,sunday,start_date,end_date\nS,1,0,2025-03-01,20250331\n',
    'calendar_dates.txt': 'service_id,date,exception_type\nS,20250303,2\nS,20250402,1\n',
  });
  const service = services.get('S')!;
  expect(['20250303', '20250309', '20250310'].map((date) => service.runsOn(parseGtfsDate(date)))).toEqual([
    false,
    false,
    true,
  ]);
  expect([service.firstDay, service.lastDay]).toEqual(['20250310', '20250402'].map(parseGtfsDate));
});

test('wheelchair access is inherited, and extended route types have a mode', async () => {
  const { stops, routes } = await scheduleOf({
    'stops.txt': 'stop_id,parent_station,wheelchair_boarding\narea,A,\nA,P,\nB,P,2\nP,,1\n',
    'routes.txt': 'route_id,route_type\nR,109\n',
  });
  expect(stops.map((stop) => stop.wheelchairBoarding)).toEqual([1, 1, 2, 1]);
  expect(routes[0].mode).toBe('rail');
});

describe('finding schedules', () => {
  const rowsOf = async (engine: ReturnType<typeof testEngine>) =>
    engine['context'].results.schedules.map(({ name, files }) => `${name} ${files.size}`);
  const zipped = (prefix: string) =>
    zipSync(
      Object.fromEntries(
        Object.entries(SMALL_FEED).map(([name, text]) => [prefix + name, Buffer.from(text!)]),
      ),
    );

  test('in zips of any name, subfolders and folders, once each', async () => {
    const engine = testEngine();
    await engine.open([
      fileOf('b', zipped('gtfs/')),
      fileOf('a.zip', zipped('')),
      fileOf('__MACOSX/._stops.txt', 'x'),
      ...feedFiles(),
    ]);
    await engine.open([fileOf('a.zip', zipped(''))]);
    expect(await rowsOf(engine)).toEqual(['a.zip 7', 'b 7', 'feed 7']);
  });

  test('loose files add up, and a renamed stops file is known by its header', async () => {
    const engine = testEngine();
    for (const [name, text] of Object.entries(SMALL_FEED)) await engine.open([fileOf(name, text!)]);
    const { issues } = await engine.open([fileOf('my places', SMALL_FEED['stops.txt']!)]);
    expect(await rowsOf(engine)).toEqual(['schedule 7', 'my places 1']);
    expect(issues.filter((rule) => rule.severity === 'Fatal')).toEqual([]);
  });

  test
    .skipIf(!hasSharedData)
    .each(['amtrak', 'aomori-2019', 'chennai-subfolder', 'imizu', 'mexico-city', 'sao-paulo-cut', 'zug'])(
    '%s opens with all its rows',
    async (name) => {
      const { engine } = await openFiles(sharedFiles(`schedules/${name}.zip`));
      const files = unzipSync(readFileSync(sharedPath(`schedules/${name}.zip`)));
      for (const { path, rowCount } of engine['context'].results.schedules[0].data.tables) {
        const text = Buffer.from(files[path.slice(name.length + 5)])
          .toString()
          .replace(/"[^"]*"/g, 'x');
        expect(rowCount, path).toBe(text.split(/[\r\n]+/).filter((line) => /[^\s,]/.test(line)).length - 1);
      }
    },
  );
});
