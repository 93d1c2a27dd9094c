import type { ReactElement } from 'react';
import { sum } from '../../base/collections';
import { formatCount, plural } from '../../base/units';
import { NO_FILTER } from '../../pipeline/api';
import { CATALOGUE, formatFigure } from '../../pipeline/api/catalogue';
import type { MeasureQuery, MeasureReport } from '../../pipeline/api/measures';
import { EmptyState } from '../common/EmptyState';
import { NoTrips } from '../common/NoTrips';
import { isFiltered } from '../filter/isFiltered';
import { clearFilter, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { DataTable } from '../table/DataTable';
import { figureTitle } from './chartOption';
import { leadingColumns } from './groupLabels';
import { MeasureChart } from './MeasureChart';
import { MeasureChoices } from './MeasureChoices';
import './measures.css';
import { openGroup } from './openGroup';

interface Shown {
  query: MeasureQuery;
  report: MeasureReport;
}

/** The measure's own query carries the filter. */
const UNFILTERED = { filter: NO_FILTER, clear: clearFilter };
const NOT_HEADLINES = /^(sample_size|against_|p\d0_delay)/;

function nounOf({ measure, by, filter }: MeasureQuery): string {
  const countsCalls =
    measure === 'trips_run' && (by === 'stop' || by === 'segment' || filter.stops.length > 0);
  return countsCalls ? `scheduled ${by === 'segment' ? 'segment' : 'stop'}` : CATALOGUE[measure].noun;
}

function Notes({ query, report }: Shown): ReactElement {
  const { trips, matchedTrips: matched } = useOverview();
  const { measure, filter } = query;
  const { definition, needsSchedule } = CATALOGUE[measure];
  const unmatched = sum(Object.values(trips)) - matched;
  const notes = [
    definition,
    matched === 0 && needsSchedule !== true && needsSchedule,
    measure === 'travel' && filter.stops.length > 0 && 'The stop filter does not apply.',
    measure === 'trips_run' && filter.actions.length > 0 && 'The action filter does not apply.',
    measure === 'trips_run' &&
      unmatched > 0 &&
      `Not counted: ${plural(unmatched, 'trip')} matching no scheduled one.`,
  ];
  return (
    <div className="measure-notes">
      <p>{notes.filter(Boolean).join(' ')}</p>
      {report.leftOut.length > 0 && (
        <p className="hint">
          Left out:{' '}
          {report.leftOut.map(({ reason, count }) => `${reason} (${formatCount(count)})`).join('; ')}.
        </p>
      )}
    </div>
  );
}

function NothingMeasured({ query, report }: Shown): ReactElement {
  const { matchedTrips, trips } = useOverview();
  const { title, needsSchedule, noun } = CATALOGUE[query.measure];
  if (sum(Object.values(trips)) === 0) {
    return (
      <EmptyState title="Nothing to measure yet">
        <p>
          <NoTrips />
        </p>
      </EmptyState>
    );
  }
  if (needsSchedule === true && matchedTrips === 0) {
    return (
      <EmptyState title={`${title} needs a schedule`}>
        <p>Drop the GTFS zip that was in force on these dates. The Overview says why no trip matches one.</p>
      </EmptyState>
    );
  }
  return (
    <EmptyState title={`No ${noun}s to measure`}>
      <Notes query={query} report={report} />
      {isFiltered(query.filter) ? (
        <button className="button" onClick={clearFilter}>
          Show all
        </button>
      ) : (
        <p>Try another measure, or drop a longer archive.</p>
      )}
    </EmptyState>
  );
}

function Report({ query, report }: Shown): ReactElement {
  const { stop } = usePlace();
  const { routes } = useOverview();
  const { total, groupCount } = report;
  const headlines = Object.keys(total).filter(
    (name) => !NOT_HEADLINES.test(name) && !Number.isNaN(total[name]),
  );
  return (
    <>
      <section className="card" aria-label="In all">
        <dl className="headlines">
          {headlines.map((name) => (
            <div key={name}>
              <dt>{figureTitle(name)}</dt>
              <dd>{formatFigure(name, total[name])}</dd>
            </div>
          ))}
          <div>
            <dt>Sample</dt>
            <dd className="muted">{plural(total.sample_size, nounOf(query))}</dd>
          </div>
        </dl>
        <Notes query={query} report={report} />
      </section>
      <MeasureChart query={query} report={report} />
      <div className="card measure-table" style={{ height: `min(${96 + 30 * groupCount}px, 75dvh)` }}>
        <DataTable
          key={`${query.measure} ${query.by}`}
          table={query}
          ownFilter={UNFILTERED}
          noun="row"
          leading={leadingColumns(report)}
          whenEmpty="There is nothing to measure."
          onOpen={(row) => openGroup(query, row, routes)}
          isSelected={(row) => stop !== null && row.stop_id === stop}
        />
      </div>
    </>
  );
}

export default function MeasuresView(): ReactElement {
  const { measures, filter } = usePlace();
  const { groupings } = CATALOGUE[measures.measure];
  const query = { ...measures, by: groupings.find((by) => by === measures.by) ?? groupings[0], filter };
  const { value, error, loading } = useEngineQuery(query, async (engine) => ({
    query,
    report: await engine.measure(query),
  }));
  return (
    <div className="page measures" aria-busy={loading}>
      <MeasureChoices query={query} travel={value?.report.travel} />
      {error && (
        <EmptyState title="This could not be measured">
          <p role="alert">{error}</p>
        </EmptyState>
      )}
      {value && (value.report.groupCount > 0 ? <Report {...value} /> : <NothingMeasured {...value} />)}
    </div>
  );
}
