/** Notices that one row earns by itself. */
import { DAY } from '../../../base/time';
import type { GtfsTable } from '../../../schedule/table';
import {
  type AddNotice,
  enumName,
  type NoticeCode,
  NOTICES,
  type NoticeSample,
  sampleAt,
  sampleValue,
} from '../notices';
import { allOf, type Clause, empty, given, is, not } from '../reference/conditions';
import { isNearOrigin, isNearPole } from '../structure/coordinates';
import { CONTACTS, NAMED_MEDIA } from '../structure/values';
import type { LoadedFeed } from './loading';

/** The fields of its sample that follow the line, by name or made from the row. */
type Fields = string | ((table: GtfsTable, row: number) => NoticeSample);
/** `file` is for a notice that several files can earn. */
type RowNotice = [code: NoticeCode, when: Clause[], fields?: Fields, file?: string];

const holds =
  (one: string, test: (one: number, other: number) => boolean, other = one): Clause =>
  (table) => {
    const [first, second] = [table.column(one), table.column(other)];
    return first.size > 1 && second.size > 1 && ((row) => test(first.number(row), second.number(row)));
  };
const isAbove = (one: number, other: number): boolean => one > other;
const hasColumn =
  (...fields: string[]): Clause =>
  (table) =>
    fields.some((field) => table.has(field));

const withoutEmpty =
  (names: string): Fields =>
  (table, row) =>
    Object.fromEntries(Object.entries(sampleAt(table, row, names)).filter(([, value]) => value !== ''));

const lacks = (code: NoticeCode, file: string, fieldName: string, ...when: Clause[]): RowNotice => [
  code,
  [empty(fieldName), ...when],
  () => ({ filename: file, fieldName }),
  file,
];

const WINDOW = ['start_pickup_drop_off_window', 'end_pickup_drop_off_window'];
const OF_WINDOW = 'startPickupDropOffWindow endPickupDropOffWindow';
const PLACES = ['stop_id', 'location_group_id', 'location_id'];
const severalPlaces: Clause = (table) => (row) =>
  PLACES.filter((field) => !table.column(field).isEmpty(row)).length > 1;

const STOP_TIMES: RowNotice[] = [
  [
    'forbidden_arrival_or_departure_time',
    [given(...WINDOW), given('arrival_time', 'departure_time')],
    `arrivalTime departureTime ${OF_WINDOW}`,
  ],
  [
    'missing_pickup_or_drop_off_window',
    [given(...WINDOW), (table) => (row) => WINDOW.some((field) => table.column(field).isEmpty(row))],
    OF_WINDOW,
  ],
  ['invalid_pickup_drop_off_window', [holds(WINDOW[0], (start, end) => start >= end, WINDOW[1])], OF_WINDOW],
  ['forbidden_pickup_type', [given(...WINDOW), is('pickup_type', '', 0, 3)], OF_WINDOW],
  ['forbidden_drop_off_type', [given(...WINDOW), is('drop_off_type', '', 0)], OF_WINDOW],
  [
    'forbidden_geography_id',
    [given(...PLACES.slice(1)), severalPlaces],
    withoutEmpty('stopId locationGroupId locationId'),
  ],
  [
    'forbidden_shape_dist_traveled',
    [given(...PLACES.slice(1)), empty('stop_id'), given('shape_dist_traveled')],
    'tripId locationGroupId locationId shapeDistTraveled',
  ],
  lacks('missing_required_field', 'stop_times.txt', 'stop_id', hasColumn(...PLACES), empty(...PLACES)),
];

const needsPlace = is('location_type', '', 0, 1, 2);
const isPlatform = is('location_type', '', 0);
const withType =
  (names: string): Fields =>
  (table, row) => ({
    ...sampleAt(table, row, names),
    ...(names.includes('stopAccess') && {
      stopAccess: enumName('stop_access', table.column('stop_access').number(row)),
    }),
    locationType: enumName('location_type', table.column('location_type').number(row) || 0),
  });

const STOPS: RowNotice[] = [
  [
    'missing_stop_name',
    [hasColumn('stop_name', 'location_type'), empty('stop_name'), needsPlace],
    withType('stopId'),
  ],
  [
    'stop_without_location',
    [
      needsPlace,
      (table) => (row) => table.column('stop_lat').isEmpty(row) || table.column('stop_lon').isEmpty(row),
    ],
    withType('stopId'),
  ],
  [
    'station_with_parent_station',
    [is('location_type', 1), given('parent_station')],
    'stopId stopName parentStation',
  ],
  [
    'location_without_parent_station',
    [is('location_type', 2, 3, 4), empty('parent_station')],
    'stopId stopName locationType',
  ],
  [
    'stop_access_specified_for_stop_with_no_parent_station',
    [given('stop_access'), isPlatform, empty('parent_station')],
    withType('stopId stopName stopAccess'),
  ],
  [
    'stop_access_specified_for_incorrect_location',
    [given('stop_access'), not(isPlatform)],
    withType('stopId stopName stopAccess'),
  ],
];

