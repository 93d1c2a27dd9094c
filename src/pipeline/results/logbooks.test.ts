import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { sampleFiles } from '../../simulator/sample';
import { simulate } from '../../simulator/simulate';
import { fileOf, filesOf, openFiles } from '../../testing/engine';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';
import { NO_FILTER } from '../api';

const T = 1_559_390_000;
const HEADER =
  'trip_id,route_id,action,minimum_time,maximum_time,stop_id,latest_information_time,unique_trip_id';
const ACTIONS = { at: 'STOPPED_AT', past: 'STOPPED_OR_SKIPPED', to: 'EN_ROUTE_TO' };
const time = (seconds: number | null) => (seconds === null ? '' : `${T + seconds}.0`);
const row = (
  trip: string,
  action: keyof typeof ACTIONS,
  min: number | null,
  max: number | null,
  stop: string,
  latest = max ?? min!,
) => [trip, 'R', ACTIONS[action], time(min), time(max), stop, T + latest, `uuid-${trip}`].join();
const book = (...rows: string[]) => [HEADER, ...rows, ''].join('\n');
const open = (...texts: string[]) => openFiles(texts.map((text, at) => fileOf(`book${at}.csv`, text)));
const ROWS = [
  row('a', 'at', 0, 90, 'A', 30),
  row('a', 'past', 150, 180, 'B'),
  row('a', 'past', 270, 300, 'C'),
  row('a', 'past', 390, 390, 'D'),
  row("'=b", 'at', 600, 690, 'A', 630),
  row("'=b", 'past', 750, 780, 'B'),
  row("'=b", 'past', 780, 780, 'C'),
  row("'=b", 'past', 780, 780, 'D'),
];
const sortedLines = (text: string) => text.split(/\r?\n/).sort();

test('estimates come from the windows, and stubs are abandoned unless they are the terminal alone', async () => {
  const { csv } = await open(book(...ROWS));
  const events = await csv('stop_events.csv');
  expect(events.map((event) => event.arrival_time && Number(event.arrival_time) - T)).toEqual([
    15,
    165,
    285,
    390,
    615,
    765,
    '',
    '',
  ]);
  expect(events[1].basis).toBe('interpolated');
  expect(events.slice(6).map((event) => event.action)).toEqual(['ABANDONED', 'ABANDONED']);
  expect((await csv('trips.csv')).map((trip) => trip.status)).toEqual(['complete', 'abandoned']);
  expect(await csv('logbook-clean.csv')).toHaveLength(6);
});

