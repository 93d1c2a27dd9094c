import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { fileOf, openFiles, parseCsv, testEngine } from '../../testing/engine';
import { encodeFeed, recording, standing, T0, update } from '../../testing/feeds';
import { createEngine } from '../engine';
import { Pool, type PoolWorker } from '../pool/pool';
import { TASKS } from '../pool/tasks';

const first = [update('t', 'A@10 B@100 C@400')];
const good = recording({ 0: first, 60: [update('t', 'B@100 C@400')], 120: [update('t', 'C@400')] });
const between = encodeFeed(30, [update('t', 'B@100 C@400')]);
const BAD_NAME = `feed_${T0 + 30}.pb`;

describe('a bad file is named, and changes nothing else', () => {
  test.each([
    ['TruncatedSnapshot', between.slice(0, -5), 'parsing_into_protobuf_raised_exception'],
    ['EmptyFile', new Uint8Array(), 'feed_update_has_null_timestamp'],
    [
      'HtmlInsteadOfFeed',
      '\n<html><body>502 Bad Gateway</body></html>',
      'parsing_into_protobuf_raised_exception',
    ],
    ['MalformedSnapshot', 'Service unavailable', 'parsing_into_protobuf_raised_exception'],
    ['TrailingBytes', Uint8Array.of(...between, 0, 0, 0), 'parsing_into_protobuf_raised_runtime_warning'],
    ['UndatedSnapshot', encodeFeed(30, first, { timestamp: 0 }), 'feed_update_has_null_timestamp'],
    ['DuplicateSnapshot', encodeFeed(0, first), 'feed_updates_with_duplicate_timestamps'],
    ['InvalidArchive', zipSync({ a: between }).slice(0, 20), ''],
  ])('%s', async (code, content, alias) => {
    const name = code === 'UndatedSnapshot' ? 'undated.pb' : BAD_NAME;
    const clean = await openFiles(good);
    const { csv, text } = await openFiles([...good, fileOf(name, content)]);
    expect(await text('stop_events.csv')).toBe(await clean.text('stop_events.csv'));
    const issue = (await csv('issues.csv')).find((row) => row.code === code);
    expect(issue).toMatchObject({ file: name, also_known_as: expect.stringContaining(alias) });
    expect(clean.overview.issues.map((rule) => rule.code)).not.toContain(code);
  });

  test.each([0, 6] as const)('a damaged zip entry at level %i', async (level) => {
    const zip = zipSync({ 'a.pb': between, 'b.pb': encodeFeed(60, first) }, { level });
    zip[60] ^= 0x10;
    const { csv, overview } = await openFiles([fileOf('day.zip', zip)]);
    expect(await csv('issues.csv')).toContainEqual(
      expect.objectContaining({ code: 'UnreadableFile', file: 'day.zip/a.pb' }),
    );
    expect(overview.streams[0].snapshots).toBe(1);
  });
});

test('a snapshot out of order is used in its right place', async () => {
  const late = await openFiles([...good, fileOf(`feed_${T0 + 90}.pb`, between)]);
  const inOrder = await openFiles([...good, fileOf(BAD_NAME, between)]);
  expect(await late.text('stop_events.csv')).toBe(await inOrder.text('stop_events.csv'));
  expect(await late.csv('issues.csv')).toContainEqual(
    expect.objectContaining({
      file: `feed_${T0 + 90}.pb`,
      also_known_as: expect.stringContaining('feed_update_goes_backwards_in_time'),
    }),
  );
  expect(await inOrder.text('issues.csv')).not.toContain('backwards');
});

test('faults within a snapshot are reported under gtfs_tripify’s names', async () => {
  const { text, overview } = await openFiles(
    recording({
      0: [
        update('', 'A@10'),
        update('done', ''),
        update('alone', 'A@10'),
        update('t', 'A@5'),
        standing('t', 'A', 0),
      ],
    }),
  );
  const issues = await text('issues.csv');
  expect(issues).toContain('message_with_null_trip_id');
  expect(issues).toMatch(/trip_has_trip_update_with_no_stops_remaining.*,done,/);
  expect(issues).toMatch(/trip_id_with_trip_update_but_no_vehicle_update.*,alone,/);
  expect(overview.events).toMatchObject({ EN_ROUTE_TO: 1, STOPPED_AT: 1 });
});

describe('workers', () => {
  const hung = { ...TASKS, scan: () => new Promise<never>(() => {}) };
  const healthy = (): PoolWorker => ({ tasks: TASKS, died: new Promise(() => {}), terminate() {} });

  test.each([
    [1, 3, 'nothing is missing'],
    [2, 0, 'left out'],
  ])('%i deaths leave %i snapshots', async (deaths, snapshots, words) => {
    let spawned = 0;
    const engine = createEngine(
      new Pool(1, () =>
        spawned++ < deaths
          ? { ...healthy(), tasks: hung, died: Promise.resolve('out of memory') }
          : healthy(),
      ),
    );
    const overview = await engine.open(good);
    expect(overview.streams[0]?.snapshots ?? 0).toBe(snapshots);
    expect(parseCsv(await (await engine.download('issues.csv')).text())).toContainEqual(
      expect.objectContaining({
        code: 'WorkerDied',
        details: expect.stringMatching(new RegExp(`out of memory.*${words}`)),
      }),
    );
  });

  test('cancelling a drop keeps what was open, and the next drop works', async () => {
    const engine = testEngine();
    const before = await engine.open(good.slice(0, 2));
    expect(await engine.open(good.slice(2), () => engine.cancel())).toEqual(before);
    expect((await engine.open(good.slice(2))).streams[0].snapshots).toBe(3);
  });
});
