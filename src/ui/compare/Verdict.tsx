import type { ReactElement } from 'react';
import type { Period } from '../../base/periods';
import { plural } from '../../base/units';
import { CATALOGUE, formatChange, formatFigure } from '../../pipeline/api/catalogue';
import type { Comparison, MeasureQuery } from '../../pipeline/api/measures';
import { formatPeriod, formatShortDay } from '../common/format';
import { outcomeOf, subjectOf } from './words';

/** With fewer days than this on both sides together, the interval is very wide whatever happened. */
const FEW_DAYS = 6;
const MOST_DAYS_NAMED = 4;

function conclusionOf({ measure }: MeasureQuery, { figure, verdict, sizes }: Comparison): string {
  const subject = subjectOf(measure, figure);
  const empty = ['A', 'B'].filter((_, at) => sizes[at] === 0);
  if (empty.length > 0) return `There is nothing to measure in ${empty.join(' or ')}.`;
  if (verdict === 'too little data') return `There are too few trips to compare the ${subject}.`;
  if (verdict === 'cannot tell') return `The data cannot tell whether the ${subject} differs.`;
  const isWorse = outcomeOf(verdict, figure) === 'Worse in B';
  return `The ${subject} is ${verdict} in B, which is ${isWorse ? 'worse' : 'better'} for riders.`;
}

function notesOn({ basis, dayCounts, leftOutDays, verdict }: Comparison): string {
  const leftOut =
    leftOutDays.length > MOST_DAYS_NAMED
      ? plural(leftOutDays.length, 'day')
      : leftOutDays.map(formatShortDay).join(', ');
  const notes = [
    verdict !== 'too little data' &&
      (basis === 'days'
        ? 'The interval comes from how much whole days differ, as the calls of one day rise and fall together.'
        : 'With one day on each side, the interval comes from how much stretches of trips differ. It cannot tell whether other days would show the same.'),
    verdict === 'cannot tell' &&
      'That is no proof that they are alike: any difference within the interval fits the data.',
    verdict === 'cannot tell' &&
      basis === 'days' &&
      dayCounts[0] + dayCounts[1] < FEW_DAYS &&
      'More days would narrow it.',
    leftOut && `Left out for poor coverage: ${leftOut}.`,
  ];
  return notes.filter(Boolean).join(' ');
}

/** The difference over everything that passes the filter, and what may be concluded from it. */
export function Verdict({
  query,
  comparison,
}: {
  query: MeasureQuery;
  comparison: Comparison;
}): ReactElement {
  const { figure, values, sizes, dayCounts, change, low, high, verdict } = comparison;
  const side = (name: string, period: Period, at: number): ReactElement => (
    <div>
      <dt>
        {name}: {formatPeriod(period) || 'all the rest'}
      </dt>
      <dd>{formatFigure(figure, values[at])}</dd>
      <dd className="hint">
        {plural(sizes[at], CATALOGUE[query.measure].noun)} on {plural(dayCounts[at], 'day')}
      </dd>
    </div>
  );
  return (
    <section className="card verdict" aria-label="In all" data-verdict={verdict}>
      <h2>{conclusionOf(query, comparison)}</h2>
      <dl className="headlines">
        {side('A', query.compare![0], 0)}
        {side('B', query.compare![1], 1)}
        {verdict !== 'too little data' && (
          <div>
            <dt>B less A</dt>
            <dd>{formatChange(figure, change)}</dd>
            <dd className="hint">
              95% interval: {formatChange(figure, low)} to {formatChange(figure, high)}
            </dd>
          </div>
        )}
      </dl>
      <p className="muted">{notesOn(comparison)}</p>
    </section>
  );
}
