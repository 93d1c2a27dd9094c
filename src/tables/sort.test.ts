import fc from 'fast-check';
import { expect, test } from 'vitest';
import { selectRows } from './select';
import { sortRows } from './sort';
import { type Cell, tableOf } from './table';

function sorted(cells: Cell[], descending: boolean) {
  const [column] = tableOf(cells, [['cell', 'text', (cell) => cell]]).columns;
  return [...sortRows(selectRows(cells.length, []), column, descending)];
}

test('numbers sort stably, with empty cells last', () => {
  const number = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.integer(),
    fc.integer().map((value) => value / 8),
  );
  fc.assert(
    fc.property(fc.array(fc.option(number)), fc.boolean(), (cells, descending) => {
      const key = (row: number) => (cells[row] === null ? 1e15 : descending ? -cells[row] : cells[row]);
      expect(sorted(cells, descending)).toEqual([...cells.keys()].sort((a, b) => key(a) - key(b)));
    }),
    { seed: 1 },
  );
});

test('a column of positive numbers sorts as its cells do', () => {
  const time = fc.oneof(fc.nat(3), fc.nat(2 ** 31 - 1));
  fc.assert(
    fc.property(fc.array(time), fc.boolean(), (times, descending) => {
      const column = {
        name: 'time',
        kind: 'time' as const,
        cell: () => null,
        positives: Uint32Array.from(times),
      };
      expect([...sortRows(selectRows(times.length, []), column, descending)]).toEqual(
        sorted(
          times.map((time) => time || null),
          descending,
        ),
      );
    }),
    { seed: 1 },
  );
});

test('text sorts naturally', () => {
  expect(sorted(['b10', null, 'B2', 'a'], false)).toEqual([3, 2, 0, 1]);
});
