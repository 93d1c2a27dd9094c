/** The notices of MobilityData's validator, as of its version 8.0.1. Its words are "notice" and "sample". */
import { gtfsDate, formatClock } from '../../base/time';
import { LOCATIONS } from '../../schedule/feedFiles';
import type { GtfsTable } from '../../schedule/table';

export type NoticeSeverity = 'ERROR' | 'WARNING' | 'INFO';

export interface NoticeKind {
  severity: NoticeSeverity;
  /** The files that its check reads, first the one that its samples point into. None where it can be about any. */
  files: readonly string[];
  /**
   * That validator drops a row with an error in its values, and then runs no check that reads the file, except
   * those that judge each remaining row by itself.
   */
  judgesOneRow: boolean;
}

const filesNamed = (names: string): string[] =>
  names.split(' ').flatMap((name) => (name === '' ? [] : name === 'locations' ? LOCATIONS : `${name}.txt`));

const ofFiles = (severity: NoticeSeverity, names = ''): NoticeKind => ({
  severity,
  files: filesNamed(names),
  judgesOneRow: false,
});
const ofRow = (severity: NoticeSeverity, name = ''): NoticeKind => ({
  ...ofFiles(severity, name),
  judgesOneRow: true,
});

export const NOTICES = {
  attribution_without_role: ofRow('WARNING', 'attributions'),
  bidirectional_exit_gate: ofRow('ERROR', 'pathways'),
  big_gap_in_service: ofFiles('INFO', 'calendar calendar_dates'),
  block_trips_with_overlapping_stop_times: ofFiles('ERROR', 'trips calendar calendar_dates stop_times'),
  csv_parsing_failed: ofFiles('ERROR'),
  decreasing_or_equal_stop_time_distance: ofFiles('ERROR', 'stop_times'),
  decreasing_shape_distance: ofFiles('ERROR', 'shapes'),
  duplicate_fare_media: ofFiles('WARNING', 'fare_media'),
  duplicate_geo_json_key: ofFiles('ERROR'),
  duplicate_geography_id: ofFiles('ERROR', 'stops location_groups locations'),
  duplicate_key: ofFiles('ERROR'),
  duplicate_route_name: ofFiles('WARNING', 'routes'),
  duplicated_column: ofFiles('ERROR'),
  empty_column_name: ofFiles('ERROR'),
  empty_file: ofFiles('ERROR'),
  empty_row: ofFiles('WARNING'),
  equal_shape_distance_diff_coordinates: ofFiles('ERROR', 'shapes'),
  equal_shape_distance_diff_coordinates_distance_below_threshold: ofFiles('WARNING', 'shapes'),
  equal_shape_distance_same_coordinates: ofFiles('WARNING', 'shapes'),
  expired_calendar: ofFiles('WARNING', 'calendar calendar_dates'),
  fare_product_with_multiple_default_rider_categories: ofFiles('ERROR', 'fare_products rider_categories'),
  fare_transfer_rule_duration_limit_type_without_duration_limit: ofRow('ERROR', 'fare_transfer_rules'),
  fare_transfer_rule_duration_limit_without_type: ofRow('ERROR', 'fare_transfer_rules'),
  fare_transfer_rule_invalid_transfer_count: ofRow('ERROR', 'fare_transfer_rules'),
  fare_transfer_rule_with_forbidden_transfer_count: ofRow('ERROR', 'fare_transfer_rules'),
  fare_transfer_rule_without_transfer_count: ofRow('ERROR', 'fare_transfer_rules'),
  fast_travel_between_consecutive_stops: ofFiles('WARNING', 'stop_times routes stops trips'),
  fast_travel_between_far_stops: ofFiles('WARNING', 'stop_times routes stops trips'),
  feed_expiration_date30_days: ofRow('WARNING', 'feed_info'),
  feed_expiration_date7_days: ofRow('WARNING', 'feed_info'),
  feed_info_lang_and_agency_lang_mismatch: ofFiles('WARNING', 'agency feed_info'),
  feed_valid_beyond_total_service_window: ofFiles('INFO', 'calendar calendar_dates feed_info trips'),
  forbidden_arrival_or_departure_time: ofRow('ERROR', 'stop_times'),
  forbidden_continuous_pickup_drop_off: ofFiles('ERROR', 'stop_times routes trips'),
  forbidden_drop_off_type: ofRow('ERROR', 'stop_times'),
  forbidden_geography_id: ofRow('ERROR', 'stop_times'),
  forbidden_pickup_type: ofRow('ERROR', 'stop_times'),
  forbidden_prior_day_booking_field_value: ofRow('ERROR', 'booking_rules'),
  forbidden_prior_notice_start_day: ofRow('ERROR', 'booking_rules'),
  forbidden_prior_notice_start_time: ofRow('ERROR', 'booking_rules'),
  forbidden_real_time_booking_field_value: ofRow('ERROR', 'booking_rules'),
  forbidden_same_day_booking_field_value: ofRow('ERROR', 'booking_rules'),
  forbidden_shape_dist_traveled: ofRow('ERROR', 'stop_times'),
  foreign_key_violation: ofFiles('ERROR'),
  future_calendar: ofFiles('INFO', 'calendar calendar_dates feed_info trips'),
  future_feed: ofFiles('INFO', 'feed_info'),
  geo_json_duplicated_element: ofFiles('ERROR'),
  geo_json_unknown_element: ofFiles('INFO'),
  inconsistent_agency_lang: ofFiles('WARNING', 'agency'),
  inconsistent_agency_timezone: ofFiles('ERROR', 'agency'),
  inconsistent_route_type_for_block_id: ofFiles('WARNING', 'trips routes'),
  inconsistent_route_type_for_in_seat_transfer: ofFiles('WARNING', 'transfers routes'),
  invalid_character: ofFiles('ERROR'),
  invalid_color: ofFiles('ERROR'),
  invalid_currency: ofFiles('ERROR'),
  invalid_currency_amount: ofRow('ERROR'),
  invalid_date: ofFiles('ERROR'),
  invalid_email: ofFiles('ERROR'),
  invalid_float: ofFiles('ERROR'),
  invalid_geometry: ofFiles('ERROR'),
  invalid_input_files_in_subfolder: ofFiles('ERROR'),
  invalid_integer: ofFiles('ERROR'),
  invalid_language_code: ofFiles('ERROR'),
  invalid_phone_number: ofFiles('ERROR'),
  invalid_pickup_drop_off_window: ofRow('ERROR', 'stop_times'),
  invalid_prior_notice_duration_min: ofRow('ERROR', 'booking_rules'),
  invalid_row_length: ofFiles('ERROR'),
  invalid_time: ofFiles('ERROR'),
  invalid_timezone: ofFiles('ERROR'),
  invalid_url: ofFiles('ERROR'),
  leading_or_trailing_whitespaces: ofFiles('WARNING'),
  location_with_unexpected_stop_time: ofFiles('ERROR', 'stops location_group_stops stop_times'),
  location_without_parent_station: ofRow('ERROR', 'stops'),
  malformed_json: ofFiles('ERROR'),
  missing_bike_allowance: ofFiles('WARNING', 'trips routes'),
  missing_calendar_and_calendar_date_files: ofFiles('ERROR'),
  missing_feed_contact_email_and_url: ofRow('WARNING', 'feed_info'),
  missing_feed_info_date: ofRow('WARNING', 'feed_info'),
  missing_level_id: ofFiles('ERROR', 'stops pathways'),
  missing_pickup_drop_off_booking_rule_id: ofFiles('WARNING', 'stop_times booking_rules'),
  missing_pickup_or_drop_off_window: ofRow('ERROR', 'stop_times'),
  missing_prior_notice_duration_min: ofRow('ERROR', 'booking_rules'),
  missing_prior_notice_last_day: ofRow('ERROR', 'booking_rules'),
  missing_prior_notice_last_time: ofRow('ERROR', 'booking_rules'),
  missing_prior_notice_start_time: ofRow('ERROR', 'booking_rules'),
  missing_recommended_field: ofFiles('WARNING'),
  missing_recommended_file: ofFiles('WARNING'),
  missing_required_agency_id: ofFiles('ERROR'),
  missing_required_column: ofFiles('ERROR'),
  missing_required_element: ofFiles('ERROR'),
  missing_required_field: ofFiles('ERROR'),
  missing_required_file: ofFiles('ERROR'),
  missing_stop_name: ofRow('ERROR', 'stops'),
  missing_stop_times_record: ofFiles('ERROR', 'stop_times'),
  missing_timepoint_value: ofFiles('WARNING', 'stop_times'),
  missing_trip_edge: ofFiles('ERROR', 'stop_times'),
  mixed_case_recommended_field: ofRow('WARNING'),
  more_than_one_entity: ofFiles('WARNING'),
  new_line_in_value: ofFiles('ERROR'),
  non_ascii_or_non_printable_char: ofFiles('WARNING'),
  number_out_of_range: ofFiles('ERROR'),
  overlapping_frequency: ofFiles('ERROR', 'frequencies'),
  overlapping_zone_and_pickup_drop_off_window: ofFiles('ERROR', 'stop_times locations'),
  pathway_dangling_generic_node: ofFiles('WARNING', 'stops pathways'),
  pathway_loop: ofRow('WARNING', 'pathways'),
  pathway_to_platform_with_boarding_areas: ofFiles('ERROR', 'pathways stops'),
  pathway_to_stop_with_access_outside_of_station_pathways: ofFiles('ERROR', 'pathways stops'),
  pathway_to_wrong_location_type: ofFiles('ERROR', 'pathways stops'),
  pathway_unreachable_location: ofFiles('ERROR', 'stops pathways'),
  platform_without_parent_station: ofRow('INFO', 'stops'),
  point_near_origin: ofRow('ERROR'),
  point_near_pole: ofRow('ERROR'),
  prior_notice_last_day_after_start_day: ofRow('ERROR', 'booking_rules'),
  route_both_short_and_long_name_missing: ofRow('ERROR', 'routes'),
  route_color_contrast: ofRow('WARNING', 'routes'),
  route_long_name_contains_short_name: ofRow('WARNING', 'routes'),
  route_networks_specified_in_more_than_one_file: ofFiles('ERROR', 'routes networks route_networks'),
  route_short_name_too_long: ofRow('WARNING', 'routes'),
  same_name_and_description_for_route: ofRow('WARNING', 'routes'),
  same_name_and_description_for_stop: ofRow('WARNING', 'stops'),
  same_route_and_agency_url: ofFiles('WARNING', 'routes agency stops'),
  same_stop_and_agency_url: ofFiles('WARNING', 'stops agency routes'),
  same_stop_and_route_url: ofFiles('WARNING', 'stops agency routes'),
  service_extends_far_in_the_future: ofFiles('INFO', 'calendar calendar_dates'),
  service_has_no_active_day_of_the_week: ofFiles('WARNING', 'calendar'),
  service_window_outside_feed_period: ofFiles('INFO', 'calendar calendar_dates feed_info trips'),
  single_shape_point: ofFiles('WARNING', 'shapes'),
  start_and_end_range_equal: ofRow('ERROR'),
  start_and_end_range_out_of_order: ofRow('ERROR'),
  station_with_parent_station: ofRow('ERROR', 'stops'),
  stop_access_specified_for_incorrect_location: ofRow('ERROR', 'stops'),
  stop_access_specified_for_stop_with_no_parent_station: ofRow('ERROR', 'stops'),
  stop_has_too_many_matches_for_shape: ofFiles('WARNING', 'stop_times routes shapes stops trips'),
  stop_time_timepoint_without_times: ofFiles('ERROR', 'stop_times'),
  stop_time_with_arrival_before_previous_departure_time: ofFiles('ERROR', 'stop_times'),
  stop_time_with_only_arrival_or_departure_time: ofFiles('ERROR', 'stop_times'),
  stop_too_far_from_shape: ofFiles('WARNING', 'stop_times routes shapes stops trips'),
  stop_too_far_from_shape_using_user_distance: ofFiles('WARNING', 'stop_times routes shapes stops trips'),
  stop_without_location: ofRow('ERROR', 'stops'),
  stop_without_stop_time: ofFiles('WARNING', 'stops location_group_stops stop_times'),
  stop_without_zone_id: ofFiles('INFO', 'stops fare_rules routes stop_times trips'),
  stops_match_shape_out_of_order: ofFiles('WARNING', 'stop_times routes shapes stops trips'),
  timeframe_only_start_or_end_time_specified: ofRow('ERROR', 'timeframes'),
  timeframe_overlap: ofFiles('ERROR', 'timeframes'),
  timeframe_start_or_end_time_greater_than_twenty_four_hours: ofRow('ERROR', 'timeframes'),
  transfer_distance_above_2_km: ofFiles('INFO', 'transfers stops'),
  transfer_distance_too_large: ofFiles('WARNING', 'transfers stops'),
  transfer_with_invalid_stop_location_type: ofFiles('ERROR', 'transfers stops'),
  transfer_with_invalid_trip_and_route: ofFiles('ERROR', 'transfers stop_times stops trips'),
  transfer_with_invalid_trip_and_stop: ofFiles('ERROR', 'transfers stop_times stops trips'),
  transfer_with_suspicious_mid_trip_in_seat: ofFiles('WARNING', 'transfers stop_times stops'),
  translation_foreign_key_violation: ofFiles('ERROR', 'translations'),
  translation_unexpected_value: ofFiles('ERROR', 'translations'),
  translation_unknown_table_name: ofFiles('WARNING', 'translations'),
  trip_coverage_not_active_for_next7_days: ofFiles('WARNING', 'calendar calendar_dates frequencies trips'),
  trip_distance_exceeds_shape_distance: ofFiles('ERROR', 'trips shapes stop_times stops'),
  trip_distance_exceeds_shape_distance_below_threshold: ofFiles('WARNING', 'trips shapes stop_times stops'),
  trip_headsign_matches_intermediate_stop: ofFiles('INFO', 'trips stop_times stops'),
  trip_with_shape_dist_traveled_but_no_shape_distances: ofFiles('INFO', 'stop_times shapes trips'),
  unexpected_enum_value: ofFiles('WARNING'),
  unknown_column: ofFiles('INFO'),
  unknown_file: ofFiles('INFO'),
  unsorted_stop_times: ofFiles('INFO', 'stop_times'),
  unsupported_feature_type: ofFiles('ERROR'),
  unsupported_geo_json_type: ofFiles('ERROR'),
  unsupported_geometry_type: ofFiles('ERROR'),
  unusable_trip: ofFiles('WARNING', 'trips stop_times'),
  unused_shape: ofFiles('WARNING', 'shapes trips'),
  unused_station: ofFiles('INFO', 'stops'),
  unused_trip: ofFiles('WARNING', 'trips stop_times'),
  wrong_parent_location_type: ofFiles('ERROR', 'stops'),
};

