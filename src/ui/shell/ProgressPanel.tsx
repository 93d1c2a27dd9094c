import type { ReactElement } from 'react';
import { formatDuration } from '../../base/time';
import type { Progress } from '../../pipeline/api';
import { formatBytes, plural, sum } from '../common/format';
import { cancel, progress, session, type Session } from '../state/session';
import { useStore } from '../state/store';

const PHASES: Record<Progress['phase'], string> = {
  simulating: 'Simulating the sample',
  downloading: 'Downloading',
  listing: 'Listing files',
  reading: 'Reading snapshots',
  tripifying: 'Working out trips',
};

function details({ bytesDone, bytesTotal, snapshots, secondsLeft }: Progress): string {
  return [
    bytesTotal > 0
      ? `${formatBytes(bytesDone)} of ${formatBytes(bytesTotal)}`
      : bytesDone > 0 && formatBytes(bytesDone),
    snapshots > 0 && plural(snapshots, 'snapshot'),
    secondsLeft !== null && secondsLeft > 0 && `about ${formatDuration(Math.ceil(secondsLeft))} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function outcome({ overview, cancelled }: Session): string {
  if (cancelled) return 'Cancelled.';
  if (!overview) return '';
  const events = plural(sum(Object.values(overview.events)), 'stop event');
  return `Ready: ${events}, ${plural(sum(overview.issues.map((rule) => rule.count)), 'issue')}.`;
}

export function ProgressPanel(): ReactElement {
  const current = useStore(session);
  const latest = useStore(progress);
  const working = current.state === 'working';
  const phase = latest ? PHASES[latest.phase] : 'Working';
  const share =
    (latest?.phase === 'reading' || latest?.phase === 'downloading') && latest.bytesTotal > 0
      ? latest.bytesDone / latest.bytesTotal
      : undefined;
  // Spoken in quarters, since every tick would drown a screen reader.
  const spoken = share === undefined ? phase : `${phase}, ${Math.floor(share * 4) * 25}%`;
  return (
    <>
      <p className="visually-hidden" role="status">
        {working ? spoken : outcome(current)}
      </p>
      {working && (
        <section className="progress-panel" aria-label="Progress">
          <div>
            <strong>{current.cancelled ? 'Cancelling' : phase}…</strong>
            <progress value={share} aria-label={phase} />
            <p className="hint">{latest && details(latest)}</p>
          </div>
          <button className="button" onClick={cancel}>
            Cancel
          </button>
        </section>
      )}
    </>
  );
}
