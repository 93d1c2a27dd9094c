import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { groupBy } from '../../base/collections';
import { fileOf, openFiles, parseCsv } from '../../testing/engine';
import { hasSharedData, sharedPath } from '../../testing/sharedData';

const read = (path: string) => readFileSync(sharedPath(`field/${path}`));

async function open(folder: string, ...names: string[]) {
  const opened = await openFiles(names.map((name) => fileOf(name, read(`${folder}/${name}`))));
  expect(opened.overview.tables.map(({ isRead }) => isRead)).not.toContain(false);
  expect(opened.overview.issues.filter(({ code }) => /^(InvalidTable|Unreadable)/.test(code))).toEqual([]);
  return opened;
}

const servedIn = async (opened: ReturnType<typeof open>) =>
  (await (await opened).csv('stop_events.csv')).filter(({ action }) => action.startsWith('STOPPED'));

describe.skipIf(!hasSharedData)('real tables, which need ../shared/data', { timeout: 120_000 }, () => {
  test('Washington’s two forms agree on 99% of calls', async () => {
    const callsOf = async (name: string) =>
      new Set(
        (await servedIn(open('wmata-2026-02-16', name, 'gtfs.zip'))).map(
          (event) => `${event.scheduled_trip_id} ${event.stop_sequence}`,
        ),
      );
    const [dotted, tides] = [
      await callsOf('vehicle_positions.csv.gz'),
      await callsOf('tides_vehicle_locations.csv.gz'),
    ];
    expect(dotted.size).toBeGreaterThan(5000);
    expect(
      [...dotted].filter((call) => tides.has(call)).length / new Set([...dotted, ...tides]).size,
    ).toBeGreaterThanOrEqual(0.99);
  });

  test('Boston’s two Parquet files give 99.5% of the true calls, within a minute', async () => {
    const events = await servedIn(
      open(
        'mbta-2023-05-08',
        'vehicle_positions.parquet',
        'trip_updates.parquet',
        'trips-and-stops-only.zip',
      ),
    );
    const keyOf = (call: Record<string, string>) => `${call.vehicle_id} ${call.stop_id}`;
    const byKey = groupBy(events, keyOf);
    const truth = parseCsv(read('mbta-2023-05-08/truth.csv').toString());
    const isNear = (event: Record<string, string>, call: Record<string, string>) =>
      ['arrival_time', 'departure_time'].some(
        (time) => Math.abs(Number(event[time]) - Number(call[time])) <= 60,
      );
    const found = truth.filter((call) => byKey.get(keyOf(call))?.some((event) => isNear(event, call)));
    expect(found.length / truth.length).toBeGreaterThanOrEqual(0.995);
  });

  test.each([
    ['trimet-2023-01-18', 'positions.csv'],
    ['capmetro-2015-06-07', 'vehicle_positions_2015-06-07.csv.gz'],
    ['other-tables', 'transitclock-avl.csv'],
  ])('%s/%s keeps every distinct row', async (folder, name) => {
    const { csv } = await open(folder, name);
    const text = (
      name.endsWith('.gz') ? gunzipSync(read(`${folder}/${name}`)) : read(`${folder}/${name}`)
    ).toString();
    expect(await csv('vehicle_positions.csv')).toHaveLength(new Set(text.trim().split('\n')).size - 1);
  });
});
