import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Packer, Unpacker } from './packing';

test('any numbers and texts come back as they were', () => {
  const number = fc.oneof(fc.double(), fc.maxSafeInteger(), fc.integer({ min: -2000, max: 2000 }));
  fc.assert(
    fc.property(fc.array(fc.tuple(number, fc.string())), fc.nat(2 ** 32), (pairs, base) => {
      const out = new Packer();
      out.list(pairs, ([value, text]) => (out.number(value, base), out.text(text)));
      const from = new Unpacker(out.finish());
      // Zero loses its sign.
      expect(from.list(() => [from.number(base) + 0, from.text()])).toEqual(
        pairs.map(([value, text]) => [value + 0, text]),
      );
    }),
    { seed: 1 },
  );
});
