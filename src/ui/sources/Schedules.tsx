import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import { formatDays } from '../common/format';
import { linkTo } from '../state/navigation';
import { HOME } from '../state/place';
import { useOverview } from '../state/session';

export function Schedules(): ReactElement {
  const { schedules, span } = useOverview();
  return (
    <section className="card full">
      <h2>Schedules</h2>
      {schedules.length === 0 && (
        <p className="muted">Drop the agency’s GTFS zip for stop names, route colours and its time zone.</p>
      )}
      <ul>
        {schedules.map(({ name, agencies, days, routes, stops, trips, timeZone, usedFor, isLoneStops }) => {
          const facts = isLoneStops
            ? [plural(stops, 'stop'), 'names and places only']
            : [
                agencies.length > 3 ? `${agencies.length} agencies` : agencies.join(', '),
                plural(routes, 'route'),
                plural(stops, 'stop'),
                plural(trips, 'trip'),
                days ? formatDays(days) : 'no days of service',
                timeZone,
              ];
          return (
            <li key={name} className="stream">
              <div className="stream-title">
                <h3>
                  <a href={linkTo(HOME, 'schedule', { feed: name })}>{name}</a>
                </h3>
              </div>
              <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
              {span && (
                <p className="hint">
                  {usedFor.length > 0
                    ? `Gives names to ${usedFor.join(', ')}.`
                    : 'No open stream takes its names from it.'}
                </p>
              )}
            </li>
          );
        })}
      </ul>
      {!span && (
        <p className="hint add-realtime">
          Drop a GTFS-Realtime archive too, to see when each vehicle really served each stop.
        </p>
      )}
    </section>
  );
}
