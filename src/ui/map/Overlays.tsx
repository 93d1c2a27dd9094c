import { useEffect, useEffectEvent, useMemo, useRef, type ReactElement } from 'react';
import { NO_FILTER } from '../../pipeline/api';
import type { Bounds, MapNetwork } from '../../pipeline/api/map';
import { Icon } from '../common/Icon';
import { usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useStore } from '../state/store';
import { theme as themeStore } from '../state/theme';
import { useEngineQuery } from '../state/useEngineQuery';
import { drawLayers, useSource, type MapLibre } from './canvas';
import { LayerPanel } from './LayerPanel';
import { layersOf } from './layers';
import { mapOptions } from '../state/mapOptions';
import { Pointer } from './Pointer';
import { Replay } from './Replay';
import { scaleOf } from './scales';
import { hostOf, ownStyle, USUAL_STYLES, useStreets } from './streets';

const CROWD_OF_STOPS = 2000;
const [MARGIN, PANEL_WIDTH, CLOSEST_FIT] = [36, 240, 15];

function fit(map: MapLibre, bounds: Bounds | null, animate: boolean): void {
  if (!bounds) return;
  const left = MARGIN + (map.getContainer().clientWidth > 3 * PANEL_WIDTH ? PANEL_WIDTH : 0);
  const padding = { top: MARGIN, right: MARGIN, bottom: MARGIN, left };
  map.fitBounds(bounds, { padding, maxZoom: CLOSEST_FIT, animate, duration: 500 });
}

const countOf = (values?: string[]): number | undefined => values && new Set(values).size;

/** Everything that is drawn on the map or floats over it. */
export function Overlays({ map, network }: { map: MapLibre; network: MapNetwork }): ReactElement {
  const { span } = useOverview();
  const { filter, trip, stopOrder, stop, issue } = usePlace();
  const options = useStore(mapOptions);
  const theme = useStore(themeStore);
  const { stopMeasure, segmentMeasure, rule } = options;

  const stops = useEngineQuery([Boolean(stopMeasure) && filter], async (engine) =>
    stopMeasure ? engine.mapStops(filter) : undefined,
  );
  const segments = useEngineQuery([Boolean(segmentMeasure) && filter], async (engine) =>
    segmentMeasure ? engine.mapSegments(filter) : undefined,
  );
  const issues = useEngineQuery([options.issues && filter, rule], async (engine) =>
    options.issues ? engine.mapIssues(filter, rule ? { code: rule } : {}) : undefined,
  );
  const alerts = useEngineQuery([options.alerts && filter], async (engine) =>
    options.alerts
      ? engine.mapAlerts({ ...NO_FILTER, routes: filter.routes, from: filter.from, to: filter.to })
      : undefined,
  );
  const selection = { trip, stopOrder, stop, issue };
  const highlight = useEngineQuery(selection, (engine) => engine.mapHighlight(selection));

  useSource(map, 'routes', network.routes);
  useSource(map, 'stops', network.stops);
  useSource(map, 'zones', network.zones);
  useSource(map, 'detours', network.detours);
  useSource(map, 'traces', network.traces);
  useSource(map, 'service', stops.value);
  useSource(map, 'segments', segments.value);
  useSource(map, 'issues', issues.value);
  useSource(map, 'alerts', alerts.value);
  useSource(map, 'highlight', highlight.value?.features);

  const stopScale = useMemo(
    () => (stopMeasure && stops.value ? scaleOf(stopMeasure, stops.value, theme) : undefined),
    [stopMeasure, stops.value, theme],
  );
  const segmentScale = useMemo(
    () => (segmentMeasure && segments.value ? scaleOf(segmentMeasure, segments.value, theme) : undefined),
    [segmentMeasure, segments.value, theme],
  );
  const [from, to] = span
    ? [Math.max(span.from, filter.from ?? 0), Math.min(span.to, filter.to ?? Infinity)]
    : [1, 0];
  const replays = options.vehicles && from <= to;
  const isCrowded =
    network.stops.features.filter(({ properties }) => properties.active).length > CROWD_OF_STOPS;
  useEffect(
    () =>
      drawLayers(
        map,
        layersOf({
          options: { ...options, vehicles: replays },
          stopScale,
          segmentScale,
          trip,
          isCrowded,
          theme,
        }),
      ),
    [map, options, replays, stopScale, segmentScale, trip, isCrowded, theme],
  );

  // Once the user has moved the map, only another choice of routes fits it again, and more data does not.
  const fittedAt = useRef<string>(null);
  const routes = String([filter.direction, ...filter.routes]);
  useEffect(() => void (fittedAt.current = null), [map, routes]);
  useEffect(() => {
    const camera = (): string => `${map.getCenter()} ${map.getZoom()}`;
    if (fittedAt.current !== null && fittedAt.current !== camera()) return;
    fit(map.resize(), network.bounds, false);
    fittedAt.current = camera();
  }, [map, network]);
  // What was chosen on the map is in sight already, and the map holds still for it.
  const reveal = useEffectEvent((bounds: Bounds) => {
    const view = map.getBounds();
    const [west, south, east, north] = bounds;
    const isInSight = view.contains([west, south]) && view.contains([east, north]);
    if (issue !== null || !isInSight) fit(map, bounds, false);
  });
  const selected = highlight.value?.bounds;
  useEffect(() => {
    if (!selected) return;
    // The selection's panel may open later, and narrow the map.
    const resizes = map.on('resize', () => reveal(selected));
    map.resize();
    return () => resizes.unsubscribe();
  }, [map, selected]);

  const styleUrl = useStore(ownStyle) || USUAL_STYLES[theme];
  const streetsFailed = useStreets(map, options.streets ? styleUrl : null);
  const problem =
    [stops, segments, issues, alerts, highlight].find(({ error }) => error)?.error ??
    (streetsFailed && `The street map did not load from ${hostOf(styleUrl)}.`);

  return (
    <>
      <LayerPanel
        network={network}
        stopScale={stopScale}
        segmentScale={segmentScale}
        issues={countOf(issues.value?.features.map(({ properties }) => properties.issue))}
        alerts={countOf(alerts.value?.features.map(({ properties }) => properties.alert))}
        styleUrl={styleUrl}
      />
      <button
        className="map-fit map-card"
        aria-label="Fit to the data"
        title="Fit to the data"
        onClick={() => fit(map, network.bounds, true)}
      >
        <Icon name="fit" />
      </button>
      {problem && (
        <p className="map-problem map-card" role="alert">
          {problem}
        </p>
      )}
      <Pointer map={map} />
      {replays && <Replay map={map} span={{ from, to }} moment={highlight.value?.moment} />}
    </>
  );
}
