import type { ReactElement } from 'react';
import { groupBy, sumOf } from '../../base/collections';
import { formatCount, plural } from '../../base/units';
import type { MatchedRule } from '../../pipeline/api';
import { EFFECT_OF_RULE, type Share, type Shares } from '../../pipeline/api/issues';
import { TermBadge } from '../common/Badges';
import { TERMS } from '../common/vocabulary';
import { linkTo, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { ruleTitle } from './ruleTitle';

const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact' });
const BY_EFFECT = [...EFFECT_OF_RULE.keys()];

/** Those that changed the results, the gravest first, and then the rest as they came, by severity. */
export function inReadingOrder(rules: readonly MatchedRule[]): MatchedRule[] {
  const rankOf = ({ code }: MatchedRule): number =>
    EFFECT_OF_RULE.has(code) ? BY_EFFECT.indexOf(code) : BY_EFFECT.length;
  return rules.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** Never 0% or 100% unless it is just that. */
export function formatShare(count: number, checked: number): string {
  const percent = (100 * count) / checked;
  if (percent < 0.1) return '<0.1%';
  if (percent > 99 && count < checked) return '>99%';
  return `${percent.toFixed(percent < 9.95 ? 1 : 0)}%`;
}

export const describeShare = ({ count, checked, noun }: Share): string =>
  `${formatCount(count)} in ${formatCount(checked)} ${noun}`;

/** A fault of a stream recurs in every snapshot, so its share says more than its count. */
function Extent({ rule, shares = [] }: { rule: MatchedRule; shares?: Share[] }): ReactElement {
  const { streams } = useOverview();
  const counted = sumOf(shares, ({ source, count }) =>
    streams.some(({ name }) => name === source) ? count : 0,
  );
  const checked = sumOf(shares, (share) => share.checked);
  return counted === rule.count ? (
    <span className="count" title={shares.map(describeShare).join(', ')}>
      {formatShare(counted, checked)}
    </span>
  ) : (
    <span className="count" title={plural(rule.count, 'occurrence')}>
      {COMPACT.format(rule.count)}
    </span>
  );
}

interface Props {
  rules: MatchedRule[];
  current: MatchedRule;
  shares?: Shares;
}

export function RuleList({ rules, current, shares }: Props): ReactElement {
  const place = usePlace();
  const sections = groupBy(rules, ({ code, severity }) => (EFFECT_OF_RULE.has(code) ? null : severity));
  return (
    <nav className="side-list rule-list" aria-label="Rules">
      {Array.from(sections, ([severity, own]) => (
        <section key={severity} className={severity ? undefined : 'effective'}>
          <h2>{severity ? <TermBadge term={severity} /> : 'Changed the results'}</h2>
          {own.map((rule) => (
            <a
              key={`${rule.code} ${rule.severity}`}
              href={linkTo(place, 'issues', { rule: rule.code })}
              aria-current={rule === current}
              data-tone={TERMS[rule.severity]?.tone}
            >
              <span>{ruleTitle(rule.code)}</span>
              <Extent rule={rule} shares={shares?.[rule.code]} />
            </a>
          ))}
        </section>
      ))}
    </nav>
  );
}
