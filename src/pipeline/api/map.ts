/** What the map and the stop panel may ask of the engine. */
import type { FeatureCollection, LineString, Point } from 'geojson';
import type {
  AlertProperties,
  Bounds,
  IssueProperties,
  SegmentProperties,
  StopServiceProperties,
} from '../../analysis/map/features';
import type { DetourLayer } from '../../analysis/map/detours';
import type { NetworkLayers } from '../../analysis/map/network';
import type { Notes } from '../../analysis/map/notes';
import type { Track } from '../../analysis/map/replay';
import type { Issue } from '../../validation/issue';

export { issueKey } from '../../analysis/map/features';
export { vehiclesAt } from '../../analysis/map/replay';
export type { Bounds, Issue, Track };

export interface MapNetwork extends NetworkLayers {
  /** Where GPS went, for the streams that no schedule draws. */
  traces: FeatureCollection<LineString, { color: string }>;
  detours: DetourLayer;
  /** `null` where nothing has coordinates. */
  bounds: Bounds | null;
}

export type MapStops = FeatureCollection<Point, StopServiceProperties>;
export type MapSegments = FeatureCollection<LineString, SegmentProperties>;
export type MapIssues = Notes<IssueProperties>;
export type MapAlerts = Notes<AlertProperties>;

export interface MapSelection {
  trip: string | null;
  stopOrder: number | null;
  stop: string | null;
  issue: string | null;
}

export interface Highlight {
  features: FeatureCollection<Point | LineString, { name?: string }>;
  /** Of the most particular thing selected. */
  bounds: Bounds | null;
  /** A moment at which the selected trip was under way, and the times between which it was. */
  moment: { time: number; from: number; to: number } | null;
}

export interface StopCall {
  trip: string;
  stopOrder: number;
  routeId: string;
  time: number;
  /** Seconds; `null` where unknown. */
  delay: number | null;
  headway: number | null;
}

export interface StopDetails {
  name: string;
  /** The other platforms of its station, or a station's own. */
  platforms: string[];
  routes: { id: string; calls: number; headway: number | null; delay: number | null }[];
  total: number;
  /** The first of them, in order of time. */
  calls: StopCall[];
}
