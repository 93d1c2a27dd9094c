/** The routes, stops and Flex zones of schedules, as GeoJSON. */
import type { FeatureCollection, LineString, Point } from 'geojson';
import { getOrAdd } from '../../base/collections';
import { locationsOf, type ZoneGeometry } from '../../schedule/locations';
import type { Route, Stop } from '../../schedule/network';
import type { Schedule } from '../../schedule/schedule';
import {
  collectionOf,
  featureOf,
  lineThrough,
  pointAt,
  type RouteProperties,
  type StopProperties,
} from './features';
import { outlineOf, placeOf } from '../../trips/paths/ways';

export interface NetworkLayers {
  routes: FeatureCollection<LineString, RouteProperties>;
  stops: FeatureCollection<Point, StopProperties>;
  zones: FeatureCollection<ZoneGeometry, { name: string }>;
}

export interface RouteChoice {
  routes: readonly string[];
  direction: number | null;
}

/** For routes with no colour of their own: Okabe and Ito's colours, and two of Tol's. */
const SPARE_COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#aa4499', '#999933'];

/** White is GTFS's default, and so says nothing. */
export function colorOf(route: Route | undefined, id: string): string {
  if (route?.color && route.color !== '#ffffff') return route.color;
  const index = route?.row ?? [...id].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  return SPARE_COLORS[index % SPARE_COLORS.length];
}

/** `shown` has the IDs of the routes that realtime feeds showed. */
export function networkOf(
  schedules: readonly Schedule[],
  { routes: wanted, direction }: RouteChoice,
  shown: ReadonlySet<string> = new Set(),
): NetworkLayers {
  const network: NetworkLayers = {
    routes: collectionOf([]),
    stops: collectionOf([]),
    zones: collectionOf([]),
  };
  const isNarrowed = wanted.length > 0 || direction !== null;
  const anyShown = schedules.some(({ routes }) => routes.some(({ id }) => shown.has(id)));
  const isActive = ({ id }: Route): boolean => !anyShown || shown.has(id) || wanted.includes(id);
  for (const schedule of schedules) {
    const callers = new Map<Stop, Set<Route>>();
    const drawn = new Map<Route, Set<object>>();
    for (const pattern of schedule.patterns) {
      const located = pattern.stops.filter((stop): stop is Stop => stop?.located === true);
      const routes = new Set<Route>();
      for (const { route, shape, directionId } of pattern.trips) {
        if (!route || (wanted.length > 0 && !wanted.includes(route.id))) continue;
        if (direction !== null && directionId >= 0 && directionId !== direction) continue;
        routes.add(route);
        const way = shape && shape.rows.length > 1 ? shape : null;
        const done = getOrAdd(drawn, route, () => new Set());
        if (done.has(way ?? pattern)) continue;
        done.add(way ?? pattern);
        const places = way ? outlineOf(way) : located.map(placeOf);
        const { id, name } = route;
        const properties = { route_id: id, name, color: colorOf(route, id), active: isActive(route) };
        if (places.length > 1) network.routes.features.push(featureOf(lineThrough(places), properties));
      }
      for (const route of routes)
        for (const stop of located) getOrAdd(callers, stop, () => new Set()).add(route);
    }
    for (const stop of schedule.stopsById.values()) {
      const routes = [...(callers.get(stop) ?? [])];
      if (!stop.located || (routes.length === 0 && (isNarrowed || stop.locationType !== 0))) continue;
      network.stops.features.push(
        featureOf(pointAt(placeOf(stop)), {
          stop_id: stop.id,
          name: stop.name || stop.id,
          active: !anyShown || routes.some(isActive),
          routes: routes.length,
        }),
      );
    }
    for (const { id, name, geometry } of locationsOf(schedule).zones)
      if (geometry.coordinates.length > 0)
        network.zones.features.push(featureOf(geometry, { name: name || id }));
  }
  return network;
}
