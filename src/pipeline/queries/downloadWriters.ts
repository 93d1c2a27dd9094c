/** Chooses the rows of a download, splits them, and hands them to the format's writer. */
import { networkOf } from '../../analysis/map/network';
import { segmentFeatures, stopFeatures } from '../../analysis/map/service';
import { isPlaceable, type TripSource } from '../../export/calls';
import { blobOf, type Chunks } from '../../export/chunks';
import { CSV_TYPE, csvChunks } from '../../export/csv';
import type { DatedEvents } from '../../export/eventsParquet';
import { geoJson, placedIssues } from '../../export/geojson';
import { gtfsZip } from '../../export/gtfs';
import { logbookCsv } from '../../export/logbook';
import { splitRows } from '../../export/split';
import { stopTimesTxt } from '../../export/stopTimes';
import { stopVisitsCsv, tripsPerformedCsv } from '../../export/tides';
import { positionsTable } from '../../export/vehiclePositions';
import { type Member, zipChunks } from '../../export/zip';
import { selectRows } from '../../tables/select';
import { columnNamed, type Table } from '../../tables/table';
import type { LoggedTrip } from '../../trips/events/logbook';
import { type Filter, type InputFile, NO_FILTER, type TableName } from '../api';
import { type DownloadOptions, type Format, type FormatName, stemAndExtension } from '../api/downloads';
import type { QueryContext } from './context';
import { observerOf } from './observer';
import { issueLocator, sitesOf } from './places';
import { positionTests } from './filters';
import type { Presentation } from './presentation';
import { chooseSchedules } from '../results/scheduleChoice';

/** The rows that pass the filter, and how to write any part of them. */
interface Plan {
  table: Table;
  rows: Int32Array;
  write(rows: Int32Array): Chunks;
}

/** A download of one file, or of several that go in a zip. */
type Output = { chunks: Chunks } | { members: Member[] };

type Planner = (context: QueryContext, filter: Filter, clean: boolean) => Plan | Promise<Plan>;

const TYPES: Record<string, string> = {
  '.csv': CSV_TYPE,
  '.txt': 'text/plain;charset=utf-8',
  '.html': 'text/html;charset=utf-8',
  '.zip': 'application/zip',
  '.parquet': 'application/vnd.apache.parquet',
  '.geojson': 'application/geo+json',
};
const SPLIT_COLUMNS = { route: 'route_id', day: 'service_date' };

const fromRows =
  (name: TableName, write: (presentation: Presentation, rows: Int32Array) => Chunks): Planner =>
  ({ presentation }, filter) => ({
    table: presentation.tables[name],
    rows: presentation.select({ table: name, filter }),
    write: (rows) => write(presentation, rows),
  });

const asCsv = (name: TableName): Planner =>
  fromRows(name, ({ tables }, rows) => csvChunks(tables[name], rows));

const asLogbook = (clean: boolean): Planner =>
  fromRows('stop_events', ({ results, tables }, rows) =>
    logbookCsv(results.logbook, tables.stop_events, rows, clean),
  );

const sourceOf = ({ results, zone }: Presentation): TripSource => ({
  logbook: results.logbook,
  schedules: chooseSchedules(results),
  zone,
});

/** GTFS and TIDES describe whole trips, so a filter chooses trips and never cuts one. */
const fromTrips =
  (
    write: (source: TripSource, trips: LoggedTrip[]) => Chunks,
    keeps: (trip: LoggedTrip, source: TripSource, clean: boolean) => boolean,
  ): Planner =>
  ({ presentation }, filter, clean) => {
    const source = sourceOf(presentation);
    const { trips } = source.logbook;
    return {
      table: presentation.tables.trips,
      rows: presentation.select({ table: 'trips', filter }).filter((row) => keeps(trips[row], source, clean)),
      write: (rows) =>
        write(
          source,
          Array.from(rows, (row) => trips[row]),
        ),
    };
  };

const observedStops = fromRows('stop_events', ({ results }, rows) =>
  geoJson(stopFeatures(observerOf(results), rows, sitesOf(results)).features),
);

const scheduledStops: Planner = ({ results, presentation }, filter) => ({
  table: presentation.tables.stop_events,
  rows: new Int32Array(),
  write: () =>
    geoJson(
      networkOf(results.schedules, filter)
        .stops.features.filter(
          ({ properties }) => filter.stops.length === 0 || filter.stops.includes(properties.stop_id),
        )
        .map(({ properties: { stop_id, name }, ...feature }) => ({
          ...feature,
          properties: { stop_id, name },
        })),
    ),
});

