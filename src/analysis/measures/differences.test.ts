import { expect, test } from 'vitest';
import { Random } from '../../simulator/random';
import { indices } from '../../base/collections';
import { Parts } from '../parts';
import { differencesOf, FIRST, SECOND, sidesOf, studentT } from './differences';
import { dayStretchesOf, type Measured } from './measure';

const [TRIPS, CALLS] = [16, 6];

/** Values near 300 s that share an effect with their day's and their trip's, each as large as their own scatter. */
function draw(random: Random, days: number, dayEffect: number, shift: (day: number, trip: number) => number) {
  const values: number[] = [];
  for (let day = 0; day < days; day++) {
    const ofDay = random.normal(dayEffect);
    for (let trip = 0; trip < TRIPS; trip++) {
      const ofTrip = random.normal(20);
      for (let call = 0; call < CALLS; call++)
        values.push(Math.round(300 + shift(day, trip) + ofDay + ofTrip + random.normal(20)));
    }
  }
  const [rows, seconds] = [indices(values.length), Float32Array.from(values)];
  return {
    rows,
    calls: {
      trip: rows.map((row) => row / CALLS),
      dayOfTrip: indices(days * TRIPS).map((trip) => trip / TRIPS),
    },
    estimators: {
      median: () => ({ kind: 'median', values: seconds }),
      share: () => ({
        kind: 'share',
        codes: Uint8Array.from(values, (value) => Number(value > 310)),
        code: 1,
      }),
      wait: () => ({ kind: 'wait', headways: seconds }),
    },
  } as unknown as Measured;
}

/** For each figure, the percentage of seeds in which the sides are called different. */
function alarms(days: number, isSecond: (day: number, trip: number) => boolean, dayEffect = 20, shift = 0) {
  const SEEDS = 500;
  const counts = { median: 0, share: 0, wait: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const measured = draw(new Random(seed, days), days, dayEffect, (day, trip) =>
      isSecond(day, trip) ? shift : 0,
    );
    const sideOf = (row) => isSecond(Math.floor(row / CALLS / TRIPS), Math.floor(row / CALLS) % TRIPS);
    const sides = Uint8Array.from(measured.rows, (row) => (sideOf(row) ? SECOND : FIRST));
    for (const figure in counts)
      if (
        /higher|lower/.test(
          differencesOf(
            sidesOf(measured, figure, sides, dayStretchesOf(measured)),
            Parts.whole(sides.length),
          )[0].verdict,
        )
      )
        counts[figure] += 100 / SEEDS;
  }
  return Object.values(counts);
}

test.for([
  ['five days against five', 10, (day) => day >= 5, 20],
  ['five against two', 7, (day) => day >= 5, 20],
  ['one against six', 7, (day) => day === 6, 20],
  ['mornings against evenings of six days', 6, (_, trip) => trip >= TRIPS / 2, 20],
  ['one day against another like it', 2, (day) => day === 1, 0],
] as const)(
  '%s that do not differ are called different in about 5% of seeds',
  ([, days, isSecond, dayEffect]) => {
    for (const rate of alarms(days, isSecond, dayEffect)) {
      expect(rate).toBeGreaterThan(2);
      expect(rate).toBeLessThan(8);
    }
  },
);

test('what a day does to both of its halves does not hide the difference between them', () => {
  for (const rate of alarms(6, (_, trip) => trip >= TRIPS / 2, 20, 20)) expect(rate).toBeGreaterThan(70);
});

test('Student’s t is within 1% of the tables', () => {
  for (const [freedom, value] of [
    [4, 2.776],
    [7, 2.365],
    [30, 2.042],
    [2.5, 3.575],
  ])
    expect(studentT(freedom) / value).toBeCloseTo(1, 1.7);
});
