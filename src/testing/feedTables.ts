/** Writes a simulated feed as the common archivers would store it. Parquet comes from Arrow's writer, not from the reader's authors. */
import { gzipSync } from 'node:zlib';
import * as arrow from 'apache-arrow';
import { Compression, Table, writeParquet, WriterPropertiesBuilder } from 'parquet-wasm';
import { groupBy } from '../base/collections';
import { localIso } from '../base/time';
import { decodeMessage } from '../realtime/messages/decode';
import { VEHICLE_STATUS } from '../realtime/snapshot';
import { TRIP_RELATIONSHIP } from '../realtime/subject';
import type { SnapshotFile } from '../simulator/simulate';
import { fileOf } from './engine';

/* eslint-disable @typescript-eslint/no-explicit-any -- These are messages of many shapes. */
export type Row = Record<string, any>;

/** Each has `feed`, `id` and the fields of a VehiclePosition or TripUpdate. */
export function entitiesOf(snapshots: Iterable<SnapshotFile>, kind: 'vehicle' | 'trip_update'): Row[] {
  return [...snapshots].flatMap(({ bytes }) => {
    const { header, entity = [] } = decodeMessage(bytes, 'FeedMessage') as Row;
    // Archivers write a float as the double that it is, not as its shortest decimal.
    for (const { position = {} } of entity.map((each: Row) => each.vehicle ?? {}))
      for (const name in position) position[name] = Math.fround(position[name]);
    return entity.flatMap((each: Row) =>
      each[kind] ? [{ feed: Number(header.timestamp), id: each.id, ...each[kind] }] : [],
    );
  });
}

/** A row for each stop, with it as `stop`. */
export const byStop = (updates: Row[]): Row[] =>
  updates.flatMap(({ stop_time_update: stops = [undefined], ...update }) =>
    stops.map((stop: Row) => ({ ...update, stop })),
  );

