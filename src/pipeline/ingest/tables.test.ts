import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { simulate } from '../../simulator/simulate';
import { fileOf, filesOf, openFiles, parseCsv, testEngine } from '../../testing/engine';
import {
  csvOf,
  entitiesOf,
  jsonLinesOf,
  parquetOf,
  project,
  type Row,
  shuffled,
} from '../../testing/feedTables';
import { DEFAULT_SETTINGS, type InputFile } from '../api';
import { WorkerDeath } from '../pool/pool';
import { TASKS } from '../pool/tasks';

const simulation = simulate({
  style: 'separate',
  routes: 2,
  stopsPerArm: 4,
  startTime: 9 * 3600,
  duration: 1200,
});
const snapshots = [...simulation.snapshots()];
const positions = entitiesOf(snapshots, 'vehicle');
const COLUMNS = `timestamp vehicle_id=vehicle.id trip_id=trip.trip_id route_id=trip.route_id stop_id current_stop_sequence current_status
  latitude=position.latitude longitude=position.longitude`;
const rows = project(positions, COLUMNS);
const CSV = csvOf(rows);

const withoutStream = (text: string) => parseCsv(text).map((row): Row => ({ ...row, stream: '' }));
async function open(files: InputFile[] | string | Uint8Array, options?: Parameters<typeof openFiles>[1]) {
  const opened = await openFiles(Array.isArray(files) ? files : [fileOf('log.csv', files)], options);
  const faults = (await opened.csv('issues.csv')).filter((issue) => issue.object_type === 'file');
  const events =
    opened.overview.streams.length > 0 ? withoutStream(await opened.text('stop_events.csv')) : [];
  return { ...opened, events, faults: faults.map(({ code, details }) => `${code}: ${details}`) };
}
const clean = await open(CSV);
const timedAs = (write: (iso: string) => string) =>
  csvOf(
    project(positions, COLUMNS.replace('timestamp', 'timestamp:local')).map((row) => ({
      ...row,
      timestamp: write(row.timestamp),
    })),
  );

test('a table gives stop events, and says which checks did not run', async () => {
  expect(clean.events.length).toBeGreaterThan(100);
  expect(clean.faults).toEqual([]);
  expect(await clean.csv('issues.csv')).toContainEqual(
    expect.objectContaining({ code: 'ChecksNotRun', object_id: 'of snapshots' }),
  );
});

