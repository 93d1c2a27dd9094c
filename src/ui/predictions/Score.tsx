import type { ReactElement } from 'react';
import { sumOf } from '../../base/collections';
import { formatCount, plural } from '../../base/units';
import {
  describeFlattery,
  describeShortfall,
  overall,
  type PredictionQuery,
  type PredictionReport,
} from '../../pipeline/api/predictions';
import { changeMeasures } from '../state/navigation';
import { percent } from './Verdicts';

/** The value of `show` in the address that leaves out arrivals which rest on predictions. */
export const SEEN_ONLY = 'seen';

export function Score({ query, report }: { query: PredictionQuery; report: PredictionReport }): ReactElement {
  const { total, seen, inOutages, shortfall } = report;
  const predictions = sumOf(total.buckets, (tally) => tally.predictions);
  const figures = {
    'Vehicle came early': percent(overall(total.buckets, 'early')),
    'Vehicle came late': percent(overall(total.buckets, 'late')),
    'Calls with a prediction': percent((100 * total.predictedCalls) / total.calls),
  };
  const flattery = describeFlattery(report);
  const notes = [
    `From ${plural(predictions, 'prediction')} for ${formatCount(total.predictedCalls)} of ${plural(total.calls, 'observed call')}.`,
    total.carried > 0 &&
      `${percent((100 * total.carried) / predictions)} of them are a delay carried on from an earlier stop, as riders’ apps do.`,
    !flattery &&
      seen.calls < total.calls &&
      `For ${plural(total.calls - seen.calls, 'call')} the arrival itself rests on predictions or on other stops.`,
    inOutages > 0 && `Left out: ${plural(inOutages, 'call')} made while the feed was down.`,
    Number.isNaN(overall(total.buckets)) && 'The score needs predictions in all four buckets.',
  ];
  const cautions = [describeShortfall(shortfall), flattery].filter(Boolean);
  return (
    <section className="card prediction-score" aria-label="In all">
      <dl>
        <div className="lead">
          <dt>Accurate, by the ETA Accuracy Benchmark</dt>
          <dd data-testid="prediction-score">{percent(overall(total.buckets))}</dd>
        </div>
        {Object.entries(figures).map(([name, figure]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
      <p className="muted">{notes.filter(Boolean).join(' ')}</p>
      {cautions.map((caution) => (
        <p key={caution} className="caution">
          {caution}
        </p>
      ))}
      {(query.seenOnly || (seen.predictedCalls > 0 && seen.calls < total.calls)) && (
        <label className="check">
          <input
            type="checkbox"
            checked={query.seenOnly}
            onChange={({ target }) => changeMeasures({ show: target.checked ? SEEN_ONLY : null })}
          />
          Count only arrivals that were reported or tracked
        </label>
      )}
    </section>
  );
}