export function shuffled<Item>(items: Item[]): Item[] {
  const keyed = items.map((item, at) => ({ item, key: Math.imul(at + 1, 0x9e3779b1) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

/** Leaves out each row that says the same as the last with its key. */
export function changesOnly(rows: Row[], keyOf: (row: Row) => string): Row[] {
  const last = new Map<string, string>();
  return rows.filter((row) => {
    const said = JSON.stringify({ ...row, feed: 0 });
    return last.get(keyOf(row)) !== said && last.set(keyOf(row), said);
  });
}

const ZONE = 'America/New_York';
const CODES: Row = { ...TRIP_RELATIONSHIP, ...VEHICLE_STATUS };
const FORMATS: Record<string, (value: any) => unknown> = {
  float: (value) => `${CODES[value] ?? value}.0`,
  words: (value) => value[0] + value.slice(1).toLowerCase().replaceAll('_', ' '),
  ms: (value) => 1000 * value,
  iso: (value) => new Date(1000 * value).toISOString(),
  offset: (value) => localIso(value, ZONE),
  postgres: (value) => `${localIso(value, 'UTC').slice(0, 19).replace('T', ' ')}+00`,
  utc: (value) => localIso(value, 'UTC').slice(0, 19).replace('T', ' '),
  local: (value) => localIso(value, ZONE).slice(0, 19).replace('T', ' '),
  dashed: (value) => value.replace(/(....)(..)/, '$1-$2-'),
  instant: (value) => new Date(1000 * value + 1250),
};

/** `columns` are written `name=path:format`. The path is the name where it is left out. */
export function project(rows: Row[], columns: string): Row[] {
  const specs = columns
    .trim()
    .split(/\s+/)
    .map((spec) => /^([^=:]*)(?:=([^:]*))?(?::(.*))?$/.exec(spec)!);
  return rows.map((row) =>
    Object.fromEntries(
      specs.map(([, name, path = name, format]) => {
        const value = path.split('.').reduce((part, key) => part?.[key], row);
        return [name, value === undefined ? null : format ? FORMATS[format](value) : value];
      }),
    ),
  );
}

export const csvOf = (rows: Row[], delimiter = ','): string =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join(delimiter)}\n`).join('');

/** A date under the name `time` has no zone. */
function typeOf(values: any[], name: string): arrow.DataType {
  const given = values.filter((value) => value != null);
  if (given[0] instanceof Date) return new arrow.TimestampMillisecond(name === 'time' ? undefined : 'UTC');
  if (Array.isArray(given[0]))
    return new arrow.List(new arrow.Field('element', typeOf(given.flat(), ''), true));
  if (typeof given[0] === 'number') return new arrow.Float64();
  if (typeof given[0] === 'bigint') return new arrow.Int64();
  if (typeof given[0] !== 'object') return new arrow.Utf8();
  const keys = [...new Set(given.flatMap(Object.keys))];
  return new arrow.Struct(
    keys.map(
      (key) =>
        new arrow.Field(
          key,
          typeOf(
            given.map((value) => value[key]),
            key,
          ),
          true,
        ),
    ),
  );
}

/** Arrow takes `null` for what is absent, but not `undefined`. */
function withNulls(value: any, type: arrow.DataType): any {
  if (value == null || !type.children) return value ?? null;
  if (Array.isArray(value)) return value.map((item) => withNulls(item, type.children[0].type));
  return Object.fromEntries(
    type.children.map((child) => [child.name, withNulls(value[child.name], child.type)]),
  );
}

/** With small pages and row groups, so that even a few rows cross their edges. */
export function parquetOf(rows: Row[], codec: keyof typeof Compression): Uint8Array {
  const vectors = [...new Set(rows.flatMap(Object.keys))].map((name) => {
    const values = rows.map((row) => row[name]);
    const type = typeOf(values, name);
    return [
      name,
      arrow.vectorFromArray(
        values.map((value) => withNulls(value, type)),
        type,
      ),
    ];
  });
  const properties = new WriterPropertiesBuilder()
    .setCompression(Compression[codec])
    .setDataPageSizeLimit(512)
    .setWriteBatchSize(100)
    .setMaxRowGroupSize(5000);
  return writeParquet(
    Table.fromIPCStream(arrow.tableToIPC(new arrow.Table(Object.fromEntries(vectors)), 'stream')),
    properties.build(),
  );
}

export function camelCased(value: any): any {
  if (typeof value !== 'object' || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(camelCased);
  const camel = (key: string) => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [camel(key), camelCased(part)]));
}

export const jsonLinesOf = (rows: Row[]): string => rows.map((row) => `${JSON.stringify(row)}\n`).join('');

const under = (prefix: string, path: string, names: string): string =>
  names
    .split(' ')
    .map((name) => `${prefix}${name.replace(/:.*/, '')}=${path}${name}`)
    .join(' ');
const TRIP = 'trip_id route_id direction_id start_time start_date schedule_relationship';
const PLACE = 'latitude longitude bearing speed';
const VEHICLE = 'vehicle_id=vehicle.id vehicle_label=vehicle.label';
const AT_STOP = 'current_stop_sequence stop_id current_status';
const STOP =
  'stop_sequence stop_id arrival.delay arrival.time departure.delay departure.time schedule_relationship';
const FLAT_POSITION = `${under('', 'trip.', TRIP)} ${VEHICLE} ${under('', 'position.', PLACE)} ${AT_STOP}`;
const FLAT_STOP = `stop_sequence=stop.stop_sequence stop_id=stop.stop_id arrival_delay=stop.arrival.delay arrival_time=stop.arrival.time
  departure_delay=stop.departure.delay departure_time=stop.departure.time`;
const descriptors = (prefix: string) =>
  `${under(`${prefix}trip.`, 'trip.', TRIP)} ${under(`${prefix}vehicle.`, 'vehicle.', 'id label')} ${prefix}timestamp=timestamp`;
const dottedPosition = (prefix: string) =>
  `${descriptors(prefix)} ${under(`${prefix}position.`, 'position.', PLACE)} ${under(prefix, '', AT_STOP)}`;

const csvFile = (rows: Row[], columns: string) => [fileOf('feed.csv', csvOf(project(rows, columns)))];

/** A folder for each quarter of an hour, as there would be for each day. */
function partitioned(rows: Row[], columns: string) {
  const quarters = groupBy(rows, ({ feed }) => Math.floor(feed / 900));
  return Array.from(quarters.values(), (own, at) =>
    fileOf(
      `feed/date=2025-03-1${at}/base64url=aHR0cDov/data.parquet`,
      parquetOf(project(own, columns), 'ZSTD'),
    ),
  );
}

/** As Python's attributes give them: nothing is ever absent. */
const withDefaults = (row: Row): Row =>
  Object.fromEntries(
    Object.entries(row).map(([name, value]) => [
      name,
      value ??
        (/relationship/.test(name)
          ? 'SCHEDULED'
          : /status/.test(name)
            ? 'IN_TRANSIT_TO'
            : /(stop|trip|route)_id|\.id|label|start/.test(name)
              ? ''
              : 0),
    ]),
  );

const aggregated = (rows: Row[]) => [
  fileOf(
    'feed.parquet',
    parquetOf(
      rows.map(({ feed, id, ...entity }) =>
        camelCased({ entity_id: id, fetch_time: new Date(1000 * feed), ...entity }),
      ),
      'GZIP',
    ),
  ),
];

const calItp = (kind: string) => (rows: Row[]) =>
  Array.from(
    groupBy(rows, ({ feed }) => Math.floor(feed / 600)),
    ([part, own]) => {
      const lines = own.map(({ feed, id, ...entity }) => ({
        metadata: {
          extract_ts: FORMATS.iso(feed + 2),
          extract_config: { name: 'Feed', url: 'https://example.org/feed' },
        },
        ...camelCased({
          id,
          header: { timestamp: String(feed), incrementality: 'FULL_DATASET', gtfs_realtime_version: '2.0' },
          [kind]: entity,
        }),
      }));
      return fileOf(`feed/dt=2025-03-12/ts=${part}/feed.jsonl.gz`, gzipSync(jsonLinesOf(lines)));
    },
  );

type Form = (rows: Row[]) => ReturnType<typeof fileOf>[];

/** Forms that keep all that Tripbook takes from a snapshot. */
export const WHOLE_POSITION_FORMS: Record<string, Form> = {
  'gtfsrt.io': (rows) =>
    partitioned(
      rows,
      `feed_timestamp=feed fetch_timestamp=feed:instant entity_id=id ${FLAT_POSITION} timestamp`,
    ),
  'MBTA LAMP': (rows) => [
    fileOf(
      'feed.parquet',
      parquetOf(shuffled(project(rows, `id feed_timestamp=feed ${dottedPosition('vehicle.')}`)), 'SNAPPY'),
    ),
  ],
  'gtfs-rt-aggregator': aggregated,
  'Cal-ITP': calItp('vehicle'),
  'Cal-ITP warehouse': (rows) =>
    csvFile(
      rows,
      `header_timestamp=feed:postgres vehicle_timestamp=timestamp:postgres ${VEHICLE} trip_id=trip.trip_id ${under('trip_', 'trip.', TRIP.slice(8))} ${under('position_', 'position.', PLACE)} ${AT_STOP}`,
    ),
  'gtfsrealtime-r': (rows) => csvFile(rows, `id ${FLAT_POSITION} timestamp:local file_timestamp=feed:local`),
};

export const OTHER_POSITION_FORMS: Record<string, Form> = {
  'MBTA LAMP of 2022': (rows) =>
    csvFile(
      changesOnly(rows, ({ vehicle }) => vehicle.id),
      `feed_timestamp=feed entity_id=id vehicle_timestamp=timestamp ${FLAT_POSITION}`,
    ),
  'gtfs-realtime-capsule': (rows) => [
    fileOf(
      'vehicles/date=2025-03-12/0.parquet',
      parquetOf(project(rows, `id time=feed:instant ${dottedPosition('')}`).map(withDefaults), 'SNAPPY'),
    ),
  ],
  'home-made Parquet': (rows) => [
    fileOf(
      'log.parquet',
      parquetOf(
        project(
          rows,
          `${VEHICLE} trip_id=trip.trip_id route_id=trip.route_id timestamp:ms ${AT_STOP} lat=position.latitude lon=position.longitude ingested_at=feed:instant`,
        ),
        'UNCOMPRESSED',
      ),
    ),
  ],
  pandas: (rows) =>
    csvFile(
      rows.map((row, index) => ({ ...row, index })),
      `=index id ${dottedPosition('vehicle.').replace(/(=\S*(direction_id|relationship|sequence|status))/g, '$1:float')}`,
    ),
  'NYC bus archive': (rows) =>
    csvFile(
      rows,
      `timestamp:postgres trip_id=trip.trip_id route_id=trip.route_id trip_start_time=trip.start_time trip_start_date=trip.start_date:dashed ${VEHICLE} ${under('', 'position.', PLACE)} stop_id stop_sequence=current_stop_sequence stop_status=current_status block_assigned dist_along_route`,
    ),
  TIDES: (rows) =>
    csvFile(
      rows,
      'location_ping_id=id service_date=trip.start_date:dashed event_timestamp=timestamp:iso trip_id_performed=id trip_id_scheduled=trip.trip_id trip_stop_sequence scheduled_stop_sequence=current_stop_sequence vehicle_id=vehicle.id device_id stop_id current_status:words latitude=position.latitude longitude=position.longitude heading=position.bearing speed=position.speed',
    ),
};

/** Forms with no stop and no status. */
export const GPS_FORMS: Record<string, Form> = {
  CapMetrics: (rows) =>
    csvFile(
      shuffled(rows),
      'vehicle_id=vehicle.id timestamp:offset speed=position.speed route_id=trip.route_id trip_id=trip.trip_id latitude=position.latitude longitude=position.longitude trip_headsign',
    ),
  TheTransitClock: (rows) =>
    csvFile(
      rows.map((row) => ({ ...row, type: 'TRIP_ID' })),
      'vehicleId=vehicle.id time=timestamp:local assignmentId=trip.trip_id assignmentType=type heading=position.bearing latitude=position.latitude longitude=position.longitude',
    ),
  gtfsrdb: (rows) =>
    csvFile(
      rows,
      `oid=id trip_id=trip.trip_id route_id=trip.route_id trip_start_time=trip.start_time trip_start_date=trip.start_date ${VEHICLE} ${under('position_', 'position.', PLACE)} timestamp=feed:utc`,
    ),
};

export const WHOLE_UPDATE_FORMS: Record<string, Form> = {
  'gtfsrt.io': (rows) =>
    partitioned(
      byStop(rows),
      `feed_timestamp=feed entity_id=id ${under('', 'trip.', TRIP)} ${VEHICLE} trip_timestamp=timestamp trip_delay=delay ${FLAT_STOP} stop_schedule_relationship=stop.schedule_relationship`,
    ),
  'MBTA LAMP': (rows) => [
    fileOf(
      'feed.parquet',
      parquetOf(
        shuffled(
          project(
            byStop(rows),
            `id feed_timestamp=feed ${descriptors('trip_update.')} trip_update.delay=delay ${under('trip_update.stop_time_update.', 'stop.', STOP)}`,
          ),
        ),
        'SNAPPY',
      ),
    ),
  ],
  'gtfs-rt-aggregator': aggregated,
  'Cal-ITP': calItp('trip_update'),
};

export const OTHER_UPDATE_FORMS: Record<string, Form> = {
  'gtfs-realtime-capsule': (rows) => {
    const records = rows.map((row) => {
      const stops = project(row.stop_time_update ?? [], under('stop_time_update.', '', STOP)).map(
        withDefaults,
      );
      const lists = Object.keys(stops[0] ?? {}).map((name) => [name, stops.map((stop) => stop[name])]);
      return {
        ...withDefaults(project([row], `id time=feed:instant ${descriptors('')} delay`)[0]),
        ...Object.fromEntries(lists),
      };
    });
    return [fileOf('trip-updates/date=2025-03-12/0.parquet', parquetOf(records, 'SNAPPY'))];
  },
  gtfsrdb: (rows) => {
    const updates = rows.map((row, oid) => ({ ...row, oid }));
    const stops = byStop(updates).flatMap((row, place) => (row.stop ? [{ ...row, place }] : []));
    return [
      fileOf(
        'db/trip_updates.csv',
        csvOf(
          project(
            updates,
            `oid trip_id=trip.trip_id route_id=trip.route_id trip_start_time=trip.start_time trip_start_date=trip.start_date schedule_relationship=trip.schedule_relationship ${VEHICLE} timestamp=feed:utc`,
          ),
        ),
      ),
      fileOf(
        'db/stop_time_updates.csv',
        csvOf(
          project(
            stops,
            `oid=place ${FLAT_STOP} schedule_relationship=stop.schedule_relationship trip_update_id=oid`,
          ),
        ),
      ),
    ];
  },
  'only the updates that changed': (rows) =>
    csvFile(
      byStop(
        changesOnly(
          rows.map((row) => ({ ...row, timestamp: 0 })),
          ({ id }) => id,
        ),
      ),
      `feed_timestamp=feed ${under('', 'trip.', TRIP)} ${FLAT_STOP} stop_schedule_relationship=stop.schedule_relationship`,
    ),
  'only the stops that changed': (rows) =>
    csvFile(
      changesOnly(
        byStop(rows.map((row) => ({ ...row, timestamp: 0 }))),
        ({ id, stop }) => `${id} ${stop?.stop_sequence}`,
      ),
      `feed_timestamp=feed ${under('', 'trip.', TRIP)} ${FLAT_STOP} stop_schedule_relationship=stop.schedule_relationship`,
    ),
};
