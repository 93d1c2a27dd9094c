/** What the canonical report says of a feed before its notices. Files that failed to load count as empty. */
import { isoDate } from '../../../base/time';
import { mapRows } from '../../../schedule/network';
import { serviceWindowOf } from '../practices/calendarSpans';
import type { LoadedFeed } from './loading';

/**
 * By feature, what a feed needs in order to have it: all the terms, and of each term one alternative. An alternative
 * is a file with a row, or a file and a field with a value.
 */
const FEATURES: Record<string, string> = {
  'Pathway Connections': 'pathways',
  'Pathway Signs': 'pathways.signposted_as|pathways.reversed_signposted_as',
  'Pathway Details': 'pathways.max_slope|pathways.min_width|pathways.length|pathways.stair_count',
  Levels: 'levels',
  Transfers: 'transfers',
  Shapes: 'shapes',
  Frequencies: 'frequencies',
  'Feed Information': 'feed_info',
  Attributions: 'attributions',
  Translations: 'translations',
  'Fares V1': 'fare_attributes',
  'Fare Products': 'fare_products',
  'Fare Transfers': 'fare_transfer_rules',
  'Booking Rules': 'booking_rules',
  'Route Colors': 'routes.route_color|routes.route_text_color',
  Headsigns: 'trips.trip_headsign|stop_times.stop_headsign',
  'Stops Wheelchair Accessibility': 'stops.wheelchair_boarding',
  'Trips Wheelchair Accessibility': 'trips.wheelchair_accessible',
  'Text-to-Speech': 'stops.tts_stop_name',
  'Bike Allowed': 'trips.bikes_allowed',
  'Location Types': 'stops.location_type',
  'Stop Access': 'stops.stop_access',
  'In-station Traversal Time': 'pathways.traversal_time',
  'Route-Based Fares': 'routes.network_id|networks fare_products fare_leg_rules.network_id',
  'Continuous Stops':
    'routes.continuous_pickup|routes.continuous_drop_off|stop_times.continuous_pickup|stop_times.continuous_drop_off',
  'Zone-Based Demand Responsive Services': 'stop_times.location_id',
  'Predefined Routes with Deviation': 'stop_times.location_id',
  'Fare Media': 'fare_media fare_products.fare_media_id',
  'Rider Categories': 'rider_categories fare_products.rider_category_id',
  'Time-Based Fares':
    'timeframes fare_products fare_leg_rules.from_timeframe_group_id|fare_leg_rules.to_timeframe_group_id',
  'Zone-Based Fares': 'areas fare_products fare_leg_rules.from_area_id|fare_leg_rules.to_area_id',
  'Contactless EMV Support': 'agency.cemv_support|routes.cemv_support',
  'Fixed-Stops Demand Responsive Transit': 'location_groups stop_times.location_group_id',
  'Cars Allowed': 'trips.cars_allowed',
};

export interface FeedSummary {
  feedInfo: Record<string, string | undefined>;
  agencies: Record<string, string>[];
  files: readonly string[];
  counts: Record<string, number>;
  gtfsFeatures: string[];
}

/** The distinct values of a field such as `stops.stop_id`, or the rows of a file such as `stops`. */
function countOf(feed: LoadedFeed, name: string): number {
  const [stem, field] = name.split('.');
  const table = feed.schedule.table(`${stem}.txt`);
  if (!feed.hasLoaded(table.name)) return 0;
  return field ? table.column(field).size - 1 : table.rowCount;
}

/** Whether one trip has both zones and timed stops. */
function hasDeviations({ schedule }: LoadedFeed): boolean {
  const table = schedule.table('stop_times.txt');
  return schedule.trips.some(({ from, to }) =>
    ['location_id', 'stop_id', 'arrival_time', 'departure_time'].every((field) =>
      schedule.stopTimes.rows.subarray(from, to).some((row) => !table.column(field).isEmpty(row)),
    ),
  );
}

function languageName(tag: string): string {
  const language = tag.split('-')[0];
  return /^[a-z]{2,3}$/i.test(language)
    ? new Intl.DisplayNames('en', { type: 'language' }).of(language)!
    : language;
}

function feedInfoOf(feed: LoadedFeed): FeedSummary['feedInfo'] {
  const table = feed.schedule.table('feed_info.txt');
  const hasRow = countOf(feed, 'feed_info') > 0;
  const text = (field: string): string => (hasRow ? table.column(field).text(0) : '');
  const dateOf = (day: number): string => (Number.isFinite(day) ? isoDate(day) : '');
  const date = (field: string): string | undefined =>
    hasRow && table.has(field) ? dateOf(table.column(field).number(0)) : undefined;
  const { first, last } = serviceWindowOf(feed.schedule);
  const hasWindow = first <= last && feed.hasLoaded('trips.txt', 'calendar.txt', 'calendar_dates.txt');
  return {
    publisherName: text('feed_publisher_name'),
    publisherUrl: text('feed_publisher_url'),
    feedLanguage: languageName(text('feed_lang')),
    feedStartDate: date('feed_start_date'),
    feedEndDate: date('feed_end_date'),
    feedEmail: text('feed_contact_email'),
    ...(hasWindow && { feedServiceWindowStart: dateOf(first), feedServiceWindowEnd: dateOf(last) }),
  };
}

export function summaryOf(feed: LoadedFeed): FeedSummary {
  const agency = feed.schedule.table('agency.txt');
  const describeAgency = (row: number): Record<string, string> =>
    Object.fromEntries(
      ['name', 'url', 'phone', 'email', 'timezone'].map((key) => [
        key,
        agency.column(`agency_${key}`).text(row),
      ]),
    );
  const has = (feature: string): boolean =>
    FEATURES[feature].split(' ').every((term) => term.split('|').some((name) => countOf(feed, name) > 0)) &&
    (feature !== 'Predefined Routes with Deviation' || hasDeviations(feed));
  return {
    feedInfo: feedInfoOf(feed),
    agencies: feed.hasLoaded(agency.name) ? mapRows(agency, describeAgency) : [],
    files: feed.fileNames,
    counts: {
      Shapes: countOf(feed, 'shapes.shape_id'),
      Stops: countOf(feed, 'stops.stop_id'),
      Routes: countOf(feed, 'routes.route_id'),
      Trips: countOf(feed, 'trips.trip_id'),
      Agencies: countOf(feed, 'agency.agency_id'),
      Blocks: countOf(feed, 'trips.block_id'),
    },
    gtfsFeatures: Object.keys(FEATURES).filter(has),
  };
}
