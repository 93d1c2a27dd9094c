/** The downloads that are made of rows, and what may be asked of them. */
import type { Filter } from './filter';

export type SplitBy = 'route' | 'day';

/** A download ignores the options that it does not take. */
export interface DownloadOptions {
  filter?: Filter;
  /** Gives a zip with a file for each route or service day. */
  splitBy?: SplitBy;
  /** Limits `stop_times.txt` and `gtfs.zip` to the trips of the clean logbook. */
  clean?: boolean;
  /** How many seconds early and late are still on time in `report.html`. */
  limits?: { early: number; late: number };
}

const format = <Name extends string, Group extends string>(
  name: Name,
  group: Group,
  description: string,
  splits = true,
): { name: Name; group: Group; description: string; splits: boolean } => ({
  name,
  group,
  description,
  splits,
});

export const FORMATS = [
  format(
    'report.html',
    'report',
    'How the service ran, with its routes, charts, data quality and method, as one page to print or to mail.',
    false,
  ),
  format(
    'stop_events.csv',
    'tables',
    'One row for each stop of each trip: what happened there, between which snapshots, and the best estimate of when.',
  ),
  format('stop_events.parquet', 'tables', 'The same rows in typed columns, for DuckDB, pandas or R.'),
  format(
    'stop_events_by_day.zip',
    'tables',
    'The Parquet file as a folder for each service day, which DuckDB and Spark read as one partitioned table.',
    false,
  ),
  format(
    'trips.csv',
    'tables',
    'One row a trip, with every ID it bore, its status, and the reason where it is not complete.',
  ),
  format(
    'unseen_trips.csv',
    'tables',
    'Scheduled trips that the feed never showed while it was up, on the routes that it carries.',
  ),
  format('vehicle_positions.csv', 'tables', 'One row for each new report of where a vehicle was.'),
  format(
    'alerts.csv',
    'tables',
    'One row for each version of each service alert: when it was seen, what it said, and about what.',
    false,
  ),
  format(
    'prediction_accuracy.csv',
    'tables',
    'The feed’s predictions, scored by the ETA Accuracy Benchmark. The first download reads the snapshots again.',
  ),
  format(
    'gtfs.zip',
    'standards',
    'A whole GTFS feed of the service as it ran, for trip planners and accessibility tools.',
  ),
  format('stop_visits.csv', 'standards', 'The stops that were served, as a TIDES 1.0 table.'),
  format('trips_performed.csv', 'standards', 'The trips that ran or were cancelled, as a TIDES 1.0 table.'),
  format(
    'stops.geojson',
    'maps',
    'Stops as points, with their calls, median delay and median headway where observed.',
  ),
  format(
    'segments.geojson',
    'maps',
    'The ways between stops as lines, with their runs, median speed and time lost.',
  ),
  format('issues.geojson', 'maps', 'The issues that have a place.', false),
  format('logbook.csv', 'tripify', 'The stop events in the eight columns of a gtfs_tripify logbook.'),
  format(
    'logbook-clean.csv',
    'tripify',
    'The logbook without partial trips, trips that never started, and abandoned stops.',
  ),
  format(
    'stop_times.txt',
    'tripify',
    'The served stops in gtfs_tripify’s seven GTFS columns, in local time.',
  ),
  format(
    'issues.csv',
    'validation',
    'Everything found wrong with the files and feeds, with counts and examples.',
    false,
  ),
];

export type Format = (typeof FORMATS)[number];
export type FormatName = Format['name'];

export function stemAndExtension(name: string): [stem: string, extension: string] {
  const dot = name.lastIndexOf('.');
  return [name.slice(0, dot), name.slice(dot)];
}
