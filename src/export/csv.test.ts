import { expect, test } from 'vitest';
import { csvCell } from './csv';

test.each([
  ['=E 0808+ WTC/P-A', "'=E 0808+ WTC/P-A"],
  ['  @SUM(A1)', "'  @SUM(A1)"],
  ['-2+3', "'-2+3"],
  ['+a,"b"', `"'+a,""b"""`],
  ['a;=1', '"a;=1"'],
  ['-73.99', '-73.99'],
  [-5, '-5'],
  [null, ''],
])('%j is written as %s', (cell, written) => {
  expect(csvCell(cell)).toBe(written);
});
