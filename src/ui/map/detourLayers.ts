/** How detours are drawn: a dashed way round, its stops ringed in the route's colour, and bypassed stops crossed out. */
import type {
  ExpressionSpecification as Expression,
  LayerSpecification,
  SymbolLayerSpecification,
} from 'maplibre-gl';

const isKind = (kind: string): Expression => ['==', ['get', 'kind'], kind];
const sized = (far: number, near: number): Expression => [
  'interpolate',
  ['linear'],
  ['zoom'],
  9,
  far,
  15,
  near,
];

export function detourLines(color: Expression | string): LayerSpecification {
  return {
    id: 'detour-lines',
    source: 'detours',
    type: 'line',
    filter: isKind('way'),
    layout: { 'line-join': 'round' },
    paint: { 'line-color': color, 'line-width': sized(2, 4.5), 'line-dasharray': [1.6, 1] },
  };
}

export function detourStops(color: Expression, surface: string, red: string): LayerSpecification[] {
  return [
    {
      id: 'detour-stops',
      source: 'detours',
      type: 'circle',
      filter: ['has', 'stop_id'],
      paint: {
        'circle-radius': sized(3, 7),
        'circle-color': surface,
        'circle-stroke-color': ['case', isKind('bypassed'), red, color],
        'circle-stroke-width': ['case', isKind('bypassed'), 1, 2.5],
      },
    },
    {
      id: 'detour-crosses',
      source: 'detours',
      type: 'symbol',
      filter: isKind('bypassed'),
      layout: {
        'icon-image': 'cross',
        'icon-size': sized(0.3, 0.7),
        'icon-allow-overlap': true,
        'icon-ignore-placement': true,
      },
      paint: { 'icon-color': red },
    },
  ];
}

/** A replacement stop may be in no schedule, and so not among the stops that are named. */
export function detourNames(paint: SymbolLayerSpecification['paint'], font: string[]): LayerSpecification {
  return {
    id: 'detour-names',
    source: 'detours',
    type: 'symbol',
    filter: isKind('replacement'),
    minzoom: 11,
    layout: {
      'text-field': ['get', 'name'],
      'text-font': font,
      'text-size': sized(10, 12),
      'text-anchor': 'left',
      'text-offset': [1, 0],
    },
    paint,
  };
}
