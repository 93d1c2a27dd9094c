/** What a schedule holds, under the field names of transport-validator's report. */
import { groupBy, sumOf } from '../base/collections';
import { isoDate } from '../base/time';
import { type Mode, modeOf } from './routeTypes';
import type { Schedule } from './schedule';
import type { Service } from './services';
import type { GtfsColumn } from './table';

/** Dates are `YYYY-MM-DD`. */
export interface DateRange {
  start_date: string;
  end_date: string;
}

export interface ScheduleStats {
  stops_count: number;
  stop_areas_count: number;
  stop_points_count: number;
  stops_with_wheelchair_info_count: number;
  /** The same as `routes_count`: transport-validator has used both names. */
  lines_count: number;
  routes_count: number;
  routes_with_custom_color_count: number;
  routes_with_short_name_count: number;
  routes_with_long_name_count: number;
  trips_count: number;
  trips_with_bike_info_count: number;
  trips_with_wheelchair_info_count: number;
  trips_with_shape_count: number;
  trips_with_trip_headsign_count: number;
  transfers_count: number;
  fares_attribute_count: number;
  fares_rules_count: number;
  fares_products_count: number;
  fares_media_count: number;
}

export interface ScheduleMetadata {
  /** As the calendars declare them, whether or not anything runs on those very days. */
  start_date: string | null;
  end_date: string | null;
  /** These three are by publisher. */
  feed_contact_emails: Record<string, string>;
  feed_start_dates: Record<string, string>;
  feed_end_dates: Record<string, string>;
  /** The names of the agencies. */
  networks: string[];
  networks_start_end_dates: Record<string, DateRange | null>;
  modes: Mode[];
  has_fares: boolean;
  has_shapes: boolean;
  has_pathways: boolean;
  some_stops_need_phone_agency: boolean;
  some_stops_need_phone_driver: boolean;
  stops_count: number;
  stats: ScheduleStats;
}

const PHONE_AGENCY = 2;
const ASK_DRIVER = 3;

const cache = new WeakMap<Schedule, ScheduleMetadata>();

export function metadataOf(schedule: Schedule): ScheduleMetadata {
  if (!cache.has(schedule)) cache.set(schedule, describe(schedule));
  return cache.get(schedule)!;
}

function describe(schedule: Schedule): ScheduleMetadata {
  const stats = statsOf(schedule);
  const range = rangeOf(schedule.services.values());
  const networks = [...new Set(schedule.agencies.map((agency) => agency.name))];
  const date = (column: GtfsColumn, row: number): string =>
    Number.isNaN(column.number(row)) ? '' : isoDate(column.number(row));
  return {
    start_date: range?.start_date ?? null,
    end_date: range?.end_date ?? null,
    feed_contact_emails: byPublisher(schedule, 'feed_contact_email', (column, row) => column.text(row)),
    feed_start_dates: byPublisher(schedule, 'feed_start_date', date),
    feed_end_dates: byPublisher(schedule, 'feed_end_date', date),
    networks,
    networks_start_end_dates: networks.length === 1 ? { [networks[0]]: range } : rangesByNetwork(schedule),
    modes: [...new Set(schedule.routes.flatMap((route) => modeOf(route.type) ?? []))],
    has_fares: stats.fares_attribute_count + stats.fares_products_count > 0,
    has_shapes: schedule.table('shapes.txt').rowCount > 0,
    has_pathways: schedule.table('pathways.txt').rowCount > 0,
    some_stops_need_phone_agency: hasBoardingType(schedule, PHONE_AGENCY),
    some_stops_need_phone_driver: hasBoardingType(schedule, ASK_DRIVER),
    stops_count: stats.stops_count,
    stats,
  };
}

function statsOf(schedule: Schedule): ScheduleStats {
  const { stops, routes, trips } = schedule;
  const count = <Item>(items: readonly Item[], passes: (item: Item) => boolean): number =>
    sumOf(items, (item) => Number(passes(item)));
  const rowsIn = (file: string): number => schedule.table(file).rowCount;
  const tripsWith = (field: string): number => {
    const column = schedule.table('trips.txt').column(field);
    return count(trips, ({ row }) => !column.isEmpty(row));
  };
  const tripsSayingYesOrNo = (field: string): number => {
    const column = schedule.table('trips.txt').column(field);
    return count(trips, ({ row }) => isYesOrNo(column.number(row)));
  };
  return {
    stops_count: stops.length,
    stop_areas_count: count(stops, (stop) => stop.locationType === 1),
    stop_points_count: count(stops, (stop) => stop.locationType === 0),
    stops_with_wheelchair_info_count: count(stops, (stop) => isYesOrNo(stop.wheelchairBoarding)),
    lines_count: routes.length,
    routes_count: routes.length,
    routes_with_custom_color_count: count(
      routes,
      ({ color, textColor }) => !['', '#ffffff'].includes(color) || !['', '#000000'].includes(textColor),
    ),
    routes_with_short_name_count: count(routes, (route) => route.shortName !== ''),
    routes_with_long_name_count: count(routes, (route) => route.longName !== ''),
    trips_count: trips.length,
    trips_with_bike_info_count: tripsSayingYesOrNo('bikes_allowed'),
    trips_with_wheelchair_info_count: tripsSayingYesOrNo('wheelchair_accessible'),
    trips_with_shape_count: tripsWith('shape_id'),
    trips_with_trip_headsign_count: tripsWith('trip_headsign'),
    transfers_count: rowsIn('transfers.txt'),
    fares_attribute_count: rowsIn('fare_attributes.txt'),
    fares_rules_count: rowsIn('fare_rules.txt'),
    fares_products_count: rowsIn('fare_products.txt'),
    fares_media_count: rowsIn('fare_media.txt'),
  };
}

const isYesOrNo = (value: number): boolean => value === 1 || value === 2;

function rangeOf(services: Iterable<Service>): DateRange | null {
  let [first, last] = [Infinity, -Infinity];
  for (const { start, end, firstDay, lastDay } of services) {
    for (const day of [start, end, firstDay, lastDay]) {
      if (day < first) first = day;
      if (day > last) last = day;
    }
  }
  return first <= last ? { start_date: isoDate(first), end_date: isoDate(last) } : null;
}

function rangesByNetwork({ trips }: Schedule): Record<string, DateRange | null> {
  const byNetwork = groupBy(
    trips.filter((trip) => trip.route && trip.service),
    (trip) => trip.route!.agency?.name ?? 'default_agency',
  );
  return Object.fromEntries(
    Array.from(byNetwork, ([name, own]) => [name, rangeOf(new Set(own.map((trip) => trip.service!)))]),
  );
}

function byPublisher(
  schedule: Schedule,
  field: string,
  read: (column: GtfsColumn, row: number) => string,
): Record<string, string> {
  const table = schedule.table('feed_info.txt');
  const pairs = Array.from({ length: table.rowCount }, (_, row) => [
    table.column('feed_publisher_name').text(row),
    read(table.column(field), row),
  ]);
  return Object.fromEntries(pairs.filter(([, value]) => value !== ''));
}

function hasBoardingType(schedule: Schedule, type: number): boolean {
  return schedule
    .table('stop_times.txt')
    .columns.some(
      (column) =>
        /^(pickup_type|drop_off_type|continuous_(pickup|drop_off))$/.test(column.name) &&
        column.numbers.includes(type),
    );
}
