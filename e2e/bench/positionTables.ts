/** A simulated feed's positions as tables, with the columns that gtfsrt.io keeps. Later days are copies of the first. */
import { closeSync, existsSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import bindings from 'gtfs-realtime-bindings';
import { fileWriter, ParquetWriter } from 'hyparquet-writer';
import { DAY } from '../../src/base/time';
import type { Simulation } from '../../src/simulator/simulate';
import type { Archive } from './archives';

const COLUMNS = {
  feed_timestamp: 'INT64',
  entity_id: 'BYTE_ARRAY',
  trip_id: 'BYTE_ARRAY',
  vehicle_id: 'BYTE_ARRAY',
  vehicle_label: 'BYTE_ARRAY',
  latitude: 'FLOAT',
  longitude: 'FLOAT',
  bearing: 'FLOAT',
  speed: 'FLOAT',
  timestamp: 'INT64',
} as const;
type Row = (string | number | null)[];

/** What Arrow writes by default. */
const ROWS_IN_A_GROUP = 1 << 20;
/** A prime, so that stepping by it visits every row once, and large, so that neighbours lie hours apart. */
const STRIDE = 1_000_003;

/** From the archive, as simulating it again would take minutes. */
function firstDay(archive: Archive, { scenario }: Simulation): Row[] {
  const files = unzipSync(readFileSync(archive.path), { filter: ({ name }) => name.includes(scenario.date) });
  return Object.values(files).flatMap((bytes) => {
    const { header, entity } = bindings.transit_realtime.FeedMessage.decode(bytes);
    return entity.map(({ id, vehicle: report }) => {
      const { trip, vehicle, position, timestamp } = report!;
      const place = (['latitude', 'longitude', 'bearing', 'speed'] as const).map((name) =>
        Object.hasOwn(position!, name) ? position![name]! : null,
      );
      return [
        Number(header.timestamp),
        id,
        trip?.tripId ?? null,
        vehicle?.id ?? null,
        vehicle?.label || null,
        ...place,
        Number(timestamp),
      ];
    });
  });
}

function* groupsOf(day: Row[], days: number, stride: number): Generator<Row[]> {
  const count = days * day.length;
  for (let from = 0; from < count; from += ROWS_IN_A_GROUP)
    yield Array.from({ length: Math.min(ROWS_IN_A_GROUP, count - from) }, (_, at) => {
      const index = ((from + at) * stride) % count;
      const shift = DAY * Math.floor(index / day.length);
      const row = day[index % day.length];
      return [Number(row[0]) + shift, ...row.slice(1, -1), Number(row.at(-1)) + shift];
    });
}

function writeCsv(path: string, groups: Iterable<Row[]>): void {
  const file = openSync(path, 'w');
  writeFileSync(file, `${Object.keys(COLUMNS).join()}\n`);
  for (const rows of groups) writeFileSync(file, `${rows.join('\n')}\n`);
  closeSync(file);
}

async function writeParquet(path: string, groups: Iterable<Row[]>): Promise<void> {
  const columns = Object.entries(COLUMNS);
  const parquet = new ParquetWriter({
    writer: fileWriter(path),
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.map(([name, type]) => ({
        name,
        type,
        repetition_type: 'OPTIONAL' as const,
        ...(type === 'BYTE_ARRAY' && { converted_type: 'UTF8' as const }),
      })),
    ],
  });
  for (const rows of groups) {
    const columnData = columns.map(([name, type], at) => ({
      name,
      data: rows.map((row) => (type === 'INT64' ? BigInt(row[at]!) : row[at])),
    }));
    await parquet.write({ columnData, rowGroupSize: ROWS_IN_A_GROUP });
  }
  await parquet.finish();
}

/** They are kept beside the archive of the same snapshots. */
export async function cachedTables(
  simulation: Simulation,
  days: number,
  archive: Archive,
): Promise<{ rows: number; paths: Record<string, string> }> {
  const day = firstDay(archive, simulation);
  const paths: Record<string, string> = {};
  for (const [name, ending, write, stride] of [
    ['CSV', '.csv', writeCsv, 1],
    ['Parquet', '.parquet', writeParquet, 1],
    ['CSV, shuffled', '-shuffled.csv', writeCsv, STRIDE],
  ] as const) {
    const path = (paths[name] = archive.path.replace(/\.zip$/, ending));
    if (existsSync(path)) continue;
    console.log(`Generating ${path}`);
    await write(`${path}.${process.pid}`, groupsOf(day, days, stride));
    renameSync(`${path}.${process.pid}`, path);
  }
  return { rows: days * day.length, paths };
}
