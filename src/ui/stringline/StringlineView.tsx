import { useState, type ReactElement } from 'react';
import { EmptyState } from '../common/EmptyState';
import { formatSpan } from '../common/format';
import { NoTrips } from '../common/NoTrips';
import { clearFilter, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { Diagram } from './Diagram';
import { Pickers } from './Pickers';
import './stringline.css';

export default function StringlineView(): ReactElement | null {
  const overview = useOverview();
  const { filter, trip } = usePlace();
  // Only a trip selected elsewhere decides what is shown: a click here must not move the diagram.
  const [near] = useState(trip);
  const query = {
    routes: filter.routes,
    direction: filter.direction,
    from: filter.from,
    to: filter.to,
    near,
  };
  const { value: stringline, error } = useEngineQuery(query, (engine) => engine.stringline(query));
  if (error) {
    return (
      <EmptyState title="The stringline could not be drawn">
        <p>{error}</p>
      </EmptyState>
    );
  }
  if (!stringline) return null;

  const { line, lines, window, extent, traces } = stringline;
  if (lines.length === 0) {
    const hasTrips = Object.values(overview.trips).some((count) => count > 0);
    return (
      <EmptyState title="No trip was seen to serve a stop">
        <p>{hasTrips ? 'Add more snapshots: a stringline needs some minutes of the feed.' : <NoTrips />}</p>
      </EmptyState>
    );
  }
  if (!line) {
    return (
      <EmptyState title="No trip of this route and direction served a stop">
        <button className="button" onClick={clearFilter}>
          Clear filter
        </button>
      </EmptyState>
    );
  }

  const route = overview.routes.find(({ id }) => id === line.routeId)?.shortName || line.routeId;
  const title = `Route ${route} to ${line.towards}, ${formatSpan(window, overview.timeZone)}`;
  // The window's end moves on while recording, which should not undo a zoom.
  const zoomKey = String([line.routeId, line.directionId, window.from, filter.to]);
  return (
    <div className="stringline">
      <Pickers stringline={stringline} line={line} />
      {traces.length > 0 ? (
        <Diagram key={zoomKey} stringline={stringline} title={title} />
      ) : (
        <EmptyState title="No trips to draw in these hours">
          <p>This route was seen {formatSpan(extent, overview.timeZone)}. Choose another time or route.</p>
        </EmptyState>
      )}
    </div>
  );
}
