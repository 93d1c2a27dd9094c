import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import { TermBadge } from '../common/Badges';
import { formatSpan } from '../common/format';
import { linkTo, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import './alerts.css';

/** More than this would push the trip's stops out of sight, so they start folded. */
const MOST_UNFOLDED = 4;

/** The alerts that touched a trip. */
export function TripAlerts({ trip }: { trip: string }): ReactElement | null {
  const place = usePlace();
  const { timeZone } = useOverview();
  const { value: alerts } = useEngineQuery(trip, (engine) => engine.alertsOfTrip(trip));
  if (!alerts?.length) return null;
  return (
    <details className="trip-alerts" open={alerts.length <= MOST_UNFOLDED}>
      <summary>{plural(alerts.length, 'alert')}</summary>
      <ul>
        {alerts.map(({ uniqueId, category, title, firstSeen, lastSeen }) => (
          <li key={uniqueId}>
            <a href={linkTo(place, 'alerts', { alert: uniqueId })}>{title}</a>
            <p className="hint">
              <TermBadge term={category} /> · {formatSpan({ from: firstSeen, to: lastSeen }, timeZone)}
            </p>
          </li>
        ))}
      </ul>
    </details>
  );
}
