import { useCallback, useMemo, useSyncExternalStore, type CSSProperties, type ReactElement } from 'react';
import { formatCount } from '../../base/units';
import { CATALOGUE } from '../../pipeline/api/catalogue';
import type { MeasureQuery, MeasureReport } from '../../pipeline/api/measures';
import { Chart, type ChartLook } from '../charts/Chart';
import { useOverview } from '../state/session';
import { chartOption, describeRow, figureTitle, type Drawing } from './chartOption';
import { labelOf, labelsOf, routeLabel } from './groupLabels';
import { MARKS } from './marks';
import { openGroup } from './openGroup';

/** In pixels, for one group. */
const LEAST_COLUMN = 13;
const ROW = 22;
/** More stops than this read best as a profile across the page. */
const FEW_STOPS = 20;

function onResize(changed: () => void): () => void {
  window.addEventListener('resize', changed);
  return () => window.removeEventListener('resize', changed);
}

export function MeasureChart({
  query,
  report,
}: {
  query: MeasureQuery;
  report: MeasureReport;
}): ReactElement {
  const { routes } = useOverview();
  const { measure, by } = query;
  const { charted: rows, ranking, groupCount, total } = report;
  const [{ title }, marks] = [CATALOGUE[measure], MARKS[measure]];
  const isAlongRoute =
    !ranking && 'stop_id' in rows[0] && rows.every((row) => row.route_id === rows[0].route_id);
  const fitsAcross = useSyncExternalStore(onResize, () => innerWidth - 120 >= rows.length * LEAST_COLUMN);
  const upright = !('route_id' in rows[0]) || (isAlongRoute && rows.length > FEW_STOPS && fitsAcross);

  const drawing = useMemo((): Drawing => {
    const sections = rows.flatMap(({ towards }, at) =>
      isAlongRoute && towards !== rows[at - 1]?.towards ? [{ at, name: `To ${towards}` }] : [],
    );
    const labels = labelsOf(rows, routes, isAlongRoute);
    return { rows, labels, marks, upright, sections: sections.length > 1 ? sections : [] };
  }, [rows, routes, marks, upright, isAlongRoute]);
  const option = useCallback(
    (look: ChartLook, width: number, height: number) => chartOption(drawing, look, width, height),
    [drawing],
  );

  const heading = `${title} by ${by === 'weekday' ? 'day of the week' : by}`;
  const height = upright
    ? !isAlongRoute
      ? 280
      : 380
    : 60 + rows.length * (rows.length > 10 ? ROW : 1.5 * ROW);
  return (
    <div className="card measure-chart" style={{ '--chart-height': `${height}px` } as CSSProperties}>
      <Chart
        label={`${heading}. The table below has the figures.`}
        fileName={`${measure}-by-${by}`}
        option={option}
        tooltip={([{ dataIndex }]) => [
          labelOf(rows[dataIndex], routes, 'in full'),
          ...describeRow(rows[dataIndex], total),
        ]}
        onClick={({ dataIndex }) => openGroup(query, rows[dataIndex], routes)}
      >
        <h2>{heading}</h2>
        {isAlongRoute && <p className="hint">Route {routeLabel(rows[0], routes)}, in order.</p>}
        {rows.some((row) => row.poor_coverage) && (
          <p className="hint">Faded days include a poorly covered one.</p>
        )}
        {ranking && (
          <p className="hint">
            The worst {rows.length} of {formatCount(groupCount)}, by “{figureTitle(ranking.figure)}”
            {ranking.leastSample > 1 && `, among those with a sample of ${ranking.leastSample} or more`}.
            {'stop_id' in rows[0] && ' Filter to one route to see its stops in order.'}
          </p>
        )}
      </Chart>
    </div>
  );
}
