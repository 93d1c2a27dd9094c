/** The page's filter as options. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { DAY, HOUR, MINUTE, parseGtfsDate, zonedTime } from '../../base/time';
import {
  type Filter,
  FILTER_FIELDS,
  type FilterField,
  NO_FILTER,
  type Overview,
  readFilter,
} from '../../pipeline/api';
import { say } from '../terminal';

/** The texts given for each of the filter's options, by its name. */
export type FilterOptions = object;

/** Where an option is not named as in the page's address: `--to` is taken, and `--q` says nothing. */
const NAMES: Record<string, string | undefined> = { from: 'since', to: 'until', q: 'text' };
const nameOf = (field: string): string => NAMES[field] ?? field;

const isTime = ({ part }: FilterField): boolean => part === 'from' || part === 'to';
const LOCAL_OR_ZONED =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?(Z|[+-]\d\d:\d\d)?)?$/;

/** Unix seconds, or `NaN`. A date alone is its first second, or for the end of a range its last. */
function timeOf(text: string, zone: string, isEnd: boolean): number {
  if (/^\d{9,11}$/.test(text)) return Number(text);
  const found = LOCAL_OR_ZONED.exec(text);
  if (!found || Number.isNaN(parseGtfsDate(found.slice(1, 4).join('')))) return NaN;
  if (found[7]) return Date.parse(text.replace(' ', 'T')) / 1000;
  const last = [DAY / HOUR - 1, HOUR / MINUTE - 1, MINUTE - 1];
  const [year, month, day] = found.slice(1, 4).map(Number);
  const [hour, minute, second] =
    isEnd && !found[4] ? last : found.slice(4, 7).map((part) => Number(part ?? 0));
  return zonedTime({ year, month, day, hour, minute, second }, zone);
}

function optionOf(field: FilterField): Option {
  const { name, part, form, read } = field;
  const isList = Array.isArray(NO_FILTER[part]);
  const takes = isTime(field) ? 'YYYY-MM-DD[THH:MM[:SS]] or Unix time' : form;
  const isSound = (text: string): boolean =>
    isTime(field) ? !Number.isNaN(timeOf(text, 'UTC', false)) : read(text) !== null;
  const meaning = `filter: ${takes}${isList ? '; may be repeated' : ''}`;
  return new Option(`--${nameOf(name)} <VALUE>`, meaning).argParser((text, earlier: string[] = []) => {
    // IDs may hold commas, but no other value does.
    const texts = isList && read !== String ? text.split(',') : [text];
    if (!texts.every(isSound)) throw new InvalidArgumentError(`It takes ${takes}.`);
    return isList ? [...earlier, ...texts] : texts;
  });
}

export const withFilterOptions = (command: Command): Command =>
  FILTER_FIELDS.reduce((own, field) => own.addOption(optionOf(field)), command);

const givenFor = (options: FilterOptions, field: string): string[] =>
  (options as Record<string, string[] | undefined>)[nameOf(field)] ?? [];

export const hasFilter = (options: FilterOptions): boolean =>
  FILTER_FIELDS.some(({ name }) => givenFor(options, name).length > 0);

/** Times are in the zone of what is open. A route may be given by its short name. */
export function filterOf(options: FilterOptions, { timeZone, routes, stops }: Overview): Filter {
  const filter = readFilter((name) =>
    givenFor(options, name).map((text) =>
      name === 'from' || name === 'to' ? String(timeOf(text, timeZone, name === 'to')) : text,
    ),
  );
  for (const stop of filter.stops)
    if (!stops.some(({ id }) => id === stop)) say(`No trip calls at a stop with the ID “${stop}”.`);
  const idsOf = (given: string): string[] => {
    if (routes.some(({ id }) => id === given)) return [given];
    const named = routes.filter(({ shortName }) => shortName === given).map(({ id }) => id);
    if (named.length === 0) say(`No trip is on a route with the ID or name “${given}”.`);
    return named.length > 0 ? named : [given];
  };
  return { ...filter, routes: filter.routes.flatMap(idsOf) };
}
