/** How the overlays are drawn, from the bottom up. */
import type { ExpressionSpecification as Expression, LayerSpecification } from 'maplibre-gl';
import type { Theme } from '../state/theme';
import type { MapOptions } from '../state/mapOptions';
import { detourLines, detourNames, detourStops } from './detourLayers';
import type { Scale } from './scales';

export const SOURCES = [
  'zones',
  'traces',
  'routes',
  'detours',
  'segments',
  'stops',
  'service',
  'alerts',
  'issues',
  'highlight',
  'vehicles',
] as const;
export type SourceName = (typeof SOURCES)[number];

export interface Drawing {
  options: MapOptions;
  stopScale?: Scale;
  segmentScale?: Scale;
  trip: string | null;
  theme: Theme;
  /** Whether stops are so many that they must wait for a closer look. */
  isCrowded: boolean;
}

/** With no glyph server these fall back on the browser's fonts. OpenFreeMap serves them. */
const [REGULAR, BOLD] = [['Noto Sans Regular'], ['Noto Sans Bold']];
const ROUND = { 'line-cap': 'round', 'line-join': 'round' } as const;
const IS_POINT: Expression = ['==', ['geometry-type'], 'Point'];
const IS_LINE: Expression = ['!', IS_POINT];
const IS_IDLE: Expression = ['==', ['get', 'idle'], true];
const ACTIVE: Expression = ['==', ['get', 'active'], true];

const byZoom = (...stops: (number | Expression)[]): Expression =>
  ['interpolate', ['linear'], ['zoom'], ...stops] as Expression;

const channel = (at: number): Expression => ['at', at, ['to-rgba', ['to-color', ['get', 'color']]]];

/** A feature's own colour, lightened where it would vanish on a dark page. */
const lightened = (towards: string): Expression => [
  'interpolate',
  ['linear'],
  ['max', channel(0), channel(1), channel(2)],
  0,
  towards,
  170,
  ['to-color', ['get', 'color']],
];

const colorBy = ({ measure, breaks, colors }: Scale): Expression | string =>
  breaks.length === 0
    ? colors[0]
    : ([
        'step',
        ['get', measure],
        colors[0],
        ...breaks.flatMap((value, at) => [value, colors[at + 1]]),
      ] as Expression);

