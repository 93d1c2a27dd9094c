import { useCallback, useState, type ReactElement, type ReactNode } from 'react';
import { EmptyState } from '../common/EmptyState';
import { createMap, type MapLibre } from './canvas';
import './map.css';

/** A map that fills its parent. Its children draw on it once it has loaded. */
export function Stage({ children }: { children(map: MapLibre): ReactNode }): ReactElement {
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
      {map && children(map)}
    </div>
  );
}
