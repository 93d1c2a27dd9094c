/** The agencies, routes, stops and shapes that an as-operated feed uses, taken from its schedules. */
import { getOrAdd, groupBy } from '../base/collections';
import type { Agency, Route, Stop } from '../schedule/network';
import { modeOf } from '../schedule/routeTypes';
import type { Schedule } from '../schedule/schedule';
import type { Shape } from '../schedule/shapes';
import type { Cell } from '../tables/table';
import type { LoggedTrip } from '../trips/events/logbook';
import { TEXT_TESTS } from '../validation/schedule/structure/textValues';
import { UniqueNames } from './uniqueNames';

/** GTFS requires an address. This one is reserved for examples. */
const NO_URL = 'https://example.com';
const BUS = 3;
const STATION = 1;

type RouteRow = [id: string, ...rest: Cell[]];

/** GTFS forbids these characters in any value. */
export const oneLine = (text: string): string => text.replace(/[\t\r\n\uFFFD]+/g, ' ').trim();

/** Gives each thing an ID when it is first used: its own, unless another schedule's thing has that. */
class Register<Item> {
  readonly ids = new Map<Item, string>();
  private readonly names = new UniqueNames();

  idOf(item: Item, wanted: string): string {
    return getOrAdd(this.ids, item, () => this.names.take(oneLine(wanted) || 'unknown'));
  }
}

function usualType({ routes }: Schedule): number {
  const known = routes.filter(({ type }) => modeOf(type));
  const [commonest] = [...groupBy(known, ({ type }) => type)].sort((a, b) => b[1].length - a[1].length);
  return commonest?.[0] ?? BUS;
}

export class GtfsNetwork {
  readonly agencies = new Map<Agency, { id: string; name: string; url: string }>();
  readonly routes = new Map<Route | string, RouteRow>();
  readonly stops = new Register<Stop>();
  readonly shapes = new Register<Shape>();
  private readonly agencyIds = new UniqueNames();
  private readonly routeIds = new UniqueNames();

  routeIdOf(trip: LoggedTrip, schedule: Schedule): string {
    const route = schedule.routesById.get(trip.routeId) ?? trip.match?.trip.route;
    return getOrAdd(this.routes, route ?? JSON.stringify([schedule.name, trip.routeId]), (): RouteRow => {
      const id = this.routeIds.take(oneLine(route?.id ?? trip.routeId) || 'unknown');
      const longName = oneLine(route?.longName ?? '');
      return [
        id,
        this.agencyIdOf(route?.agency ?? schedule.agencies[0], schedule),
        oneLine(route?.shortName ?? '') || (longName ? '' : id),
        longName,
        route && modeOf(route.type) ? route.type : usualType(schedule),
        route?.color.slice(1).toUpperCase() ?? '',
        route?.textColor.slice(1).toUpperCase() ?? '',
      ];
    })[0];
  }

  /** A station that a feed names as a stop is written as one, and so cannot be a parent too. */
  stopRows(): Cell[][] {
    const served = [...this.stops.ids.keys()];
    const stations = new Set<Stop>();
    const rowOf = (stop: Stop, type: number, parentId: string): Cell[] => {
      const id = this.stops.idOf(stop, stop.id);
      const access = [1, 2].includes(stop.wheelchairBoarding) ? stop.wheelchairBoarding : null;
      return [id, oneLine(stop.name) || id, stop.latitude, stop.longitude, type, parentId, access];
    };
    const rows = served.map((stop) => {
      const { parent } = stop;
      const isStation = parent?.located && parent.locationType === STATION;
      if (!isStation || (this.stops.ids.has(parent) && !stations.has(parent))) return rowOf(stop, 0, '');
      stations.add(parent);
      return rowOf(stop, 0, this.stops.idOf(parent, parent.id));
    });
    return [...Array.from(stations, (station) => rowOf(station, STATION, '')), ...rows];
  }

  *shapeRows(): Generator<Cell[]> {
    for (const [{ latitudes, longitudes }, id] of this.shapes.ids)
      for (let at = 0; at < latitudes.length; at++) yield [id, latitudes[at], longitudes[at], at + 1];
  }

  private agencyIdOf(agency: Agency, schedule: Schedule): string {
    return getOrAdd(this.agencies, agency, () => {
      const id = this.agencyIds.take(oneLine(agency.id) || 'agency');
      const given = schedule.table('agency.txt').column('agency_url').text(agency.row);
      const url = [given, `https://${given}`].find((text) => TEXT_TESTS.url!.passes(text)) ?? NO_URL;
      return { id, name: oneLine(agency.name) || id, url };
    }).id;
  }
}

/** `mul` is GTFS's code for no one language. */
export function languageOf(schedule: Schedule): string {
  const stated = [
    ['feed_info.txt', 'feed_lang'],
    ['agency.txt', 'agency_lang'],
  ].map(([file, field]) => schedule.table(file).column(field).text(0));
  return stated.find((code) => code && TEXT_TESTS.language!.passes(code)) ?? 'mul';
}
