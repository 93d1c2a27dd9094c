import { expect, test } from 'vitest';
import { Parts } from './parts';

const numbered = (keys: number[], count: number) =>
  Parts.numbered(keys.length, (into) => (into.set(keys), count));

test('each part gets its own values of several columns, in order, and none gets those of no part', () => {
  const parts = numbered([2, 0, -1, 2, 0], 3);
  const columns = [Float32Array.of(1.5, 2, 3, NaN, 5), Uint8Array.of(0, 1, 1, 1, 1)];
  expect(parts.map(columns, (own) => own.map((values) => [...values]))).toEqual([
    [
      [2, 5],
      [1, 1],
    ],
    [[], []],
    [
      [1.5, NaN],
      [0, 1],
    ],
  ]);
  expect(parts.tally(columns[1] as Uint8Array, 2).map((counts) => [...counts])).toEqual([
    [0, 2],
    [0, 0],
    [1, 1],
  ]);
  expect([parts.firsts[0], parts.firsts[2], parts.sizeOf(1), parts.sizeOf(2)]).toEqual([1, 0, 0, 2]);
});

test('the whole is one part', () => {
  expect(Parts.whole(2).map([Uint8Array.of(7, 8)], ([own]) => [...own])).toEqual([[7, 8]]);
});

test('values may be read by row, but never for a sample of no part', () => {
  const [parts, rows] = [numbered([2, 0, -1, 2, 0], 3), Int32Array.of(10, 11, 12, 15, 19)];
  const asked = [];
  const half = (row) => (asked.push(row), row / 2);
  expect(parts.mapRead(rows, half, (own) => [...own])).toEqual([[5.5, 9.5], [], [5, 7.5]]);
  expect(asked).toEqual([10, 11, 15, 19]);
  expect([0, 1, 2].map((part) => [...parts.pick(rows, part)])).toEqual([[11, 19], [], [10, 15]]);
});
