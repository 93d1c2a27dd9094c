import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quantile } from './statistics';

test('a quantile is what sorting the known values gives', () => {
  const values = fc.array(fc.oneof(fc.nat(5), fc.integer(), fc.constant(NaN)), {
    maxLength: 400,
    size: 'max',
  });
  fc.assert(
    fc.property(values, fc.constantFrom(0, 0.4, 0.5, 0.99), (given, share) => {
      const sorted = given.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
      expect(quantile(given, share)).toBe(sorted[Math.floor(share * sorted.length)] ?? NaN);
    }),
    { seed: 1 },
  );
});
