import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from './readTable';
import { joinParts, linesOf } from './tableParts';

async function readInParts(text: string, cuts: number[], step: number) {
  const bytes = Buffer.from(text);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
  }
  const edges = [0, ...cuts, Infinity];
  const parts = edges
    .slice(1)
    .map((to, at) => readTable('stops.txt', '', linesOf(chunks(), { from: edges[at], to })));
  return { joined: joinParts(await Promise.all(parts)), whole: await readTable('stops.txt', '', [bytes]) };
}

test('parts join to the table that one reader makes, or decline', async () => {
  const cell = fc.constantFrom('a', 'b', 'c', 'long enough to be no short value', '', ' a', '"x,y"', 'd,e');
  const row = fc.oneof(
    { weight: 40, arbitrary: fc.tuple(fc.nat(400), cell).map(String) },
    fc.constantFrom('', '1,"two\nlines"', '1,"open'),
  );
  let joinedCount = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { minLength: 10, maxLength: 30 }),
      fc.uniqueArray(fc.integer({ min: 20, max: 200 }), { minLength: 1, maxLength: 3 }),
      fc.integer({ min: 20, max: 90 }),
      async (rows, cuts, step) => {
        const { joined, whole } = await readInParts(
          ['stop_id,Stop Name', ...rows].join('\r\n'),
          cuts.sort((a, b) => a - b),
          step,
        );
        if (joined) expect(joined).toEqual(whole);
        joinedCount += Number(joined !== null);
      },
    ),
    { seed: 9, numRuns: 300 },
  );
  expect(joinedCount).toBeGreaterThan(100);
});
