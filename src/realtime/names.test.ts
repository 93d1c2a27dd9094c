import { expect, test } from 'vitest';
import { familyOf, labelOf } from './names';

test.each([
  [
    'm.zip/20190601.zip/gtfs_7_20190601_042000.gtfs',
    'm.zip/20190602.zip/gtfs_7_20190602_110015.gtfs',
    'gtfs_7',
  ],
  ['rt.2023-05-29T14:03:24-04:00.pb', 'rt.2023-05-30T01:13:04-04:00.pb', 'rt'],
  ['rt.2023-05-29T14:03:24Z.pb', 'rt.2023-05-30T01:13:04.250Z.pb', 'rt'],
  ['1707397157.ace.pb', '1707397217.ace.pb', 'ace'],
  ['bus/snap-1.pb', 'bus/snap-20.pb', 'snap'],
  ['tram/1707397157', 'tram/1707397217', 'tram'],
])('%s and %s are one family, %s', (one, other, label) => {
  expect(familyOf(one)).toBe(familyOf(other));
  expect(labelOf(familyOf(one))).toBe(label);
});

test('a short number beside a date tells feeds apart', () => {
  expect(familyOf('gtfs_7_20190601_042000.gtfs')).not.toBe(familyOf('gtfs_1_20190601_042000.gtfs'));
});
