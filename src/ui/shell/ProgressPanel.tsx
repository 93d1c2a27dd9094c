import type { ReactElement } from 'react';
import { sum } from '../../base/collections';
import { plural } from '../../base/units';
import { describeProgress, PHASES } from '../../pipeline/api/progressText';
import { cancel, progress, session, type Session } from '../state/session';
import { useStore } from '../state/store';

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
            <p className="hint">{latest && describeProgress(latest)}</p>
          </div>
          <button className="button" onClick={cancel}>
            Cancel
          </button>
        </section>
      )}
    </>
  );
}
