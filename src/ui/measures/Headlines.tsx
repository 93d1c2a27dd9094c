import type { ReactElement } from 'react';
import { formatFigure } from '../../pipeline/api/catalogue';
import type { Grouping } from '../../pipeline/api/measures';
import type { Headline, ServiceSummary } from '../../pipeline/api/service';
import { formatShortDay } from '../common/format';
import { linkTo, usePlace } from '../state/navigation';
import type { Place } from '../state/place';
import './headlines.css';

type Days = ServiceSummary['days'];

/** Fewer days make no trend. */
const LEAST_DAYS = 3;

/** A bar for each service day, up from zero. A poorly covered day is a hollow box, whatever its figure. */
function Trend({ figure, days }: { figure: string; days: Days }): ReactElement[] {
  const most = Math.max(...days.map(({ flaw, figures }) => (flaw ? 0 : figures[figure] || 0)));
  return days.map(({ day, flaw, figures }) => (
    <span
      key={day}
      className={flaw ? 'poor' : undefined}
      style={{ height: `${flaw ? 100 : (100 * figures[figure]) / most || 0}%` }}
      title={`${formatShortDay(day)}: ${flaw ? 'poor coverage' : formatFigure(figure, figures[figure])}`}
    />
  ));
}

interface Props {
  headlines: Headline[];
  days?: Days;
  /** What the links are to measure, where that is not the shared filter. */
  scope?: Pick<Place, 'filter'> & { pooled: boolean };
}

/** The leading figures, each with its sample and a link to its measure. */
export function Headlines({ headlines, days = [], scope }: Props): ReactElement | null {
  const place = usePlace();
  if (headlines.length === 0) return null;
  const { filter, pooled } = scope ?? { filter: place.filter, pooled: false };
  const link = ({ measure }: Headline, by: Grouping | null): string =>
    linkTo(place, 'measures', { filter, measures: { ...place.measures, measure, by, pooled, figure: null } });
  return (
    <ul className="headline-cards" aria-label="In all">
      {headlines.map((headline) => (
        <li key={headline.title} className="card">
          <a href={link(headline, scope ? 'stop' : null)}>{headline.title}</a>
          <div>
            <strong>{headline.value}</strong>
            {days.length >= LEAST_DAYS && (
              <a className="trend" href={link(headline, 'day')} aria-label={`${headline.title} by day`}>
                <Trend figure={headline.figure} days={days} />
              </a>
            )}
          </div>
          <p>{headline.note}</p>
          <p className="hint">{headline.sample}</p>
        </li>
      ))}
    </ul>
  );
}
