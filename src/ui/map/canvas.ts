/** The MapLibre map: making it, keeping its layers current, and finding what is under the pointer. */
import type { FeatureCollection } from 'geojson';
import {
  type GeoJSONSource,
  type LayerSpecification,
  Map as MapLibre,
  type MapGeoJSONFeature,
  NavigationControl,
  ScaleControl,
  setWorkerUrl,
} from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?worker&url';
import 'maplibre-gl/dist/maplibre-gl.css';
import { useEffect } from 'react';
import { SOURCES, type SourceName } from './layers';

export type { MapLibre };

const NOTHING: FeatureCollection = { type: 'FeatureCollection', features: [] };
/** Street layers go beneath this one, and overlays above. */
export const FLOOR = 'floor';
/** What a click finds first. */
const PICKED = [
  'vehicles',
  'issues',
  'alert-points',
  'service',
  'detour-stops',
  'stops',
  'issue-lines',
  'segments',
  'alert-lines',
  'detour-lines',
  'routes',
  'quiet-routes',
  'zones',
];
const REACH_PIXELS = 6;
const ICON_PIXELS = 64;
const ICONS = {
  heading: 'M32 0 43 16H21z',
  cross: 'M20 14 32 26 44 14 50 20 38 32 50 44 44 50 32 38 20 50 14 44 26 32 14 20z',
  issue: 'M32 10 51 43H13zM30 21v11h4V21zM30 35v4h4v-4z',
};

function addIcons(map: MapLibre): void {
  for (const [name, path] of Object.entries(ICONS)) {
    const pen = new OffscreenCanvas(ICON_PIXELS, ICON_PIXELS).getContext('2d')!;
    pen.fill(new Path2D(path), 'evenodd');
    map.addImage(name, pen.getImageData(0, 0, ICON_PIXELS, ICON_PIXELS), { sdf: true, pixelRatio: 2 });
  }
}

/** Throws without WebGL. Scripts and tests find the map as the `map` property of its container. */
export function createMap(container: HTMLElement, onReady: (map: MapLibre) => void): MapLibre {
  if (!document.createElement('canvas').getContext('webgl2')) throw new Error('WebGL 2 is not available.');
  setWorkerUrl(workerUrl);
  const map = new MapLibre({
    container,
    style: {
      version: 8,
      sources: Object.fromEntries(SOURCES.map((name) => [name, { type: 'geojson', data: NOTHING }])),
      layers: [{ id: FLOOR, type: 'background', paint: { 'background-opacity': 0 } }],
    },
    attributionControl: { compact: false },
    dragRotate: false,
    touchPitch: false,
    maxZoom: 19,
    fadeDuration: 0,
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new NavigationControl({ showCompass: false }), 'top-right');
  map.addControl(new ScaleControl(), 'bottom-right');
  map.once('load', () => {
    addIcons(map);
    onReady(map);
  });
  Object.assign(container, { map });
  return map;
}

export function useSource(map: MapLibre, name: SourceName, data: object | false | undefined): void {
  useEffect(() => {
    void map.getSource<GeoJSONSource>(name)?.setData((data || NOTHING) as FeatureCollection);
  }, [map, name, data]);
}

const drawn = new WeakMap<MapLibre, Map<string, string>>();

/** Replaces only the layers that changed. */
export function drawLayers(map: MapLibre, layers: LayerSpecification[]): void {
  const wanted = new Map(layers.map((layer) => [layer.id, JSON.stringify(layer)]));
  for (const [id, spec] of drawn.get(map) ?? []) if (wanted.get(id) !== spec) map.removeLayer(id);
  let above: string | undefined;
  for (const layer of layers.toReversed()) {
    if (!map.getLayer(layer.id)) map.addLayer(layer, above);
    above = layer.id;
  }
  drawn.set(map, wanted);
}

export function featureAt(map: MapLibre, { x, y }: { x: number; y: number }): MapGeoJSONFeature | undefined {
  const layers = PICKED.filter((id) => map.getLayer(id));
  const found = map.queryRenderedFeatures(
    [
      [x - REACH_PIXELS, y - REACH_PIXELS],
      [x + REACH_PIXELS, y + REACH_PIXELS],
    ],
    { layers },
  );
  const distance = ({ geometry }: MapGeoJSONFeature): number => {
    if (geometry.type !== 'Point') return 0;
    const point = map.project([geometry.coordinates[0], geometry.coordinates[1]]);
    return Math.hypot(point.x - x, point.y - y);
  };
  return found.sort(
    (a, b) => PICKED.indexOf(a.layer.id) - PICKED.indexOf(b.layer.id) || distance(a) - distance(b),
  )[0];
}
