import type { CSSProperties, ReactElement } from 'react';
import { plural } from '../../base/units';
import { NO_FILTER, type MatchedRule } from '../../pipeline/api';
import { EFFECT_OF_RULE, type Share } from '../../pipeline/api/issues';
import { issueKey } from '../../pipeline/api/map';
import { TermBadge } from '../common/Badges';
import { EmptyState } from '../common/EmptyState';
import { Icon } from '../common/Icon';
import { isFiltered } from '../filter/isFiltered';
import { changeOptions } from '../state/mapOptions';
import { clearFilter, linkTo, navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import type { RowRecord } from '../table/columns';
import { Findings } from './Findings';
import './issues.css';
import { JudgeChoice } from './JudgeChoice';
import { openSource } from './openSource';
import { describeShare, formatShare, inReadingOrder, RuleList } from './RuleList';
import { ruleTitle } from './ruleTitle';
import { ValidationNotice } from './ValidationNotice';

const keyOf = (row: RowRecord): string => issueKey(row.code, row.source, row.line, row.object_id);

interface DetailsProps {
  table: 'issues' | 'notices';
  rule: MatchedRule;
  shares?: Share[];
  where: Record<string, string>;
}

function RuleDetails({ table, rule, shares = [], where }: DetailsProps): ReactElement {
  const { schedules, issueSources } = useOverview();
  const sources = issueSources.filter((source) => schedules.some(({ name }) => name === source));
  const ofSchedule = rule.sources.some((source) => sources.includes(source));

  const namesSource = rule.sources.length > 1 || sources.length > 1;
  const effect = EFFECT_OF_RULE.get(rule.code);
  const place = usePlace();
  const { value: located } = useEngineQuery(rule.code, async (engine) => {
    const { features } = await engine.mapIssues(NO_FILTER, { code: rule.code });
    return new Set(features.map(({ properties }) => properties.issue));
  });
  const mapLink = (issue: string | null): ReactElement => (
    <a
      className="map-link"
      href={linkTo(place, 'map', { rule: rule.code, issue, trip: null, stop: null })}
      title="Show on map"
      aria-label={issue ? 'Show on map' : undefined}
      onClick={(event) => {
        event.stopPropagation();
        changeOptions({ issues: true, rule: rule.code });
      }}
    >
      <Icon name="map" />
      {!issue && 'Show all on map'}
    </a>
  );

  return (
    <div className="rule">
      <header>
        <h2>{ruleTitle(rule.code)}</h2>
        <p className="hint">
          <TermBadge term={rule.severity} /> · <code>{rule.code}</code> · {plural(rule.count, 'occurrence')}
          {!!rule.alsoKnownAs?.length &&
            ` · ${table === 'notices' && ofSchedule ? 'Tripbook calls' : 'other validators call'} it ${rule.alsoKnownAs.join(', ')}`}
        </p>
        {shares.map((share) => (
          <p key={share.source} className="share">
            <span style={{ '--share': `${(100 * share.count) / share.checked}%` } as CSSProperties} />
            <span>
              <strong>{formatShare(share.count, share.checked)}</strong>: {describeShare(share)}
              {namesSource && <span className="muted"> · {share.source}</span>}
            </span>
          </p>
        ))}
        <p>{rule.explanation}</p>
        {effect && (
          <p>
            <strong>In the results:</strong> {effect}
          </p>
        )}
        <p>
          <strong>What to do:</strong> {rule.fix}
        </p>
        {!!located?.size && <p>{mapLink(null)}</p>}
      </header>
      <Findings
        key={rule.code}
        table={table}
        where={{ ...where, code: rule.code }}
        namesSource={namesSource}
        opener={(row) =>
          // A file that could not be read has no time, and no snapshot to open.
          (row.first_time !== null || sources.includes(String(row.source))) && row.file !== null
            ? () => {
                navigate({ issue: keyOf(row) }, true);
                openSource(schedules, row);
              }
            : undefined
        }
        isSelected={(row) => keyOf(row) === place.issue}
        prefix={(row) => located?.has(keyOf(row)) && mapLink(keyOf(row))}
      />
    </div>
  );
}

export default function IssuesView(): ReactElement {
  const { issues } = useOverview();
  const { filter, severity, source, rule: chosen, canonical } = usePlace();
  const table = canonical ? 'notices' : 'issues';
  const where = { ...(severity && { severity }), ...(source && { source }) };
  const { value, error } = useEngineQuery([table, filter, where], async (engine) => ({
    table,
    rules: inReadingOrder(await engine.rulesOf({ table, filter, where })),
  }));
  // Asked apart, as counting all that a long archive holds takes a while.
  const { value: shares } = useEngineQuery([table, filter, where], (engine) =>
    engine.issueShares({ table, filter, where }),
  );
  // A large schedule's notices take a moment, and the other list must not pass for them meanwhile.
  const rules = value?.table === table ? value.rules : undefined;
  const rule = rules?.find(({ code }) => code === chosen) ?? rules?.at(0);
  return (
    <div className="issues">
      <ValidationNotice />
      <JudgeChoice />
      {!rules && !error && canonical && <EmptyState title="Working out the notices…">{null}</EmptyState>}
      {error && <p role="alert">{error}</p>}
      {rules && rule && (
        <div className="with-side-list">
          <RuleList rules={rules} current={rule} shares={shares} />
          <RuleDetails table={table} rule={rule} shares={shares?.[rule.code]} where={where} />
        </div>
      )}
      {rules && !rule && (
        <EmptyState title="No issues">
          {issues.length === 0 || !(isFiltered(filter) || severity || source) ? (
            <p>Every file was read, and no check that ran found a fault.</p>
          ) : (
            <>
              <p>Nothing matches the filter.</p>
              <button className="button" onClick={clearFilter}>
                Show all
              </button>
            </>
          )}
        </EmptyState>
      )}
    </div>
  );
}
