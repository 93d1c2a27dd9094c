import { expect, test } from 'vitest';
import { VEHICLE_STATUS } from '../snapshot';
import { TRIP_RELATIONSHIP } from '../subject';
import { kindsOf, mapColumns } from './columns';
import { instantOf, parseEnum, parseId, parseStartDate, parseStartTime, parseTime } from './values';

const NOON = Date.UTC(2026, 1, 16, 12, 0, 5) / 1000;

test.each([
  `${NOON}`,
  `${NOON}.75`,
  `${NOON}250`,
  `${NOON}250000`,
  `${NOON}250000000`,
  '1.771243205e9',
  '1,771,243,205',
  '2026-02-16T12:00:05Z',
  '2026-02-16 12:00:05.250 UTC',
  '2026-02-16 07:00:05-05',
  '2026-02-16T17:30:05+0530',
  '2026-02-16T07:00:05-05:00[America/New_York]',
  '20260216T120005Z',
])('%s is an instant', (text) =>
  expect(parseTime(text, undefined)).toEqual({ seconds: NOON, isWallClock: false }),
);

test.each([
  ['2026-02-16 12:00:05', undefined],
  ['2026/2/16 12:00:05', undefined],
  ['20260216120005', undefined],
  ['16.02.2026 12:00:05', undefined],
  ['16-Feb-26 12:00:05', undefined],
  ['46069.5000579', undefined],
  ['2/16/2026 12:00:05 PM', 'mdy'],
  ['16/02/2026 12:00:05', 'dmy'],
] as const)('%s is on a wall clock', (text, order) =>
  expect(parseTime(text, order)).toEqual({ seconds: NOON, isWallClock: true }),
);

test.each([
  '1.77124E+09',
  '1.77124E+12',
  '02/03/2026 12:00:05',
  '2026-02-30 12:00:05',
  '2026-02-16',
  '12:00:05',
  '2026-02-16 12:00:05 EST',
  '4582',
])('%s is no time that can be trusted', (text) => expect(parseTime(text, undefined)).toBeNull());

test('in the hour that clocks repeat, the row before decides', () => {
  const wall = Date.UTC(2025, 10, 2, 1, 30) / 1000;
  const [summer, winter] = [wall + 4 * 3600, wall + 5 * 3600];
  expect([NaN, summer - 10, winter - 10].map((near) => instantOf(wall, 'America/New_York', near))).toEqual([
    summer,
    summer,
    winter,
  ]);
  expect(instantOf(wall + 3 * 3600, 'America/New_York', summer)).toBe(winter + 3 * 3600);
});

test('cells are read as data frames and spreadsheets leave them', () => {
  expect(['7752.0', '007', '1.05', 'NaN', '<NA>', '14,639,100'].map(parseId)).toEqual([
    '7752',
    '007',
    '1.05',
    '',
    '',
    '14639100',
  ]);
  expect(
    ['STOPPED_AT', 'Stopped at', 'stoppedAt', '1', '1.0', '7'].map((text) => parseEnum(text, VEHICLE_STATUS)),
  ).toEqual([1, 1, 1, 1, 1, NaN]);
  expect(parseEnum('Cancelled', TRIP_RELATIONSHIP)).toBe(TRIP_RELATIONSHIP.CANCELED);
  for (const date of ['20260216.0', '2026-02-16', '2026-02-16 00:00:00', '2/16/26', '46069'])
    expect(parseStartDate(date, 'mdy')).toBe('20260216');
  expect(['9:05', '25:05:00', '12:05:00 AM', 'soon'].map(parseStartTime)).toEqual([
    '09:05:00',
    '25:05:00',
    '00:05:00',
    null,
  ]);
});

test.each([
  ['VP_TIME,VP_BUS,VP_LAT,VP_LON', 'timestamp,vehicle_id,latitude,longitude'],
  [
    'Vehicle ID,Timestamp (UTC),GPS Latitude,GPS Longitude,Speed (km/h)',
    'vehicle_id,timestamp,latitude,longitude,speed',
  ],
  [
    'time,timestamp,vehicle.id,stop_lat,stop_lon,lat,lng',
    'fetch_timestamp,timestamp,vehicle_id,,,latitude,longitude',
  ],
  [
    'ts,modified_trip.start_time,trip.tripId,stopId,scheduled_arrival_time,predicted_arrival_time',
    'timestamp,,trip_id,stop_id,,arrival_time',
  ],
])('%s is understood', (header, meanings) => {
  const columns = header.split(',');
  const mapping = Object.entries(mapColumns(columns, kindsOf(columns)[0]));
  expect(columns.map((_, column) => mapping.find(([, at]) => at === column)?.[0]).join()).toBe(meanings);
});
