import { useCallback, useState, type ReactElement } from 'react';
import { NO_FILTER } from '../../pipeline/api';
import type { MapNetwork } from '../../pipeline/api/map';
import { AlertPanel } from '../alerts/AlertPanel';
import { EmptyState } from '../common/EmptyState';
import { isFiltered } from '../filter/isFiltered';
import { IssuePanel } from '../issues/IssuePanel';
import { clearFilter, usePlace } from '../state/navigation';
import { useEngineQuery } from '../state/useEngineQuery';
import { createMap, type MapLibre } from './canvas';
import './map.css';
import { Overlays } from './Overlays';

function Stage({ network }: { network: MapNetwork }): ReactElement {
  const [map, setMap] = useState<MapLibre | null>(null);
  const [failed, setFailed] = useState(false);
  const mount = useCallback((container: HTMLDivElement) => {
    try {
      const created = createMap(container, setMap);
      return () => created.remove();
    } catch {
      setFailed(true);
      return undefined;
    }
  }, []);
  if (failed) {
    return (
      <EmptyState title="This browser cannot draw the map">
        <p>The map needs WebGL 2, which is missing or turned off. Every other view works without it.</p>
      </EmptyState>
    );
  }
  return (
    <div className="map-view">
      <div className="map-canvas" data-testid="map" ref={mount} />
      {map && <Overlays map={map} network={network} />}
    </div>
  );
}

export default function MapView(): ReactElement {
  const { filter, issue, alert, trip, stop } = usePlace();
  const routes = { ...NO_FILTER, routes: filter.routes, direction: filter.direction };
  const { value: network, error } = useEngineQuery(routes, (engine) => engine.mapNetwork(routes));
  if (error) return <p role="alert">{error}</p>;
  if (!network) return <EmptyState title="Drawing the map…">{null}</EmptyState>;
  if (!network.bounds) {
    return (
      <EmptyState title="Nothing here has coordinates">
        <p>Drop the agency’s GTFS schedule, or just its stops.txt, or an archive of vehicle positions.</p>
        {isFiltered(routes) && (
          <button className="button" onClick={clearFilter}>
            Clear the filter
          </button>
        )}
      </EmptyState>
    );
  }
  return (
    <>
      <Stage network={network} />
      {issue !== null && <IssuePanel id={issue} />}
      {alert !== null && (issue ?? trip ?? stop) === null && <AlertPanel id={alert} />}
    </>
  );
}
