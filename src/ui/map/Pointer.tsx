import type { MapGeoJSONFeature } from 'maplibre-gl';
import { useEffect, useState, type ReactElement } from 'react';
import { plural } from '../../base/units';
import { ruleTitle } from '../issues/ruleTitle';
import { navigate } from '../state/navigation';
import { featureAt, type MapLibre } from './canvas';
import { MEASURES } from './scales';

const DETOUR_STOPS: Record<string, string> = {
  replacement: 'Served on a detour',
  bypassed: 'Bypassed by a detour',
};

function linesOf({ properties, source }: MapGeoJSONFeature): string[] {
  const { name, code, stop_id: stopId, runs, kind } = properties;
  const measures = Object.entries(MEASURES)
    .filter(([measure]) => typeof properties[measure] === 'number')
    .map(([measure, { title, format }]) => `${title}: ${format(properties[measure])}`);
  return [
    code && ruleTitle(code),
    source === 'routes' ? `Route ${name}` : name,
    runs ? plural(runs, 'run') : stopId && `Stop ${stopId}`,
    DETOUR_STOPS[kind],
    ...measures,
  ].filter(Boolean);
}

/** Names what is under the pointer, and selects it on a click. */
export function Pointer({
  map,
  describe = linesOf,
}: {
  map: MapLibre;
  describe?: typeof linesOf;
}): ReactElement | null {
  const [tip, setTip] = useState<{ x: number; y: number; feature: MapGeoJSONFeature } | null>(null);
  useEffect(() => {
    const listeners = [
      map.on('mousemove', ({ point }) => {
        const feature = map.isMoving() ? undefined : featureAt(map, point);
        const { trip, stop_id: stop, issue, alert } = feature?.properties ?? {};
        map.getCanvas().style.cursor = trip || stop || issue || alert ? 'pointer' : '';
        setTip(feature ? { x: point.x, y: point.y, feature } : null);
      }),
      map.on('mouseout', () => setTip(null)),
      map.on('movestart', () => setTip(null)),
      map.on('click', ({ point }) => {
        const { trip, stop_id: stop, issue, code, alert } = featureAt(map, point)?.properties ?? {};
        setTip(null);
        navigate({
          trip: trip || null,
          stopOrder: null,
          stop: stop ?? null,
          issue: issue ?? null,
          alert: alert ?? null,
          ...(code && { rule: code }),
        });
      }),
    ];
    return () => listeners.forEach((listener) => listener.unsubscribe());
  }, [map]);
  const lines = tip ? describe(tip.feature) : [];
  if (!tip || lines.length === 0) return null;
  const flips = tip.x > map.getContainer().clientWidth / 2;
  return (
    <div className="map-tip map-card" data-flips={flips} style={{ left: tip.x, top: tip.y }}>
      {lines.map((line, at) => (
        <p key={at}>{line}</p>
      ))}
    </div>
  );
}
