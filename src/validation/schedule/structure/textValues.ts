/** Judges values that are not numbers. */
import type { FieldType } from '../../../schedule/schema/types';
import { isIanaZone } from '../../../schedule/timeZone';
import type { Rule } from '../../rule';
import { isEmail, isUrl } from './addresses';
import type { ValueProblem } from './valueProblem';

const INVALID_URL: Rule = {
  code: 'InvalidUrl',
  severity: 'Error',
  explanation: 'The value is not a full web address, so links to it will not work.',
  fix: 'Begin it with https:// or http:// and a real domain. Escape spaces and accents in the path, as in %20, and do not double its slashes.',
  alsoKnownAs: ['invalid_url'],
};
export const INVALID_TIMEZONE: Rule = {
  code: 'InvalidTimezone',
  severity: 'Error',
  explanation:
    'The time zone is not in the IANA database, so apps cannot place times on a clock. Abbreviations such as BST and IST stand for several zones. The issue says which zone Tripbook uses instead.',
  fix: 'Use a name such as Europe/Paris or America/New_York.',
  alsoKnownAs: ['invalid_timezone'],
};
const INVALID_LANGUAGE: Rule = {
  code: 'InvalidLanguage',
  severity: 'Warning',
  explanation: 'The value is not a BCP 47 language code.',
  fix: 'Use a code such as en, fr or pt-BR, or mul for a feed in several languages.',
  alsoKnownAs: ['invalid_language_code'],
};
export const INVALID_CURRENCY: Rule = {
  code: 'InvalidCurrency',
  severity: 'Error',
  explanation: 'The currency is not an ISO 4217 code, so the price cannot be shown.',
  fix: 'Use three capitals, such as EUR, JPY or USD.',
  alsoKnownAs: ['invalid_currency'],
};
const INVALID_COLOR: Rule = {
  code: 'InvalidColor',
  severity: 'Error',
  explanation: 'A colour must be six hexadecimal digits, with no #.',
  fix: 'Write it like 0039A6. Spreadsheets drop leading zeros unless the column is text.',
  alsoKnownAs: ['invalid_color'],
};
const INVALID_EMAIL: Rule = {
  code: 'InvalidEmail',
  severity: 'Error',
  explanation: 'The value is not one email address.',
  fix: 'Give a single address, such as info@example.com.',
  alsoKnownAs: ['invalid_email'],
};
const INVALID_CHARACTER: Rule = {
  code: 'InvalidCharacter',
  severity: 'Error',
  explanation:
    'Text holds a tab, or the replacement character that a wrong change of encoding leaves behind.',
  fix: 'Remove the tab, or export the text from its source again as UTF-8.',
  alsoKnownAs: ['invalid_character'],
};

export const TEXT_RULES = [
  INVALID_URL,
  INVALID_TIMEZONE,
  INVALID_LANGUAGE,
  INVALID_CURRENCY,
  INVALID_COLOR,
  INVALID_EMAIL,
  INVALID_CHARACTER,
];

/** Library catalogues' codes (ISO 639-2/B), which `Intl` forgives but BCP 47 does not have. */
const CATALOGUE_LANGUAGES =
  /^(alb|arm|baq|bur|chi|cze|dut|fre|geo|ger|gre|ice|mac|mao|may|per|rum|slo|tib|wel)$/;

function isLanguage(text: string): boolean {
  const language = text.split('-')[0].toLowerCase();
  try {
    Intl.getCanonicalLocales(text);
  } catch {
    return false;
  }
  // Browsers know few of the thousands of three-letter codes, so those get the benefit of the doubt.
  if (language.length === 3) return !CATALOGUE_LANGUAGES.test(language);
  return language.length === 2 && isNamed('language', language);
}

function isNamed(type: 'language' | 'currency', code: string): boolean {
  return new Intl.DisplayNames('en', { type, fallback: 'none' }).of(code) !== undefined;
}

export const isCurrency = (text: string): boolean => /^[A-Z]{3}$/.test(text) && isNamed('currency', text);

export const TEXT_TESTS: Partial<Record<FieldType, ValueProblem & { passes(text: string): boolean }>> = {
  url: {
    rule: INVALID_URL,
    problem: 'is not a valid http or https address',
    passes: (text) => /^http/i.test(text) && isUrl(text),
  },
  timezone: { rule: INVALID_TIMEZONE, problem: 'is not an IANA time zone', passes: isIanaZone },
  language: { rule: INVALID_LANGUAGE, problem: 'is not a BCP 47 language code', passes: isLanguage },
  currency: { rule: INVALID_CURRENCY, problem: 'is not an ISO 4217 currency code', passes: isCurrency },
  color: {
    rule: INVALID_COLOR,
    problem: 'is not six hexadecimal digits',
    passes: (text) => /^[0-9a-f]{6}$/i.test(text),
  },
  email: {
    rule: INVALID_EMAIL,
    problem: 'is not an email address',
    passes: isEmail,
  },
  text: {
    rule: INVALID_CHARACTER,
    problem: 'holds a tab or a replacement character',
    passes: (text) => !/[\t\ufffd]/.test(text),
  },
};
