import { expect, test } from 'vitest';
import { lookalikeFinder } from './lookalikeIds';

test.each([
  ['9573.0', { id: '9573', difference: '“.0” at the end' }],
  ['42.0', { id: '042', difference: 'leading zeros and “.0” at the end' }],
  ['A1.0', null],
  ['9573.5', null],
])('%s is traced only to an ID that a data frame would write so', (id, found) =>
  expect(lookalikeFinder(['9573', '042', 'A1'])(id)).toEqual(found),
);
