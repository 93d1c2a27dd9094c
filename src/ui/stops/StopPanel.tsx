import type { ReactElement } from 'react';
import { formatDuration } from '../../base/time';
import { formatCount } from '../../base/units';
import type { StopDetails } from '../../pipeline/api/map';
import { RouteBadge } from '../common/Badges';
import { EmptyState } from '../common/EmptyState';
import { formatDelay, readableTime } from '../common/format';
import { Icon } from '../common/Icon';
import '../common/side-panel.css';
import { useEscape } from '../common/useEscape';
import { linkTo, navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { StopLink } from './StopLink';

const close = (): void => navigate({ stop: null });
const duration = (seconds: number | null): string =>
  seconds === null ? '–' : formatDuration(Math.round(seconds));
const delay = (seconds: number | null): string => (seconds === null ? '–' : formatDelay(Math.round(seconds)));

function Service({ stop: { routes, calls, total } }: { stop: StopDetails }): ReactElement {
  const { timeZone } = useOverview();
  const place = usePlace();
  const longest = Math.max(1, ...calls.map(({ headway }) => headway ?? 0));
  return (
    <>
      <table className="plain-table stop-table" aria-label="By route">
        <thead>
          <tr>
            <th>Route</th>
            <th className="numeric">Calls</th>
            <th className="numeric">Median headway</th>
            <th className="numeric">Median delay</th>
          </tr>
        </thead>
        <tbody>
          {routes.map((route) => (
            <tr key={route.id}>
              <td>
                <RouteBadge id={route.id} />
              </td>
              <td className="numeric">{formatCount(route.calls)}</td>
              <td className="numeric">{duration(route.headway)}</td>
              <td className="numeric">{delay(route.delay)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <table className="plain-table stop-table" aria-label="Arrivals">
        <thead>
          <tr>
            <th>Arrival</th>
            <th>Route</th>
            <th className="numeric">Headway</th>
            <th className="numeric">Delay</th>
          </tr>
        </thead>
        <tbody>
          {calls.map(({ trip, stopOrder, ...call }) => {
            const { day, clock } = readableTime(call.time, timeZone);
            return (
              <tr key={`${trip} ${stopOrder}`} aria-current={trip === place.trip}>
                <td>
                  <a
                    href={linkTo(place, place.view, { trip, stopOrder, stop: null, sort: place.sort })}
                    title={`${day}: show this trip`}
                  >
                    {clock}
                  </a>
                </td>
                <td>
                  <RouteBadge id={call.routeId} />
                </td>
                <td
                  className="numeric stop-headway"
                  style={{ backgroundSize: `${(100 * (call.headway ?? 0)) / longest}% 60%` }}
                >
                  {duration(call.headway)}
                </td>
                <td className="numeric">{delay(call.delay)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {calls.length < total && (
        <p className="hint stop-note">
          The first {formatCount(calls.length)} of {formatCount(total)}. Narrow the time to see others.
        </p>
      )}
    </>
  );
}

/** The calls observed at one stop, on the routes and in the hours of the filter. */
export default function StopPanel({ id }: { id: string }): ReactElement {
  const place = usePlace();
  const { filter } = place;
  const { value: stop, error } = useEngineQuery([id, filter], (engine) => engine.stopDetails(id, filter));
  useEscape(close);
  return (
    <aside className="trip-panel stop-panel" aria-label="Selected stop">
      <header>
        <h2 className="clipped">{stop?.name || id}</h2>
        <button className="button quiet" aria-label="Close the stop" title="Close (Esc)" onClick={close}>
          <Icon name="close" />
        </button>
      </header>
      <div className="trip-body" tabIndex={0} role="group" aria-label="Arrivals and headways">
        {stop && (
          <>
            <p className="stop-note">
              <span className="muted">Stop {id}</span>
              {place.view !== 'map' && <a href={linkTo(place, 'map')}>Show on map</a>}
              {stop.total > 0 && (
                <a href={linkTo(place, 'events', { filter: { ...filter, stops: [id] } })}>All its events</a>
              )}
            </p>
            {stop.platforms.length > 0 && (
              <p className="stop-note">
                <span className="muted">At this station</span>
                {stop.platforms.map((platform) => (
                  <StopLink key={platform} id={platform} />
                ))}
              </p>
            )}
            {stop.total > 0 ? (
              <Service stop={stop} />
            ) : (
              <EmptyState title="No calls observed">
                <p>Widen the filter, or drop a realtime archive that covers this stop.</p>
              </EmptyState>
            )}
          </>
        )}
        {(error || stop === null) && (
          <EmptyState title="No such stop">
            <p>{error ?? 'It is not in what is open now.'}</p>
          </EmptyState>
        )}
      </div>
    </aside>
  );
}
