import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Buckets } from './buckets';
import { BUCKET_SECONDS, NONE, ROW_WIDTH } from './packedRows';
import { unpack } from './rowCodec';

const value = fc.oneof(
  fc.constantFrom(NONE, 0, -1, 127, 128, -129, 32_767, 32_768, 2 ** 29, -(2 ** 29)),
  fc.integer({ min: -(2 ** 29), max: 2 ** 29 }),
);
const row = fc.record({
  time: fc.integer({ min: 0, max: 3 * BUCKET_SECONDS - 1 }),
  rest: fc.array(value, { minLength: ROW_WIDTH - 1, maxLength: ROW_WIDTH - 1 }),
});

test('packed rows come back in their buckets as they were, whatever their order, steps and batches', () => {
  fc.assert(
    fc.property(fc.array(fc.array(row, { maxLength: 40, size: 'max' })), (batches) => {
      const room = new Int32Array(40 * ROW_WIDTH);
      const buckets = new Buckets(room, { from: -Infinity, to: Infinity }, Infinity);
      for (const batch of batches) {
        batch.forEach(({ time, rest }, at) => {
          room.set(rest, at * ROW_WIDTH + 1);
          buckets.add(time, at);
        });
        buckets.endBatch();
      }
      const pages = buckets.finish();
      for (const bucket of [0, 1, 2])
        expect(pages.flatMap((page) => (page.bucket === bucket ? [...unpack(page)] : []))).toEqual(
          batches
            .flat()
            .filter(({ time }) => Math.floor(time / BUCKET_SECONDS) === bucket)
            .flatMap(({ time, rest }) => [time % BUCKET_SECONDS, ...rest]),
        );
    }),
    { seed: 1, numRuns: 60 },
  );
});
