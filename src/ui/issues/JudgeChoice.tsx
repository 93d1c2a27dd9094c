import type { ReactElement } from 'react';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';

/** Whose severities a schedule's findings are shown in. */
export function JudgeChoice(): ReactElement | null {
  const { schedules, validated } = useOverview();
  const { canonical } = usePlace();
  if (!validated || schedules.length === 0) return null;
  return (
    <div className="judge-choice">
      <span id="judge-choice">Severities of</span>
      <div role="group" aria-labelledby="judge-choice">
        {[false, true].map((choice) => (
          <button
            key={String(choice)}
            className={choice === canonical ? 'button active' : 'button'}
            aria-pressed={choice === canonical}
            onClick={() => navigate({ canonical: choice, rule: null, issue: null })}
          >
            {choice ? 'MobilityData' : 'Tripbook'}
          </button>
        ))}
      </div>
      <p className="hint wide-only">
        {canonical
          ? 'The notices and totals of report.json. That validator stops checking a file once a row of it has an error.'
          : 'As in validation.json, with transport-validator’s severities. Some of its warnings are errors to MobilityData.'}
      </p>
    </div>
  );
}
