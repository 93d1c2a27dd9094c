import type { ReactElement } from 'react';
import { VERDICTS } from '../../pipeline/api/predictions';
import { sentenceCase } from '../common/format';

/** An early vehicle is the worst, as riders miss it. */
const TONES = { early: 'red', accurate: 'blue', late: 'amber' };

export const percent = (share: number): string => (Number.isNaN(share) ? '–' : `${share.toFixed(1)}%`);

/** `shares` are in percent, in the order of `VERDICTS`. The figures beside it say the same. */
export function VerdictBar({ shares }: { shares: number[] }): ReactElement {
  return (
    <div className="verdict-bar" aria-hidden="true">
      {VERDICTS.map((verdict, at) => (
        <span key={verdict} data-tone={TONES[verdict]} style={{ width: `${shares[at] || 0}%` }} />
      ))}
    </div>
  );
}

export function VerdictName({ verdict }: { verdict: (typeof VERDICTS)[number] }): ReactElement {
  return (
    <span className="term" data-tone={TONES[verdict]}>
      {sentenceCase(verdict)}
    </span>
  );
}
