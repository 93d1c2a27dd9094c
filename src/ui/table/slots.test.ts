import { expect, test } from 'vitest';
import { MOST_SLOTS, shiftAtRow, shiftAtSlot } from './slots';

const ROWS = 5_000_000;

test('the first, middle and last slots hold the first, middle and last rows', () => {
  const rowAt = (slot: number) => slot + shiftAtSlot(slot, ROWS);
  expect([0, MOST_SLOTS / 2, MOST_SLOTS - 1].map(rowAt)).toEqual([0, ROWS / 2, ROWS - 1]);
});

test('every row has a slot, in order', () => {
  let before = 0;
  for (let row = 0; row < ROWS; row += 997) {
    const slot = row - shiftAtRow(row, ROWS);
    expect(slot).toBeGreaterThanOrEqual(before);
    before = slot;
  }
  expect(ROWS - 1 - shiftAtRow(ROWS - 1, ROWS)).toBe(MOST_SLOTS - 1);
});

test('a table that fits is never shifted', () => {
  expect([shiftAtSlot(7_000, 10_000), shiftAtRow(60_000, MOST_SLOTS)]).toEqual([0, 0]);
});
