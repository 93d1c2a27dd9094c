import { ANY_PERIOD, parseDays, parseHours, type Period, WEEKDAYS, writeHours } from '../../base/periods';
import { type Action, ACTIONS } from '../../trips/events/vocabulary';

/** Unix seconds, both ends included. */
export interface TimeSpan {
  from: number;
  to: number;
}

/** The filter that all views share. An empty part lets everything through. */
export interface Filter extends Period {
  routes: string[];
  /** Trips without a `direction_id` have the one that the order of their stops gives them. */
  direction: 0 | 1 | null;
  stops: string[];
  from: number | null;
  to: number | null;
  actions: Action[];
  /** Looked for in every text column, ignoring case. */
  text: string;
}

export const NO_FILTER: Filter = {
  routes: [],
  direction: null,
  stops: [],
  from: null,
  to: null,
  actions: [],
  text: '',
  ...ANY_PERIOD,
};

/** How a part of the filter is written, in an address or for a script. */
export interface FilterField {
  name: string;
  part: keyof Filter;
  /** What one value looks like. A part that is a list takes several. */
  form: string;
  /** `null` for text that is no such value. */
  read(text: string): unknown;
}

/** Eleven digits reach past the year 5000, and stay within what a Date can hold. */
export const wholeNumber = (text: string | null): number | null =>
  text && /^\d{1,11}$/.test(text) ? Number(text) : null;

const oneOf = (choices: readonly (string | number)[]): Pick<FilterField, 'form' | 'read'> => ({
  form: choices.join('|'),
  read: (text) => choices.find((choice) => String(choice) === text) ?? null,
});

export const FILTER_FIELDS: FilterField[] = [
  { name: 'route', part: 'routes', form: 'route_id', read: String },
  { name: 'direction', part: 'direction', ...oneOf([0, 1]) },
  { name: 'stop', part: 'stops', form: 'stop_id', read: String },
  { name: 'from', part: 'from', form: 'Unix time', read: wholeNumber },
  { name: 'to', part: 'to', form: 'Unix time', read: wholeNumber },
  { name: 'day', part: 'days', form: 'YYYY-MM-DD[..YYYY-MM-DD]', read: (text) => parseDays(text) && text },
  { name: 'weekday', part: 'weekdays', ...oneOf(WEEKDAYS) },
  { name: 'hours', part: 'hours', form: 'HH:MM-HH:MM', read: parseHours },
  { name: 'action', part: 'actions', ...oneOf(ACTIONS) },
  { name: 'q', part: 'text', form: 'text', read: String },
];

/** From the texts given under each field's name. Those that cannot be read are passed over. */
export function readFilter(textsOf: (name: string) => string[]): Filter {
  const parts = FILTER_FIELDS.map(({ name, part, read }) => {
    const values = textsOf(name)
      .map((text) => read(text))
      .filter((value) => value !== null);
    return [part, Array.isArray(NO_FILTER[part]) ? values : (values[0] ?? NO_FILTER[part])];
  });
  return Object.fromEntries(parts);
}

/** The texts of each field, by its name. */
export function writeFilter(filter: Filter): Record<string, string[]> {
  const texts = { ...filter, hours: filter.hours && writeHours(filter.hours), text: filter.text || null };
  return Object.fromEntries(
    FILTER_FIELDS.map(({ name, part }) => [name, [texts[part] ?? []].flat().map(String)]),
  );
}
