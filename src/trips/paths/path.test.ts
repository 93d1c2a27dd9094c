import { describe, expect, test } from 'vitest';
import { scheduleOf } from '../../testing/schedules';
import { BLOCK, type Point, STREET, tripAlong } from '../../testing/streets';
import { courseThrough } from './course';
import { pathOf } from './path';

describe('placing stops', () => {
  const placed = async (stops: Point[], shape: Point[]) =>
    pathOf((await scheduleOf(tripAlong(stops, shape))).trips[0])!.stops.map(
      (along) => Math.round(along / 10) * 10,
    );

  test('a loop ends where it began', async () => {
    expect(await placed(BLOCK, BLOCK)).toEqual([0, 900, 1800, 2700, 3600]);
  });

  test('order outweighs nearness on a street that is run both ways', async () => {
    const stops: Point[] = [
      [0, 0],
      [400, 12],
      [1000, 2],
      [400, -2],
      [0, 10],
    ];
    expect(
      await placed(stops, [
        [0, 0],
        [1000, 0],
        [1000, 10],
        [0, 10],
      ]),
    ).toEqual([0, 400, 1000, 1610, 2010]);
  });

  test('a shape that falls short is drawn on, and one that is backwards or elsewhere is ignored', async () => {
    for (const shape of [STREET.slice(0, 3), STREET.toReversed(), STREET.map(([x]): Point => [x, 5000])])
      expect(await placed(STREET, shape)).toEqual([0, 1000, 2000, 3000]);
  });
});

test('a run that matches no trip borrows each leg’s shape and time', async () => {
  const schedule = await scheduleOf(
    tripAlong(
      [
        [0, 0],
        [900, 900],
        [0, 900],
      ],
      BLOCK,
    ),
  );
  const { path, arrivals } = courseThrough(schedule, ['S0', 'S1', 'S0'])!;
  expect(path.stops.map((along) => Math.round(along / 10) * 10)).toEqual([0, 1800, 3600]);
  expect(arrivals).toEqual([NaN, 120, NaN]);
});
