import type { ReactElement } from 'react';
import { formatCount, plural } from '../../base/units';
import type { StreamSummary } from '../../pipeline/api';
import { linkTo } from '../state/navigation';
import { HOME } from '../state/place';
import { Accounting } from './Accounting';

/** How a stream was read, and how many of its trips were found in the schedule. */
export function Matching({ stream }: { stream: StreamSummary }): ReactElement {
  const { name, styles, withoutSchedule, trips, matched, mismatches } = stream;
  // Rounded down, so that 100% means all.
  const share = Math.floor((1000 * matched) / trips) / 10;
  return (
    <dl className="reading">
      {styles.length > 0 && (
        <div>
          <dt>Style</dt>
          <dd>
            <p>{styles.join(' · ')}</p>
            {withoutSchedule && <p className="needs-schedule">{withoutSchedule}</p>}
          </dd>
        </div>
      )}
      <Accounting stream={stream} />
      {trips > 0 && (
        <div>
          <dt>Matched</dt>
          <dd>
            <p>
              <strong>{share}%</strong> to the schedule, {formatCount(matched)} of {plural(trips, 'trip')}
            </p>
            <ul className="muted">
              {mismatches.map(({ reason, count }) => (
                <li key={reason}>
                  <a href={linkTo(HOME, 'trips', { unmatched: { stream: name, reason } })}>
                    {plural(count, 'trip')}
                  </a>
                  : {reason}
                </li>
              ))}
            </ul>
          </dd>
        </div>
      )}
    </dl>
  );
}
