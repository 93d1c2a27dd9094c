import { type ReactElement, useState } from 'react';
import { sumOf } from '../../base/collections';
import { plural } from '../../base/units';
import {
  PREDICTION_GROUPINGS,
  type PredictionQuery,
  type PredictionReport,
  SNAPSHOTS_NEEDED,
} from '../../pipeline/api/predictions';
import { EmptyState } from '../common/EmptyState';
import { isFiltered } from '../filter/isFiltered';
import { keepAgain } from '../state/keptWorkspace';
import { changeMeasures, clearFilter, usePlace } from '../state/navigation';
import { engine, session, useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { Buckets } from './Buckets';
import { ErrorChart } from './ErrorChart';
import { type GroupedQuery, GroupTable } from './GroupTable';
import './predictions.css';
import { Score, SEEN_ONLY } from './Score';

// The scoring goes on behind other views, but not once what it is about has been closed.
let wasOpen = true;
session.subscribe(() => {
  const { overview, error } = session.get();
  if (wasOpen && !overview && !error) void engine().stopScoring();
  wasOpen = overview !== null;
});

function Scoring({ done }: { done: number | undefined }): ReactElement {
  return (
    <div className="scoring" role="status">
      <EmptyState title="Scoring every prediction…">
        <progress value={done} aria-label="Snapshots read again" />
        <p>The snapshots are read a second time. The scores are then kept with the workspace.</p>
        <button className="button" onClick={() => void engine().stopScoring()}>
          Stop
        </button>
      </EmptyState>
    </div>
  );
}

function NothingScored({
  query,
  report,
}: {
  query: PredictionQuery;
  report: PredictionReport;
}): ReactElement {
  const { streams } = useOverview();
  const { total, shortfall } = report;
  if (!streams.some(({ holds }) => holds.includes('trip updates')))
    return (
      <EmptyState title="No predictions are open">
        <p>Predictions come in trip updates. Drop an archive of them beside what is open.</p>
      </EmptyState>
    );
  if (shortfall.unscored > 0)
    return (
      <EmptyState title="The snapshots are not open">
        <p>{SNAPSHOTS_NEEDED}</p>
      </EmptyState>
    );
  const hindrance = streams.find(({ withoutSchedule }) => withoutSchedule)?.withoutSchedule;
  return (
    <EmptyState title="No predictions to score">
      <p>
        {total.calls > 0
          ? `None of the ${plural(total.calls, 'observed call')} had a time, or a delay and a scheduled time, in the 15 minutes before it.`
          : 'A prediction is scored against a call that was then observed, and there is none here.'}{' '}
        {hindrance}
      </p>
      {query.seenOnly && (
        <button className="button" onClick={() => changeMeasures({ show: null })}>
          Count all arrivals
        </button>
      )}
      {isFiltered(query.filter) && (
        <button className="button" onClick={clearFilter}>
          Show all
        </button>
      )}
    </EmptyState>
  );
}

export default function PredictionsView(): ReactElement {
  const { filter, measures } = usePlace();
  const by = PREDICTION_GROUPINGS.find((name) => name === measures.by) ?? PREDICTION_GROUPINGS[0];
  const query: GroupedQuery = { filter, by, seenOnly: measures.show === SEEN_ONLY };
  const [done, setDone] = useState<number>();
  const [attempt, setAttempt] = useState(0);
  const { value, error, loading } = useEngineQuery([query, attempt], async (client) => {
    const report = await client.predictionQuality(query, setDone).finally(() => setDone(undefined));
    if (report.isNew) keepAgain();
    return { query, report };
  });
  const hasScores = value && sumOf(value.report.total.buckets, ({ predictions }) => predictions) > 0;
  return (
    <div className="page predictions" aria-busy={loading}>
      {loading && !hasScores && <Scoring done={done} />}
      {error && !loading && (
        <EmptyState title="The predictions were not scored">
          <p role="alert">{error}</p>
          <button className="button" onClick={() => setAttempt(attempt + 1)}>
            Try again
          </button>
        </EmptyState>
      )}
      {value && !hasScores && !loading && <NothingScored {...value} />}
      {value && hasScores && (
        <>
          {done !== undefined && loading && <progress value={done} aria-label="Scoring again" />}
          <Score {...value} />
          <div className="prediction-pair">
            <Buckets buckets={value.report.total.buckets} />
            <ErrorChart errors={value.report.errors} />
          </div>
          <GroupTable key={value.query.by} query={value.query} groups={value.report.groups} />
        </>
      )}
    </div>
  );
}
