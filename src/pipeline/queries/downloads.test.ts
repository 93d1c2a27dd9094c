import { tableFromIPC } from 'apache-arrow';
import { strFromU8, unzipSync } from 'fflate';
import { readParquet } from 'parquet-wasm/node';
import { describe, expect, test } from 'vitest';
import { blobOf } from '../../export/chunks';
import { parquetChunks } from '../../export/parquet';
import { zipChunks } from '../../export/zip';
import { sampleFiles } from '../../simulator/sample';
import { simulate } from '../../simulator/simulate';
import { zipSchedule } from '../../simulator/zip';
import { tableOf } from '../../tables/table';
import { fileOf, filesOf, openFiles, parseCsv } from '../../testing/engine';
import { recording, T0, update } from '../../testing/feeds';
import { feedFiles } from '../../testing/schedules';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';
import { DEFAULT_SETTINGS, NO_FILTER } from '../api';

type Opened = Awaited<ReturnType<typeof openFiles>>;
const sample = await openFiles(sampleFiles());
const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());
const unzipped = async (blob: Blob) =>
  Object.fromEntries(
    Object.entries(unzipSync(await bytesOf(blob))).map(([name, bytes]) => [name, strFromU8(bytes)]),
  );
const parquetOf = async (blob: Blob) => tableFromIPC(readParquet(await bytesOf(blob)).intoIPCStream());
const servedIn = async ({ csv }: Opened) =>
  (await csv('stop_events.csv')).filter(({ action }) => action.startsWith('STOPPED'));

/** Trips that leave A at 11:59:50 UTC, pass B, and are still on their way to C. */
const running = (routes: string[]) => {
  const all = (stops: string) =>
    routes.map((routeId, at) => update(`=T${at}`, stops, '', { routeId, startDate: '20250312' }));
  return recording({ [-30]: all('A@-10 B@50 C@900'), 30: all('B@50 C@900'), 60: all('C@900') });
};

async function expectValidGtfs({ engine }: Opened) {
  const zip = await engine.download('gtfs.zip');
  const { overview } = await openFiles([fileOf('gtfs.zip', await bytesOf(zip))]);
  expect(overview.issues.filter(({ severity }) => /Error|Fatal/.test(severity))).toEqual([]);
  expect(overview.schedules[0].trips).toBeGreaterThan(0);
  return unzipped(zip);
}

async function expectValidTides({ csv }: Opened) {
  const [visits, trips] = [await csv('stop_visits.csv'), await csv('trips_performed.csv')];
  const misfits = (rows: typeof visits, forms: [column: RegExp, form: RegExp][]) =>
    forms.flatMap(([column, form]) => {
      const names = Object.keys(rows[0]).filter((name) => column.test(name));
      expect(names).not.toEqual([]);
      return names.flatMap((name) =>
        rows.filter((row) => !form.test(row[name])).map((row) => `${name}: ${row[name]}`),
      );
    });
  const DATE_TIME = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ)?$/;
  const common: [RegExp, RegExp][] = [
    [/^service_date$/, /^\d{4}-\d\d-\d\d$/],
    [/^(trip_id_performed|vehicle_id)$/, /^(?!NA$|NaN$)./],
  ];
  expect(
    misfits(visits, [
      ...common,
      [/^trip_stop_sequence$/, /^[1-9]\d*$/],
      [/^(scheduled_stop_sequence|dwell)$/, /^\d*$/],
      [/(arrival|departure)_time$/, DATE_TIME],
      [/^schedule_relationship$/, /^(Scheduled|Skipped|Added|Missing|)$/],
    ]),
  ).toEqual([]);
  expect(
    misfits(trips, [
      ...common,
      [/^direction_id$/, /^[01]?$/],
      [/_trip_(start|end)$/, DATE_TIME],
      [/^route_type$/, /^(Tram \/ Streetcar \/ Light rail|Subway \/ Metro|Rail|Bus|Ferry|)$/],
      [/^trip_type$/, /^In service$/],
      [/^schedule_relationship$/, /^(Scheduled|Added|Unscheduled|Canceled|Duplicated|)$/],
    ]),
  ).toEqual([]);
  const keyOf = (row: (typeof trips)[0]) => `${row.service_date} ${row.trip_id_performed}`;
  const counts = new Map(trips.map((trip) => [keyOf(trip), 0]));
  expect(counts.size).toBe(trips.length);
  // Each visit belongs to a trip, and they are numbered from 1 without a gap.
  const strays = visits.filter(
    (visit) =>
      counts.set(keyOf(visit), counts.get(keyOf(visit))! + 1).get(keyOf(visit)) !== +visit.trip_stop_sequence,
  );
  expect(strays).toEqual([]);
}

test('the as-operated GTFS of a faulty feed is valid, with stations and shapes', async () => {
  const files = await expectValidGtfs(sample);
  expect(Object.keys(files).sort().join(' ').replaceAll('.txt', '')).toBe(
    'agency calendar_dates feed_info routes shapes stop_times stops trips',
  );
  expect(parseCsv(files['stops.txt']).some((stop) => stop.parent_station)).toBe(true);
});

