import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTable } from './readTable';
import { GtfsTable } from '../table';

async function read(
  content: string | Uint8Array,
  { step = Infinity, codePage = 'windows-1252', name = 'stops.txt' } = {},
) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const chunks = [];
  for (let at = 0; at < bytes.length; at += step) chunks.push(bytes.subarray(at, at + step));
  const table = new GtfsTable(await readTable(name, name, chunks), codePage);
  const rows = [...Array(table.rowCount).keys()];
  return {
    table,
    cells: rows.map((row) => table.columns.map((column) => column.text(row))),
    stops: rows.map((row) => [
      table.column('stop_id').text(row),
      table.column('stop_name').text(row),
      table.column('stop_lat').number(row),
    ]),
    lines: rows.map((row) => table.line(row)),
    quirks: table.quirks.map(({ kind, line }) => `${kind}@${line}`),
  };
}

const CLEAN = 'stop_id,stop_name,stop_lat\nA,Gare Élysée,45.5\nB,"Hill, The ""Big""",46\n';

describe('files as people save them read like clean ones', () => {
  test.each<[string, string | Uint8Array, string[]]>([
    ['clean', CLEAN, []],
    ['byte-order mark', `\ufeff${CLEAN}`, []],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n'), []],
    ['CR, with none at the end', CLEAN.trim().replaceAll('\n', '\r'), []],
    ['CR CR LF', CLEAN.replaceAll('\n', '\r\r\n'), ['doubledReturn@2']],
    ['quoted decimal commas', CLEAN.replace('45.5', '"45,5"'), []],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le'), ['utf16@1']],
    ['UTF-16, big-endian and unmarked', Buffer.from(CLEAN, 'utf16le').swap16(), ['utf16@1']],
    ['Windows-1252', Buffer.from(CLEAN, 'latin1'), ['legacyEncoding@2']],
    [
      'semicolons and decimal commas',
      'stop_id;stop_name;stop_lat\nA;Gare Élysée;45,5\nB;"Hill, The ""Big""";46\n',
      ['delimiter@1'],
    ],
    [
      'tabs',
      'stop_id\tstop_name\tstop_lat\nA\tGare Élysée\t45.5\nB\t"Hill, The ""Big"""\t46\n',
      ['delimiter@1'],
    ],
    [
      'quoted throughout',
      '"stop_id","stop_name","stop_lat"\n"A","Gare Élysée","45.5"\n"B","Hill, The ""Big""","46"\n',
      [],
    ],
    ['odd headers', CLEAN.replace('stop_id,stop_name', 'STOP_ID , Stop Name'), ['headerForm@1']],
    ['padding', CLEAN.replace('A,', ' A\u00a0, ').replace(',"Hill', ', "Hill'), ['paddedValue@2']],
    ['blank rows', `${CLEAN.replace('\nB', '\n\n,,\nB')} \n`, ['blankRow@3']],
    ['a title', `Stops of the town,,\n\n${CLEAN}`, ['titleAboveHeader@1']],
    ['empty columns at the side', CLEAN.replaceAll('\n', ',,\n'), []],
  ])('%s', async (_, content, quirks) => {
    for (const step of [1, 7, Infinity]) {
      const result = await read(content, { step });
      expect(result.stops).toEqual([
        ['A', 'Gare Élysée', 45.5],
        ['B', 'Hill, The "Big"', 46],
      ]);
      expect(result.quirks).toEqual(quirks);
    }
  });
});

test.each([
  ['The 5" Bar', 'The 5" Bar', 'strayQuote@2'],
  ['"Big" Hill', '"Big" Hill', 'strayQuote@2'],
  ['"The "Big" Hill"', 'The "Big" Hill', 'strayQuote@2'],
  ['"Quay "North", Gate 2"', 'Quay "North", Gate 2', 'strayQuote@2'],
  ['"Quay ("A, B") side, Gate 2"', 'Quay ("A, B") side, Gate 2', 'strayQuote@2'],
  ['"The 5" Bar"', 'The 5" Bar', 'strayQuote@2'],
  ['"Open', '"Open', 'unclosedQuote@2'],
])('the name %s costs no other cell or row', async (written, name, quirk) => {
  const { stops, quirks } = await read(`stop_id,stop_name,stop_lat\nA,${written},1\nB,"Birch",2\n`);
  expect(stops).toEqual([
    ['A', name, 1],
    ['B', 'Birch', 2],
  ]);
  expect(quirks).toEqual([quirk]);
});

test('rows know their lines, and short and long rows are kept', async () => {
  const { cells, lines, quirks } = await read('stop_id,stop_name\nA,"two\r\nlines"\n\nB\nC,c,extra\n');
  expect(cells).toEqual([
    ['A', 'two\r\nlines'],
    ['B', ''],
    ['C', 'c'],
  ]);
  expect(lines).toEqual([2, 5, 6]);
  expect(quirks).toEqual(['lineBreakInValue@2', 'blankRow@4', 'shortRow@5', 'longRow@6']);
});

