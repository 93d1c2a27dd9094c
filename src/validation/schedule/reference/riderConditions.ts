/** The conditional fields of fares, booking rules, translations and attributions. */
import { checkOfConditions, type Clause, type Condition, empty, given, is, not } from './conditions';

const severalAgencies: Clause = (_, schedule) => schedule.agencies.length > 1;

const sameLegGroup: Clause = (table) => (row) =>
  table.column('from_leg_group_id').text(row) === table.column('to_leg_group_id').text(row);

/** `field` is given exactly where `other` is. */
const goesWith = (field: string, other: string): Condition[] => [
  { required: [field], where: `beside ${other}`, when: [given(other)] },
  { forbidden: [field], where: `without ${other}`, when: [empty(other)] },
];

const forBookingType = (type: number): Condition => ({
  where: `for booking_type ${type}`,
  when: [is('booking_type', type)],
});
const NOTICE_MINUTES = ['prior_notice_duration_min', 'prior_notice_duration_max'];
const NOTICE_DAYS = ['prior_notice_last_day', 'prior_notice_service_id'];

const ofFeedInfo = is('table_name', 'feed_info');
const ofRecords = [given('table_name'), not(ofFeedInfo)];

export const RIDER_CONDITIONS = checkOfConditions([
  {
    code: 'FareWithoutAgency',
    severity: 'Error',
    explanation: 'The feed has several agencies, and a fare does not say whose it is.',
    fix: 'Give the fare its agency_id.',
    alsoKnownAs: ['missing_required_agency_id'],
    file: 'fare_attributes.txt',
    conditions: [
      { required: ['agency_id'], where: 'where there are several agencies', when: [severalAgencies] },
    ],
  },
  {
    code: 'IncompleteTimeframe',
    severity: 'Error',
    explanation: 'A timeframe has only one of its start and end times.',
    fix: 'Give both times, or neither for the whole day.',
    alsoKnownAs: ['timeframe_only_start_or_end_time_specified'],
    file: 'timeframes.txt',
    conditions: [
      {
        required: ['start_time', 'end_time'],
        where: 'once the other time is given',
        when: [given('start_time', 'end_time')],
      },
    ],
  },
  {
    code: 'IncompleteFareLegJoin',
    severity: 'Error',
    explanation: 'A rule that joins fare legs names only one of its two stops.',
    fix: 'Give both from_stop_id and to_stop_id, or neither.',
    alsoKnownAs: ['missing_required_field'],
    file: 'fare_leg_join_rules.txt',
    conditions: [
      {
        required: ['from_stop_id', 'to_stop_id'],
        where: 'once the other stop is given',
        when: [given('from_stop_id', 'to_stop_id')],
      },
    ],
  },
  {
    code: 'InconsistentTransferCount',
    severity: 'Error',
    explanation: 'A fare transfer rule has a transfer_count exactly when it stays within one leg group.',
    fix: 'Give transfer_count (-1 for no limit) where the two leg groups are the same, and empty it elsewhere.',
    alsoKnownAs: [
      'fare_transfer_rule_without_transfer_count',
      'fare_transfer_rule_with_forbidden_transfer_count',
    ],
    file: 'fare_transfer_rules.txt',
    conditions: [
      // Two empty groups each stand for many, so they are neither the same nor different.
      {
        required: ['transfer_count'],
        where: 'within one leg group',
        when: [given('from_leg_group_id'), sameLegGroup],
      },
      { forbidden: ['transfer_count'], where: 'between different leg groups', when: [not(sameLegGroup)] },
    ],
  },
  {
    code: 'InconsistentDurationLimit',
    severity: 'Error',
    explanation: 'A fare transfer rule has a time limit without saying how it is measured, or the reverse.',
    fix: 'Give both duration_limit and duration_limit_type, or neither.',
    alsoKnownAs: [
      'fare_transfer_rule_duration_limit_without_type',
      'fare_transfer_rule_duration_limit_type_without_duration_limit',
    ],
    file: 'fare_transfer_rules.txt',
    conditions: goesWith('duration_limit_type', 'duration_limit'),
  },
  {
    code: 'InconsistentBookingRule',
    severity: 'Error',
    explanation:
      'The notice that a booking rule asks for does not fit its booking_type, so riders cannot be told when to book.',
    fix: 'Give no notice for type 0, minutes for type 1, and a last day and time for type 2. Each day needs its time.',
    alsoKnownAs: [
      'forbidden_real_time_booking_field_value',
      'forbidden_same_day_booking_field_value',
      'forbidden_prior_day_booking_field_value',
      'forbidden_prior_notice_start_day',
      'forbidden_prior_notice_start_time',
      'missing_prior_notice_duration_min',
      'missing_prior_notice_last_day',
      'missing_prior_notice_last_time',
      'missing_prior_notice_start_time',
    ],
    file: 'booking_rules.txt',
    conditions: [
      { ...forBookingType(0), forbidden: [...NOTICE_MINUTES, ...NOTICE_DAYS, 'prior_notice_start_day'] },
      { ...forBookingType(1), required: ['prior_notice_duration_min'], forbidden: NOTICE_DAYS },
      { ...forBookingType(2), required: ['prior_notice_last_day'], forbidden: NOTICE_MINUTES },
      {
        forbidden: ['prior_notice_start_day'],
        where: 'beside prior_notice_duration_max',
        when: [is('booking_type', 1), given('prior_notice_duration_max')],
      },
      ...goesWith('prior_notice_last_time', 'prior_notice_last_day'),
      ...goesWith('prior_notice_start_time', 'prior_notice_start_day'),
    ],
  },
  {
    code: 'AmbiguousTranslation',
    severity: 'Error',
    explanation:
      'A translation must pick what it translates either by record or by value. One of feed_info uses neither.',
    fix: 'Give either record_id (with record_sub_id for stop_times) or field_value.',
    alsoKnownAs: ['translation_unexpected_value', 'missing_required_field'],
    file: 'translations.txt',
    conditions: [
      {
        forbidden: ['record_id', 'record_sub_id', 'field_value'],
        where: 'for feed_info',
        when: [ofFeedInfo],
      },
      {
        forbidden: ['record_id', 'record_sub_id'],
        where: 'beside field_value',
        when: [...ofRecords, given('field_value')],
      },
      { required: ['record_id'], where: 'without field_value', when: [...ofRecords, empty('field_value')] },
      {
        required: ['record_sub_id'],
        where: 'for a record of stop_times',
        when: [is('table_name', 'stop_times'), given('record_id'), empty('field_value')],
      },
    ],
  },
  {
    code: 'AttributionWithSeveralTargets',
    severity: 'Error',
    explanation: 'An attribution names more than one of an agency, a route and a trip.',
    fix: 'Keep one of agency_id, route_id and trip_id in each row.',
    file: 'attributions.txt',
    conditions: [
      { forbidden: ['route_id'], where: 'beside agency_id', when: [given('agency_id')] },
      {
        forbidden: ['trip_id'],
        where: 'beside agency_id or route_id',
        when: [given('agency_id', 'route_id')],
      },
    ],
  },
]);
