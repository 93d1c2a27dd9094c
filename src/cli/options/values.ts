/** Readers of options' values. Each says what it takes where a value is wrong. */
import { InvalidArgumentError, Option } from 'commander';
import { DAY, HOUR, isTimeZone, MINUTE, parseGtfsDate } from '../../base/time';
import { USUAL_LIMITS } from '../../pipeline/api/measures';

export const wholeNumber =
  (least: number, most = Infinity) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `It takes a whole number from ${least}${most < Infinity ? ` to ${most}` : ''}.`,
    );
  };

const SECONDS_IN: Record<string, number> = { '': 1, s: 1, m: MINUTE, h: HOUR, d: DAY };
/** No feed changes faster, and a slip of the finger should not flood a server. */
const SHORTEST_DURATION = 0.1;

export function duration(text: string): number {
  const [, number, unit] = /^(\d*\.?\d+)([smhd]?)$/.exec(text) ?? [];
  const seconds = Number(number) * SECONDS_IN[unit];
  if (seconds >= SHORTEST_DURATION) return seconds;
  throw new InvalidArgumentError('It takes a length of time such as 20s, 90m, 12h or 7d.');
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function timeZone(text: string): string {
  if (isTimeZone(text)) return text;
  throw new InvalidArgumentError('It takes an IANA zone such as America/New_York.');
}

export function calendarDate(text: string): string {
  if (/^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(parseGtfsDate(text.replaceAll('-', '')))) return text;
  throw new InvalidArgumentError('It takes a day such as 2026-03-25.');
}

export function countryCode(text: string): string {
  const code = text.toUpperCase();
  if (/^[A-Z]{2}$/.test(code) && new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(code))
    return code;
  throw new InvalidArgumentError('It takes a country’s two letters, such as US or FR.');
}

/** In any case of letters, as gtfs_tripify allows. */
export function choice(flags: string, meaning: string, choices: string[], usual: string): Option {
  const option = new Option(flags, meaning).choices(choices).default(usual);
  const check = option.parseArg!;
  return option.argParser((text, previous: string) => check(text.toLowerCase(), previous));
}

export const workers = (): Option =>
  new Option('--workers <N>', 'threads to read with (default: one a core)').argParser(wholeNumber(1));

export const onTime = (side: keyof typeof USUAL_LIMITS, purpose: string): Option =>
  new Option(
    `--${side} <SECONDS>`,
    `for ${purpose}: how ${side} is still on time (default: ${USUAL_LIMITS[side]})`,
  ).argParser(wholeNumber(0));
