import { expect, test } from 'vitest';
import { openFiles } from '../../testing/engine';
import { recording, standing, T0, update } from '../../testing/feeds';

const query = (time: number, ids: string[] = [], search = '') => ({
  stream: 'feed',
  time: T0 + time,
  search,
  target: { type: 'trip', ids, index: null },
  page: null,
});

test('gives the page that holds a trip, and says where a vanished one was', async () => {
  const trips = Array.from({ length: 250 }, (_, at) => update(`t${at}`, at === 7 ? 'A@90!' : 'A@90'));
  const { engine } = await openFiles(recording({ 0: trips, 30: trips.slice(0, 200) }));
  const found = await engine.inspect(query(10, ['t240']));
  expect(found).toMatchObject({ time: T0, page: 2, matches: 250, selected: { summary: { trip: 't240' } } });
  expect(found.entities).toHaveLength(50);
  expect(await engine.inspect(query(30, ['t240']))).toMatchObject({ selected: null, lastSeen: T0 });
  expect((await engine.inspect(query(0, [], 'skipped'))).entities.map(({ trip }) => trip)).toEqual(['t7']);
});

test('links a trip to its vehicle in another stream, and back', async () => {
  const positions = [standing('other', 'A', 0), standing('t', 'A', 0)];
  const { engine } = await openFiles([
    ...recording({ 0: [update('t', 'A@90')], 30: [update('t', 'A@90')] }),
    ...recording({ 5: positions, 35: positions }, 'positions'),
  ]);
  const { selected } = await engine.inspect(query(30, ['t']));
  const links = await engine.counterparts(query(30), selected!.summary);
  expect(links).toMatchObject([{ stream: 'positions', time: T0 + 35, entity: { index: 1 } }]);
  expect(await engine.counterparts(links[0], links[0].entity)).toMatchObject([
    { stream: 'feed', time: T0 + 30 },
  ]);
});

test('says when a file has gone', async () => {
  const files = recording({ 0: [update('t', 'A@90')] });
  const { engine } = await openFiles(files);
  files[0].blob.slice = () => files[0].blob;
  files[0].blob.arrayBuffer = () => Promise.reject(new Error('not found'));
  await expect(engine.inspect(query(0))).rejects.toThrow(`${files[0].path} is no longer available`);
});

test('health accounts for every snapshot, outage and dated finding', async () => {
  const one = [update('t', 'A@9000')];
  const { engine, csv } = await openFiles(recording({ 0: one, 30: one, 60: [], 3060: one, 3090: one }));
  const bins = await engine.health('feed');
  const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
  expect(total(bins.map((bin) => bin.snapshots))).toBe(5);
  expect(total(bins.map((bin) => bin.downtime))).toBe(3000);
  expect(bins[80]).toMatchObject({ entities: null, time: T0 + 60 });
  const dated = (await csv('issues.csv')).filter((issue) => issue.first_time);
  expect(dated.length).toBeGreaterThan(0);
  expect(total(bins.flatMap((bin) => Object.values(bin.findings)))).toBe(dated.length);
});
