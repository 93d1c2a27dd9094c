import { expect, test } from 'vitest';
import { formatPlace, HOME, parsePlace, type Place } from './place';

test('a place survives the URL, whatever its IDs hold', () => {
  const place: Place = {
    view: 'events',
    filter: {
      routes: ['A', 'a&b=c'],
      direction: 0,
      stops: ['#1 ?'],
      from: 0,
      to: 99,
      actions: ['SKIPPED'],
      text: '50% +',
      days: ['2025-03-10..2025-03-14', '2025-03-17'],
      weekdays: ['sat', 'sun'],
      hours: { from: 79_200, to: 5400 },
    },
    sort: { column: 'delay', descending: true },
    trip: '=1A 0700+ 207/FAR_17',
    stopOrder: 0,
    stop: 'a&b',
    issue: 'stop 1',
    unmatched: { stream: 'a b', reason: 'None & more.' },
    rule: 'EmptyFile',
    severity: 'Error',
    source: 'a b',
    feed: 'gtfs (2).zip',
    file: 'stops.txt',
    raw: true,
    search: 'é&',
    field: 'stop_id',
    id: '#1',
    line: 7,
    measures: {
      measure: 'travel',
      by: 'hour',
      early: 0,
      late: 90,
      origin: 'a&b',
      destination: '#2',
      pooled: true,
      figure: 'median',
      a: { days: [], weekdays: [], hours: null },
      b: { days: ['2025-03-10'], weekdays: ['mon'], hours: { from: 0, to: 3600 } },
      cover: 90,
      show: 'map',
    },
    snapshot: {
      stream: 'a&b (2)',
      time: 5,
      file: 'x/y.pb',
      search: '#',
      type: 'trip',
      ids: ['1 +', '2'],
      index: 0,
      stop: 'S',
    },
    year: 2031,
    alert: 'lmm:alert:1#2_30',
    canonical: true,
    category: 'Critical',
    effect: 'NO_SERVICE',
  };
  expect(parsePlace(formatPlace(place))).toEqual(place);
});

test('only what is set is written', () => {
  expect(formatPlace({ ...HOME, view: 'export' })).toBe('#/export');
});

test('values that make no sense are ignored', () => {
  expect(parsePlace('#/?direction=7&from=soon&to=99999999999999999&action=FLEW')).toEqual(HOME);
});
