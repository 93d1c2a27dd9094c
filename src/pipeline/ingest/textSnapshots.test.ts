import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { decodeMessage } from '../../realtime/messages/decode';
import { simulate } from '../../simulator/simulate';
import { fileOf, filesOf, openFiles } from '../../testing/engine';
import { encodeFeed, FeedMessage, recording, standing, T0, update } from '../../testing/feeds';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';

const treeOf = (bytes) => decodeMessage(bytes, 'FeedMessage');
const asText = (tree): string =>
  Object.entries(tree)
    .flatMap(([key, values]) =>
      [values]
        .flat()
        .map((value) =>
          typeof value === 'object' ? `${key} {\n${asText(value)}\n}` : `${key}: ${JSON.stringify(value)}`,
        ),
    )
    .join('\n');

describe('snapshots as text', () => {
  const snapshots = [...simulate({ routes: 2, stopsPerArm: 4, duration: 1200 }).snapshots()];

  test.each([
    ['snake-case JSON', (bytes) => JSON.stringify(treeOf(bytes))],
    ['camel-case JSON', (bytes) => JSON.stringify(FeedMessage.decode(bytes))],
    ['UTF-16', (bytes) => Buffer.from(`\ufeff${JSON.stringify(treeOf(bytes))}`, 'utf16le')],
    ['text format', (bytes) => `\n# A comment\n${asText(treeOf(bytes))}`],
  ])('%s gives the stop events of protobuf', async (_, write) => {
    const expected = await (await openFiles(filesOf(snapshots))).text('stop_events.csv');
    const { text } = await openFiles(snapshots.map(({ name, bytes }) => fileOf(name, write(bytes))));
    expect(expected.split('\n').length).toBeGreaterThan(20);
    expect(await text('stop_events.csv')).toBe(expected);
  });

  test.each([
    ['{"header": {"timestamp": 17', 'TruncatedSnapshot', 'line 1'],
    ['header {\n  timestamp 17 }', 'MalformedSnapshot', 'line 2, column 13'],
    ['{"error": "No such key"}', 'UnrecognizedFile', 'neither'],
    ['{"header": {"status": 403}}', 'UnrecognizedFile', 'neither'],
  ])('%s is reported', async (content, code, details) => {
    const { csv } = await openFiles([fileOf('a', content)]);
    expect(await csv('issues.csv')).toMatchObject([{ code, details: expect.stringContaining(details) }]);
  });
});

