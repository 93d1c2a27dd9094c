import type { ReactElement } from 'react';
import { writeDays } from '../../base/periods';
import { plural } from '../../base/units';
import type { ServiceSummary } from '../../pipeline/api/service';
import { Icon } from '../common/Icon';
import { linkTo, usePlace } from '../state/navigation';
import { HOME } from '../state/place';
import { useOverview } from '../state/session';

/** How far the figures can be trusted. It leads to the streams. */
export function TrustLine({ summary: { trust, days, total } }: { summary: ServiceSummary }): ReactElement {
  const place = usePlace();
  const { matchedTrips, issues } = useOverview();
  const errors = issues.filter(({ severity }) => severity === 'Fatal' || severity === 'Error').length;
  const good = days.filter(({ flaw }) => !flaw).map(({ day }) => day);
  const isDoubtful = trust.concerns.length > 0;
  return (
    <p className="trust" data-doubtful={isDoubtful} data-testid="trust">
      <Icon name={isDoubtful ? 'warning' : 'check'} />
      <span>
        {[trust.text, ...trust.concerns].join(' ')}{' '}
        {matchedTrips === 0 &&
          total.timed_calls === 0 &&
          'Punctuality and trips run need the schedule that was in force. '}
        {good.length > 0 && good.length < days.length && (
          <>
            <a href={linkTo(place, place.view, { filter: { ...place.filter, days: writeDays(good) } })}>
              Leave out poor days
            </a>
            {' · '}
          </>
        )}
        <a href={linkTo(place, 'sources')}>See the streams</a>
        {errors > 0 && (
          <>
            {' · '}
            <a href={linkTo(HOME, 'issues')}>{plural(errors, 'kind')} of error</a>
          </>
        )}
      </span>
    </p>
  );
}
