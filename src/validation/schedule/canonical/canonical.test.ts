import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NOTICE_CASES } from '../../../testing/notices';
import { type Files, issuesIn, OPTIONS, scheduleOf, SMALL_FEED } from '../../../testing/schedules';
import { CATALOGUE } from '../../catalogue';
import { NOTICES } from '../notices';
import { canonicalFindings } from '.';
import { summaryOf } from './summary';

const findingsIn = async (files: Files, options = {}) =>
  canonicalFindings(await scheduleOf(files), { ...OPTIONS, country: 'US', ...options });
const totalsIn = async (files: Files, options = {}) =>
  Object.fromEntries(
    (await findingsIn(files, options)).notices.map(({ code, totalNotices }) => [code, totalNotices]),
  );
const edit = (name: string, from: string, to: string): Files => ({
  [name]: (SMALL_FEED[name] as string).replace(from, to),
});

test.each(NOTICE_CASES)('%s', async (_, files, totals) => expect(await totalsIn(files)).toEqual(totals));

test('every notice has a case, but that of the subfolder, which needs a zip', () => {
  const earned = new Set(NOTICE_CASES.flatMap(([, , totals]) => Object.keys(totals)));
  expect(Object.keys(NOTICES).filter((code) => !earned.has(code))).toEqual([
    'invalid_input_files_in_subfolder',
  ]);
});

test('every notice is claimed by a rule', () => {
  const claimed = new Set(CATALOGUE.flatMap(({ alsoKnownAs = [] }) => alsoKnownAs));
  expect(Object.keys(NOTICES).filter((code) => !claimed.has(code))).toEqual([]);
});

test('a sample has the fields of the canonical report, and times in its form', async () => {
  const { notices } = await findingsIn(edit('stop_times.txt', '08:06:00,08:06:00', '8:02:00,8:02:00'));
  expect(notices).toEqual([
    {
      code: 'stop_time_with_arrival_before_previous_departure_time',
      severity: 'ERROR',
      totalNotices: 1,
      sampleNotices: [
        {
          csvRowNumber: 4,
          prevCsvRowNumber: 3,
          tripId: 'T1',
          arrivalTime: '08:02:00',
          departureTime: '08:03:30',
        },
      ],
    },
  ]);
});

test('totals count the notices beyond the samples', async () => {
  const { notices } = await findingsIn({ 'stops.txt': 'stop_id\n' }, { maxIssues: 2 });
  expect(
    notices.map(({ code, totalNotices, sampleNotices }) => [code, totalNotices, sampleNotices.length]),
  ).toEqual([['foreign_key_violation', 3, 2]]);
});

test('phone numbers are judged only in a known country', async () => {
  const agency = {
    'agency.txt':
      'agency_id,agency_name,agency_url,agency_timezone,agency_phone\nAG,Town,https://example.com,UTC,020 7946 0000\n',
  };
  expect(await totalsIn(agency, { country: undefined })).toEqual({});
  expect(await totalsIn(agency, { country: 'GB' })).toEqual({});
  expect(await totalsIn(agency, { country: 'US' })).toEqual({ invalid_phone_number: 1 });
});

test('what Tripbook forgives in a file is held against it', async () => {
  const stops = SMALL_FEED['stops.txt'] as string;
  expect(await totalsIn({ 'stops.txt': stops.replaceAll(',', ';') })).toEqual({
    missing_required_column: 1,
    unknown_column: 1,
  });
  expect(await totalsIn({ 'stops.txt': Buffer.from(stops.replace('Alder', 'Allée'), 'latin1') })).toEqual({
    invalid_character: 1,
  });
  expect(await totalsIn(edit('stops.txt', 'Alder', '"Quay "North", Gate 2"'))).toEqual({
    invalid_row_length: 1,
  });
  expect(await totalsIn({ 'stops.txt': `${stops}  ` })).toEqual({ empty_row: 1 });
  expect(
    await totalsIn({ 'stops.txt': stops.replace('Alder', ' Alder ').replaceAll('\n', '\r\r\n') + '\n \n' }),
  ).toEqual({});
});

test('the summary has the feed’s publisher, dates, counts and features', async () => {
  const { feed } = await findingsIn({
    'frequencies.txt': 'trip_id,start_time,end_time,headway_secs\nT1,08:00:00,09:00:00,600\n',
  });
  expect(summaryOf(feed)).toMatchObject({
    feedInfo: {
      publisherName: 'Town Buses',
      feedLanguage: 'English',
      feedEndDate: '2025-12-31',
      feedServiceWindowStart: '2025-01-01',
    },
    agencies: [{ name: 'Town Buses', timezone: 'Etc/UTC', phone: '' }],
    counts: { Shapes: 0, Stops: 3, Routes: 1, Trips: 1, Agencies: 1, Blocks: 0 },
    gtfsFeatures: ['Frequencies', 'Feed Information'],
  });
});

test('no change to a cell makes a check throw', () => {
  const values = [
    '',
    '0',
    '-1',
    '91',
    '1e999',
    'x',
    'A',
    'ST',
    'T1',
    '00010101',
    '99991231',
    '999:00:00',
    '"',
    'a,b',
    '\n',
    'constructor',
    'null',
  ];
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.constantFrom(...values)), {
    minLength: 1,
    maxLength: 8,
  });
  return fc.assert(
    fc.asyncProperty(fc.constantFrom(...NOTICE_CASES), changes, async ([, changed], edits) => {
      const files = { ...SMALL_FEED, ...changed };
      const names = Object.keys(files).filter((name) => files[name]);
      for (const [file, cell, value] of edits) {
        const name = names[file % names.length];
        const parts = (files[name] as string).split(/([,\n])/);
        parts[2 * (cell % Math.ceil(parts.length / 2))] = value;
        files[name] = parts.join('');
      }
      await issuesIn(files);
      expect(summaryOf((await findingsIn(files)).feed).files).toEqual(expect.arrayContaining(names));
    }),
    { seed: 1, numRuns: 100 },
  );
});
