/** Notices about the form of locations.geojson. */
import { getOrAdd } from '../../../base/collections';
import type { LonLat } from '../../../base/geo';
import { LOCATIONS as filename } from '../../../schedule/feedFiles';
import {
  geometryProblem,
  isObject,
  locationsOf,
  polygonsOf,
  type ZoneGeometry,
} from '../../../schedule/locations';
import type { Schedule } from '../../../schedule/schedule';
import type { AddNotice } from '../notices';
import { selfCrossing } from '../reference/polygons';
import { isNearOrigin, isNearPole } from '../structure/coordinates';

/** Whether the feature can be used. */
function loadFeature(feature: unknown, featureIndex: number, notice: AddNotice): boolean {
  if (!isObject(feature)) return false;
  const { id, type, geometry } = feature;
  const featureId = id == null ? undefined : String(id);
  if (type !== undefined && type !== 'Feature')
    notice('unsupported_feature_type', () => ({ featureIndex, featureId, featureType: String(type) }));
  const missing = ['id', 'type', 'properties', 'geometry'].filter(
    (key) => feature[key] == null || (key === 'id' && id === ''),
  );
  const ofGeometry = isObject(geometry) && ['type', 'coordinates'].find((key) => !(key in geometry));
  if (ofGeometry) missing.push(`geometry.${ofGeometry}`);
  for (const key of missing)
    notice('missing_required_element', () => ({
      featureIndex,
      featureId,
      missingElement: `features.${key}`,
    }));
  if (missing.length > 0 || !isObject(geometry)) return false;

  const about = { featureId, featureIndex, geometryType: String(geometry.type) };
  if (geometry.type !== 'Polygon' && geometry.type !== 'MultiPolygon') {
    notice('unsupported_geometry_type', () => about);
    return true;
  }
  const problem = geometryProblem(geometry);
  const points: LonLat[] = problem ? [] : polygonsOf(geometry as ZoneGeometry).flat(2);
  for (const [lonFieldValue, latFieldValue] of points) {
    const code = isNearOrigin(latFieldValue, lonFieldValue)
      ? 'point_near_origin'
      : isNearPole(latFieldValue) && 'point_near_pole';
    if (code)
      notice(code, () => ({ filename, featureIndex, entityId: featureId, latFieldValue, lonFieldValue }));
  }
  const message = problem
    ? `The feature ${problem}`
    : selfCrossing(geometry as ZoneGeometry) && 'Self-intersection';
  if (message) notice('invalid_geometry', () => ({ ...about, message }));
  return !message;
}

/** Whether the file loads, as it does where there is none. */
export function loadZones(schedule: Schedule, notice: AddNotice): boolean {
  if (schedule.data.locations === null) return true;
  const { root, faults } = locationsOf(schedule);
  if (!isObject(root)) {
    notice('malformed_json', () => ({ filename, message: faults[0].details }));
    return false;
  }
  const { type, features } = root;
  if (type === undefined) notice('missing_required_element', () => ({ missingElement: 'type' }));
  else if (type !== 'FeatureCollection')
    notice('unsupported_geo_json_type', () => ({ geoJsonType: String(type), message: faults[0].details }));
  if (type !== 'FeatureCollection' || !Array.isArray(features)) return false;
  if (features.map((feature, index) => loadFeature(feature, index, notice)).includes(false)) return false;

  const firsts = new Map<string, number>();
  locationsOf(schedule).zones.forEach(({ id: featureId }, secondIndex) => {
    const firstIndex = getOrAdd(firsts, featureId, () => secondIndex);
    if (firstIndex < secondIndex)
      notice('duplicate_geo_json_key', () => ({ featureId, firstIndex, secondIndex }));
  });
  return true;
}
