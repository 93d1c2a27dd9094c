import type { ExpressionSpecification, LayerSpecification, MapGeoJSONFeature } from 'maplibre-gl';
import { useEffect, type ReactElement } from 'react';
import { plural } from '../../base/units';
import type { MeasureQuery, Verdict } from '../../pipeline/api/measures';
import type { ChangeMap as Changes } from '../../pipeline/api/service';
import { readLook, type ChartLook } from '../charts/look';
import { drawLayers, useSource, type MapLibre } from '../map/canvas';
import { Pointer } from '../map/Pointer';
import { Stage } from '../map/Stage';
import { useStore } from '../state/store';
import { theme } from '../state/theme';
import { useEngineQuery } from '../state/useEngineQuery';
import { byChance, describeChange, outcomeOf, OUTCOMES, subjectOf } from './words';

const VERDICTS: Verdict[] = ['higher', 'lower', 'cannot tell'];

/** What differs is drawn large and on top, and what cannot be told small and grey. */
function layersOf(figure: string, look: ChartLook): LayerSpecification[] {
  const colors = VERDICTS.flatMap((verdict) => [verdict, look.palette[OUTCOMES[outcomeOf(verdict, figure)]]]);
  const color = [
    'match',
    ['get', 'verdict'],
    ...colors,
    look.lineStrong,
  ] as unknown as ExpressionSpecification;
  const sized = (differing: number, other: number): ExpressionSpecification => [
    'match',
    ['get', 'verdict'],
    ['higher', 'lower'],
    differing,
    other,
  ];
  const zoomed = (differing: number, other: number): ExpressionSpecification => [
    'interpolate',
    ['linear'],
    ['zoom'],
    10,
    sized(differing, other),
    15,
    sized(2 * differing, 2 * other),
  ];
  return [
    {
      id: 'underlay',
      source: 'routes',
      type: 'line',
      paint: { 'line-color': look.lineStrong, 'line-width': 1 },
    },
    {
      id: 'segments',
      source: 'service',
      type: 'line',
      filter: ['has', 'change'],
      layout: { 'line-join': 'round', 'line-sort-key': sized(1, 0) },
      // Each direction lies to the right of its way.
      paint: { 'line-color': color, 'line-width': zoomed(3, 1.3), 'line-offset': zoomed(1.8, 1.2) },
    },
    {
      id: 'service',
      source: 'service',
      type: 'circle',
      filter: ['all', ['has', 'change'], ['==', ['geometry-type'], 'Point']],
      layout: { 'circle-sort-key': sized(1, 0) },
      paint: {
        'circle-color': color,
        'circle-radius': zoomed(4, 2),
        'circle-stroke-color': look.surface,
        'circle-stroke-width': 0.6,
      },
    },
  ];
}

function Marks({ map, changes, figure }: { map: MapLibre; changes: Changes; figure: string }): ReactElement {
  const mode = useStore(theme);
  useSource(map, 'routes', changes.routes);
  useSource(map, 'service', changes.changes);
  useEffect(() => drawLayers(map, layersOf(figure, readLook(mode))), [map, figure, mode]);
  useEffect(
    () => void map.resize().fitBounds(changes.bounds!, { padding: 36, maxZoom: 15, animate: false }),
    [map, changes],
  );
  const describe = ({ properties: { name, verdict, change, low, high } }: MapGeoJSONFeature): string[] => [
    name,
    ...describeChange(figure, verdict, [change, low, high]),
  ];
  return <Pointer map={map} describe={describe} />;
}

export default function ChangeMap({ query, figure }: { query: MeasureQuery; figure: string }): ReactElement {
  const { value, error, loading } = useEngineQuery(query, (engine) => engine.changeMap(query));
  const { palette } = readLook(useStore(theme));
  if (error) return <p role="alert">{error}</p>;
  if (value && !value.bounds)
    return (
      <p className="muted">Nothing that was compared has coordinates. Drop the agency’s GTFS schedule.</p>
    );
  const judged = value?.changes.features.filter(({ properties }) => properties.change !== undefined) ?? [];
  // A route has a feature for each of its shapes.
  const places = [
    ...new Map(
      judged.map(({ properties }) => [`${properties.stop_id} ${properties.name}`, properties]),
    ).values(),
  ];
  return (
    <div className="change-map" aria-busy={loading}>
      {value && (
        <>
          <h2>
            Change in the {subjectOf(query.measure, figure)} by {value.noun}
          </h2>
          <ul className="keys">
            {Object.entries(OUTCOMES).map(([outcome, tone]) => (
              <li key={outcome}>
                <i style={{ background: palette[tone] }} />
                {outcome}:{' '}
                {plural(
                  places.filter(({ verdict }) => outcomeOf(verdict, figure) === outcome).length,
                  value.noun,
                )}
              </li>
            ))}
            <li className="muted">{byChance(places.length)}</li>
          </ul>
          <Stage>{(map) => <Marks map={map} changes={value} figure={figure} />}</Stage>
        </>
      )}
    </div>
  );
}