test('the code page is the one given', async () => {
  const { cells } = await read(Buffer.from('stop_name\n\x93\x8c\x8b\x9e\n', 'latin1'), {
    codePage: 'shift_jis',
  });
  expect(cells).toEqual([['東京']]);
});

test.each(['', '\n\n', '\0\0\0\0binary\n'])('%j is unreadable', async (content) => {
  expect((await read(content)).quirks).toEqual(['unreadable@1']);
});

test('any RFC 4180 table comes back as written, however it is chunked', async () => {
  const cell = fc
    .string({ unit: fc.constantFrom('a', 'a', 'b', ',', '"', '\n', 'é', ' '), maxLength: 6 })
    .map((text) => text.trim());
  const row = fc.tuple(
    cell.map((text) => `x${text}`),
    cell,
    cell,
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(row, { minLength: 1 }),
      fc.constantFrom('\n', '\r\n'),
      fc.integer({ min: 1000, max: 9000 }),
      async (some, end, step) => {
        // Long enough to pass the header's buffer and a block of rows, with runs of equal values.
        const rows = Array.from({ length: 17_000 }, (_, at) => some[(at >> 2) % some.length]);
        const quote = (text: string) => (/[,"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
        const text = ['a,b,c', ...rows.map((cells) => cells.map(quote).join())].join(end);
        expect(JSON.stringify((await read(text, { step, name: 'other.txt' })).cells)).toBe(
          JSON.stringify(rows),
        );
      },
    ),
    { seed: 7, numRuns: 8 },
  );
});

test('times that differ only in being malformed stay apart', async () => {
  const times = [
    '00:01:00',
    '00:00:60',
    '01:00:00',
    '00:60:00',
    '00:00:10',
    '00:00:0:',
    '47:59:59',
    '48:00:00',
    '00-01:00',
    '00:01:00',
  ];
  expect((await read(['time', ...times].join('\n'), { name: 'other.txt' })).cells.flat()).toEqual(times);
});

test('lines that end in CR CR LF keep their numbers, wherever a chunk ends', async () => {
  const text = `stop_id,stop_name\r\r\n${'A,Alder\r\r\n'.repeat(7000)}`;
  for (const step of [4099, 4100, 4101]) expect((await read(text, { step })).lines.at(-1)).toBe(7001);
});

describe('what a column shows of its notation', () => {
  const numbers = async (name: string, field: string, text: string) => {
    const { table } = await read(text, { name });
    return Array.from(table.column(field).codes, (_, row) => table.column(field).number(row));
  };
  const day = (date: string) => Date.parse(date) / 86_400_000;

  test.each([
    ['3/4/2026 11/30/2026', '2026-03-04 2026-11-30'],
    ['03.04.2026 25.03.2026', '2026-04-03 2026-03-25'],
    ['3/4/26 11/30/26', '2026-03-04 2026-11-30'],
    ['3/4/2026 5/5/2026', 'unread 2026-05-05'],
    ['3/25/2026 25/3/2026', 'unread unread'],
    ['25/03/26', 'unread'],
  ])('the dates %s are %s', async (written, meant) => {
    const text = `date\n${written.replaceAll(' ', '\n')}`;
    expect(await numbers('calendar_dates.txt', 'date', text)).toEqual(meant.split(' ').map(day));
  });

  test('one column of dates speaks for another of its file', async () => {
    expect(await numbers('calendar.txt', 'start_date', 'start_date,end_date\n3/4/2026,11/30/2026')).toEqual([
      day('2026-03-04'),
    ]);
  });

  test.each([
    ['1/1/1900 0:05', 24 * 60 + 5],
    ['01.01.1900 01:30:00', 25 * 60 + 30],
    ['1/1/1900 12:05:00 AM', 24 * 60 + 5],
    ['1900-01-02 00:00:00', 48 * 60],
    ['02/01/1900 0:05', 48 * 60 + 5],
    ['1/0/1900 23:55', 23 * 60 + 55],
    ['1/1/1900', 24 * 60],
    ['12/31/1899 0:05', NaN],
  ])('the time %s is minute %d', async (written, minute) => {
    expect(await numbers('stop_times.txt', 'arrival_time', `arrival_time\n${written}`)).toEqual([
      minute * 60,
    ]);
  });

  test('a comma before three digits marks decimals only beside one that must', async () => {
    const distances = (rows: string) =>
      numbers('shapes.txt', 'shape_dist_traveled', `shape_id,shape_dist_traveled\n${rows}`);
    expect(await distances('H,"1,500"\nH,"2,75"')).toEqual([1.5, 2.75]);
    expect(await distances('H,"1,500"\nH,750')).toEqual([NaN, 750]);
  });
});