test('GTFS mends a faulty schedule, keeps values verbatim, and waits for places', async () => {
  const faulty = feedFiles({
    'agency.txt': 'agency_name,agency_url,agency_timezone\n,town.example,Etc/UTC\n',
    'feed_info.txt': null,
  });
  const opened = await openFiles([...running(['R', '=new']), ...faulty]);
  const files = await expectValidGtfs(opened);
  expect(parseCsv(files['routes.txt']).map((route) => route.route_id)).toEqual(['R', '=new']);
  expect(await opened.text('trips_performed.csv')).toContain(",'=new,");
  await expect(
    opened.engine.download('gtfs.zip', { filter: { ...NO_FILTER, routes: ['Z'] } }),
  ).rejects.toThrow('No chosen trip');
  const { downloads } = (await openFiles(running(['R']))).overview;
  expect(downloads.filter(({ name }) => /^(gtfs|stops|segments)\./.test(name))).toEqual([]);
});

test.each([
  ['America/New_York', '07:59:50', '08:00:50'],
  ['Pacific/Tarawa', '23:59:50', '24:00:50'],
  ['Etc/GMT+12', '23:59:50', '24:00:50'],
])('stop_times.txt has observed stops only, by the clocks of %s', async (timeZone, first, second) => {
  const { engine, text } = await openFiles(running(['R']));
  await engine.configure({ ...DEFAULT_SETTINGS, timeZone });
  const header = 'trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\r\n';
  const id = `=T0_${T0 - 30}`;
  expect(await text('stop_times.txt')).toBe(
    `${header}${id},${first},${first},A,1,0,0\r\n${id},${second},${second},B,2,0,0\r\n`,
  );
  expect(await (await engine.download('stop_times.txt', { clean: true })).text()).toBe(header);
});

test('TIDES tables meet the standard, and hold the served stops', async () => {
  await expectValidTides(sample);
  await expectValidTides(await openFiles(running(['R'])));
  const ran = new Set(
    (await sample.csv('trips.csv'))
      .filter(({ status }) => status !== 'never_started')
      .map((trip) => trip.unique_trip_id),
  );
  expect(
    (await sample.csv('stop_visits.csv'))
      .filter((visit) => visit.schedule_relationship !== 'Skipped')
      .map((visit) => Date.parse(visit.actual_arrival_time) / 1000),
  ).toEqual(
    (await servedIn(sample))
      .filter((event) => ran.has(event.unique_trip_id))
      .map((event) => +event.arrival_time),
  );
});

test('Arrow’s Rust reader finds the CSV’s rows in the Parquet file', async () => {
  const table = await parquetOf(await sample.engine.download('stop_events.parquet'));
  const rows = table
    .toArray()
    .map((row) =>
      Object.fromEntries(Object.entries(row.toJSON()).map(([name, cell]) => [name, String(cell ?? '')])),
    );
  const events = await sample.csv('stop_events.csv');
  const times = Object.keys(events[0]).filter((name) => name.endsWith('_time'));
  const typed = events.map((event) => ({
    ...event,
    ...Object.fromEntries(times.map((name) => [`${name}stamp`, event[name] && `${event[name]}000`])),
    service_day: String(Date.parse(event.service_date.replace(/(....)(..)(..)/, '$1-$2-$3'))),
  }));
  expect(Object.keys(rows[0])).toEqual(Object.keys(typed[0]));
  expect(rows).toEqual(typed);
  const named = ['stop_id', 'stop_order', 'arrival_time', 'arrival_timestamp', 'service_day'];
  expect(named.map((name) => String(table.getChild(name)!.type))).toEqual([
    'Utf8',
    'Int32',
    'Int64',
    'Timestamp<MILLISECOND, UTC>',
    'Date32<DAY>',
  ]);
});

test('partitioned Parquet has each service day’s rows in a folder of that name', async () => {
  const night = simulate({ routes: 2, stopsPerArm: 4, startTime: 23.8 * 3600, duration: 600 });
  const morning = simulate({ routes: 2, stopsPerArm: 4, date: '20250314', duration: 600 });
  const { engine, csv } = await openFiles(filesOf([...night.snapshots(), ...morning.snapshots()]));
  const events = await csv('stop_events.csv');
  const files = Object.entries(unzipSync(await bytesOf(await engine.download('stop_events_by_day.zip'))));
  expect(files).toHaveLength(new Set(events.map((event) => event.service_date)).size);
  expect(files.length).toBeGreaterThan(1);
  for (const [name, bytes] of files) {
    const [, day] = /^stop_events\/service_day=([\d-]{10})\/part-\d+\.parquet$/.exec(name)!;
    const table = await parquetOf(new Blob([bytes]));
    expect(table.getChild('service_day')).toBeNull();
    expect([...table.getChild('unique_trip_id')!]).toEqual(
      events.filter((event) => event.service_date === day.replaceAll('-', '')).map((e) => e.unique_trip_id),
    );
  }
});

