/** Files about the feed itself. */
import {
  AGENCY,
  conditional,
  file,
  NO_OR_YES,
  optional,
  recommended,
  required,
  ROUTE,
  TRIP,
} from './declare';

export const ABOUT_FILES = [
  file('translations.txt', 'optional', 'table_name field_name language record_id record_sub_id field_value', {
    // An enum in the reference, but an open one: it takes the name of any file.
    table_name: required('text'),
    field_name: required('text'),
    language: required('language'),
    translation: required('text'),
    record_id: conditional('id'),
    record_sub_id: conditional('id'),
    field_value: conditional('text'),
  }),
  file('feed_info.txt', 'conditional', '', {
    feed_publisher_name: required('text'),
    feed_publisher_url: required('url'),
    feed_lang: required('language'),
    default_lang: optional('language'),
    feed_start_date: recommended('date'),
    feed_end_date: recommended('date'),
    feed_version: recommended('text'),
    feed_contact_email: optional('email'),
    feed_contact_url: optional('url'),
  }),
  file('attributions.txt', 'optional', 'attribution_id', {
    attribution_id: optional('id'),
    agency_id: optional(AGENCY),
    route_id: optional(ROUTE),
    trip_id: optional(TRIP),
    organization_name: required('text'),
    is_producer: optional(NO_OR_YES),
    is_operator: optional(NO_OR_YES),
    is_authority: optional(NO_OR_YES),
    attribution_url: optional('url'),
    attribution_email: optional('email'),
    attribution_phone: optional('phone'),
  }),
];
