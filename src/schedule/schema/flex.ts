/** Service on demand. */
import { conditional, file, idOf, numbered, optional, required, SERVICE, STOP } from './declare';

export const FLEX_FILES = [
  file('location_groups.txt', 'optional', 'location_group_id', {
    location_group_id: required('id'),
    location_group_name: optional('text'),
  }),
  file('location_group_stops.txt', 'optional', '*', {
    location_group_id: required(idOf('location_groups.location_group_id')),
    stop_id: required(STOP),
  }),
  // No table: these are each feature's ID and properties.
  file('locations.geojson', 'optional', 'id', {
    id: required('id'),
    stop_name: optional('text'),
    stop_desc: optional('text'),
  }),
  file('booking_rules.txt', 'optional', 'booking_rule_id', {
    booking_rule_id: required('id'),
    booking_type: required(numbered('Real time', 'Same day', 'Days ahead')),
    prior_notice_duration_min: conditional('integer'),
    prior_notice_duration_max: conditional('integer'),
    prior_notice_last_day: conditional('integer'),
    prior_notice_last_time: conditional('time'),
    prior_notice_start_day: conditional('integer'),
    prior_notice_start_time: conditional('time'),
    // The reference names only calendar.txt, but any service may be given by its dates alone.
    prior_notice_service_id: conditional(SERVICE),
    message: optional('text'),
    pickup_message: optional('text'),
    drop_off_message: optional('text'),
    phone_number: optional('phone'),
    info_url: optional('url'),
    booking_url: optional('url'),
  }),
];
