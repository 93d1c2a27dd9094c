import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import { NO_FILTER, SEVERITIES, type MatchedRule, type RuleSummary } from '../../pipeline/api';
import { issueKey } from '../../pipeline/api/map';
import { TermBadge } from '../common/Badges';
import { EmptyState } from '../common/EmptyState';
import { Icon } from '../common/Icon';
import { isFiltered } from '../filter/isFiltered';
import { changeOptions } from '../state/mapOptions';
import { clearFilter, linkTo, navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { recordOf, type RowRecord } from '../table/columns';
import { DataTable } from '../table/DataTable';
import './issues.css';
import { JudgeChoice } from './JudgeChoice';
import { openSource } from './openSource';
import { ruleTitle } from './ruleTitle';
import { ValidationNotice } from './ValidationNotice';

const STREAM_COLUMNS = ['object_id', 'count', 'first_time', 'last_time', 'details', 'file'];
const FILE_COLUMNS = ['file', 'details'];
const COMPACT = new Intl.NumberFormat('en-US', { notation: 'compact' });
const SCHEDULE_COLUMNS = ['file', 'line', 'object_id', 'count', 'details'];

const keyOf = (row: RowRecord): string => issueKey(row.code, row.source, row.line, row.object_id);

function RuleList({ rules, current }: { rules: RuleSummary[]; current: RuleSummary }): ReactElement {
  const place = usePlace();
  return (
    <nav className="side-list" aria-label="Rules">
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
                <span className="count" title={plural(rule.count, 'occurrence')}>
                  {COMPACT.format(rule.count)}
                </span>
              </a>
            ))}
        </section>
      ))}
    </nav>
  );
}

interface DetailsProps {
  table: 'issues' | 'notices';
  rule: MatchedRule;
  where: Record<string, string>;
}

function RuleDetails({ table, rule, where }: DetailsProps): ReactElement {
  const { schedules, issueSources } = useOverview();
  const sources = issueSources.filter((source) => schedules.some(({ name }) => name === source));
  const ofSchedule = rule.sources.some((source) => sources.includes(source));

  // A file that could not be read has no time, and no snapshot to open.
  const { value: ofSnapshots } = useEngineQuery(rule.code, async (engine) => {
    const { columns, rows } = await engine.rows(
      { table: 'issues', filter: NO_FILTER, where: { code: rule.code } },
      0,
      1,
    );
    return rows.some((cells) => recordOf(columns, cells).first_time != null);
  });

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
      tabIndex={issue ? -1 : undefined}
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
          <code>{rule.code}</code> · {rule.severity} · {plural(rule.count, 'occurrence')}
          {!!rule.alsoKnownAs?.length &&
            ` · ${table === 'notices' && ofSchedule ? 'Tripbook calls' : 'other validators call'} it ${rule.alsoKnownAs.join(', ')}`}
        </p>
        <p>{rule.explanation}</p>
        <p>
          <strong>What to do:</strong> {rule.fix}
        </p>
        {ofSchedule && <p className="hint">Choose a row to see it in its file.</p>}
        {ofSnapshots && !ofSchedule && (
          <p className="hint">Choose a row to open the snapshot where it was first seen.</p>
        )}
        {!!located?.size && <p>{mapLink(null)}</p>}
      </header>
      <DataTable
        table={table}
        where={{ ...where, code: rule.code }}
        noun="row"
        leading={[
          ...(rule.sources.length > 1 || sources.length > 1 ? ['source'] : []),
          ...(ofSchedule ? SCHEDULE_COLUMNS : ofSnapshots === false ? FILE_COLUMNS : STREAM_COLUMNS),
        ]}
        whenEmpty="This rule was counted, but no rows were kept."
        onOpen={
          ofSchedule || ofSnapshots
            ? (row) => {
                navigate({ issue: keyOf(row) }, true);
                openSource(schedules, row);
              }
            : undefined
        }
        isSelected={(row) => keyOf(row) === place.issue}
        prefix={(row, column) => column === 'object_id' && located?.has(keyOf(row)) && mapLink(keyOf(row))}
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
    rules: await engine.rulesOf({ table, filter, where }),
  }));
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
          <RuleList rules={rules} current={rule} />
          <RuleDetails table={table} rule={rule} where={where} />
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
