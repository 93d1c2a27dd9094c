import { lazy, type ReactElement } from 'react';
import { DAY, formatDuration } from '../../base/time';
import { plural } from '../../base/units';
import type { Overview } from '../../pipeline/api';
import type { Finding, ServiceQuery, ServiceSummary } from '../../pipeline/api/service';
import { DownloadButton } from '../common/DownloadButton';
import { EmptyState } from '../common/EmptyState';
import { formatDays, formatSpan } from '../common/format';
import FilterBar from '../filter/FilterBar';
import { isFiltered } from '../filter/isFiltered';
import { Headlines } from '../measures/Headlines';
import { KeepingNote } from '../sources/KeepingNote';
import { clearFilter, linkTo, usePlace } from '../state/navigation';
import { HOME, type Place } from '../state/place';
import { engine, useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import './overview.css';
import { RouteTable } from './RouteTable';
import { StreamUse } from './StreamUse';
import { TrustLine } from './TrustLine';

const SourcesView = lazy(() => import('../sources/SourcesView'));

const hasCalls = ({ events }: Overview): boolean => events.STOPPED_AT + events.STOPPED_OR_SKIPPED > 0;

function evidenceOf({ view, filter, measure, by, stop }: Finding, place: Place): string {
  const { early, late } = place.measures;
  return linkTo(HOME, view, {
    filter: { ...place.filter, ...filter },
    measures: { ...HOME.measures, early, late, by: by ?? null, ...(measure && { measure }) },
    stop: stop ?? null,
  });
}

function Findings({ findings, isBusy }: { findings: Finding[]; isBusy: boolean }): ReactElement | null {
  const place = usePlace();
  if (findings.length === 0) return null;
  return (
    <section className="card" aria-label="Findings" aria-busy={isBusy}>
      <h2>Findings</h2>
      <ul className="findings">
        {findings.map((finding) => (
          <li key={finding.title}>
            <a href={evidenceOf(finding, place)}>{finding.title}</a>
            <p>{finding.text}</p>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Title({
  summary: { total, routes, days },
  query,
}: {
  summary: ServiceSummary;
  query: ServiceQuery;
}): ReactElement {
  const { span, timeZone } = useOverview();
  const isShort = span && span.to - span.from < DAY && !isFiltered(query.filter);
  const facts = [
    isShort
      ? `${formatSpan(span, timeZone)} (${formatDuration(span.to - span.from)})`
      : days.length > 0 && formatDays({ first: days[0].day, last: days.at(-1)!.day }),
    `${plural(total.calls, 'observed call')} of ${plural(total.trips, 'trip')} on ${plural(routes.length, 'route')}`,
  ];
  const { filter, ...limits } = query;
  return (
    <div className="overview-title">
      <div>
        <h2>How the service ran</h2>
        <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
      </div>
      <DownloadButton
        fileName="report.html"
        title="This summary as one file, to print or to mail"
        make={() => engine().download('report.html', { filter, limits })}
      >
        Report
      </DownloadButton>
    </div>
  );
}

function Service(): ReactElement {
  const { filter, measures } = usePlace();
  const query = { filter, early: measures.early, late: measures.late };
  const summary = useEngineQuery(query, (client) => client.service(query));
  const incidents = useEngineQuery(query, (client) => client.incidents(query));
  const { value } = summary;
  const error = summary.error ?? incidents.error;
  return (
    <div className="overview-frame">
      <FilterBar
        parts={[
          'routes',
          'direction',
          'stops',
          'days',
          'time',
          ...(filter.text ? (['text'] as const) : []),
          ...(filter.actions.length > 0 ? (['actions'] as const) : []),
        ]}
      />
      <div className="page" aria-busy={summary.loading}>
        {error && (
          <EmptyState title="The service could not be measured">
            <p role="alert">{error}</p>
          </EmptyState>
        )}
        {value?.total.calls === 0 && (
          <EmptyState title="No observed call matches the filter">
            <button className="button" onClick={clearFilter}>
              Show all
            </button>
          </EmptyState>
        )}
        {value && value.total.calls !== 0 && (
          <div className="overview">
            <Title summary={value} query={query} />
            <Headlines headlines={value.headlines} days={value.days} />
            <TrustLine summary={value} />
            <Findings findings={[...(incidents.value ?? []), ...value.findings]} isBusy={incidents.loading} />
            <RouteTable routes={value.routes} />
            <StreamUse />
            <KeepingNote />
          </div>
        )}
      </div>
    </div>
  );
}

/** With no call observed there is no service to show, and what was opened says why. */
export default function OverviewView(): ReactElement {
  return hasCalls(useOverview()) ? <Service /> : <SourcesView />;
}
