import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS, type InputFile } from '../pipeline/api';
import { fileOf, openFiles, parseCsv, testEngine } from '../testing/engine';
import { encodeFeed, recording, T0, update } from '../testing/feeds';
import { feedFiles } from '../testing/schedules';
import { hasSharedData, sharedFiles } from '../testing/sharedData';

/** T1 calls at A to E, two minutes apart from T0, with gaps in its sequence and no time at C. */
const SCHEDULE = feedFiles({
  'stops.txt': `stop_id,stop_name,stop_lat,stop_lon\n${[...'ABCDEX'].map((id, at) => `${id},${id},45.0${at},7`).join('\n')}\n`,
  'stop_times.txt':
    'trip_id,arrival_time,departure_time,stop_id,stop_sequence\nT1,12:00:00,12:00:00,A,10\nT1,12:02:00,12:02:00,B,20\nT1,,,C,30\nT1,12:06:00,12:06:00,D,40\nT1,12:08:00,12:08:00,E,50\n',
});

const listing = (stopTimeUpdate: object[], rest: object = {}) => ({
  id: 'e',
  tripUpdate: { trip: { tripId: 'T1' }, stopTimeUpdate, ...rest },
});
const late = (stopSequence: number, delay: number, rest: object = {}) => ({
  stopSequence,
  arrival: { delay },
  ...rest,
});
const left = (stopSequence: number, time: number) =>
  listing([{ stopSequence, departure: { time: T0 + time } }]);
const everyMinute = (from: number, to: number, entities: (time: number) => object[]) =>
  recording(
    Object.fromEntries(
      Array.from({ length: (to - from) / 60 + 1 }, (_, at) => [from + 60 * at, entities(from + 60 * at)]),
    ),
  );

async function read(files: InputFile[]) {
  const { csv, engine } = await openFiles(files);
  const events = await csv('stop_events.csv');
  const short = { STOPPED_AT: 'at', STOPPED_OR_SKIPPED: 'past', EN_ROUTE_TO: 'ahead' } as Record<
    string,
    string
  >;
  return {
    events,
    trips: await csv('trips.csv'),
    readings: [...engine['context'].results.readings.values()],
    rows: events.map((row) =>
      `${row.stop_id} ${short[row.action] ?? row.action} ${row.arrival_time && +row.arrival_time - T0} ${row.basis}`.trim(),
    ),
  };
}

/** Times that the feed gives only roughly are the model's, so each need only be within `slack` seconds. */
function expectRows(rows: string[], wanted: string[], slack: number) {
  const timeOf = (row = '') => Number(row.split(' ')[2]);
  const near = (row: string, at: number) => Math.abs(timeOf(row) - timeOf(wanted[at])) <= slack;
  expect(
    rows.map((row, at) => (near(row, at) ? row.replace(/\d+/, String(timeOf(wanted[at]))) : row)),
  ).toEqual(wanted);
}

describe('delays', () => {
  test('propagate along the schedule, through a skipped stop, until NO_DATA', async () => {
    const stops = [
      late(10, 30),
      { stopSequence: 20, scheduleRelationship: 'SKIPPED' },
      { stopSequence: 40, scheduleRelationship: 'NO_DATA' },
    ];
    const { rows, events } = await read([...recording({ 0: [listing(stops)] }), ...SCHEDULE]);
    expect(rows).toEqual([
      'A ahead 30 prediction',
      'B SKIPPED',
      'C ahead 270 prediction',
      'D ahead',
      'E ahead',
    ]);
    expect(events[2]).toMatchObject({
      scheduled_trip_id: 'T1',
      stop_sequence: '30',
      scheduled_arrival_time: String(T0 + 240),
      delay: '30',
    });
  });

  test('an assigned stop takes the place of the scheduled one', async () => {
    const stops = [late(10, 30), late(20, 60, { stopTimeProperties: { assignedStopId: 'X' } })];
    const { events } = await read([...recording({ 0: [listing(stops)] }), ...SCHEDULE]);
    expect(events[1]).toMatchObject({ stop_id: 'X', delay: '60' });
  });

  test('a trip’s own delay holds for each stop as of when it was passed', async () => {
    const { rows, trips } = await read([
      ...everyMinute(-120, 720, (time) =>
        time < -60 || time > 600 ? [] : [listing([], { delay: time < 200 ? 10 : 100 })],
      ),
      ...SCHEDULE,
    ]);
    expectRows(
      rows,
      ['A past 10', 'B past 130', 'C past 340', 'D past 460', 'E past 580'].map((row) => `${row} prediction`),
      12,
    );
    expect(trips).toMatchObject([{ status: 'complete' }]);
  });

  test('without a schedule the Overview is told that one is needed', async () => {
    const { readings } = await read(recording({ 0: [listing([late(10, 30), late(20, 30), late(30, 30)])] }));
    expect(readings).toMatchObject([
      {
        styles: expect.arrayContaining(['delays only']),
        withoutSchedule: expect.stringContaining('needs its schedule'),
      },
    ]);
  });
});

test('where past stops stay, their last times are used, with no schedule', async () => {
  const { rows, events } = await read(
    everyMinute(0, 420, (time) => [update('t', `A@10 B@${time < 180 ? 130 : 135} C@250 D@900`)]),
  );
  expect(rows).toEqual([
    'A past 10 reported',
    'B past 135 reported',
    'C past 250 reported',
    'D ahead 900 prediction',
  ]);
  expect(events[1]).toMatchObject({ minimum_time: String(T0 + 120), maximum_time: String(T0 + 180) });
});

