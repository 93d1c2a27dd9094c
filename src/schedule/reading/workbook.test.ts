import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fileOf, openFiles } from '../../testing/engine';
import { feedFiles, SMALL_FEED } from '../../testing/schedules';
import { arrivalOf, departureOf } from '../trips';

type Sheets = Record<string, (string | number | null)[][]>;

/** As Excel writes one: shared strings, numbers as numbers, and no element for an empty cell or row. */
function workbook(sheets: Sheets, properties = '') {
  const strings: string[] = [];
  const cell = (value: string | number | null, place: string) => {
    if (value === null) return '';
    if (typeof value === 'number') return `<c r="${place}" s="1"><v>${value}</v></c>`;
    return `<c r="${place}" t="s"><v>${strings.push(value) - 1}</v></c>`;
  };
  const row = (cells: Sheets[string][number], at: number) =>
    cells.length > 0
      ? `<row r="${at + 1}">${cells.map((value, column) => cell(value, `${'ABCDEFGHIJ'[column]}${at + 1}`)).join('')}</row>`
      : '';
  const names = Object.keys(sheets);
  const parts = {
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${names.map((name, at) => `<sheet name="${name}" sheetId="9" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Target="/xl/worksheets/s${at}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/s${at}.xml`,
        `<worksheet><cols><col/></cols><sheetData>${sheets[name].map(row).join('')}<row r="99"><c r="A99" s="1"/></row></sheetData></worksheet>`,
      ]),
    ),
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><r><t>${text}</t></r><rPh><t>x</t></rPh></si>`).join('')}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

const SHEETS: Sheets = Object.fromEntries(
  Object.entries(SMALL_FEED).map(([name, text]) => [
    name.slice(0, -4),
    (text as string)
      .trim()
      .split('\n')
      .map((line) => line.split(',')),
  ]),
);

async function opened(...files: Parameters<typeof openFiles>[0]) {
  const { engine, csv } = await openFiles(files);
  const issues = (await csv('issues.csv')).filter(({ severity }) => ['Fatal', 'Error'].includes(severity));
  return { schedules: engine['context'].results.schedules, issues, csv };
}

test('times, dates, decimals and text are read as the sheet shows them', async () => {
  const others = Object.fromEntries(Object.entries(SHEETS).filter(([name]) => name !== 'stop_times'));
  const sheets: Sheets = {
    ...others,
    stops: [
      ['stop_id', 'stop_name', 'stop_desc', 'stop_lat', 'stop_lon'],
      [41, 'Fish &amp; "Chips", Quay', null, 45.010000000000005, 7],
      [],
      ['B', 'Birch', null, 45.02, 7],
    ],
    'Stop Times': [
      SHEETS.stop_times[0],
      ['T1', 0.99930555555555556, 0.99930555555555556, 41, 1],
      ['T1', 1.0034722222222223, '24:05:30', 'B', 2],
    ],
    calendar: [SHEETS.calendar[0], ['S', 1, 1, 1, 1, 1, 1, 1, 45658, 20251231]],
    Notes: [['To do']],
  };
  const {
    schedules: [schedule],
    issues,
  } = await opened(fileOf('feed.xlsx', workbook(sheets)));
  expect(issues.map(({ code }) => code)).toEqual(['ScheduleInWorkbook']);
  expect(schedule.stops[0]).toMatchObject({ id: '41', name: 'Fish & "Chips", Quay', latitude: 45.01 });
  expect(schedule.table('stops.txt').line(1)).toBe(4);
  const [trip] = schedule.trips;
  expect([arrivalOf(trip, 0), arrivalOf(trip, 1), departureOf(trip, 1)]).toEqual([86_340, 86_700, 86_730]);
  expect(
    [schedule.firstDay, schedule.lastDay].map((day) => new Date(day * 864e5).toJSON().slice(0, 10)),
  ).toEqual(['2025-01-01', '2025-12-31']);
  expect(schedule.data.otherFiles).toEqual(['Notes']);
});

test('a workbook is known inside a zip and without its name, and may count days from 1904', async () => {
  const book = workbook(
    { ...SHEETS, calendar: [SHEETS.calendar[0], ['S', 1, 1, 1, 1, 1, 1, 1, 44196, 44560]] },
    'date1904="1"',
  );
  const { schedules } = await opened(fileOf('feed.zip', zipSync({ download: book })));
  expect(schedules.map(({ trips, firstDay }) => [trips.length, firstDay])).toEqual([
    [1, Date.UTC(2025, 0, 1) / 864e5],
  ]);
});

test('a workbook of one table is named by its file, and joins the loose files beside it', async () => {
  const loose = feedFiles({ 'stops.txt': null }).map(({ path, blob }) => ({
    path: path.slice('feed/'.length),
    blob,
  }));
  const { schedules, issues } = await opened(
    ...loose,
    fileOf('stops.xlsx', workbook({ Sheet1: SHEETS.stops })),
  );
  expect(schedules.map(({ files }) => files.size)).toEqual([7]);
  expect(issues.map(({ code }) => code)).toEqual(['ScheduleInWorkbook']);
});

test.each([
  ['budget.xlsx', workbook({ Costs: [[1]], Income: [[2]] }), /none of its sheets.*Costs, Income/],
  ['feed.ods', zipSync({ 'content.xml': strToU8('<x/>') }), /not in the xlsx format/],
  ['cut.xlsx', workbook(SHEETS).subarray(0, 900), /The workbook cannot be read/],
])('%s gets one message', async (name, bytes, message) => {
  const { csv } = await opened(fileOf(name, bytes));
  expect(await csv('issues.csv')).toMatchObject([{ file: name, details: expect.stringMatching(message) }]);
});
