/** The Flex zones of `locations.geojson`. A bad feature never costs the others. */
import type { LonLat } from '../base/geo';
import type { Schedule } from './schedule';

export type ZoneGeometry =
  { type: 'Polygon'; coordinates: LonLat[][] } | { type: 'MultiPolygon'; coordinates: LonLat[][][] };

export interface Zone {
  id: string;
  name: string;
  /** A MultiPolygon with no parts where it is unusable, so that references to the zone still hold. */
  geometry: ZoneGeometry;
}

export interface LocationFault {
  kind: 'json' | 'structure' | 'geometry';
  /** The feature's ID, where it has one. */
  id: string;
  details: string;
}

export interface Locations {
  zones: Zone[];
  faults: LocationFault[];
  /** The file as parsed; `undefined` where there is none, or it is not JSON. */
  root?: unknown;
}

const parsed = new WeakMap<object, Locations>();

export function locationsOf({ data }: Pick<Schedule, 'data'>): Locations {
  let locations = parsed.get(data);
  if (!locations) parsed.set(data, (locations = parseLocations(data.locations)));
  return locations;
}

/** Each polygon is its outer ring and then its holes. */
export function polygonsOf(geometry: ZoneGeometry): LonLat[][][] {
  return geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isFilledList = (value: unknown): value is unknown[] => Array.isArray(value) && value.length > 0;

function parseLocations(text: string | null): Locations {
  const locations: Locations = { zones: [], faults: [] };
  if (text === null) return locations;
  let root: unknown;
  try {
    root = locations.root = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    locations.faults.push({ kind: 'json', id: '', details: `It is not JSON: ${(error as Error).message}` });
    return locations;
  }
  const features: unknown[] | null = isObject(root) && Array.isArray(root.features) ? root.features : null;
  if (!features || (isObject(root) && root.type !== 'FeatureCollection')) {
    const details = 'It is not a FeatureCollection with a list of features.';
    locations.faults.push({ kind: 'structure', id: '', details });
  }
  features?.forEach((feature, index) => readFeature(feature, index, locations));
  return locations;
}

function readFeature(feature: unknown, index: number, { zones, faults }: Locations): void {
  const {
    type,
    id: givenId,
    properties,
    geometry,
  } = isObject(feature) ? feature : ({} as Record<string, unknown>);
  // GeoJSON allows numbers as IDs.
  const id = typeof givenId === 'string' || typeof givenId === 'number' ? String(givenId).trim() : '';
  const fault = (kind: LocationFault['kind'], problem: string): void => {
    faults.push({ kind, id, details: `Feature ${index + 1} ${problem}.` });
  };
  if (!isObject(feature)) return fault('structure', 'is not an object');
  if (type !== 'Feature') fault('structure', 'does not have the type "Feature"');
  if (id === '') fault('structure', 'has no id');
  if (!isObject(properties)) fault('structure', 'has no properties');
  const problem = geometryProblem(geometry);
  if (problem) fault(isObject(geometry) ? 'geometry' : 'structure', problem);
  if (id === '') return;
  zones.push({
    id,
    name: isObject(properties) && typeof properties.stop_name === 'string' ? properties.stop_name : '',
    geometry: problem ? { type: 'MultiPolygon', coordinates: [] } : (geometry as ZoneGeometry),
  });
}

function isPosition(value: unknown): value is LonLat {
  if (!Array.isArray(value)) return false;
  const [lon, lat] = value as unknown[];
  return typeof lon === 'number' && typeof lat === 'number' && Math.abs(lon) <= 180 && Math.abs(lat) <= 90;
}

export function geometryProblem(geometry: unknown): string | null {
  if (!isObject(geometry)) return 'has no geometry';
  if (geometry.type !== 'Polygon' && geometry.type !== 'MultiPolygon')
    return 'is neither a Polygon nor a MultiPolygon';
  const polygons = geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;
  if (!isFilledList(polygons) || !polygons.every(isFilledList)) return 'has no coordinates';
  for (const ring of polygons.flat()) {
    if (!isFilledList(ring) || ring.length < 4) return 'has a ring of fewer than four positions';
    if (!ring.every(isPosition)) return 'has a position that is not a longitude and a latitude';
    const [first, last] = [ring[0], ring[ring.length - 1]];
    if (first[0] !== last[0] || first[1] !== last[1]) return 'has a ring that does not end where it starts';
  }
  return null;
}
