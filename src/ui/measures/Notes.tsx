/** What a measure is, what it left out, and why it may have nothing to show. */
import type { ReactElement } from 'react';
import { sum } from '../../base/collections';
import { formatCount, plural } from '../../base/units';
import { CATALOGUE } from '../../pipeline/api/catalogue';
import type { MeasureQuery, MeasureReport } from '../../pipeline/api/measures';
import { EmptyState } from '../common/EmptyState';
import { NoTrips } from '../common/NoTrips';
import { isFiltered } from '../filter/isFiltered';
import { clearFilter } from '../state/navigation';
import { useOverview } from '../state/session';

export interface Shown {
  query: MeasureQuery;
  report: MeasureReport;
}

export function nounOf({ measure, by, filter }: MeasureQuery): string {
  const countsCalls =
    measure === 'trips_run' && (by === 'stop' || by === 'segment' || filter.stops.length > 0);
  return countsCalls ? `scheduled ${by === 'segment' ? 'segment' : 'stop'}` : CATALOGUE[measure].noun;
}

export function Notes({ query, report }: Shown): ReactElement {
  const { trips, matchedTrips: matched } = useOverview();
  const { measure, filter } = query;
  const { definition, needsSchedule } = CATALOGUE[measure];
  const unmatched = sum(Object.values(trips)) - matched;
  const notes = [
    definition,
    matched === 0 && needsSchedule !== true && needsSchedule,
    query.pooled && filter.routes.length > 1 && 'The chosen routes count as one.',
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

export function NothingMeasured({ query, report }: Shown): ReactElement {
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
        <p>Drop the GTFS zip that was in force on these dates. Sources says why no trip matches one.</p>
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
        <p>Try another measure, or an archive that is longer or polled more often.</p>
      )}
    </EmptyState>
  );
}
