import fc from 'fast-check';
import { expect, test } from 'vitest';
import { align } from './alignment';

const weight = (known, wanted) => (known.id !== wanted.id ? 0 : known.isSure === wanted.isSure ? 3 : 2);
const stops = (text) => [...text].map((letter) => ({ id: letter.toLowerCase(), isSure: letter < 'a' }));

test('pairs stops in order, and prefers a heavier partner to an earlier one', () => {
  expect(align(stops('abcd'), stops('bxd'), weight, 3)).toEqual([1, -1, 3]);
  expect(align(stops('abAb'), stops('Ab'), weight, 3)).toEqual([2, 3]);
  expect(align([], stops('ab'), weight, 3)).toEqual([-1, -1]);
});

test('the short cut for the heaviest partners gives what weighing every pair does', () => {
  const list = (maxLength) => fc.string({ unit: fc.constantFrom(...'abcAB'), maxLength }).map(stops);
  fc.assert(
    fc.property(list(10), list(5), (known, wanted) => {
      expect(align(known, wanted, weight, 3)).toEqual(align(known, wanted, weight, Infinity));
    }),
    { seed: 1, numRuns: 500 },
  );
});
