import fc from 'fast-check';
import { expect, test } from 'vitest';
import { percentile, percentilesOf } from './statistics';

test('percentiles found by counting are those found by sorting, strays and gaps included', () => {
  const value = fc.oneof(
    fc.integer({ min: -300, max: 300 }),
    fc.integer({ min: -1e6, max: 1e6 }),
    fc.constant(NaN),
  );
  const shares = [0, 0.1, 0.5, 0.85, 1];
  fc.assert(
    fc.property(fc.array(value, { maxLength: 700, size: 'max' }), (values) => {
      const sorted = values.filter((one) => !Number.isNaN(one)).sort((a, b) => a - b);
      expect(percentilesOf(Float32Array.from(values), shares)).toEqual(
        shares.map((share) => percentile(sorted, share)),
      );
    }),
    { seed: 1, numRuns: 60 },
  );
});
