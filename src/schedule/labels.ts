/** What to call stops and routes. */
import type { Route } from './network';
import type { Schedule } from './schedule';

/** Empty for an unknown stop. A stop without a name has that of its parent. */
export function stopName(schedule: Schedule | undefined, id: string): string {
  const stop = schedule?.stopsById.get(id);
  return stop?.name || stop?.parent?.name || '';
}

export function fullRouteName({ shortName, longName }: Route): string {
  return shortName && longName && shortName !== longName
    ? `${shortName} – ${longName}`
    : shortName || longName;
}
