import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainReaderOf } from './plainNumbers';
import { hasStandardForm, parseValue, PLAIN_NOTATION } from './values';

function read(text, type) {
  const bytes = new TextEncoder().encode(`9${text}9`);
  return plainReaderOf(type)(bytes, 1, bytes.length - 1);
}

test.each([
  ['25:07:09', 'time', 90_429],
  ['5:07:09', 'time', 18_429],
  ['-73.985428', 'longitude', -73.985428],
  ['12', 'integer', 12],
])('%s is read from its bytes', (text, type, value) => {
  expect(read(text, type)).toBe(value);
});

test('what is read from bytes is in the standard form, and is what its text gives', () => {
  const texts = fc.oneof(
    fc.stringMatching(/^[-+]?\d{0,9}[.,]?\d{0,12}$/),
    fc.stringMatching(/^\d{0,4}:\d\d?:\d\d?$/),
    fc.stringMatching(/^[\d:.e -]{0,10}$/),
  );
  fc.assert(
    fc.property(texts, fc.constantFrom('time', 'integer', 'float', 'date'), (text, type) => {
      const value = read(text, type);
      if (Number.isNaN(value)) return;
      expect(value).toBe(parseValue(text, type, PLAIN_NOTATION));
      expect(hasStandardForm(text, type)).toBe(true);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
