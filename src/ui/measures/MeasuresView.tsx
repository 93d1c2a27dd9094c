import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import { CATALOGUE, formatFigure } from '../../pipeline/api/catalogue';
import { EmptyState } from '../common/EmptyState';
import { usePlace } from '../state/navigation';
import { useEngineQuery } from '../state/useEngineQuery';
import { figureTitle } from './chartOption';
import { MeasureChart } from './MeasureChart';
import { MeasureChoices } from './MeasureChoices';
import { MeasureTable } from './MeasureTable';
import { Notes, NothingMeasured, nounOf, type Shown } from './Notes';
import { queryOf } from './query';
import { TrendChart } from './TrendChart';

const NOT_HEADLINES = /^(sample_size|against_|p\d0_delay)/;

function Report({ query, report }: Shown): ReactElement {
  const { total } = report;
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
      {query.by === 'day' ? (
        <TrendChart query={query} report={report} />
      ) : (
        <MeasureChart query={query} report={report} />
      )}
      <MeasureTable query={query} report={report} />
    </>
  );
}

export default function MeasuresView(): ReactElement {
  const place = usePlace();
  const { groupings } = CATALOGUE[place.measures.measure];
  const query = queryOf(place, groupings);
  const { value, error, loading } = useEngineQuery(query, async (engine) => ({
    query,
    report: await engine.measure(query),
  }));
  return (
    <div className="page measures" aria-busy={loading}>
      <MeasureChoices query={query} groupings={groupings} travel={value?.report.travel} />
      {error && (
        <EmptyState title="This could not be measured">
          <p role="alert">{error}</p>
        </EmptyState>
      )}
      {value && (value.report.groupCount > 0 ? <Report {...value} /> : <NothingMeasured {...value} />)}
    </div>
  );
}
