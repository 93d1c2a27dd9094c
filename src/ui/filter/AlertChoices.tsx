import type { ReactElement } from 'react';
import { ALERT_CATEGORIES } from '../../pipeline/api';
import { sentenceCase } from '../common/format';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';

/** A part of the filter that only alerts have. */
export function AlertChoices({ part }: { part: 'category' | 'effect' }): ReactElement {
  const { alerts } = useOverview();
  const chosen = usePlace()[part];
  const options = new Set([
    ...(part === 'category' ? ALERT_CATEGORIES : alerts.effects),
    ...(chosen ? [chosen] : []),
  ]);
  return (
    <select
      aria-label={sentenceCase(part)}
      className={chosen ? 'active' : undefined}
      value={chosen ?? ''}
      onChange={(event) => navigate({ [part]: event.target.value || null })}
    >
      <option value="">Any {part}</option>
      {[...options].map((option) => (
        <option key={option} value={option}>
          {sentenceCase(option)}
        </option>
      ))}
    </select>
  );
}
