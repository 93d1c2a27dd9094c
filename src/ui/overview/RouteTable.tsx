import type { ReactElement } from 'react';
import { plural } from '../../base/units';
import { badnessOf, formatFigure } from '../../pipeline/api/catalogue';
import {
  LEAST_TELLING_SAMPLE,
  ROUTE_FIGURES,
  sampleOf,
  type ServiceSummary,
} from '../../pipeline/api/service';
import { RouteBadge } from '../common/Badges';
import { Icon } from '../common/Icon';
import { linkTo, navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';

type Row = ServiceSummary['routes'][number];

const NOUNS: Record<string, string> = { timed_calls: 'call', due: 'scheduled trip', headways: 'headway' };

function Figure({ figure, row: { figures } }: { figure: string; row: Row }): ReactElement {
  const sample = sampleOf(figure);
  const size = figures[sample] ?? 0;
  const isFew = sample !== figure && size < LEAST_TELLING_SAMPLE;
  return (
    <td
      className={isFew ? 'numeric few' : 'numeric'}
      title={NOUNS[sample] && `Of ${plural(size, NOUNS[sample])}`}
    >
      {formatFigure(figure, figures[figure])}
    </td>
  );
}

/** A row for each route. A first click on a heading puts the worst first. */
export function RouteTable({ routes }: { routes: Row[] }): ReactElement {
  const place = usePlace();
  const names = new Map(
    useOverview().routes.map(({ id, name, shortName }) => [
      id,
      name === shortName ? '' : name.replace(`${shortName} – `, ''),
    ]),
  );
  const columns = Object.entries(ROUTE_FIGURES).filter(([figure]) =>
    routes.some(({ figures }) => Number.isFinite(figures[figure])),
  );
  const { column, descending } = place.sort ?? { column: 'route', descending: false };
  const valueOf = ({ figures }: Row): number =>
    Number.isFinite(figures[column]) ? figures[column] * (descending ? -1 : 1) : Infinity;
  const rows =
    column in ROUTE_FIGURES
      ? routes.toSorted((a, b) => valueOf(a) - valueOf(b) || 0)
      : descending
        ? routes.toReversed()
        : routes;

  const heading = (name: string, title: string): ReactElement => (
    <th
      key={name}
      scope="col"
      className={name === 'route' ? undefined : 'numeric'}
      aria-sort={name === column ? (descending ? 'descending' : 'ascending') : undefined}
    >
      <button
        onClick={() =>
          navigate({
            sort: {
              column: name,
              descending: name === column ? !descending : name !== 'route' && badnessOf(name) > 0,
            },
          })
        }
      >
        {title}
        {name === column && <Icon name={descending ? 'down' : 'up'} />}
      </button>
    </th>
  );
  return (
    <section className="card">
      <h2>Routes</h2>
      <div className="route-rows">
        <table className="plain-table" aria-label="Routes">
          <thead>
            <tr>
              {heading('route', 'Route')}
              {columns.map(([figure, title]) => heading(figure, title))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={row.routeId}>
                <th scope="row">
                  <a href={linkTo(place, 'route', { filter: { ...place.filter, routes: [row.routeId] } })}>
                    {row.routeId ? <RouteBadge id={row.routeId} /> : 'No route'}
                    <span className="clipped wide-only">{names.get(row.routeId)}</span>
                  </a>
                </th>
                {columns.map(([figure]) => (
                  <Figure key={figure} figure={figure} row={row} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="hint">
        Headway is the median. Figures in <span className="few">italics</span> rest on under{' '}
        {LEAST_TELLING_SAMPLE} samples.
      </p>
    </section>
  );
}
