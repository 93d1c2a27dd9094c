import type { ReactElement } from 'react';
import { NO_FILTER } from '../../pipeline/api';
import { AlertPanel } from '../alerts/AlertPanel';
import { EmptyState } from '../common/EmptyState';
import { isFiltered } from '../filter/isFiltered';
import { IssuePanel } from '../issues/IssuePanel';
import { clearFilter, usePlace } from '../state/navigation';
import { useEngineQuery } from '../state/useEngineQuery';
import { Overlays } from './Overlays';
import { Stage } from './Stage';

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
      <Stage>{(map) => <Overlays map={map} network={network} />}</Stage>
      {issue !== null && <IssuePanel id={issue} />}
      {alert !== null && (issue ?? trip ?? stop) === null && <AlertPanel id={alert} />}
    </>
  );
}
