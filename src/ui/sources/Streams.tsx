import type { ReactElement } from 'react';
import { sum } from '../../base/collections';
import { formatDuration } from '../../base/time';
import { formatBytes, plural } from '../../base/units';
import type { StreamSummary } from '../../pipeline/api';
import { RouteBadge } from '../common/Badges';
import { formatSpan } from '../common/format';
import { useOverview } from '../state/session';
import { Health } from './Health';
import { Matching } from './Matching';
import { StreamChoices, StreamMenu } from './StreamChoices';

const MOST_ROUTES = 16;

function Stream({ stream }: { stream: StreamSummary }): ReactElement {
  const { timeZone } = useOverview();
  const { gaps, routes } = stream;
  const facts = [
    stream.holds.join(', '),
    stream.isTable && 'from a table',
    plural(stream.snapshots, stream.isTable ? 'moment' : 'snapshot'),
    stream.interval !== null && `every ${formatDuration(stream.interval)}`,
    formatBytes(stream.bytes),
    plural(stream.trips, 'trip'),
  ];
  return (
    <li className="stream">
      <div className="stream-title">
        <h3>{stream.name}</h3>
        {routes.slice(0, MOST_ROUTES).map((id) => (
          <RouteBadge key={id} id={id} />
        ))}
        {routes.length > MOST_ROUTES && <span className="hint">and {routes.length - MOST_ROUTES} more</span>}
        <StreamMenu stream={stream} />
      </div>
      <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
      <Matching stream={stream} />
      <Health stream={stream.name} />
      <div className="stream-foot hint">
        <span>{formatSpan(stream, timeZone)}</span>
        {gaps.length === 0 ? (
          <span>No gaps</span>
        ) : (
          <details>
            <summary>
              {plural(gaps.length, 'gap')}, {formatDuration(sum(gaps.map((gap) => gap.to - gap.from)))} in all
            </summary>
            {gaps.map((gap) => (
              <p key={gap.from}>
                {formatSpan(gap, timeZone)} ({formatDuration(gap.to - gap.from)})
              </p>
            ))}
          </details>
        )}
      </div>
    </li>
  );
}

/** Each feed in the archive, with its health on one shared time axis. */
export function Streams(): ReactElement {
  const { streams } = useOverview();
  return (
    <section className="card full">
      <h2>Streams</h2>
      <ul>
        {streams.map((stream, index) => (
          <Stream key={index} stream={stream} />
        ))}
        <StreamChoices />
      </ul>
    </section>
  );
}
