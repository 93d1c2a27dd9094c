/** The GeoJSON that the map draws. Numbers that are not known are left out of the properties. */
import type { Feature, FeatureCollection, Geometry, LineString, Point } from 'geojson';
import type { LonLat } from '../../base/geo';
import type { Severity } from '../../validation/rule';

/** West, south, east, north. */
export type Bounds = [number, number, number, number];

export interface RouteProperties {
  route_id: string;
  name: string;
  color: string;
  /** Whether a realtime feed showed it, or there is no such feed. */
  active: boolean;
}

export interface StopProperties {
  stop_id: string;
  name: string;
  active: boolean;
  /** How many routes call there. */
  routes: number;
}

export interface StopServiceProperties {
  stop_id: string;
  name: string;
  events: number;
  /** Medians, in seconds. */
  delay?: number;
  headway?: number;
}

export interface SegmentProperties {
  from_stop_id: string;
  stop_id: string;
  name: string;
  runs: number;
  metres: number;
  /** Medians: km/h, and seconds beyond the scheduled run time. */
  speed?: number;
  lost?: number;
}

export interface DetourProperties {
  kind: 'way' | 'replacement' | 'bypassed';
  name: string;
  color: string;
  stop_id?: string;
}

export interface IssueProperties {
  issue: string;
  code: string;
  severity: Severity;
  name: string;
}

export interface AlertProperties {
  alert: string;
  name: string;
}

export const collectionOf = <Shape extends Geometry, Properties>(
  features: Feature<Shape, Properties>[],
): FeatureCollection<Shape, Properties> => ({ type: 'FeatureCollection', features });

export const featureOf = <Shape extends Geometry, Properties>(
  geometry: Shape,
  properties: Properties,
): Feature<Shape, Properties> => ({ type: 'Feature', geometry, properties });

export const pointAt = (coordinates: LonLat): Point => ({ type: 'Point', coordinates });

export const lineThrough = (coordinates: LonLat[]): LineString => ({ type: 'LineString', coordinates });

export function placesOf(geometry: Geometry): LonLat[] {
  if (geometry.type === 'GeometryCollection') return geometry.geometries.flatMap(placesOf);
  const flatten = (nested: unknown[]): LonLat[] =>
    typeof nested[0] === 'number' ? [nested as LonLat] : (nested as unknown[][]).flatMap(flatten);
  return flatten(geometry.coordinates);
}

/** The share of places at each edge that may be strays, such as a stop with its sign wrong. */
export const STRAYS = 0.02;

/** `trim` is the share at each edge that may be left out, where it lies far from the rest. */
export function boundsOf(places: readonly LonLat[], trim = 0): Bounds | null {
  if (places.length === 0) return null;
  const [[west, east], [south, north]] = [0, 1].map((axis) => {
    const sorted = Float64Array.from(places, (place) => place[axis]).sort();
    const cut = Math.floor(sorted.length * trim);
    const [low, high] = [sorted[cut], sorted[sorted.length - 1 - cut]];
    const near = sorted.filter((value) => value >= 2 * low - high && value <= 2 * high - low);
    return [near[0], near[near.length - 1]];
  });
  return [west, south, east, north];
}

/** Names an issue in the URL. Issues of one rule about the same object and row share it. */
export const issueKey = (
  ...parts: [code: unknown, source: unknown, line: unknown, objectId: unknown]
): string => parts.map((part) => part ?? '').join('~');