export function layersOf({
  options,
  stopScale,
  segmentScale,
  trip,
  isCrowded,
  theme,
}: Drawing): LayerSpecification[] {
  const style = getComputedStyle(document.documentElement);
  const [page, surface, text, muted, grey, accent, amber, red] =
    'page surface text muted grey accent amber red'
      .split(' ')
      .map((name) => style.getPropertyValue(`--${name}`).trim());
  const ownColor: Expression = theme === 'dark' ? lightened(muted) : ['get', 'color'];
  const isMeasured = Boolean(stopScale ?? segmentScale);
  const severity: Expression = [
    'match',
    ['get', 'severity'],
    ['Fatal', 'Error'],
    red,
    'Warning',
    amber,
    muted,
  ];
  const halo = { 'text-halo-color': page, 'text-halo-width': 1.6 };
  const stopZoom = isCrowded ? 12 : 11;
  const size = isCrowded ? 0.6 : 1;
  const isChosen: Expression = ['==', ['get', 'trip'], trip ?? ' '];
  const vehicleSize = (radius: number): Expression => [
    'case',
    isChosen,
    radius + 3,
    IS_IDLE,
    radius / 2.2,
    radius,
  ];
  const layers: (LayerSpecification | false | undefined)[] = [
    options.zones && {
      id: 'zones',
      source: 'zones',
      type: 'fill',
      paint: { 'fill-color': accent, 'fill-opacity': 0.1 },
    },
    options.zones && {
      id: 'zone-edges',
      source: 'zones',
      type: 'line',
      paint: { 'line-color': accent, 'line-width': 1.2, 'line-dasharray': [3, 2] },
    },
    options.alerts && {
      id: 'alert-lines',
      source: 'alerts',
      type: 'line',
      filter: IS_LINE,
      layout: ROUND,
      paint: { 'line-color': amber, 'line-width': byZoom(9, 7, 15, 16), 'line-opacity': 0.3 },
    },
    options.routes && {
      id: 'traces',
      source: 'traces',
      type: 'line',
      layout: ROUND,
      paint: { 'line-color': ownColor, 'line-width': byZoom(9, 1, 15, 2), 'line-opacity': 0.3 },
    },
    options.routes && {
      id: 'quiet-routes',
      source: 'routes',
      type: 'line',
      filter: ['!', ACTIVE],
      layout: ROUND,
      paint: {
        'line-color': ['interpolate', ['linear'], 0.3, 0, page, 1, grey],
        'line-width': byZoom(9, 1, 15, 2.5),
      },
    },
    options.routes &&
      !isMeasured && {
        id: 'route-edges',
        source: 'routes',
        type: 'line',
        filter: ACTIVE,
        layout: ROUND,
        minzoom: isCrowded ? 12 : 0,
        // Keeps a route whose colour is near the page's in sight.
        paint: {
          'line-color': ['interpolate', ['linear'], 0.5, 0, page, 1, grey],
          'line-width': byZoom(9, 2.8 * size, 15, 6),
        },
      },
    options.routes && {
      id: 'routes',
      source: 'routes',
      type: 'line',
      filter: ACTIVE,
      layout: ROUND,
      paint: {
        'line-color': isMeasured ? grey : ownColor,
        'line-opacity': trip === null ? 1 : 0.3,
        'line-width': isMeasured ? byZoom(9, 0.6, 15, 1.5) : byZoom(9, 1.8 * size, 15, 4.5),
      },
    },
    options.detours && detourLines(isMeasured ? grey : ownColor),
    {
      id: 'highlight-halo',
      source: 'highlight',
      type: 'line',
      filter: IS_LINE,
      layout: ROUND,
      paint: { 'line-color': surface, 'line-width': byZoom(9, 8, 15, 13) },
    },
    {
      id: 'highlight-line',
      source: 'highlight',
      type: 'line',
      filter: IS_LINE,
      layout: ROUND,
      paint: { 'line-color': text, 'line-width': byZoom(9, 4, 15, 7) },
    },
    segmentScale && {
      id: 'segments',
      source: 'segments',
      type: 'line',
      filter: ['has', segmentScale.measure],
      layout: { 'line-join': 'round', 'line-sort-key': ['get', 'runs'] },
      // Each direction lies to the right of its way.
      paint: {
        'line-color': colorBy(segmentScale),
        'line-width': byZoom(10, 1.5, 15, 5.5),
        'line-offset': byZoom(10, 0.8, 15, 3.2),
      },
    },
    options.alerts && {
      id: 'alert-points',
      source: 'alerts',
      type: 'circle',
      filter: IS_POINT,
      paint: {
        'circle-radius': byZoom(9, 7, 15, 14),
        'circle-color': amber,
        'circle-opacity': 0.3,
        'circle-stroke-color': amber,
        'circle-stroke-width': 1.5,
      },
    },
    options.stops && {
      id: 'stops',
      source: 'stops',
      type: 'circle',
      filter: ['any', ACTIVE, ['>=', ['zoom'], 13]],
      paint: {
        'circle-radius': byZoom(stopZoom - 1, 0.9 * size, stopZoom + 2, 2, 16, 5),
        'circle-color': ['step', ['zoom'], muted, stopZoom, surface],
        'circle-stroke-color': muted,
        'circle-stroke-width': byZoom(stopZoom - 0.5, 0, stopZoom, 0.7, 16, 1.6),
      },
    },
    ...(options.detours ? detourStops(ownColor, surface, red) : []),
    options.stops &&
      stopScale && {
        id: 'service',
        source: 'service',
        type: 'circle',
        filter: ['has', stopScale.measure],
        layout: { 'circle-sort-key': ['get', stopScale.measure] },
        paint: {
          'circle-radius': byZoom(9, 3.2 * size, 12, 4.5 * size, 16, 9),
          'circle-color': colorBy(stopScale),
          'circle-stroke-color': surface,
          'circle-stroke-width': 0.8,
        },
      },
    options.routes &&
      options.names && {
        id: 'route-names',
        source: 'routes',
        type: 'symbol',
        filter: ACTIVE,
        minzoom: 13,
        layout: {
          'symbol-placement': 'line',
          'symbol-spacing': 420,
          'text-field': ['get', 'name'],
          'text-font': BOLD,
          'text-size': 11,
          'text-padding': 24,
        },
        paint: { 'text-color': text, ...halo },
      },
    options.zones &&
      options.names && {
        id: 'zone-names',
        source: 'zones',
        type: 'symbol',
        layout: { 'text-field': ['get', 'name'], 'text-font': BOLD, 'text-size': 12 },
        paint: { 'text-color': accent, ...halo },
      },
    options.stops &&
      options.names && {
        id: 'stop-names',
        source: 'stops',
        type: 'symbol',
        filter: ['any', ACTIVE, ['>=', ['zoom'], 13]],
        minzoom: isCrowded ? 12 : 0,
        layout: {
          'text-field': ['get', 'name'],
          'text-font': REGULAR,
          'text-size': byZoom(10, 10.5, 16, 12.5),
          'text-anchor': 'left',
          'text-justify': 'left',
          'text-offset': [0.9, 0],
          'text-max-width': 11,
          'text-padding': byZoom(10, 26, 14, 14, 16, 3),
          'symbol-sort-key': ['-', ['get', 'routes']],
        },
        paint: { 'text-color': ['interpolate', ['linear'], 0.5, 0, muted, 1, text], ...halo },
      },
    options.detours && options.names && detourNames({ 'text-color': text, ...halo }, REGULAR),
    options.issues && {
      id: 'issue-lines',
      source: 'issues',
      type: 'line',
      filter: IS_LINE,
      paint: { 'line-color': severity, 'line-width': 2, 'line-dasharray': [2, 1.5] },
    },
    options.issues && {
      id: 'issue-discs',
      source: 'issues',
      type: 'circle',
      filter: IS_POINT,
      paint: {
        'circle-radius': byZoom(9, 8, 15, 12),
        'circle-color': surface,
        'circle-stroke-color': severity,
        'circle-stroke-width': 1.5,
      },
    },
    options.issues && {
      id: 'issues',
      source: 'issues',
      type: 'symbol',
      filter: IS_POINT,
      layout: {
        'icon-image': 'issue',
        'icon-size': byZoom(9, 0.55, 15, 0.85),
        'icon-allow-overlap': true,
        'icon-ignore-placement': true,
      },
      paint: { 'icon-color': severity },
    },
    {
      id: 'highlight-point',
      source: 'highlight',
      type: 'circle',
      filter: IS_POINT,
      paint: {
        'circle-radius': 12,
        'circle-color': accent,
        'circle-opacity': 0.18,
        'circle-stroke-color': accent,
        'circle-stroke-width': 2.5,
      },
    },
    {
      id: 'highlight-name',
      source: 'highlight',
      type: 'symbol',
      filter: ['has', 'name'],
      layout: {
        'text-field': ['get', 'name'],
        'text-font': BOLD,
        'text-size': 13,
        'text-anchor': 'bottom',
        'text-offset': [0, -1.3],
      },
      paint: { 'text-color': text, ...halo },
    },
    options.vehicles && {
      id: 'vehicle-headings',
      source: 'vehicles',
      type: 'symbol',
      filter: ['all', ['has', 'bearing'], ['!', IS_IDLE]],
      minzoom: stopZoom,
      layout: {
        'icon-image': 'heading',
        'icon-size': byZoom(9, 0.55 * size, 12, size, 15, 1.2),
        'icon-rotate': ['get', 'bearing'],
        'icon-allow-overlap': true,
        'icon-ignore-placement': true,
      },
      paint: { 'icon-color': text },
    },
    options.vehicles && {
      id: 'vehicles',
      source: 'vehicles',
      type: 'circle',
      layout: { 'circle-sort-key': ['case', isChosen, 2, IS_IDLE, 0, 1] },
      paint: {
        'circle-radius': byZoom(
          9,
          vehicleSize(3.5 * size),
          12,
          vehicleSize(8.5 * size),
          15,
          vehicleSize(10.5),
        ),
        'circle-color': ['get', 'color'],
        'circle-stroke-color': ['case', isChosen, text, '#fff'],
        'circle-stroke-width': ['case', isChosen, 3, IS_IDLE, 0.7, 1.5],
      },
    },
    options.vehicles && {
      id: 'vehicle-labels',
      source: 'vehicles',
      type: 'symbol',
      minzoom: isCrowded ? 13 : 11,
      layout: {
        'text-field': ['get', 'label'],
        'text-font': BOLD,
        'text-size': byZoom(11, 8, 15, 10),
        'text-padding': 0,
      },
      paint: { 'text-color': '#fff', 'text-halo-color': 'rgba(0,0,0,0.55)', 'text-halo-width': 0.8 },
    },
  ];
  return layers.filter((layer) => !!layer);
}
