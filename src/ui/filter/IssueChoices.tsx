import type { ReactElement } from 'react';
import { SEVERITIES } from '../../pipeline/api';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';

/** A part of the filter that only issues have. */
export function IssueChoices({ part }: { part: 'severity' | 'source' }): ReactElement {
  const { issueSources } = useOverview();
  const chosen = usePlace()[part];
  const options = new Set([
    ...(part === 'severity' ? SEVERITIES : issueSources),
    ...(chosen ? [chosen] : []),
  ]);
  return (
    <select
      aria-label={part === 'severity' ? 'Severity' : 'Source'}
      className={chosen ? 'clipped active' : 'clipped'}
      value={chosen ?? ''}
      onChange={(event) => navigate({ [part]: event.target.value || null })}
    >
      <option value="">Any {part}</option>
      {[...options].map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
    </select>
  );
}
