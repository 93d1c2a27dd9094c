import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { groupBy } from '../../base/collections';
import { metresBetween } from '../../base/geo';
import { median } from '../../base/statistics';
import { openFiles, parseCsv } from '../../testing/engine';
import { hasSharedData, sharedFiles, sharedPath } from '../../testing/sharedData';

const archive = (name: string) => sharedFiles(`archives/${name}.zip`);

describe.skipIf(!hasSharedData)('real archives', () => {
  test('nyc-numbered agrees with gtfs_tripify wherever that saw a trip go on', async () => {
    const theirs = parseCsv(readFileSync(sharedPath('logbooks/nyc-numbered-2023-05-29.csv'), 'utf8'));
    const lastWord = new Map<string, number>();
    for (const row of theirs) {
      lastWord.set(
        row.unique_trip_id,
        Math.max(lastWord.get(row.unique_trip_id) ?? 0, Number(row.latest_information_time)),
      );
    }
    const settled = theirs.filter(
      (row) => row.maximum_time && Number(row.maximum_time) < lastWord.get(row.unique_trip_id)!,
    );
    const key = (row: Record<string, string>) =>
      [row.trip_id, row.stop_id, row.action, Number(row.minimum_time), Number(row.maximum_time)].join();
    const ours = new Set(
      (await (await openFiles(archive('nyc-numbered-2023-05-29'))).csv('logbook.csv')).map(key),
    );
    expect(settled.filter((row) => ours.has(key(row))).length / settled.length).toBeGreaterThanOrEqual(0.98);
  });

  test('nyc-ace: no segment’s median beats a train that speeds up and brakes at 1.3 m/s², up to 90 km/h', async () => {
    const files = [...archive('nyc-ace-2024-02-08'), ...sharedFiles('schedules/nyc-subway-2026.zip')];
    const { engine, csv } = await openFiles(files);
    const [{ stopsById }] = engine['context'].results.schedules;
    const timed = (row) => row.action.startsWith('STOPPED') && row.arrival_time !== '';
    const runs = (await csv('stop_events.csv')).flatMap((to, at, rows) => {
      const from = rows[at - 1];
      return from?.unique_trip_id === to.unique_trip_id && timed(from) && timed(to) ? [{ from, to }] : [];
    });
    const segments = [...groupBy(runs, ({ from, to }) => `${from.stop_id} ${to.stop_id}`).values()];
    const [rate, top] = [1.3, 25];
    const ratios = segments.map((own) => {
      const [a, b] = [own[0].from, own[0].to].map((row) => stopsById.get(row.stop_id));
      const metres = a && b ? metresBetween(a.latitude, a.longitude, b.latitude, b.longitude) : NaN;
      const quickest = metres < top ** 2 / rate ? 2 * Math.sqrt(metres / rate) : metres / top + top / rate;
      return median(own.map(({ from, to }) => to.arrival_time - from.departure_time)) / quickest;
    });
    expect(ratios.filter((ratio) => ratio >= 1).length).toBeGreaterThan(150);
    expect(ratios.filter((ratio) => ratio < 1)).toEqual([]);
  });

  test('nyc-ace: renamed trains are one trip, and trains that share an ID are two', async () => {
    const trips = await (await openFiles(archive('nyc-ace-2024-02-08'))).csv('trips.csv');
    expect(trips.filter((trip) => trip.trip_id === '044200_A..N')).toHaveLength(2);
    expect(trips.find((trip) => trip.trip_id === '048850_E..N')).toMatchObject({
      trip_ids: '048850_E..N | 048755_E..N',
      direction_id: '0',
      status: 'complete',
    });
    const trains = trips.map((trip) => trip.vehicle_id.replace(/^'?./, ''));
    expect(new Set(trains).size).toBe(trains.length);
  });

  test.each([
    'nyc-ace-2024-02-08',
    'nyc-numbered-2023-05-29',
    'nyc-7-2019-06-01',
    'kingston-trip-updates',
    'wmata-bus-midnight',
  ])('%s gives the same ordered times for any shard size', async (name) => {
    const whole = await openFiles(archive(name), { shardBytes: Infinity });
    const sharded = await openFiles(archive(name), { shardBytes: 200_000 });
    expect(whole.overview.streams).toHaveLength(1);
    expect(await sharded.text('stop_events.csv')).toBe(await whole.text('stop_events.csv'));

    const timed = (await whole.csv('stop_events.csv')).filter((row) => row.arrival_time);
    expect(timed.length).toBeGreaterThan(0);
    const wrong = timed.filter((row, at) => {
      const before =
        timed[at - 1]?.unique_trip_id === row.unique_trip_id ? Number(timed[at - 1].departure_time) : 0;
      return !(
        before <= +row.arrival_time &&
        +row.arrival_time <= +row.departure_time &&
        +row.departure_time <= +(row.maximum_time || Infinity)
      );
    });
    expect(wrong).toEqual([]);
  });

  test('feeds dropped together stay apart', async () => {
    const { overview } = await openFiles(
      ['nyc-ace-2024-02-08', 'nyc-7-2019-06-01', 'nyc-numbered-2023-05-29'].flatMap(archive),
    );
    expect(overview.streams.map((stream) => stream.snapshots)).toEqual([80, 4, 22]);
  });
});