export type NoticeCode = keyof typeof NOTICES;

/** Fields that are `undefined` are left out. */
export type NoticeSample = Record<string, string | number | boolean | number[] | undefined>;

/** `sample` is called only for notices that are listed. `count` is for one that stands for more. */
export type AddNotice = (code: NoticeCode, sample: () => NoticeSample, count?: number) => void;

/**
 * Fields of a sample from one row. `names` has spaces between them. Each is a column's name in camel case, such
 * as `stopId`, or ends in `csvRowNumber`. Where a sample has two rows, `prev`, `curr`, 1, 2, A and B tell them apart.
 */
export function sampleAt(table: GtfsTable, row: number, names: string): NoticeSample {
  const valueOf = (name: string): string | number | undefined => {
    const field = name
      .replace(/^(prev|curr)(?=[A-Z])|[12AB]$/g, '')
      .replace(/(?<=.)[A-Z]/g, '_$&')
      .toLowerCase();
    return field.endsWith('csv_row_number') ? table.line(row) : sampleValue(table, row, field);
  };
  return Object.fromEntries(names.split(' ').map((name) => [name, valueOf(name)]));
}

export function sampleValue(table: GtfsTable, row: number, field: string): string | number | undefined {
  const column = table.column(field);
  if (!column.isNumeric) return column.text(row);
  const value = column.number(row);
  if (Number.isNaN(value)) return undefined;
  const { type } = column.spec!;
  return type === 'time' ? formatClock(value) : type === 'date' ? gtfsDate(value) : value;
}

const ENUM_NAMES = {
  location_type: ['STOP', 'STATION', 'ENTRANCE', 'GENERIC_NODE', 'BOARDING_AREA'],
  stop_access: ['ACCESSIBLE_VIA_PATHWAYS', 'NOT_ACCESSIBLE_VIA_PATHWAYS'],
  pickup_type: ['REGULAR', 'NOT_AVAILABLE', 'MUST_PHONE', 'ON_REQUEST_TO_DRIVER'],
  route_type: {
    ...['LIGHT_RAIL', 'SUBWAY', 'RAIL', 'BUS', 'FERRY', 'CABLE_TRAM', 'AERIAL_LIFT', 'FUNICULAR'],
    11: 'TROLLEYBUS',
    12: 'MONORAIL',
  },
} satisfies Record<string, Record<number, string>>;

/** Some samples name an enum's value. To that validator all extended route types are one, unrecognized. */
export const enumName = (field: keyof typeof ENUM_NAMES, value: number): string =>
  (ENUM_NAMES[field] as Record<number, string | undefined>)[value] ?? 'UNRECOGNIZED';
