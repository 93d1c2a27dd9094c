import { expect, test } from 'vitest';
import { metresBetween } from './geo';
import { Polyline } from './polyline';

test('measures along and off a line', () => {
  const found = new Polyline([60, 60.01, 60.02], [7, 7, 7]).nearest(60.015, 7.001);
  expect(found.segment).toBe(1);
  expect(found.along).toBeCloseTo(metresBetween(60, 7, 60.015, 7), 1);
  expect(found.off).toBeCloseTo(metresBetween(60.015, 7, 60.015, 7.001), 1);
});

test('crosses the date line, and copes with a single point', () => {
  const found = new Polyline([0, 0], [179.99, -179.99]).nearest(0.001, -179.995);
  expect(found.longitude).toBeCloseTo(-179.995, 6);
  expect(found.off).toBeCloseTo(111.2, 1);
  expect(new Polyline([1], [1]).nearest(1.001, 1)).toMatchObject({ along: 0, latitude: 1, longitude: 1 });
});

test.each([2, 9, 10, 300])('agrees with trying every segment of a tangle of %i points', (length) => {
  const ys = Array.from({ length }, (_, at) => 50 + Math.sin(at * 0.31) / 50);
  const xs = Array.from({ length }, (_, at) => 4 + Math.cos(at * 0.17) / 50);
  const line = new Polyline(ys, xs);
  const segments = ys.slice(1).map((_, at) => new Polyline(ys.slice(at, at + 2), xs.slice(at, at + 2)));
  for (let query = 0; query < 50; query++) {
    const [y, x] = [50 + Math.sin(query) / 40, 4 + Math.cos(query * 7) / 40];
    expect(line.nearest(y, x).off).toBeCloseTo(Math.min(...segments.map((one) => one.nearest(y, x).off)), 6);
  }
});

test('finds each approach of a line that doubles back, once, even at a repeated point', () => {
  const line = new Polyline([0, 0.005, 0.005, 0.01, 0.01, 0], [0, 0, 0, 0, 0.0002, 0.0002]);
  const offs = (latitude: number, radius: number) =>
    line.approaches(latitude, -0.0001, radius).map(({ off }) => Math.round(off));
  expect(offs(0.005, 50)).toEqual([11, 33]);
  expect(offs(0.002, 20)).toEqual([11]);
  expect(offs(-0.0001, 50)).toEqual([16, 35]);
  expect(offs(0.02, 50)).toEqual([]);
});

test('the closest approach to a tangle is its nearest point', () => {
  const ys = Array.from({ length: 300 }, (_, at) => 50 + Math.sin(at * 0.31) / 50);
  const line = new Polyline(
    ys,
    ys.map((_, at) => 4 + Math.cos(at * 0.17) / 50),
  );
  for (let query = 0; query < 50; query++) {
    const [y, x] = [50 + Math.sin(query) / 40, 4 + Math.cos(query * 7) / 40];
    const offs = line.approaches(y, x, 1500).map(({ off }) => off);
    expect(Math.min(...offs)).toBeCloseTo(line.nearest(y, x).off, 6);
  }
});
