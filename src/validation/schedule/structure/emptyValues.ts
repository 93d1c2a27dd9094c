/** Judges values that are left empty. */
import type { FieldSpec } from '../../../schedule/schema/types';
import { NUMERIC_TYPES } from '../../../schedule/values';
import type { Rule } from '../../rule';
import { UNLOADABLE_MODEL } from './numericValues';
import { INVALID_CURRENCY, INVALID_TIMEZONE } from './textValues';

export const MISSING_ID: Rule = {
  code: 'MissingId',
  severity: 'Error',
  explanation:
    'An object has no ID, so nothing can refer to it. An agency needs one only where there are several.',
  fix: 'Give it an ID that is unique in its file.',
  alsoKnownAs: ['missing_required_field'],
};
export const MISSING_NAME: Rule = {
  code: 'MissingName',
  severity: 'Error',
  explanation: 'An agency, route, stop, station, entrance or publisher has no name to show to riders.',
  fix: 'Give it a name. A route needs a short name, a long name or both.',
  alsoKnownAs: ['missing_stop_name', 'route_both_short_and_long_name_missing'],
};
const MISSING_URL: Rule = {
  code: 'MissingUrl',
  severity: 'Error',
  explanation: "An agency or the feed's publisher has no web address.",
  fix: 'Fill in agency_url or feed_publisher_url.',
  alsoKnownAs: ['missing_required_field'],
};
const MISSING_LANGUAGE: Rule = {
  code: 'MissingLanguage',
  severity: 'Error',
  explanation: 'feed_info.txt does not say which language the feed is in.',
  fix: 'Fill in feed_lang with a code such as en, or mul for several languages.',
  alsoKnownAs: ['missing_required_field'],
};
const MISSING_PRICE: Rule = {
  code: 'MissingPrice',
  severity: 'Error',
  explanation: 'A fare has no price.',
  fix: 'Fill in the price, with 0 for free travel.',
  alsoKnownAs: ['missing_required_field'],
};
const MISSING_REQUIRED_VALUE: Rule = {
  code: 'MissingRequiredValue',
  severity: 'Error',
  explanation: 'A field that every row must fill is empty.',
  fix: 'Fill in the field, or remove the row.',
  alsoKnownAs: ['missing_required_field'],
};
export const MISSING_RECOMMENDED_VALUE: Rule = {
  code: 'MissingRecommendedValue',
  severity: 'Warning',
  explanation: 'A field that the reference recommends is empty or absent.',
  fix: 'Fill in the field.',
  alsoKnownAs: ['missing_recommended_field', 'missing_feed_info_date'],
};
export const NO_CONTACT: Rule = {
  code: 'MissingFeedContact',
  severity: 'Warning',
  explanation: 'feed_info.txt gives those who use the feed no way to tell its publisher of a fault.',
  fix: 'Fill in feed_contact_email or feed_contact_url.',
  alsoKnownAs: ['missing_feed_contact_email_and_url'],
};

export const EMPTY_RULES = [
  MISSING_ID,
  MISSING_NAME,
  MISSING_URL,
  MISSING_LANGUAGE,
  MISSING_PRICE,
  MISSING_REQUIRED_VALUE,
  MISSING_RECOMMENDED_VALUE,
  NO_CONTACT,
];

const OWN_RULES: Record<string, Rule | undefined> = {
  agency_name: MISSING_NAME,
  agency_url: MISSING_URL,
  agency_timezone: INVALID_TIMEZONE,
  feed_publisher_name: MISSING_NAME,
  feed_publisher_url: MISSING_URL,
  feed_lang: MISSING_LANGUAGE,
  price: MISSING_PRICE,
  currency_type: INVALID_CURRENCY,
};

/** The rule that an empty value breaks in any row, if there is one. */
export function ruleForEmpty(
  field: string,
  { presence, type, values, references }: FieldSpec,
): Rule | undefined {
  if (presence === 'recommended') return MISSING_RECOMMENDED_VALUE;
  if (presence !== 'required' || (values && '' in values)) return undefined;
  if (type === 'id' && !references) return MISSING_ID;
  return OWN_RULES[field] ?? (NUMERIC_TYPES.has(type) ? UNLOADABLE_MODEL : MISSING_REQUIRED_VALUE);
}
