import type { ReactElement } from 'react';
import { SEVERITIES, type RuleSummary } from '../../pipeline/api';
import { TermBadge } from '../common/Badges';
import { EmptyState } from '../common/EmptyState';
import { formatCount, plural } from '../common/format';
import { linkTo, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { DataTable } from '../table/DataTable';
import './issues.css';
import { ruleTitle } from './ruleTitle';

const LEADING = ['file', 'details', 'first_time', 'count', 'object_id'];

function RuleList({ rules, current }: { rules: RuleSummary[]; current: RuleSummary }): ReactElement {
  const place = usePlace();
  return (
    <nav className="rule-list" aria-label="Rules">
      {SEVERITIES.filter((severity) => rules.some((rule) => rule.severity === severity)).map((severity) => (
        <section key={severity}>
          <h2>
            <TermBadge term={severity} />
          </h2>
          {rules
            .filter((rule) => rule.severity === severity)
            .map((rule) => (
              <a
                key={rule.code}
                href={linkTo(place, 'issues', { rule: rule.code })}
                aria-current={rule === current}
              >
                <span>{ruleTitle(rule.code)}</span>
                <span className="count">{formatCount(rule.count)}</span>
              </a>
            ))}
        </section>
      ))}
    </nav>
  );
}

export default function IssuesView(): ReactElement {
  const { issues } = useOverview();
  const place = usePlace();
  const rule = issues.find(({ code }) => code === place.rule) ?? issues.at(0);
  if (!rule) {
    return (
      <EmptyState title="No issues">
        <p>Every file was read, and no check found a fault.</p>
      </EmptyState>
    );
  }
  return (
    <div className="issues">
      <RuleList rules={issues} current={rule} />
      <div className="rule">
        <header>
          <h2>{ruleTitle(rule.code)}</h2>
          <p className="hint">
            <code>{rule.code}</code> · {rule.severity} · {plural(rule.count, 'occurrence')}
            {!!rule.alsoKnownAs?.length && ` · also known as ${rule.alsoKnownAs.join(', ')}`}
          </p>
          <p>{rule.explanation}</p>
          <p>
            <strong>What to do:</strong> {rule.fix}
          </p>
        </header>
        <DataTable
          table="issues"
          where={{ code: rule.code }}
          noun="row"
          leading={LEADING}
          whenEmpty="This rule was counted, but no rows were kept."
        />
      </div>
    </div>
  );
}
