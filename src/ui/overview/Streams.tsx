import type { CSSProperties, ReactElement } from 'react';
import { formatDuration } from '../../base/time';
import type { StreamSummary, TimeSpan } from '../../pipeline/api';
import { RouteBadge } from '../common/Badges';
import { formatBytes, formatSpan, plural, sum } from '../common/format';
import { useOverview } from '../state/session';

const MOST_ROUTES = 16;

function Stream({ stream, whole }: { stream: StreamSummary; whole: TimeSpan }): ReactElement {
  const { timeZone } = useOverview();
  const { gaps, routes } = stream;
  const percent = (seconds: number): string => `${(100 * seconds) / Math.max(1, whole.to - whole.from)}%`;
  const extent = ({ from, to }: TimeSpan): CSSProperties => ({
    left: percent(from - whole.from),
    width: percent(to - from),
  });
  const covered = [stream.from, ...gaps.map((gap) => gap.to)].map((from, index) => ({
    from,
    to: gaps[index]?.from ?? stream.to,
  }));
  const facts = [
    stream.holds.join(', '),
    plural(stream.snapshots, 'snapshot'),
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
      </div>
      <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
      <div className="coverage" aria-hidden="true">
        {gaps.map((gap) => (
          <span
            key={`gap ${gap.from}`}
            className="gap"
            style={extent(gap)}
            title={`No data: ${formatSpan(gap, timeZone)}`}
          />
        ))}
        {covered.map((part) => (
          <span key={part.from} style={extent(part)} title={formatSpan(part, timeZone)} />
        ))}
      </div>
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

/** Each feed in the archive, with when it has data on one shared time axis. */
export function Streams(): ReactElement {
  const { streams, span } = useOverview();
  return (
    <section className="card full">
      <h2>Streams</h2>
      <ul>
        {streams.map((stream, index) => (
          <Stream key={index} stream={stream} whole={span ?? stream} />
        ))}
      </ul>
    </section>
  );
}
