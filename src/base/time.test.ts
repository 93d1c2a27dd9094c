import { expect, test } from 'vitest';
import { localIso, parseGtfsDate, serviceDayStart } from './time';

test.each([
  ['20240309', '2024-03-09T00:00:00-05:00'],
  ['20240310', '2024-03-09T23:00:00-05:00'],
  ['20241103', '2024-11-03T01:00:00-04:00'],
])('the service day %s starts at %s', (date, start) => {
  expect(localIso(serviceDayStart(date, 'America/New_York'), 'America/New_York')).toBe(start);
});

test('offsets may be fractions of an hour', () => {
  expect(localIso(1_700_000_000, 'Asia/Kathmandu')).toBe('2023-11-15T03:58:20+05:45');
});

test('only real dates are read', () => {
  expect(['19700102', '20230229', '2023-01-01'].map(parseGtfsDate)).toEqual([1, NaN, NaN]);
});
