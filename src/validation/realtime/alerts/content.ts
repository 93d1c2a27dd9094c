/** What an alert must hold, whatever it is about. */
import {
  type AlertMessage,
  isLanguageTag,
  languageOf,
  LATEST_SECONDS,
  periodsOf,
  TEXT_FIELDS,
  translationsOf,
} from '../../../realtime/alerts/message';
import type { Rule } from '../../rule';
import { type Breach, REQUIREMENT } from './breach';

/** In 1973. Smaller numbers are dates or times of day. */
const EARLIEST_SECONDS = 1e8;

const NO_HEADER: Rule = {
  code: 'AlertWithoutHeader',
  ...REQUIREMENT,
  explanation: 'An alert has no header_text, so apps have no headline to show.',
  fix: 'Give a short header_text.',
};

const NO_DESCRIPTION: Rule = {
  code: 'AlertWithoutDescription',
  ...REQUIREMENT,
  explanation: 'An alert has no description_text.',
  fix: 'Give a description_text that adds to the header.',
};

const LONE_DETAIL: Rule = {
  code: 'AlertDetailWithoutCauseOrEffect',
  ...REQUIREMENT,
  explanation: 'An alert has a cause_detail but no cause, or an effect_detail but no effect.',
  fix: 'Give the nearest cause or effect too.',
};

const EMPTY_PERIOD: Rule = {
  code: 'EmptyActivePeriod',
  ...REQUIREMENT,
  explanation: 'An active_period has neither a start nor an end.',
  fix: 'Give one of them, or leave the period out.',
};

const ODD_TIME: Rule = {
  code: 'ActivePeriodNotInSeconds',
  severity: 'Error',
  explanation:
    'The start or end of an active_period is not a time in Unix seconds. Milliseconds are converted.',
  fix: 'Give seconds since 1970, and leave out an end that is not known.',
  alsoKnownAs: ['E001'],
};

const REVERSED_PERIOD: Rule = {
  code: 'ActivePeriodNeverActive',
  severity: 'Warning',
  explanation: 'An active_period does not end after it starts, so it holds no moment.',
  fix: 'Put the end after the start.',
};

const NO_TRANSLATION: Rule = {
  code: 'AlertTextWithoutTranslation',
  ...REQUIREMENT,
  explanation: 'A text or image of an alert is given, but has no translation or localized_image in it.',
  fix: 'Give at least one, or leave the field out.',
};

const NO_TEXT: Rule = {
  code: 'AlertTranslationWithoutText',
  ...REQUIREMENT,
  explanation: 'A translation lacks its text, or that of a header or description is blank.',
  fix: 'Give the text, or leave the translation out.',
};

const NO_LANGUAGE: Rule = {
  code: 'AlertTranslationWithoutLanguage',
  ...REQUIREMENT,
  explanation: 'A text or image has several translations, and not all name their language.',
  fix: 'Give each translation its language.',
};

const BAD_LANGUAGE: Rule = {
  code: 'InvalidAlertLanguage',
  severity: 'Warning',
  explanation: 'A translation’s language is not a BCP 47 tag, so apps will not pick it.',
  fix: 'Use a tag such as en or fr-CA.',
};

const BAD_IMAGE: Rule = {
  code: 'InvalidAlertImage',
  ...REQUIREMENT,
  explanation: 'An alert’s image lacks a full http(s) URL, or a media_type that starts with image/.',
  fix: 'Give both, with special characters in the URL escaped.',
};

export const CONTENT_RULES: readonly Rule[] = [
  NO_HEADER,
  NO_DESCRIPTION,
  LONE_DETAIL,
  EMPTY_PERIOD,
  ODD_TIME,
  REVERSED_PERIOD,
  NO_TRANSLATION,
  NO_TEXT,
  NO_LANGUAGE,
  BAD_LANGUAGE,
  BAD_IMAGE,
];

export function* contentBreaches(message: AlertMessage): Generator<Breach> {
  if (!message.header_text) yield [NO_HEADER, 'It has no header_text.'];
  if (!message.description_text) yield [NO_DESCRIPTION, 'It has no description_text.'];
  for (const kind of ['cause', 'effect'] as const) {
    if (message[`${kind}_detail`] && message[kind] === undefined)
      yield [LONE_DETAIL, `It has ${kind}_detail but no ${kind}.`];
  }
  yield* periodBreaches(message);
  for (const field of TEXT_FIELDS.filter((name) => message[name])) {
    const translations = translationsOf(message, field);
    const isRequired = field === 'header_text' || field === 'description_text';
    yield* languageBreaches(field, translations);
    if (translations.some(({ text }) => text === undefined || (isRequired && text.trim() === '')))
      yield [NO_TEXT, `A translation of ${field} has no text.`];
  }
  const images = message.image?.localized_image ?? [];
  if (message.image) yield* languageBreaches('image', images);
  for (const { url = '', media_type: type = '' } of images) {
    if (!/^https?:\/\/\S+$/i.test(url)) yield [BAD_IMAGE, `The image’s url is "${url}".`];
    if (!/^image\//i.test(type)) yield [BAD_IMAGE, `The image’s media_type is "${type}".`];
  }
}

function* periodBreaches(message: AlertMessage): Generator<Breach> {
  const periods = periodsOf(message);
  for (const [at, given] of (message.active_period ?? []).entries()) {
    const name = `active_period ${at + 1}`;
    if (given.start === undefined && given.end === undefined) yield [EMPTY_PERIOD, `Its ${name} is empty.`];
    for (const side of ['start', 'end'] as const) {
      const time = Number(given[side]);
      // A start of 0 is a fair way to say "always", but an end of 0 says "never".
      if (time >= LATEST_SECONDS || (time < EARLIEST_SECONDS && (time > 0 || side === 'end')))
        yield [ODD_TIME, `The ${side} of ${name} is ${given[side]}.`];
    }
    if (periods[at].end <= periods[at].start)
      yield [REVERSED_PERIOD, `Its ${name} runs from ${given.start} to ${given.end}.`];
  }
}

function* languageBreaches(field: string, translations: readonly { language?: string }[]): Generator<Breach> {
  const languages = translations.map(languageOf);
  const untagged = languages.filter((language) => language === '').length;
  if (translations.length === 0) yield [NO_TRANSLATION, `Its ${field} is empty.`];
  if (untagged > 0 && translations.length > 1)
    yield [
      NO_LANGUAGE,
      `Of the ${translations.length} translations of ${field}, ${untagged} lack a language.`,
    ];
  for (const language of languages.filter((tag) => tag && !isLanguageTag(tag)))
    yield [BAD_LANGUAGE, `A translation of ${field} is in "${language}".`];
}