const [LEAST_MINUTES, MOST_MINUTES, LAST_DAY, LAST_TIME, START_DAY, START_TIME, SERVICE] =
  'duration_min duration_max last_day last_time start_day start_time service_id'
    .split(' ')
    .map((name) => `prior_notice_${name}`);

const forbiddenFor = (code: NoticeCode, type: number, fields: string[]): RowNotice => [
  code,
  [is('booking_type', type), given(...fields)],
  (table, row) => ({
    ...sampleAt(table, row, 'bookingRuleId'),
    fieldNames: fields.filter((field) => !table.column(field).isEmpty(row)).join(', '),
  }),
];

const BOOKING_RULES: RowNotice[] = [
  forbiddenFor('forbidden_real_time_booking_field_value', 0, [
    LEAST_MINUTES,
    MOST_MINUTES,
    LAST_DAY,
    LAST_TIME,
    START_DAY,
    START_TIME,
    SERVICE,
  ]),
  forbiddenFor('forbidden_same_day_booking_field_value', 1, [LAST_DAY, LAST_TIME, SERVICE]),
  forbiddenFor('forbidden_prior_day_booking_field_value', 2, [LEAST_MINUTES, MOST_MINUTES]),
  ['missing_prior_notice_duration_min', [is('booking_type', 1), empty(LEAST_MINUTES)], 'bookingRuleId'],
  ['missing_prior_notice_last_day', [is('booking_type', 2), empty(LAST_DAY)], 'bookingRuleId'],
  ['missing_prior_notice_last_time', [is('booking_type', 2), empty(LAST_TIME)], 'bookingRuleId'],
  [
    'invalid_prior_notice_duration_min',
    [holds(LEAST_MINUTES, isAbove, MOST_MINUTES)],
    'bookingRuleId priorNoticeDurationMin priorNoticeDurationMax',
  ],
  [
    'forbidden_prior_notice_start_day',
    [given(START_DAY), given(MOST_MINUTES)],
    'bookingRuleId priorNoticeStartDay priorNoticeDurationMax',
  ],
  [
    'prior_notice_last_day_after_start_day',
    [holds(LAST_DAY, isAbove, START_DAY)],
    'priorNoticeLastDay priorNoticeStartDay',
  ],
  [
    'forbidden_prior_notice_start_time',
    [given(START_TIME), empty(START_DAY)],
    'bookingRuleId priorNoticeStartTime',
  ],
  [
    'missing_prior_notice_start_time',
    [given(START_DAY), empty(START_TIME)],
    'bookingRuleId priorNoticeStartDay',
  ],
];

const withinGroup: Clause = (table) => (row) =>
  !table.column('from_leg_group_id').isEmpty(row) &&
  table.column('from_leg_group_id').text(row) === table.column('to_leg_group_id').text(row);

const FARES: RowNotice[] = [
  ['fare_transfer_rule_duration_limit_without_type', [given('duration_limit'), empty('duration_limit_type')]],
  [
    'fare_transfer_rule_duration_limit_type_without_duration_limit',
    [given('duration_limit_type'), empty('duration_limit')],
  ],
  [
    'fare_transfer_rule_invalid_transfer_count',
    [withinGroup, holds('transfer_count', (count) => count < -1 || count === 0)],
    'transferCount',
  ],
  ['fare_transfer_rule_without_transfer_count', [withinGroup, empty('transfer_count')]],
  ['fare_transfer_rule_with_forbidden_transfer_count', [not(withinGroup), given('transfer_count')]],
  lacks(
    'missing_recommended_field',
    'fare_media.txt',
    'fare_media_name',
    is('fare_media_type', ...NAMED_MEDIA),
  ),
  lacks('missing_required_field', 'fare_leg_join_rules.txt', 'from_stop_id', given('to_stop_id')),
  lacks('missing_required_field', 'fare_leg_join_rules.txt', 'to_stop_id', given('from_stop_id')),
  ['timeframe_only_start_or_end_time_specified', [given('start_time'), empty('end_time')]],
  ['timeframe_only_start_or_end_time_specified', [given('end_time'), empty('start_time')]],
  ...['start_time', 'end_time'].map((fieldName): RowNotice => [
    'timeframe_start_or_end_time_greater_than_twenty_four_hours',
    [holds(fieldName, (time) => time > DAY)],
    (table, row) => ({ fieldName, time: sampleValue(table, row, fieldName) }),
  ]),
];

