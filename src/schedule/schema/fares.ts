/** Both ways of giving fares: the original two files, and Fares v2. */
import {
  AGENCY,
  conditional,
  file,
  idOf,
  nonNegative,
  nonZero,
  numbered,
  oneOf,
  optional,
  positive,
  required,
  ROUTE,
  SERVICE,
  STOP,
} from './declare';

const ZONE = idOf('stops.zone_id');
const NETWORK = idOf('routes.network_id', 'networks.network_id');
const AREA = idOf('areas.area_id');
const TIMEFRAME = idOf('timeframes.timeframe_group_id');
const PRODUCT = idOf('fare_products.fare_product_id');
const LEG_GROUP = idOf('fare_leg_rules.leg_group_id');

export const FARE_FILES = [
  file('fare_attributes.txt', 'optional', 'fare_id', {
    fare_id: required('id'),
    price: required(nonNegative('float')),
    currency_type: required('currency'),
    payment_method: required(numbered('On board', 'Before boarding')),
    transfers: required(oneOf({ '': 'Unlimited', 0: 'None', 1: 'One', 2: 'Two' })),
    agency_id: conditional(AGENCY),
    transfer_duration: optional(nonNegative('integer')),
  }),
  file('fare_rules.txt', 'optional', '*', {
    fare_id: required(idOf('fare_attributes.fare_id')),
    route_id: optional(ROUTE),
    origin_id: optional(ZONE),
    destination_id: optional(ZONE),
    contains_id: optional(ZONE),
  }),
  file('timeframes.txt', 'optional', '*', {
    timeframe_group_id: required('id'),
    start_time: conditional('time'),
    end_time: conditional('time'),
    service_id: required(SERVICE),
  }),
  file('rider_categories.txt', 'optional', 'rider_category_id', {
    rider_category_id: required('id'),
    rider_category_name: required('text'),
    is_default_fare_category: required(oneOf({ '': 'No', 0: 'No', 1: 'Yes' })),
    eligibility_url: optional('url'),
  }),
  file('fare_media.txt', 'optional', 'fare_media_id', {
    fare_media_id: required('id'),
    fare_media_name: optional('text'),
    fare_media_type: required(
      numbered('None', 'Paper ticket', 'Transit card', 'Contactless bank card', 'Mobile app'),
    ),
  }),
  file('fare_products.txt', 'optional', 'fare_product_id rider_category_id fare_media_id', {
    fare_product_id: required('id'),
    fare_product_name: optional('text'),
    rider_category_id: optional(idOf('rider_categories.rider_category_id')),
    fare_media_id: optional(idOf('fare_media.fare_media_id')),
    amount: required('amount'),
    currency: required('currency'),
  }),
  file(
    'fare_leg_rules.txt',
    'optional',
    'network_id from_area_id to_area_id from_timeframe_group_id to_timeframe_group_id fare_product_id',
    {
      leg_group_id: optional('id'),
      network_id: optional(NETWORK),
      from_area_id: optional(AREA),
      to_area_id: optional(AREA),
      from_timeframe_group_id: optional(TIMEFRAME),
      to_timeframe_group_id: optional(TIMEFRAME),
      fare_product_id: required(PRODUCT),
      rule_priority: optional(nonNegative('integer')),
    },
  ),
  file('fare_leg_join_rules.txt', 'optional', '*', {
    from_network_id: required(NETWORK),
    to_network_id: required(NETWORK),
    from_stop_id: conditional(STOP),
    to_stop_id: conditional(STOP),
  }),
  file(
    'fare_transfer_rules.txt',
    'optional',
    'from_leg_group_id to_leg_group_id fare_product_id transfer_count duration_limit',
    {
      from_leg_group_id: optional(LEG_GROUP),
      to_leg_group_id: optional(LEG_GROUP),
      transfer_count: conditional(nonZero('integer')),
      duration_limit: optional(positive('integer')),
      duration_limit_type: conditional(
        numbered(
          'Departure to arrival',
          'Departure to departure',
          'Arrival to departure',
          'Arrival to arrival',
        ),
      ),
      fare_transfer_type: required(
        numbered('First leg and transfer', 'Both legs and transfer', 'Transfer only'),
      ),
      fare_product_id: optional(PRODUCT),
    },
  ),
  file('areas.txt', 'optional', 'area_id', { area_id: required('id'), area_name: optional('text') }),
  file('stop_areas.txt', 'optional', '*', { area_id: required(AREA), stop_id: required(STOP) }),
  file('networks.txt', 'conditional', 'network_id', {
    network_id: required('id'),
    network_name: optional('text'),
  }),
  file('route_networks.txt', 'conditional', 'route_id', {
    network_id: required(idOf('networks.network_id')),
    route_id: required(ROUTE),
  }),
];
