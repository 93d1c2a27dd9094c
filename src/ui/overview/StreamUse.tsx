import type { ReactElement } from 'react';
import { Accounting, usedShareOf } from '../sources/Accounting';
import { useOverview } from '../state/session';

/** What became of each stream's reports. The reasons stay folded, as the service comes first. */
export function StreamUse(): ReactElement | null {
  const streams = useOverview().streams.filter(({ usedReports, losses }) => usedReports + losses.length > 0);
  if (streams.length === 0) return null;
  return (
    <section className="card stream-use" aria-label="Reports used">
      <h2>Reports used</h2>
      {streams.map((stream) => (
        <details key={stream.name}>
          <summary>
            {stream.name}: {usedShareOf(stream)} went into trips
          </summary>
          <dl>
            <Accounting stream={stream} />
          </dl>
        </details>
      ))}
    </section>
  );
}