describe('the result is the same', () => {
  const half = rows.length >> 1;
  test.each<[string, () => Parameters<typeof open>[0]]>([
    ['under the name of a schedule’s file', () => [fileOf('trips.csv', CSV)]],
    ['shuffled', () => csvOf(shuffled(rows))],
    ['with semicolons and decimal commas', () => csvOf(rows, ';').replaceAll('.', ',')],
    [
      'in UTF-16 with tabs',
      () => Buffer.from(`\ufeff${csvOf(rows, '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
    ],
    ['quoted, under a title', () => `\ufeffBuses of 12 March,,,\n\n${CSV.replace(/[^,\n]+/g, '"$&"')}`],
    ['with line breaks in a cell', () => csvOf(rows.map((row) => ({ note: '"a ""b""\n,c"', ...row })))],
    ['from files joined end to end', () => csvOf(rows.slice(0, half + 9)) + csvOf(rows.slice(half))],
    [
      'from overlapping files',
      () => [
        fileOf('log-2.csv.gz', gzipSync(csvOf(rows.slice(0, half + 50)))),
        fileOf('log-1.jsonl', jsonLinesOf(rows.slice(half))),
      ],
    ],
    ['from Parquet in a zip', () => zipSync({ 'log.parquet': parquetOf(rows, 'LZ4_RAW') })],
    [
      'from 64-bit integers',
      () =>
        parquetOf(
          rows.map((row) => ({ ...row, timestamp: BigInt(row.timestamp) * 1_000_000_000n })),
          'BROTLI',
        ),
    ],
    [
      'with the route in folders',
      () =>
        ['A', 'B'].map((route) =>
          fileOf(
            `log/route_id=${route}/part-0.csv`,
            csvOf(
              project(
                positions.filter(({ trip }) => trip.route_id === route),
                COLUMNS.replace('route_id=trip.route_id', ''),
              ),
            ),
          ),
        ),
    ],
  ])('%s', async (_, write) => {
    const { events, faults } = await open(write());
    expect(faults).toEqual([]);
    expect(events).toEqual(clean.events);
  });

  test('in several passes, where there is little room for rows', async () => {
    const files = [0, 1].map((part) =>
      fileOf(`log-${part}.csv`, csvOf(shuffled(rows).filter((_, at) => at % 2 === part))),
    );
    expect((await open(files, { roomForRows: 1000 })).events).toEqual(clean.events);
  });

  test('where a worker dies with the rows that it was given to record', async () => {
    const record = TASKS.recordMoments;
    const spy = vi.spyOn(TASKS, 'recordMoments').mockImplementation((moments, kind) => {
      const own = structuredClone(moments, { transfer: [moments.values.buffer] });
      return spy.mock.calls.length === 2
        ? Promise.reject(new WorkerDeath('it was stopped'))
        : record(own, kind);
    });
    const { events, faults } = await open(CSV, { shardBytes: 5000 });
    expect(events).toEqual(clean.events);
    expect(faults).toEqual([expect.stringMatching(/while reading the rows from .* nothing is missing/)]);
  });

  test('from one drop after another, and from the workspace with or without the table', async () => {
    const { engine, text } = await open([fileOf('log-2.csv', csvOf(rows.slice(half)))]);
    const first = fileOf('log-1.csv', csvOf(rows.slice(0, half)));
    await engine.open([first]);
    expect(withoutStream(await text('stop_events.csv'))).toEqual(clean.events);
    const saved = { path: 'saved.tripbook', blob: await clean.engine.download('workspace.tripbook') };
    for (const files of [[saved], [saved, fileOf('log.csv', CSV)]])
      expect(await open(files)).toMatchObject({ events: clean.events, faults: [] });
  });
});

test('vehicle_positions.csv reopens as the feed that it came from', async () => {
  const original = await open(
    filesOf(snapshots.filter((snapshot) => entitiesOf([snapshot], 'vehicle').length > 0)),
  );
  const exported = await original.text('vehicle_positions.csv');
  const reopened = await open(exported);
  const withoutId = (all: Row[]) => all.map((row) => ({ ...row, unique_trip_id: '' }));
  expect(withoutId(withoutStream(await reopened.text('vehicle_positions.csv')))).toEqual(
    withoutId(withoutStream(exported)),
  );
  expect(withoutId(reopened.events)).toEqual(withoutId(original.events));
});

test('whole snapshots, one on each line, give a stream of each kind', async () => {
  const lines = [...new Set(positions.map(({ feed }) => feed))].map((time, at) => ({
    header: { gtfs_realtime_version: '2.0', timestamp: time },
    entity: (['trip_update', 'vehicle'] as const).flatMap((kind) => {
      const all = entitiesOf(
        snapshots.filter((snapshot) => entitiesOf([snapshot], kind).length > 0).slice(at, at + 1),
        kind,
      );
      return all.map(({ id, ...entity }) => ({ id, [kind]: { ...entity, feed: undefined } }));
    }),
  }));
  const { overview, faults } = await open([fileOf('feed.ndjson', jsonLinesOf(lines.slice(0, 5)))]);
  expect(faults).toEqual([]);
  expect(overview.streams.map(({ holds, snapshots: count }) => `${holds} ${count}`).sort()).toEqual([
    'trip updates 5',
    'vehicle positions 5',
  ]);
});

test('a block, and a speed in other units, reach the trail', async () => {
  const { engine, csv } = await open(
    'vehicle,time,assignmentId,assignmentType,lat,lon,speed_kmh\n8,1741784400,B-1,BLOCK_ID,45.5,7.25,36\n',
  );
  expect(await csv('vehicle_positions.csv')).toMatchObject([
    { vehicle_id: '8', latitude: '45.5', speed: '10' },
  ]);
  expect(engine).toHaveProperty('context.results.streams.0.trails.0.subject.blockId', 'B-1');
});

test('bursts of positions every four minutes have no outage between them', async () => {
  const fixes = Array.from({ length: 60 }, (_, at) => ({
    time: 1741784400 + 240 * Math.floor(at / 3) + 20 * (at % 3),
    vehicle: at % 3,
    lat: 45 + at / 1e3,
    lon: 7,
  }));
  expect((await open(csvOf(fixes))).overview.streams[0].gaps).toEqual([]);
});

describe('what is wrong is named, and costs only itself', () => {
  const lines = CSV.split('\n');
  test('bad rows', async () => {
    const bad = [lines[5].replace(/^\d+/, 'soon'), `${lines[6]},1,2`, '1741784400,,,,,,,45,7', '17417'];
    const { events, faults } = await open(
      [...lines.slice(0, 9), ...bad, ...lines.slice(9, -1), lines[7].slice(0, 40)].join('\n'),
    );
    expect(faults).toEqual([
      'InvalidTableRow: 5 rows left out, the first at line 10. The timestamp “soon” is not a time.',
    ]);
    expect(events).toEqual(clean.events);
  });

  test('a bad cell', async () => {
    const { faults } = await open(
      csvOf(rows.map((row, at) => (at === 3 ? { ...row, latitude: 'north' } : row))),
    );
    expect(faults).toEqual([
      'InvalidTableCell: 1 row used in spite of a bad cell, the first at line 5. The latitude “north” is not a number.',
    ]);
  });

  test('a file that is cut short gives the rows before', async () => {
    const packed = gzipSync(csvOf(Array.from({ length: 40 }, () => rows).flat()));
    const { events, faults } = await open(packed.subarray(0, packed.length - 500));
    expect(faults).toEqual([
      expect.stringMatching(/^UnreadableFile: Only [\d,]+ rows of the table could be read: .*cut short/),
    ]);
    expect(events).toEqual(clean.events);
  });

  test.each<[string, () => string | Uint8Array, RegExp]>([
    [
      'rounded times',
      () => csvOf(rows.map((row) => ({ ...row, timestamp: '1.74178E+09' }))),
      /^TableNotUnderstood.*lost its last digits.*spreadsheet/,
    ],
    [
      'rounded IDs',
      () => csvOf(rows.map((row) => ({ ...row, trip_id: '1.23457E+11' }))),
      /^InvalidTableCell.*trip_id “1.23457E\+11” has lost/,
    ],
    ['no seconds', () => timedAs((time) => time.slice(0, -3)), /have no seconds, as when a spreadsheet/],
    ['no rows', () => lines[0], /has a header, but no rows/],
    ['Parquet with no end', () => parquetOf(rows, 'SNAPPY').subarray(0, 3000), /footer is missing/],
    [
      'Parquet of something else',
      () => parquetOf([{ city: 'Oslo', people: 7 }], 'SNAPPY'),
      /^UnrecognizedFile.*neither vehicle positions nor/,
    ],
    [
      'stops without their updates',
      () => 'oid,stop_id,arrival_time,trip_update_id\n1,A,1741784400,1\n',
      /need both/,
    ],
    ['SQLite', () => `SQLite format 3\0${'\0'.repeat(99)}`, /SQLite format, which is not supported/],
    [
      'SIRI',
      () => '<?xml version="1.0"?>\n<Siri version="2.0"><ServiceDelivery/></Siri>',
      /SIRI format, which is not supported/,
    ],
  ])('%s', async (_, write, message) =>
    expect((await open(write())).faults).toContainEqual(expect.stringMatching(message)),
  );
});

describe('what cannot be told is asked', () => {
  async function answered(text: string, about: string, answer: object) {
    const engine = testEngine();
    const [table] = (await engine.open([fileOf('log.csv', text)])).tables;
    expect(table.doubt?.about).toBe(about);
    const overview = await engine.configure({
      ...DEFAULT_SETTINGS,
      tableAnswers: { [table.header]: answer },
    });
    expect(overview.tables[0].doubt).toBeUndefined();
    expect(overview.issues.filter(({ code }) => /Table|Zone/.test(code))).toEqual([]);
    expect(
      withoutStream(await (await engine.download('stop_events.csv')).text()).map(
        ({ arrival_time }) => arrival_time,
      ),
    ).toEqual(clean.events.map(({ arrival_time }) => arrival_time));
    return table;
  }

  test('columns', async () => {
    const text = CSV.replace('timestamp', 'Zeit').replace('latitude,longitude', 'Breite,Länge');
    const table = await answered(text, 'columns', {
      columns: { timestamp: 'Zeit', latitude: 'Breite', longitude: 'Länge' },
    });
    expect(table).toMatchObject({ isRead: false, rows: { 0: Object.values(rows[0]).map(String) } });
  });

  test('the order of dates', () =>
    answered(
      timedAs((time) => time.replace('2025-03-12', '12/03/2025')),
      'dateOrder',
      { dateOrder: 'dmy', zone: 'America/New_York' },
    ));

  test('the zone, after reading in that of the place', async () => {
    const table = await answered(
      csvOf(project(positions, COLUMNS.replace('timestamp', 'timestamp:utc'))),
      'zone',
      { zone: 'UTC' },
    );
    expect(table.isRead).toBe(true);
  });

  test('but not where a schedule that comes later shows the zone', async () => {
    const { engine } = await open(csvOf(project(positions, COLUMNS.replace('timestamp', 'timestamp:utc'))));
    const { tables, span } = await engine.open(
      Object.entries(simulation.schedule).map(([name, text]) => fileOf(name, text)),
    );
    expect(tables).toMatchObject([{ zone: 'UTC', doubt: undefined }]);
    expect(span).toEqual(clean.overview.span);
  });
});

test('a schedule’s own extra tables, and Tripbook’s other downloads, are not taken for positions', async () => {
  const extra = 'trip_id,time,stop_id,lat,lon\nT1,08:00:00,A,45.1234,7.1234\n';
  const files = Object.entries({ ...simulation.schedule, 'timepoints.txt': extra }).map(([name, text]) =>
    fileOf(`gtfs/${name}`, text),
  );
  for (const name of ['trips.csv', 'issues.csv', 'stop_events.parquet'])
    files.push({ path: `out/day-${name}`, blob: await clean.engine.download(name) });
  const { overview } = await open(files);
  expect(overview.tables).toEqual([]);
  expect(overview.schedules[0].files.map(({ name }) => name)).toContain('timepoints.txt');
});