describe('a snapshot without a header timestamp', () => {
  const lists = { 0: 'A@10 B@100 C@400', 60: 'B@100 C@400', 120: 'C@400' };
  const undated = (...entities) => encodeFeed(0, entities, { timestamp: undefined });
  const dated = recording(
    Object.fromEntries(Object.entries(lists).map(([at, list]) => [at, [update('t', list)]])),
  );

  test.each([1, Infinity])('is dated by its name, in shards of %d bytes', async (shardBytes) => {
    const files = Object.entries(lists).map(([at, list]) =>
      fileOf(`feed_${T0 + Number(at)}.pb`, undated(update('t', list))),
    );
    const expected = await (await openFiles(dated)).text('stop_events.csv');
    for (const given of [files, [dated[0], files[1], dated[2]]]) {
      const { text, csv } = await openFiles(given, { shardBytes });
      expect(await text('stop_events.csv')).toBe(expected);
      expect(
        (await csv('issues.csv')).find(({ code }) => code === 'GuessedSnapshotTime')?.also_known_as,
      ).toMatch(/feed_update_has_null_timestamp.*E048.*W001/);
    }
  });

  test('is dated by its entities, but not by a train that has yet to start', async () => {
    const bytes = undated(
      update('t', 'B@100'),
      standing('t', 'A', 20),
      update('u', 'A@500'),
      standing('u', 'A', 500),
    );
    expect((await openFiles([fileOf('a.pb', bytes)])).overview.span?.from).toBe(T0 + 20);
  });

  test('takes the zone of its name from its stop times', async () => {
    const { overview } = await openFiles([fileOf('20250312_080000.pb', undated(update('t', 'B@100')))]);
    expect(overview.span?.from).toBe(T0);
  });

  test.each([
    [0, 'GuessedSnapshotTime'],
    [50, 'UndatedSnapshot'],
  ])('among dated ones whose vehicles run %i s ahead gives %s', async (lead, code) => {
    const entities = (at) => [update('t', 'C@400'), standing('t', 'B', at + lead)];
    const others = recording({ 0: entities(0), 60: entities(60), 120: entities(120) });
    const { overview } = await openFiles([...others, fileOf('latest.pb', undated(...entities(30)))]);
    expect(overview.issues.map((rule) => rule.code)).toContain(code);
  });

  test('with only delays is dated by its trips’ starts', async () => {
    const trip = { tripId: 't', startDate: '20250312', startTime: '12:05:00' };
    const bytes = undated({ tripUpdate: { trip, stopTimeUpdate: [{ stopId: 'A', arrival: { delay: 5 } }] } });
    expect((await openFiles([fileOf('a.pb', bytes)])).overview.span?.from).toBe(T0 + 300);
  });

  test('never displaces a dated snapshot', async () => {
    const { text, csv } = await openFiles([
      ...dated,
      fileOf(`a_${T0 + 60}.pb`, undated(update('t', lists[0]))),
    ]);
    expect(await text('stop_events.csv')).toBe(await (await openFiles(dated)).text('stop_events.csv'));
    expect((await csv('issues.csv')).map(({ code }) => code)).toContain('UndatedSnapshot');
  });
});

test('a choice leaves out days and feeds of a month of daily zips', async () => {
  const dayZip = (day) =>
    zipSync(
      Object.fromEntries(
        ['ace', 'g'].map((feed) => [
          `${feed}_202503${12 + day}_120000.pb`,
          encodeFeed(day * 86400, [update(feed, 'A@10', '', { routeId: feed })]),
        ]),
      ),
    );
  const month = zipSync({ '20250312.zip': dayZip(0), '20250313.zip': dayZip(1) });
  const files = [
    fileOf('202503.zip', month),
    fileOf('2025-03-12/stops.txt', 'stop_id,stop_lat,stop_lon\nA,1,1\n'),
  ];
  const { engine } = await openFiles([]);
  const { parts, daily, isEstimate } = (await engine.survey(files))!;
  expect(parts.map(({ day, feed }) => `${day} ${feed}`).sort()).toEqual([
    '2025-03-12 ace',
    '2025-03-12 g',
    '2025-03-13 ace',
    '2025-03-13 g',
  ]);
  expect(isEstimate).toBe(true);
  const overview = await engine.open(files, undefined, {
    daily,
    skippedDays: ['2025-03-12'],
    skippedFeeds: ['g'],
  });
  expect(overview.streams).toMatchObject([{ name: 'ace', snapshots: 1, from: T0 + 86400 }]);
  expect(overview.schedules).toHaveLength(1);
});

describe.skipIf(!hasSharedData)('real snapshots', () => {
  const files = hasSharedData ? sharedFiles('agencies').filter(({ path }) => !path.includes('/static')) : [];

  test.for(files)('$path is read', { timeout: 60_000 }, async (file) => {
    expect((await openFiles([file])).overview.streams).toMatchObject([{ snapshots: 1 }]);
  });

  test('Auckland names the stop just passed', { timeout: 60_000 }, async () => {
    const { overview } = await openFiles(
      ['archives/auckland-json-2016-05-19.zip', 'schedules/auckland-cut.zip'].flatMap(sharedFiles),
    );
    expect(overview.streams).toHaveLength(1);
    expect(overview.streams[0].styles.join()).toMatch(/passed/);
    // The schedule has 38 of the archive's 1,816 trip IDs.
    expect(overview.streams[0].matched).toBeGreaterThanOrEqual(38);
  });
});
