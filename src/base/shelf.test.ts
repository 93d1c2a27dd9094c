import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fakeShelfFile } from '../testing/shelfFile';
import { bytesInMemory, Shelf } from './shelf';

const pattern = (length: number, seed = 0) => new Uint8Array(length).map((_, at) => (at * 7 + seed) % 251);
const isSame = (a: Uint8Array, b: Uint8Array) => Buffer.from(a).equals(b);

test('any stretch of what was shelved reads back, across pages too', () => {
  const shelf = new Shelf(fakeShelfFile(), 0);
  const originals = [200_000, 65_536, 20_001].map((length, seed) => pattern(length, seed));
  const kept = originals.map((bytes) => shelf.keep(bytes.slice()));
  expect(kept.map(bytesInMemory)).toEqual([0, 0, 0]);
  fc.assert(
    fc.property(fc.nat(2), fc.nat(200_000), fc.nat(200_000), (which, one, other) => {
      const [start, end] = [one, other].map((at) => at % (kept[which].length + 1)).sort((a, b) => a - b);
      expect(isSame(kept[which].subarray(start, end), originals[which].subarray(start, end))).toBe(true);
    }),
    { seed: 1 },
  );
  expect(isSame(kept[0].subarray(), originals[0])).toBe(true);
});

test('bytes stay in memory while there is room, and where the file is full', () => {
  const shelf = new Shelf(fakeShelfFile(150_000), 120_000);
  const kept = [0, 1, 2].map((seed) => shelf.keep(pattern(100_000, seed)));
  expect(kept.map(bytesInMemory)).toEqual([100_000, 0, 100_000]);
  kept.forEach((bytes, seed) => expect(isSame(bytes.subarray(), pattern(100_000, seed))).toBe(true));
});

test('none stay in memory where more are expected than there is room for, until it is cleared', () => {
  const shelf = new Shelf(fakeShelfFile(), 120_000);
  shelf.expect(200_000);
  expect(bytesInMemory(shelf.keep(pattern(50_000)))).toBe(0);
  shelf.clear();
  expect(bytesInMemory(shelf.keep(pattern(50_000)))).toBe(50_000);
});

test('what was cleared away fails to read, and never gives the bytes that took its place', () => {
  const shelf = new Shelf(fakeShelfFile(), 0);
  const old = shelf.keep(pattern(70_000));
  shelf.clear();
  shelf.keep(pattern(70_000, 1));
  expect(() => old.subarray(0, 10)).toThrow('no longer there');
});
