/** An Alert as the feed gave it. Any field may be absent, whatever the reference requires. */
import type { Message } from '../messages';
import { toSeconds } from '../snapshot';

export type AlertMessage = Message<'Alert'>;
export type EntitySelector = Message<'EntitySelector'>;
export type TripDescriptor = Message<'TripDescriptor'>;
type Translation = Message<'Translation'>;

export const TEXT_FIELDS = [
  'header_text',
  'description_text',
  'url',
  'cause_detail',
  'effect_detail',
  'tts_header_text',
  'tts_description_text',
  'image_alternative_text',
] as const;
export type TextField = (typeof TEXT_FIELDS)[number];

/** Unix seconds, the end excluded. An open side is infinite. */
export interface Period {
  start: number;
  end: number;
}

/** The year 5138. Feeds write "until further notice" as a year such as 3000, which is still in seconds. */
export const LATEST_SECONDS = 1e11;

export function periodsOf({ active_period = [] }: AlertMessage): Period[] {
  const seconds = (given = 0): number => (given < LATEST_SECONDS ? given : toSeconds(given));
  return active_period.map(({ start, end }) => ({
    start: seconds(start) || -Infinity,
    end: seconds(end) || Infinity,
  }));
}

/** In lower case, as tags ignore case. Empty where it is not given. */
export const languageOf = ({ language = '' }: { language?: string }): string => language.trim().toLowerCase();

export const isLanguageTag = (tag: string): boolean => /^([a-z]{2,3}|[ix](?=-))(-[a-z\d]{1,8})*$/i.test(tag);

export const translationsOf = (message: AlertMessage, field: TextField): Translation[] =>
  message[field]?.translation ?? [];

export const usualText = (message: AlertMessage, field: TextField): string =>
  usualTranslation(translationsOf(message, field));

/** English, else the text of no stated language, else the first. */
export function usualTranslation(translations: readonly Translation[]): string {
  const all = translations.filter(({ text }) => text);
  const inLanguage = (pattern: RegExp): Translation | undefined =>
    all.find((one) => pattern.test(languageOf(one)));
  return (inLanguage(/^en(-[a-z]{2})?$/) ?? inLanguage(/^$/) ?? all.at(0))?.text ?? '';
}
