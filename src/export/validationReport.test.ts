import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { fileOf, openFiles } from '../testing/engine';
import { feedFiles, issuesIn, scheduleOf, SMALL_FEED } from '../testing/schedules';
import { validationReport } from './validationReport';

const EXTRA_STOPS = { 'stops.txt': `${SMALL_FEED['stops.txt']}\nNO,Alder,45.00001,7.0\n007,Elm,46,7\n` };
const reportsIn = ({ downloads }) =>
  downloads.map(({ name }) => name).filter((name) => name.startsWith('validation'));

test('gives metadata, related objects, the source line and GeoJSON', async () => {
  const { metadata, validations } = JSON.parse(
    await (await openFiles(feedFiles(EXTRA_STOPS))).text('validation.json'),
  );
  expect(metadata).toMatchObject({
    start_date: '2025-01-01',
    end_date: '2025-12-31',
    networks: ['Town Buses'],
    modes: ['bus'],
    feed_contact_emails: { 'Town Buses': 'data@example.com' },
    has_shapes: false,
    issues_count: { UnusedStop: 2, DuplicateStops: 1 },
    stats: { stops_count: 5, lines_count: 1, trips_count: 1, routes_with_custom_color_count: 0 },
  });
  expect(validations.UnusedStop.find((issue) => issue.object_id === 'NO').related_file).toEqual({
    file_name: 'stops.txt',
    line: {
      line_number: 6,
      headers: ['stop_id', 'stop_name', 'stop_lat', 'stop_lon'],
      values: ['NO', 'Alder', '45.00001', '7.0'],
    },
  });
  const [duplicate] = validations.DuplicateStops;
  expect(duplicate).toMatchObject({
    severity: 'Information',
    object_id: 'A',
    object_type: 'Stop',
    related_objects: [{ id: 'NO', object_type: 'Stop', name: 'Alder' }],
  });
  expect(duplicate.geojson.features.map(({ geometry }) => geometry.coordinates.flat())).toEqual([
    [7, 45],
    [7, 45.00001],
    [7, 45, 7, 45.00001],
  ]);
});

test('dates each network by its own trips', async () => {
  const plus = (file: string, row: string) => ({ [file]: `${SMALL_FEED[file]}${row}\n` });
  const schedule = await scheduleOf({
    ...plus('agency.txt', 'F,Ferries,https://example.org,Etc/UTC,en'),
    ...plus('routes.txt', 'Q,F,2,Lake,4'),
    ...plus('trips.txt', 'Q,X,T2,0'),
    'calendar_dates.txt': 'service_id,date,exception_type\nX,20260301,1\nX,20270101,2\n',
  });
  expect(validationReport(schedule, []).metadata).toMatchObject({
    end_date: '2026-03-01',
    networks_start_end_dates: {
      'Town Buses': { start_date: '2025-01-01', end_date: '2025-12-31' },
      Ferries: { start_date: '2026-03-01', end_date: '2026-03-01' },
    },
  });
});

test('counts stay exact beyond the cap', async () => {
  const report = validationReport(
    await scheduleOf(EXTRA_STOPS),
    await issuesIn(EXTRA_STOPS, { maxIssues: 1 }),
  );
  expect(report.metadata.issues_count.UnusedStop).toBe(2);
  expect(report.validations.UnusedStop).toHaveLength(1);
});

test.each(['1.1', '1.2'] as const)(
  'the YAML says the same as the JSON to a reader of YAML %s',
  async (version) => {
    const { text } = await openFiles(feedFiles(EXTRA_STOPS));
    expect(parse(await text('validation.yaml'), { version })).toEqual(
      JSON.parse(await text('validation.json')),
    );
  },
);

test('each schedule has its own report', async () => {
  const { overview, text } = await openFiles([...feedFiles({}, 'a'), ...feedFiles(EXTRA_STOPS, 'b')]);
  expect(reportsIn(overview)).toEqual([
    'validation.json',
    'validation.yaml',
    'validation-2.json',
    'validation-2.yaml',
  ]);
  expect(JSON.parse(await text('validation.json')).validations.UnusedStop).toBeUndefined();
  expect(JSON.parse(await text('validation-2.json')).validations.UnusedStop).toHaveLength(2);
});

test('a zip that cannot be opened has a report, and another stray file has none', async () => {
  const { text } = await openFiles([fileOf('feed.zip', 'PK\x03\x04 and no more')]);
  expect(JSON.parse(await text('validation.json'))).toMatchObject({
    metadata: null,
    validations: { InvalidArchive: [{ severity: 'Fatal' }] },
  });
  expect(reportsIn((await openFiles([fileOf('notes.md', 'Hello')])).overview)).toEqual([]);
});