const ROLES = ['is_producer', 'is_operator', 'is_authority'];
const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const isLoop: Clause = (table) => (row) =>
  table.column('from_stop_id').text(row) === table.column('to_stop_id').text(row);

const OTHERS: RowNotice[] = [
  [
    'attribution_without_role',
    [hasColumn(...ROLES), ...ROLES.map((role) => not(is(role, 1)))],
    'attributionId',
  ],
  [
    'bidirectional_exit_gate',
    [is('pathway_mode', 7), is('is_bidirectional', 1)],
    'pathwayMode isBidirectional',
  ],
  [
    'pathway_loop',
    [isLoop],
    (table, row) => ({ ...sampleAt(table, row, 'pathwayId'), stopId: table.column('to_stop_id').text(row) }),
  ],
  ['route_both_short_and_long_name_missing', [empty('route_short_name', 'route_long_name')], 'routeId'],
  ['service_has_no_active_day_of_the_week', WEEKDAYS.map((day) => is(day, 0)), 'serviceId'],
  ['missing_feed_contact_email_and_url', [empty(...CONTACTS)]],
  [
    'missing_feed_info_date',
    [given('feed_start_date'), empty('feed_end_date')],
    () => ({ fieldName: 'feed_end_date' }),
  ],
  [
    'missing_feed_info_date',
    [given('feed_end_date'), empty('feed_start_date')],
    () => ({ fieldName: 'feed_start_date' }),
  ],
];

/** What a sample says of a row of any file. */
const identityOf = (table: GtfsTable, row: number): NoticeSample => ({
  filename: table.name,
  entityId: table.spec?.key.length === 1 ? table.column(table.spec.key[0]).text(row) : undefined,
});

function range(file: string, startFieldName: string, endFieldName: string, mayBeEqual: boolean): RowNotice[] {
  const ends = (table: GtfsTable, row: number): NoticeSample => ({
    ...identityOf(table, row),
    startFieldName,
    endFieldName,
  });
  const reversed: RowNotice = [
    'start_and_end_range_out_of_order',
    [holds(startFieldName, isAbove, endFieldName)],
    (table, row) => ({
      ...ends(table, row),
      startValue: sampleValue(table, row, startFieldName),
      endValue: sampleValue(table, row, endFieldName),
    }),
    file,
  ];
  const equal: RowNotice = [
    'start_and_end_range_equal',
    [holds(startFieldName, (start, end) => start === end, endFieldName)],
    (table, row) => ({ ...ends(table, row), value: sampleValue(table, row, endFieldName) }),
    file,
  ];
  return mayBeEqual ? [reversed] : [reversed, equal];
}

function point(file: string, latFieldName: string, lonFieldName: string): RowNotice[] {
  const fields: Fields = (table, row) => ({
    ...identityOf(table, row),
    latFieldName,
    latFieldValue: table.column(latFieldName).number(row),
    lonFieldName,
    lonFieldValue: table.column(lonFieldName).number(row),
  });
  return [
    ['point_near_origin', [holds(latFieldName, isNearOrigin, lonFieldName)], fields, file],
    ['point_near_pole', [holds(latFieldName, isNearPole), given(lonFieldName)], fields, file],
  ];
}

const ROW_NOTICES = [
  ...STOP_TIMES,
  ...STOPS,
  ...BOOKING_RULES,
  ...FARES,
  ...OTHERS,
  ...range('calendar.txt', 'start_date', 'end_date', true),
  ...range('feed_info.txt', 'feed_start_date', 'feed_end_date', true),
  ...range('stop_times.txt', 'arrival_time', 'departure_time', true),
  ...range('frequencies.txt', 'start_time', 'end_time', false),
  ...range('timeframes.txt', 'start_time', 'end_time', false),
  ...point('stops.txt', 'stop_lat', 'stop_lon'),
  ...point('shapes.txt', 'shape_pt_lat', 'shape_pt_lon'),
];

export function noticeRows(feed: LoadedFeed, notice: AddNotice): void {
  const { schedule } = feed;
  for (const [code, when, fields, file = NOTICES[code].files[0]] of ROW_NOTICES) {
    const table = schedule.table(file);
    const applies = allOf(when, table, schedule);
    for (let row = 0; applies && row < table.rowCount; row++) {
      if (!applies(row) || !feed.keepsLine(file, table.line(row))) continue;
      notice(code, () => ({
        csvRowNumber: table.line(row),
        ...(typeof fields === 'string' ? sampleAt(table, row, fields) : fields?.(table, row)),
      }));
    }
  }
}
