import { localIso } from '../../base/time';
import type { Filter } from '../../pipeline/api';

/** The filter in words, as this view has no filter bar. */
export function describeFilter(
  { routes, direction, stops, from, to, actions, text }: Filter,
  zone: string,
): string {
  const moment = (time: number | null): string =>
    time === null ? '' : localIso(time, zone).slice(0, 16).replace('T', ' ');
  const parts = {
    Routes: routes.join(', '),
    Direction: String(direction ?? ''),
    Stops: stops.join(', '),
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
