import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fileOf, openFiles, parseCsv, testEngine } from '../../testing/engine';
import { feedFiles, SMALL_FEED } from '../../testing/schedules';
import { DEFAULT_SETTINGS, NO_FILTER } from '../api';

const BACKWARDS = {
  'stop_times.txt': (SMALL_FEED['stop_times.txt'] as string).replaceAll('08:06:00', '08:02:00'),
};
const codesOf = (report: string) => JSON.parse(report).notices.map(({ code }: { code: string }) => code);

test('the table of notices has the canonical severities, and follows the day of judgement', async () => {
  const engine = testEngine();
  await engine.configure({ ...DEFAULT_SETTINGS, validationDate: '2025-06-01' });
  await engine.open([...feedFiles(BACKWARDS), fileOf('broken.pb', '')]);
  const severities = async (table: 'issues' | 'notices') =>
    (await engine.rulesOf({ table, filter: NO_FILTER })).map(({ code, severity }) => `${severity} ${code}`);
  expect(await severities('issues')).toEqual(['Error EmptyFile', 'Warning NegativeTravelTime']);
  expect(await severities('notices')).toEqual([
    'Error EmptyFile',
    'Error stop_time_with_arrival_before_previous_departure_time',
  ]);
  const rows = await engine.downloadRows({ table: 'notices', filter: NO_FILTER, where: { source: 'feed' } });
  expect(parseCsv(await rows.text())).toMatchObject([
    { file: 'stop_times.txt', line: '4', object_id: 'T1', also_known_as: 'NegativeTravelTime' },
  ]);

  await engine.configure({ ...DEFAULT_SETTINGS, validationDate: '2025-12-10' });
  expect(await severities('notices')).toContain('Warning feed_expiration_date30_days');
});

test('files in a subfolder are missing from the canonical report, and each schedule has its own', async () => {
  const zipped = (folder: string) =>
    zipSync(
      Object.fromEntries(
        Object.entries(SMALL_FEED).map(([name, text]) => [folder + name, Buffer.from(text!)]),
      ),
    );
  const { text } = await openFiles([fileOf('a.zip', zipped('gtfs/')), fileOf('b.zip', zipped(''))]);
  expect(codesOf(await text('report.json'))).toEqual(
    expect.arrayContaining(['invalid_input_files_in_subfolder', 'missing_required_file']),
  );
  expect(codesOf(await text('report-2.json'))).not.toContain('missing_required_file');
});

test('a saved workspace gives the same report', async () => {
  const first = await openFiles(
    feedFiles({ 'stops.txt': `${SMALL_FEED['stops.txt']}D," Dock ",45,7\nE,Elm\n` }),
  );
  const again = await openFiles([
    { path: 'saved.tripbook', blob: await first.engine.download('workspace.tripbook') },
  ]);
  expect(codesOf(await again.text('report.json'))).toEqual(
    expect.arrayContaining(['invalid_row_length', 'leading_or_trailing_whitespaces']),
  );
  expect(await again.text('report.json')).toBe(await first.text('report.json'));
});

const LOGBOOK = 'trip_id,action,minimum_time,maximum_time,stop_id\nT1,STOPPED_AT,1748764800,1748764830,';

test('a logbook that lacks a column is told which', async () => {
  const { csv } = await openFiles([fileOf('log.csv', `${LOGBOOK}A\n`.replace('action', 'what'))]);
  expect(await csv('issues.csv')).toMatchObject([
    { file: 'log.csv', details: 'It looks like a logbook, but has no column action.' },
  ]);
});

test.each([
  ['a', [expect.stringContaining('"a" where the schedule has "A", which differ only by case')]],
  ['X', ['None of its 1 stops is in the schedule.']],
  ['A', []],
])('a logbook with the stop %s is held against the schedule', async (stop, details) => {
  const { csv } = await openFiles([...feedFiles(), fileOf('log.csv', `${LOGBOOK}${stop}\n`)]);
  expect((await csv('issues.csv')).map((issue) => issue.details)).toEqual(details);
});

test('what Windows leaves in a folder is an unknown file only to the canonical validator', async () => {
  const { text } = await openFiles(feedFiles({ 'desktop.ini': 'x', '.DS_Store': 'x' }));
  expect(JSON.parse(await text('report.json')).notices.at(-1).sampleNotices).toEqual([
    { filename: 'desktop.ini' },
  ]);
  expect(await text('issues.csv')).not.toContain('desktop.ini');
});