test.each([0, 70_000])('Parquet of %i rows is whole and verbatim', async (length) => {
  const texts = Array.from({ length }, (_, at) => `=é${at}`);
  const chunks = parquetChunks(
    tableOf(texts, [['text', 'text', (text) => text]]),
    Int32Array.from(texts.keys()),
  );
  expect([...((await parquetOf(await blobOf(chunks, ''))).getChild('text') ?? [])]).toEqual(texts);
});

test('positions and map layers hold what was observed', async () => {
  const vehicle = {
    vehicle: { id: 'V' },
    trip: { routeId: 'R' },
    timestamp: T0 - 5,
    position: { latitude: 45.5, longitude: 7.25, speed: 3 },
  };
  const parked = await openFiles(recording({ 0: [{ vehicle }], 30: [{ vehicle }] }));
  expect(await parked.csv('vehicle_positions.csv')).toMatchObject([
    {
      vehicle_id: 'V',
      route_id: 'R',
      position_time: `${T0 - 5}`,
      last_seen_time: `${T0 + 30}`,
      latitude: '45.5',
      longitude: '7.25',
      speed: '3',
      bearing: '',
    },
  ]);
  expect(
    parseCsv(
      await (
        await parked.engine.download('vehicle_positions.csv', { filter: { ...NO_FILTER, from: T0 + 31 } })
      ).text(),
    ),
  ).toEqual([]);

  const features = async ({ text }: Opened, name: string) => JSON.parse(await text(name)).features;
  const small = await openFiles([...running(['R']), ...feedFiles()]);
  expect(await features(small, 'stops.geojson')).toMatchObject([
    { geometry: { coordinates: [7, 45] } },
    { properties: { stop_id: 'B', events: 1 } },
  ]);
  expect(await features(await openFiles(feedFiles()), 'stops.geojson')).toHaveLength(3);
  expect((await features(sample, 'segments.geojson'))[0]).toMatchObject({
    geometry: { type: 'LineString' },
    properties: { runs: expect.any(Number) },
  });
  expect((await features(sample, 'issues.geojson')).map(({ properties }) => properties.object_id)).toContain(
    'OLD1',
  );
});

test('a filter limits the rows, and a split parts them under safe, distinct names', async () => {
  const routes = ['a', 'A', '../a', 'other'];
  const { engine } = await openFiles(running(routes));
  const filter = { ...NO_FILTER, routes: routes.slice(0, 3), stops: ['B'] };
  const files = await unzipped(await engine.download('stop_events.csv', { filter, splitBy: 'route' }));
  expect(
    Object.keys(files)
      .map((name) => name.toLowerCase())
      .sort(),
  ).toEqual(['stop_events-___a.csv', 'stop_events-a.csv', 'stop_events-a_2.csv']);
  expect(
    Object.values(files)
      .flatMap((text) => parseCsv(text))
      .map((row) => row.route_id + row.stop_id)
      .sort(),
  ).toEqual(['../aB', 'AB', 'aB']);
  expect(await unzipped(await engine.download('trips.csv', { splitBy: 'day' }))).toEqual({
    'trips-20250312.csv': await (await engine.download('trips.csv')).text(),
  });
});

test('downloads are the same for any shard size', async () => {
  const simulation = simulate({ seed: 3, duration: 1200, routes: 2 });
  const files = [...filesOf(simulation.snapshots()), { path: 'schedule.zip', blob: zipSchedule(simulation) }];
  const [whole, sharded] = [await openFiles(files), await openFiles(files, { shardBytes: 10_000 })];
  for (const name of ['gtfs.zip', 'vehicle_positions.csv', 'stop_events.parquet', 'segments.geojson']) {
    const [ours, theirs] = await Promise.all(
      [whole, sharded].map(async ({ engine }) => bytesOf(await engine.download(name, { splitBy: 'route' }))),
    );
    expect(Buffer.compare(ours, theirs), name).toBe(0);
  }
}, 60_000);

test('a zip that outgrows its format is refused by name', async () => {
  await expect(
    blobOf(zipChunks([{ name: 'big.csv', chunks: () => ['x'.repeat(999)] }], 500), ''),
  ).rejects.toThrow('big.csv is over 4 GB');
});

describe.skipIf(!hasSharedData)('real feeds', () => {
  test.each([
    ['kingston-trip-updates', 'kingston'],
    ['nyc-ace-2024-02-08', 'nyc-subway-2023-cut'],
  ])(
    '%s gives valid GTFS and TIDES',
    async (archive, schedule) => {
      const opened = await openFiles(
        [`archives/${archive}.zip`, `schedules/${schedule}.zip`].flatMap(sharedFiles),
      );
      await expectValidGtfs(opened);
      await expectValidTides(opened);
    },
    60_000,
  );
});