test('a logbook that a spreadsheet saved again, or that is zipped, reads the same', async () => {
  const text = book(...ROWS);
  const expected = await (await open(text)).text('stop_events.csv');
  const semicolons = text.replaceAll(',', ';').replaceAll('.0', ',0');
  const forms = [
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text.replaceAll(',', '\t')}`, 'utf16le'),
    semicolons,
    semicolons.replace(/1559(\d{3})(\d{3})/g, '1.559.$1.$2'),
    text.replace(/1559(\d{3})(\d{3})(\.0)?/g, '"1,559,$1,$2$3"'),
    text.replace(/^.+$/gm, (line, at) => [at || '', ...line.split(',').reverse()].join()),
    book(...ROWS.toReversed()),
    zipSync({ 'days/any.txt': strToU8(text) }),
  ];
  for (const form of forms) {
    const opened = await openFiles([fileOf('saved', form)]);
    expect(opened.overview.issues).toEqual([]);
    expect(await opened.text('stop_events.csv'), String(form).slice(0, 200)).toBe(expected);
  }
});

test('a bad row is named, and costs no other', async () => {
  const { csv } = await open(book(...ROWS.with(1, ROWS[1].replace(time(150), '1.55939E+09')), 'total,8'));
  expect(await csv('stop_events.csv')).toHaveLength(7);
  expect(await csv('issues.csv')).toMatchObject([
    { file: 'book0.csv', details: expect.stringMatching(/Line 3 .*“1.55939E\+09” has lost its last digits/) },
    { file: 'book0.csv', details: expect.stringContaining('Line 10 ') },
  ]);
});

test('a trip is joined at a cut, and one that is gone after it is abandoned', async () => {
  const before = book(
    row('a', 'past', 0, 30, 'A'),
    ...['B', 'C', 'D'].map((stop) => row('a', 'to', 120, null, stop)),
    row('b', 'past', 60, 90, 'W'),
    ...['X', 'Y', 'Z'].map((stop) => row('b', 'to', 120, null, stop)),
  );
  const after = book(row('a', 'at', null, 180, 'C', 150), row('a', 'past', 270, 300, 'D')).replaceAll(
    'uuid',
    'other',
  );
  const { csv } = await open(after, before);
  const events = await csv('stop_events.csv');
  expect(
    events
      .slice(0, 4)
      .map((event) => [event.stop_id, Number(event.minimum_time) - T, Number(event.maximum_time) - T]),
  ).toEqual([
    ['A', 0, 30],
    ['B', 120, 150],
    ['C', 120, 180],
    ['D', 270, 300],
  ]);
  expect((await csv('trips.csv')).map((trip) => trip.status)).toEqual(['complete', 'abandoned']);
});

describe.each([
  ['nyct', {}],
  ['plain', {}],
  ['nyct', { renamed: 0.3, vanishing: 0.1 }],
] as const)('a simulated %s recording with faults %o', (style, faults) => {
  const simulation = simulate({ style, seed: 7, faults, duration: 5400, routes: 3 });
  const files = filesOf(simulation.snapshots());
  const whole = openFiles(files);
  const part = async (from: number, to: number, name: string) => {
    const opened = await openFiles(
      files.slice(Math.round(from * files.length), Math.round(to * files.length)),
    );
    return fileOf(`${from}/${name}`, await opened.text(name));
  };

  test.each(['logbook.csv', 'stop_events.csv'])('%s is written again as it was read', async (name) => {
    const text = await (await whole).text(name);
    const again = await openFiles([fileOf(name, text), fileOf('copy.csv', text)]);
    expect(sortedLines(await again.text(name))).toEqual(sortedLines(text));
  });

  test.each([0, 0.1])('parts that overlap by %d merge into the whole', async (overlap) => {
    const parts = await Promise.all([
      part(0.7, 1, 'logbook.csv'),
      part(0, 0.35 + overlap, 'logbook.csv'),
      part(0.35, 0.7 + overlap, 'logbook.csv'),
    ]);
    const merged = await openFiles(parts);
    // A part that opens on a stop which the trip visits twice cannot tell which visit that is.
    const events = await (await whole).csv('logbook.csv');
    const visits = events.map((event) => `${event.unique_trip_id} ${event.stop_id}`);
    const loops = new Set(
      events
        .filter((_, at) => overlap === 0 && visits.indexOf(visits[at]) < at)
        .map((event) => event.unique_trip_id),
    );
    const comparable = (rows: typeof events) =>
      rows
        .map((event) =>
          (loops.has(event.unique_trip_id)
            ? [event.unique_trip_id, event.stop_id]
            : Object.values(event)
          ).join(),
        )
        .sort();
    expect(comparable(await merged.csv('logbook.csv'))).toEqual(comparable(events));
    expect(merged.overview.trips).toEqual((await whole).overview.trips);
    expect(await (await openFiles(parts.toReversed())).text('stop_events.csv')).toBe(
      await merged.text('stop_events.csv'),
    );
  });

  test('snapshots win over a logbook', async () => {
    const both = await openFiles([await part(0, 1, 'logbook.csv'), ...files]);
    expect(await both.text('stop_events.csv')).toBe(await (await whole).text('stop_events.csv'));
  });
});

test('a logbook is matched to a schedule, fills views and downloads, and is saved in a workspace', async () => {
  const [realtime, schedule] = sampleFiles();
  const sample = await openFiles([realtime, schedule]);
  const logbook = fileOf('logbook.csv', await sample.text('logbook.csv'));
  for (const files of [[logbook], [logbook, schedule]]) {
    const { engine, overview, text } = await openFiles(files);
    for (const { name } of overview.downloads) expect((await engine.download(name)).size).toBeGreaterThan(0);
    expect((await engine.stringline({ ...NO_FILTER, near: null })).lines.length).toBeGreaterThan(0);
    const { from, to } = overview.span!;
    expect((await engine.mapTracks(NO_FILTER, from, to)).length > 0).toBe(files.length > 1);
    await Promise.all([
      engine.mapNetwork(NO_FILTER),
      engine.mapStops(NO_FILTER),
      engine.mapSegments(NO_FILTER),
    ]);
    expect(overview.matchedTrips > 0.9 * sample.overview.matchedTrips).toBe(files.length > 1);
    const saved = await openFiles([{ path: 'saved', blob: await engine.download('workspace.tripbook') }]);
    expect(await saved.text('stop_events.csv')).toBe(await text('stop_events.csv'));
  }
}, 60_000);

test.skipIf(!hasSharedData).each([
  ['nyc-7-2019-06-01.csv', 4746, 337],
  ['nyc-ace-2024-02-08.csv', 5413, 249],
  ['nyc-numbered-2023-05-29.csv', 7196, 297],
])('gtfs_tripify’s %s opens, and keeps its rows', async (name, events, trips) => {
  const files = sharedFiles(`logbooks/${name}`);
  const { csv, text } = await openFiles(files);
  const original = (await files[0].blob.text())
    .replace(/\.0,/g, ',')
    .replace(/^((?:[^,\n]*,){7})[^,\n]*,/gm, '$1');
  expect(sortedLines(await text('logbook.csv'))).toEqual(sortedLines(original));
  expect([(await csv('stop_events.csv')).length, (await csv('trips.csv')).length]).toEqual([events, trips]);
});