const daysOf = ({ tables, logbook, days }: Presentation): DatedEvents => ({
  table: tables.stop_events,
  logbook,
  days: days.ofTrip,
});

const PARTITIONED = 'stop_events_by_day.zip' satisfies FormatName;

const PLANNERS: Record<Exclude<FormatName, typeof PARTITIONED | 'report.html'>, Planner> = {
  'stop_events.csv': asCsv('stop_events'),
  'trips.csv': asCsv('trips'),
  'unseen_trips.csv': asCsv('unseen_trips'),
  'alerts.csv': asCsv('alerts'),
  'issues.csv': asCsv('issues'),
  'logbook.csv': asLogbook(false),
  'logbook-clean.csv': asLogbook(true),
  'stop_events.parquet': fromRows('stop_events', async function* (presentation, rows) {
    yield* (await import('../../export/eventsParquet')).eventsParquet(daysOf(presentation), rows);
  }),
  'prediction_accuracy.csv': async (context, ...options) => {
    const write = await (await import('./predictions')).accuracyWriter(context);
    return fromRows('stop_events', (_, rows) => write(rows))(context, ...options);
  },
  'vehicle_positions.csv': async ({ presentation }, filter) => {
    const table = await positionsTable(presentation.results.streams, sourceOf(presentation));
    return {
      table,
      rows: selectRows(table.rowCount, positionTests(table, filter, presentation.clock)),
      write: (rows) => csvChunks(table, rows),
    };
  },
  'stop_times.txt': fromTrips(
    stopTimesTxt,
    (trip, _, clean) => trip.servedCount > 0 && (trip.clean || !clean),
  ),
  'gtfs.zip': fromTrips(
    gtfsZip,
    (trip, { logbook, schedules }, clean) => (trip.clean || !clean) && isPlaceable(logbook, trip, schedules),
  ),
  'stop_visits.csv': fromTrips(
    stopVisitsCsv,
    (trip) => trip.servedCount > 0 && trip.status !== 'never_started',
  ),
  'trips_performed.csv': fromTrips(
    tripsPerformedCsv,
    (trip) => (trip.servedCount > 0 && trip.status !== 'never_started') || trip.status === 'canceled',
  ),
  'stops.geojson': (context, ...options) =>
    (context.results.logbook.eventCount > 0 ? observedStops : scheduledStops)(context, ...options),
  'segments.geojson': fromRows('stop_events', ({ results }, rows) =>
    geoJson(segmentFeatures(observerOf(results), rows, sitesOf(results)).features),
  ),
  'issues.geojson': fromRows('issues', ({ results, tables }, rows) =>
    geoJson(placedIssues(results.issues, tables.issues, rows, issueLocator(results))),
  ),
};

async function outputOf(
  { name, splits }: Format,
  context: QueryContext,
  { filter = NO_FILTER, splitBy, clean = false, limits }: DownloadOptions,
): Promise<Output> {
  if (name === 'report.html')
    return { chunks: [(await import('./service/report')).serviceReport(context, filter, limits)] };
  if (name === PARTITIONED) {
    const { presentation } = context;
    const { eventPartitions } = await import('../../export/eventsParquet');
    return {
      members: eventPartitions(daysOf(presentation), presentation.select({ table: 'stop_events', filter })),
    };
  }
  const { table, rows, write } = await PLANNERS[name](context, filter, clean);
  if (!splitBy || !splits) return { chunks: write(rows) };
  if (rows.length === 0) throw new Error(`There are no rows to split by ${splitBy}.`);
  const [stem, extension] = stemAndExtension(name);
  const members = splitRows(rows, columnNamed(table, SPLIT_COLUMNS[splitBy])).map((part) => ({
    name: `${stem}-${part.label}${extension}`,
    chunks: () => write(part.rows),
  }));
  return { members };
}

const typeOf = (name: string): string => TYPES[stemAndExtension(name)[1]];

export async function writeDownload(
  format: Format,
  context: QueryContext,
  options: DownloadOptions,
): Promise<Blob> {
  const output = await outputOf(format, context, options);
  return 'members' in output
    ? blobOf(zipChunks(output.members), TYPES['.zip'])
    : blobOf(output.chunks, typeOf(format.name));
}

export async function writeFiles(
  format: Format,
  context: QueryContext,
  options: DownloadOptions,
): Promise<InputFile[]> {
  const output = await outputOf(format, context, options);
  const members = 'members' in output ? output.members : [{ name: format.name, chunks: () => output.chunks }];
  const files: InputFile[] = [];
  for (const { name, chunks } of members)
    files.push({ path: name, blob: await blobOf(chunks(), typeOf(name)) });
  return files;
}
