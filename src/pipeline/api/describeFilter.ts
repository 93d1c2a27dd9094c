import { formatPeriod } from '../../base/dates';
import { localIso } from '../../base/time';
import type { Filter } from './filter';

/** The filter in words, for where there is no filter bar. */
export function describeFilter(filter: Filter, zone: string): string {
  const { routes, direction, stops, from, to, actions, text } = filter;
  const moment = (time: number | null): string =>
    time === null ? '' : localIso(time, zone).slice(0, 16).replace('T', ' ');
  const parts = {
    Routes: routes.join(', '),
    Direction: String(direction ?? ''),
    Stops: stops.join(', '),
    When: formatPeriod(filter),
    From: moment(from),
    To: moment(to),
    Actions: actions.join(', '),
    Text: text.trim(),
  };
  return Object.entries(parts)
    .filter(([, value]) => value)
    .map(([name, value]) => `${name}: ${value}`)
    .join(' · ');
}
