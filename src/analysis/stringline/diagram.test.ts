import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagramOf, type Journey } from './diagram';
import { piecesOf, sectionsOf } from './sections';

const lay = (...patterns: string[]) =>
  sectionsOf(patterns.map((pattern) => [...pattern])).map((section) => section.join(''));

/** From calls such as `A@0 B@60`. */
const journey = (text: string, outages: Journey['outages'] = []): Journey => ({
  kind: 'observed',
  id: text,
  name: text,
  outages,
  calls: text.split(' ').map((call, at) => {
    const [stopId, time] = call.split('@');
    return { stopId, stop: null, arrival: Number(time), departure: Number(time), order: at + 1, delay: null };
  }),
});
const drawn = (journeys: Journey[]) =>
  diagramOf(journeys).traces.map(({ strokes }) => strokes.map((stroke) => stroke.map(({ row }) => row)));

test('expresses, short turns and extensions share the trunk; branches and detours do not', () => {
  expect(lay('BDE', 'BCDE', 'ABC', 'DEF', 'AF')).toEqual(['ABCDEF']);
  expect(lay('ACE', 'ABCDE')).toEqual(['ABCDE']);
  expect(lay('ABCD', 'ABXY', 'WCD', 'AZC')).toEqual(['ABCD', 'BXY', 'WC', 'AZC']);
  expect(lay('ABCBDA', 'BDA')).toEqual(['ABCBDA']);
});

test('a branch is drawn from its own copy of the junction, and a loop from the right visit', () => {
  expect(drawn([journey('A@0 B@1 C@2 D@3 E@4'), journey('A@0 B@1 X@2')])[1]).toEqual([
    [0, 1],
    [5, 6],
  ]);
  expect(drawn([journey('A@0 B@1 C@2 B@3 D@4'), journey('B@0 D@1')])[1]).toEqual([[3, 4]]);
});

test('every leg of every pattern is drawn once, between its own stops', () => {
  const pattern = fc.array(fc.constantFrom(...'ABCDEFG'), { minLength: 2, maxLength: 8 });
  const property = fc.property(fc.array(pattern, { maxLength: 6 }), (patterns) => {
    const sections = sectionsOf(patterns);
    for (const stops of patterns) {
      const legs = piecesOf(sections, stops).flatMap(({ section, rows }) =>
        rows.slice(1).map((row, at) => sections[section][rows[at]] + sections[section][row]),
      );
      expect(legs).toEqual(stops.slice(1).map((stop, at) => stops[at] + stop));
    }
  });
  fc.assert(property, { seed: 1 });
});

test('without coordinates, stops are spaced by median run time', () => {
  const { spacing, rows } = diagramOf(
    ['A@0 B@60 C@260', 'A@0 B@70 C@250', 'A@0 B@900 C@1090'].map((text) => journey(text)),
  );
  expect(spacing).toBe('run time');
  expect(rows.map(({ position }) => position)).toEqual([0, 70, 260]);
});

test('an outage is not bridged, and a call without a time is passed', () => {
  expect(drawn([journey('A@0 B@x C@60 D@300 E@600 F@660', [{ from: 100, to: 500 }])])).toEqual([
    [
      [0, 2],
      [4, 5],
    ],
  ]);
});
