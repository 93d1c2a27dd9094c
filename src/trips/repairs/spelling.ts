/** Finds IDs that a feed and its schedule spell differently: with a prefix on one side, or without leading zeros. */
import { distinctNames, evenSample, getOrAdd, groupBy } from '../../base/collections';
import { byId, type Route, type Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import type { Pattern, ScheduledTrip } from '../../schedule/trips';

export const ID_KINDS = ['trips', 'routes', 'stops'] as const;
export type IdKind = (typeof ID_KINDS)[number];

export interface Spelling {
  /** Each is on its own side's IDs, and not on the other's. */
  feedPrefix: string;
  schedulePrefix: string;
  dropsZeros: boolean;
}
export type Spellings = Partial<Record<IdKind, Spelling>>;

/** A spelling must find this share of the feed's IDs, and at least this many, of those that are not found as they are. */
const FOUND = { share: 0.6, count: 2 };
const SAMPLED_IDS = 200;

/** How the feed would write an ID of the schedule. */
export function spell({ feedPrefix, schedulePrefix, dropsZeros }: Spelling, id: string): string {
  if (!id.startsWith(schedulePrefix)) return id;
  return feedPrefix + (dropsZeros ? id.replace(/^0+(?=\d+$)/, '') : id.slice(schedulePrefix.length));
}

/** What nearly all of the IDs begin with, up to each separator, or each change from letters to digits. */
function prefixesOf(ids: readonly string[]): string[] {
  const sample = evenSample(ids, SAMPLED_IDS);
  const all = sample.flatMap((id) =>
    Array.from(id.matchAll(/[^\p{L}\p{N}](?=.)|\p{L}(?=\p{N})/gu), ({ index }) => id.slice(0, index + 1)),
  );
  return [
    '',
    ...[...groupBy(all, (prefix) => prefix)]
      .filter(([, { length }]) => length >= 0.3 * sample.length)
      .map(([prefix]) => prefix),
  ];
}

function spellingOf(used: readonly string[], known: ReadonlyMap<string, unknown>): Spelling | undefined {
  const missing = used.filter((id) => !known.has(id) && !known.has(id.trim()));
  const needed = Math.max(Math.min(FOUND.count, used.length), FOUND.share * missing.length);
  if (missing.length < Math.max(needed, 1)) return undefined;
  const ids = [...known.keys()];
  const zeros = { feedPrefix: '', schedulePrefix: '', dropsZeros: true };
  const bare = new Set(ids.filter((id) => id[0] === '0').map((id) => spell(zeros, id)));
  if (missing.filter((id) => bare.has(id)).length >= needed && !used.some((id) => /^0\d+$/.test(id)))
    return zeros;
  // A prefix is on every ID, so it is no explanation where many are found without it.
  if (missing.length < FOUND.share * used.length) return undefined;
  const schedulePrefixes = prefixesOf(ids);
  for (const feedPrefix of prefixesOf(missing)) {
    for (const schedulePrefix of schedulePrefixes) {
      // S1 and X1 are two stops far more often than one.
      if (/\p{L}$/u.test(feedPrefix) && /\p{L}$/u.test(schedulePrefix)) continue;
      const found = missing.filter(
        (id) => id.startsWith(feedPrefix) && known.has(schedulePrefix + id.slice(feedPrefix.length)),
      );
      if (found.length >= needed) return { feedPrefix, schedulePrefix, dropsZeros: false };
    }
  }
  return undefined;
}

/** Empty where the two agree, or have nothing to do with each other. */
export function spellingsOf(used: Record<IdKind, string[]>, schedule: Schedule): Spellings {
  const known = { trips: schedule.tripsById, routes: schedule.routesById, stops: schedule.stopsById };
  const found = ID_KINDS.flatMap((kind) => {
    const spelling = spellingOf(distinctNames(used[kind]), known[kind]);
    return spelling ? [[kind, spelling] as const] : [];
  });
  // Route IDs such as 1 and 2 are in every network, so they prove nothing alone.
  const sharesStops =
    used.stops.some((id) => known.stops.has(id)) || used.trips.some((id) => known.trips.has(id));
  return found.some(([kind]) => kind !== 'routes') || sharesStops ? Object.fromEntries(found) : {};
}

export function describeSpelling(kind: IdKind, { feedPrefix, schedulePrefix, dropsZeros }: Spelling): string {
  const ids = `${kind.slice(0, -1)} IDs`;
  if (dropsZeros) return `Its ${ids} have lost the leading zeros that the schedule’s have.`;
  if (!feedPrefix) return `The schedule’s ${ids} have the prefix “${schedulePrefix}”, which the feed’s lack.`;
  return `The feed’s ${ids} have the prefix “${feedPrefix}”, ${schedulePrefix ? `and the schedule’s “${schedulePrefix}”` : 'which the schedule’s lack'}.`;
}

const views = new WeakMap<Schedule, Map<string, Schedule>>();

/** `undefined` for a schedule as it was written. */
export const spellingsOfView = (view: Schedule & { spellings?: Spellings }): Spellings | undefined =>
  view.spellings;

/** The schedule as the feed spells it. Scheduled trips keep their own IDs, and answer to the feed's too. */
export function respelt(schedule: Schedule, spellings: Spellings): Schedule {
  if (!views.has(schedule)) views.set(schedule, new Map());
  return getOrAdd(views.get(schedule)!, JSON.stringify(spellings), () => {
    const own = (kind: IdKind, id: string): string => (spellings[kind] ? spell(spellings[kind], id) : id);
    const stops = schedule.stops.map((stop): Stop => ({ ...stop, id: own('stops', stop.id) }));
    for (const stop of stops) stop.parent &&= stops[stop.parent.row];
    const routes = schedule.routes.map((route): Route => ({ ...route, id: own('routes', route.id) }));
    const patterns = new Map(
      schedule.patterns.map((pattern): [Pattern, Pattern] => [
        pattern,
        {
          ...pattern,
          stops: pattern.stops.map((stop) => stop && stops[stop.row]),
          stopIds: pattern.stopIds.map((id) => own('stops', id)),
          trips: [],
        },
      ]),
    );
    const trips = schedule.trips.map((trip): ScheduledTrip => ({
      ...trip,
      route: trip.route && routes[trip.route.row],
      pattern: patterns.get(trip.pattern)!,
    }));
    for (const trip of trips) trip.pattern.trips.push(trip);
    const alike = <Item extends { id: string }>(items: Item[], ids: string[]): Map<string, Item> =>
      new Map([...items.map((item, at) => [ids[at], item] as const).reverse(), ...byId(items)]);
    return Object.assign(Object.create(schedule) as Schedule, {
      spellings,
      stops,
      routes,
      trips,
      patterns: [...patterns.values()],
      // The stops that a feed published are found by ID alone.
      stopsById: new Map([
        ...schedule.stopsById,
        ...alike(
          stops,
          schedule.stops.map(({ id }) => id),
        ),
      ]),
      routesById: alike(
        routes,
        schedule.routes.map(({ id }) => id),
      ),
      tripsById: alike(
        trips,
        trips.map(({ id }) => own('trips', id)),
      ),
    });
  });
}
