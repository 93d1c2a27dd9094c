/** Where vehicles were at a moment, from their tracks. */
import type { FeatureCollection, Point } from 'geojson';
import { firstIndexWhere } from '../../base/collections';
import { RADIANS } from '../../base/geo';
import { collectionOf, featureOf, pointAt } from './features';

/** A vehicle is not moved across a longer silence, and is shown no longer than this after it was last seen. */
export const LONGEST_GPS_SILENCE = 180;

export interface VehicleProperties {
  /** Tracks that share this are one vehicle. */
  vehicle: string;
  /** A `unique_trip_id`, or empty. */
  trip: string;
  /** Whether it has neither trip nor route. */
  idle: boolean;
  label: string;
  name: string;
  color: string;
  source: 'gps' | 'stops';
}

export interface Track {
  properties: VehicleProperties;
  /** Time, longitude and latitude, over and over, in order of time. */
  points: Float64Array;
  /** When it leaves the map. */
  until: number;
}

export type Vehicles = FeatureCollection<Point, VehicleProperties & { bearing?: number }>;

/** Of a vehicle's tracks, the one that starts last wins; `tracks` are in order of their start. */
export function vehiclesAt(tracks: readonly Track[], time: number): Vehicles {
  const found = new Map<string, Vehicles['features'][number]>();
  for (const { properties, points, until } of tracks) {
    if (time < points[0] || time > until) continue;
    const at = 3 * (firstIndexWhere(points.length / 3, (index) => points[3 * index] > time) - 1);
    const next = Math.min(at + 3, points.length - 3);
    const gap = points[next] - points[at];
    const isLost = properties.source === 'gps' && gap > LONGEST_GPS_SILENCE;
    if (isLost && time - points[at] > LONGEST_GPS_SILENCE) continue;
    const share = gap > 0 && !isLost ? (time - points[at]) / gap : 0;
    const [east, north] = [points[next + 1] - points[at + 1], points[next + 2] - points[at + 2]];
    const bearing = Math.atan2(east * Math.cos(points[at + 2] * RADIANS), north) / RADIANS;
    found.set(
      properties.vehicle,
      featureOf(
        pointAt([points[at + 1] + share * east, points[at + 2] + share * north]),
        (east || north) && !isLost ? { ...properties, bearing } : properties,
      ),
    );
  }
  return collectionOf([...found.values()]);
}
