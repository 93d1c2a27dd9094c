import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CSV } from './csv';

const COLUMNS = ['vehicle_id', 'trip_id', 'timestamp'];
/** The header is told by how full the first rows are. */
const OPENING = Array.from({ length: 30 }, () => ['v', 't', '1']);

async function rowsOf(text: string) {
  const source = {
    async *chunks() {
      yield new TextEncoder().encode(text);
    },
  };
  const rows: string[][] = [];
  for await (const batch of CSV.read(source, { reject: (_, cause) => rows.push([cause]) }))
    for (let row = 0; row < batch.length; row++)
      rows.push(COLUMNS.map((_, column) => batch.cells(column)!.text(row)));
  return rows;
}

// Some are longer than the 64 bytes that are searched at a time.
const cell = fc.record({
  parts: fc.array(fc.constantFrom('7', 'é', 'a b', 'x'.repeat(29), 'c,d', 'e"f'), { maxLength: 4 }),
  isQuoted: fc.boolean(),
  padding: fc.constantFrom('', '', '', ' '),
});

function written({ parts, isQuoted, padding }) {
  const text = parts.join('');
  return isQuoted || /[,"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : padding + text + padding;
}

test('cells come back as they were written, wherever their quotes and line ends fall', async () => {
  const row = fc.tuple(cell, cell, cell).filter((cells) => cells.some(({ parts }) => parts.length > 0));
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { maxLength: 30, size: 'max' }),
      fc.constantFrom('\n', '\r\n'),
      async (rows, end) => {
        const lines = [COLUMNS, ...OPENING, ...rows.map((cells) => cells.map(written))];
        expect(
          (await rowsOf(lines.map((cells) => cells.join() + end).join(''))).slice(OPENING.length),
        ).toEqual(rows.map((cells) => cells.map(({ parts }) => parts.join(''))));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
