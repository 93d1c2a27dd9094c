import type { ReactElement } from 'react';
import { formatCount } from '../../base/units';
import { TermBadge } from '../common/Badges';
import { EmptyState } from '../common/EmptyState';
import { formatSpan } from '../common/format';
import { Icon } from '../common/Icon';
import '../common/side-panel.css';
import { useEscape } from '../common/useEscape';
import { linkTo, navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import '../stops/stops.css';
import { openSource } from './openSource';
import { ruleTitle } from './ruleTitle';

const close = (): void => navigate({ issue: null });

/** The selected issue, beside the map. */
export function IssuePanel({ id }: { id: string }): ReactElement {
  const { timeZone, schedules } = useOverview();
  const place = usePlace();
  const { value: issues, error } = useEngineQuery(id, (engine) => engine.issuesWithKey(id));
  const issue = issues?.at(0);
  useEscape(close);
  const facts = issue && {
    Severity: <TermBadge term={issue.rule.severity} />,
    About: [issue.objectType, issue.objectId, issue.objectName && `(${issue.objectName})`]
      .filter(Boolean)
      .join(' '),
    Found: issues?.map(({ details }, at) => <p key={at}>{details}</p>),
    Where: `${issue.source}: ${issue.file}${issue.line ? `, line ${issue.line}` : ''}`,
    When:
      issue.firstTime &&
      formatSpan({ from: issue.firstTime, to: issue.lastTime ?? issue.firstTime }, timeZone),
    Occurrences: issue.count > 1 && formatCount(issue.count),
    'What it means': issue.rule.explanation,
    'What to do': issue.rule.fix,
  };
  return (
    <aside className="trip-panel stop-panel" aria-label="Selected issue">
      <header>
        <h2 className="clipped">{issue ? ruleTitle(issue.rule.code) : 'Issue'}</h2>
        <button className="button quiet" aria-label="Close the issue" title="Close (Esc)" onClick={close}>
          <Icon name="close" />
        </button>
      </header>
      <div className="trip-body" tabIndex={0} role="group" aria-label="Explanation">
        {issue && facts && (
          <>
            <dl className="facts">
              {Object.entries(facts).map(
                ([name, fact]) =>
                  !!fact && (
                    <div key={name}>
                      <dt>{name}</dt>
                      <dd>{fact}</dd>
                    </div>
                  ),
              )}
            </dl>
            <p className="stop-note">
              <button
                className="button"
                onClick={() =>
                  openSource(schedules, {
                    details: issue.details,
                    source: issue.source,
                    file: issue.file,
                    line: issue.line ?? null,
                    first_time: issue.firstTime ?? null,
                    object_type: issue.objectType,
                    object_id: issue.objectId,
                  })
                }
              >
                {issue.firstTime ? 'Open its snapshot' : 'Open its row'}
              </button>
              <a className="button" href={linkTo(place, 'issues', { rule: issue.rule.code })}>
                All issues of this rule
              </a>
            </p>
          </>
        )}
        {(error || issues?.length === 0) && (
          <EmptyState title="No such issue">
            <p>{error ?? 'It is not in what is open now.'}</p>
          </EmptyState>
        )}
      </div>
    </aside>
  );
}
