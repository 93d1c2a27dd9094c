import { lazy, Suspense, type ReactElement } from 'react';
import { dayTest, writePeriod } from '../../base/periods';
import { formatCount } from '../../base/units';
import { CATALOGUE } from '../../pipeline/api/catalogue';
import type { Comparison, Grouping } from '../../pipeline/api/measures';
import { EmptyState } from '../common/EmptyState';
import { Toggles } from '../common/Toggles';
import { PeriodPicker } from '../filter/PeriodPicker';
import { MeasureChoices } from '../measures/MeasureChoices';
import { MeasureTable } from '../measures/MeasureTable';
import { NothingMeasured, type Shown } from '../measures/Notes';
import { queryOf } from '../measures/query';
import { changeMeasures, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { ChangeChart } from './ChangeChart';
import './compare.css';
import { suggestedPairs, type Pair } from './periods';
import { Verdict } from './Verdict';
import { byChance } from './words';

const ChangeMap = lazy(() => import('./ChangeMap'));

/** The days are what is compared. */
const isComparable = (by: Grouping): boolean => by !== 'day' && by !== 'weekday';

function Periods({ pair: [a, b], suggested }: { pair: Pair; suggested: [string, Pair][] }): ReactElement {
  const keyOf = (pair: Pair): string => pair.map(writePeriod).join(' ');
  const chosen = suggested.findIndex(([, pair]) => keyOf(pair) === keyOf([a, b]));
  return (
    <div className="measure-choices" role="group" aria-label="Periods">
      <select
        aria-label="Compare"
        value={chosen}
        onChange={({ target }) => {
          const [, pair] = suggested[Number(target.value)];
          changeMeasures({ a: pair[0], b: pair[1] });
        }}
      >
        {suggested.map(([name], at) => (
          <option key={name} value={at}>
            {name}
          </option>
        ))}
        {chosen < 0 && <option value={-1}>Your own periods</option>}
      </select>
      <div className="period">
        <strong>A</strong>
        <PeriodPicker
          name="Period A"
          whenOpen="All the rest"
          period={a}
          onChange={(next) => changeMeasures({ a: next, b })}
        />
      </div>
      <div className="period">
        <strong>B</strong>
        <PeriodPicker
          name="Period B"
          whenOpen="Everything"
          period={b}
          onChange={(next) => changeMeasures({ a, b: next })}
        />
      </div>
    </div>
  );
}

const tallyOf = ({ judged, differing }: Comparison): string =>
  `${formatCount(differing)} of the ${formatCount(judged)} rows with enough data differ. ${byChance(judged)}`;

function Result({ query, report }: Shown): ReactElement {
  const { show } = usePlace().measures;
  const comparison = report.comparison!;
  return (
    <>
      <Verdict query={query} comparison={comparison} />
      {report.groupCount > 0 && (
        <>
          <div className="card measure-chart change">
            <div className="change-tools">
              <Toggles
                name="Show as"
                choices={[
                  ['chart', 'Chart'],
                  ['map', 'Map'],
                ]}
                chosen={show === 'map' ? show : 'chart'}
                onChange={(next) => changeMeasures({ show: next === 'map' ? next : null })}
              />
              {show !== 'map' && comparison.judged > 1 && <p className="muted">{tallyOf(comparison)}</p>}
            </div>
            {show === 'map' ? (
              <Suspense fallback={<div className="change-map" aria-busy />}>
                <ChangeMap query={query} figure={comparison.figure} />
              </Suspense>
            ) : (
              <ChangeChart query={query} report={report} />
            )}
          </div>
          <MeasureTable query={query} report={report} />
        </>
      )}
    </>
  );
}

function Compared({ suggested }: { suggested: [string, Pair][] }): ReactElement {
  const place = usePlace();
  const [[, usual]] = suggested;
  const compare: Pair = [place.measures.a ?? usual[0], place.measures.b ?? usual[1]];
  const groupings = CATALOGUE[place.measures.measure].groupings.filter(isComparable);
  const query = { ...queryOf(place, groupings), compare };
  const { value, error, loading } = useEngineQuery(query, async (engine) => ({
    query,
    report: await engine.measure(query),
  }));
  return (
    <div className="page measures" aria-busy={loading}>
      <Periods pair={compare} suggested={suggested} />
      <MeasureChoices query={query} groupings={groupings} travel={value?.report.travel} />
      {error && (
        <EmptyState title="This could not be compared">
          <p role="alert">{error}</p>
        </EmptyState>
      )}
      {value && (value.report.total.sample_size > 0 ? <Result {...value} /> : <NothingMeasured {...value} />)}
    </div>
  );
}

export default function CompareView(): ReactElement {
  const overview = useOverview();
  const passes = dayTest(usePlace().filter) ?? (() => true);
  const { value: coverage, error } = useEngineQuery('coverage', (engine) => engine.coverage());
  if (!coverage) return error ? <p role="alert">{error}</p> : <div className="page" aria-busy />;
  const days = coverage.filter(({ day, flaw }) => !flaw && passes(day)).map(({ day }) => day);
  return <Compared suggested={suggestedPairs(days, overview)} />;
}
