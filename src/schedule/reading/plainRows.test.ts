import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { GtfsTable } from '../table';
import { PlainRows } from './plainRows';
import { readTable } from './readTable';

const CELLS = [
  '',
  '',
  '0',
  '7',
  '08:00:00',
  '47:59:59',
  '48:00:00',
  '08:60:00',
  '"08:00:00"',
  '123456789012',
  '1234567890123',
  'a-rather-long-trip-id-1',
  'a-rather-long-trip-id-2',
  'Gare Élysée',
  '""',
  '"a, b"',
  '"a""b"',
  ' x',
  'x\u00a0',
  '" x"',
  '5"',
  '"',
  'a\tb',
  '"a\nb"',
  'a;b',
];
const rows = fc.array(
  fc.tuple(
    fc.oneof(
      { weight: 5, arbitrary: fc.array(fc.constantFrom(...CELLS), { minLength: 3, maxLength: 3 }) },
      fc.array(fc.constantFrom(...CELLS), { maxLength: 5 }),
    ),
    fc.constantFrom('\n', '\n', '\r\n', '\r\n', '\r', '\r\r\n'),
  ),
  { minLength: 20, maxLength: 60 },
);

function read(text: string, step: number) {
  const bytes = Buffer.from(text);
  const chunks = Array.from({ length: Math.ceil(bytes.length / step) }, (_, at) =>
    bytes.subarray(at * step, (at + 1) * step),
  );
  return readTable('stops.txt', 'stops.txt', chunks);
}

async function expectSameWithoutScanner(text: string, step: number) {
  const scans = vi.spyOn(PlainRows.prototype, 'read');
  const fast = await read(text, step);
  expect(scans.mock.results.some(({ value }) => value > 0)).toBe(true);
  vi.spyOn(PlainRows, 'for').mockReturnValue(null);
  const general = await read(text, step).finally(() => vi.restoreAllMocks());
  // Comparing long arrays as text is many times quicker.
  const asText = (_: string, value: unknown) => (ArrayBuffer.isView(value) ? String(value) : value);
  expect(JSON.stringify(fast, asText)).toBe(JSON.stringify(general, asText));
  return fast;
}

test('the scanner reads what the general reader does, whatever the cells', () =>
  fc.assert(
    fc.asyncProperty(
      rows,
      fc.constantFrom(',', ';', '\t'),
      fc.constantFrom(53, 4096, 1 << 20),
      async (lines, delimiter, step) => {
        const start =
          `stop_id,stop_name,stop_lat\n${'a-rather-long-trip-id-1,Alder,45\n'.repeat(2010)}`.replaceAll(
            ',',
            delimiter,
          );
        await expectSameWithoutScanner(
          start + lines.map(([cells, end]) => cells.join(delimiter) + end).join(''),
          step,
        );
      },
    ),
    { seed: 1, numRuns: 60 },
  ));

test('a table with more values than the scanner remembers, over many blocks and windows', async () => {
  const lines = Array.from({ length: 160_000 }, (_, at) => `${at % 150_000},trip-number-${at >> 4}\n`);
  const table = new GtfsTable(
    await expectSameWithoutScanner(`stop_id,stop_name\n${lines.join('')}`, 300_000),
    '',
  );
  expect([table.column('stop_id').size, table.column('stop_id').text(159_999), table.line(159_999)]).toEqual([
    150_001,
    '9999',
    160_001,
  ]);
});