describe('one update naming the stop just passed', () => {
  test('stops between two of them are interpolated', async () => {
    const { rows, events } = await read([
      ...everyMinute(60, 480, (time) => [
        time < 180 ? left(10, 20) : time < 480 ? left(20, 140) : left(40, 440),
      ]),
      ...SCHEDULE,
    ]);
    expectRows(
      rows,
      [
        'A past 20 reported',
        'B past 135 reported',
        'C past 280 interpolated',
        'D past 435 reported',
        'E ahead 560 prediction',
      ],
      10,
    );
    expect([0, 1, 3].map((at) => +events[at].departure_time - T0)).toEqual([20, 140, 440]);
  });

  test('but never across an outage', async () => {
    const { rows } = await read([
      ...recording({
        30: [left(10, 20)],
        60: [left(10, 20)],
        150: [left(20, 140)],
        180: [left(20, 140)],
        900: [left(40, 880)],
        930: [left(40, 880)],
      }),
      ...SCHEDULE,
    ]);
    expect(rows[2]).toBe('C past');
  });
});

describe('positions', () => {
  const report = (stopId: string, currentStatus: string, trip: object = {}) => [
    { vehicle: { trip: { tripId: 'T1', ...trip }, vehicle: { id: 'bus' }, stopId, currentStatus } },
  ];
  const path = (trip: object = {}) => ({
    0: [],
    30: report('A', 'STOPPED_AT', trip),
    90: report('B', 'IN_TRANSIT_TO', trip),
    150: report('B', 'STOPPED_AT', trip),
    210: report('C', 'IN_TRANSIT_TO', trip),
    270: report('D', 'IN_TRANSIT_TO', trip),
    390: report('E', 'IN_TRANSIT_TO', trip),
    450: report('E', 'STOPPED_AT', trip),
    510: [],
  });

  test.each([[SCHEDULE], [[]]])('with stop and status make a trip by themselves', async (schedule) => {
    const { rows, trips } = await read([...recording(path()), ...schedule]);
    // Each arrival lies between the last report on the way and the first from the stop.
    expectRows(
      rows,
      [
        'A at 20 vehicle',
        'B at 135 vehicle',
        'C past 240 interpolated',
        'D past 330 interpolated',
        'E at 435 vehicle',
      ],
      14,
    );
    expect(trips).toMatchObject([{ status: 'complete', vehicle_id: 'bus' }]);
  });

  test('in a stream of their own join the updates’ trip, though only they give a date', async () => {
    const updates = recording(
      {
        5: [],
        35: [update('T1', 'A@25 B@140 C@250 D@340 E@460')],
        155: [update('T1', 'B@140 C@250 D@340 E@460')],
        215: [update('T1', 'C@255 D@340 E@460')],
      },
      'updates',
    );
    const { rows, trips } = await read([
      ...updates,
      ...recording(path({ startDate: '20250312' }), 'positions'),
      ...SCHEDULE,
    ]);
    expect(trips).toMatchObject([{ status: 'complete', vehicle_id: 'bus', service_date: '20250312' }]);
    expectRows(
      rows,
      [
        'A at 25 reported',
        'B at 140 reported',
        'C past 255 prediction',
        'D past 340 prediction',
        'E at 445 vehicle',
      ],
      4,
    );
  });
});

test('in a DIFFERENTIAL feed a trip stays until it is deleted', async () => {
  const changes: Record<number, object[]> = {
    30: [{ id: 't', ...update('t', 'A@100 B@200') }],
    120: [{ id: 't', ...update('t', 'B@200') }],
    210: [{ id: 't', isDeleted: true }],
  };
  const files = Array.from({ length: 9 }, (_, at) =>
    fileOf(
      `feed_${T0 + 30 * at}.pb`,
      encodeFeed(30 * at, changes[30 * at] ?? [], { incrementality: 'DIFFERENTIAL' }),
    ),
  );
  const { events, trips } = await read(files);
  expect(events.map((row) => [+row.minimum_time - T0, +row.maximum_time - T0])).toEqual([
    [90, 120],
    [180, 210],
  ]);
  expect(trips).toMatchObject([{ status: 'complete' }]);
});

test('the M train’s platforms are swapped only on request', async () => {
  const engine = testEngine();
  const stops = async () =>
    parseCsv(await (await engine.download('stop_events.csv')).text())
      .map((row) => row.stop_id)
      .join();
  await engine.open(
    recording({
      0: [
        update('m', 'M10N@10 M11N@20 M18S@30 M19N@40', '', { routeId: 'M' }),
        update('j', 'M11N@50', '', { routeId: 'J' }),
      ],
    }),
  );
  expect(await stops()).toBe('M10N,M11N,M18S,M19N,M11N');
  await engine.configure({ ...DEFAULT_SETTINGS, correctMTrain: true });
  expect(await stops()).toBe('M10N,M11S,M18N,M19N,M11N');
});

test.skipIf(!hasSharedData).each([
  ['agencies/netherlands', 'past stops stay in the update'],
  ['agencies/sncb', 'past stops stay in the update'],
  ['agencies/septa-rail', 'delays only'],
  ['archives/kingston-trip-updates.zip', 'stops are dropped once passed'],
  ['archives/nyc-numbered-2023-05-29.zip', 'stops are dropped once passed'],
  ['archives/nyc-7-2019-06-01.zip', 'stops are dropped once passed'],
  ['archives/kingston-positions-gps-only.zip', 'GPS only'],
])('%s is read as: %s', async (path, style) => {
  expect((await read(sharedFiles(path))).readings[0].styles).toContain(style);
});
