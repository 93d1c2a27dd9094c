import { useCallback, useMemo, useSyncExternalStore, type CSSProperties, type ReactElement } from 'react';
import { formatCount } from '../../base/units';
import type { Overview } from '../../pipeline/api';
import type { MeasureQuery, MeasureReport } from '../../pipeline/api/measures';
import { Chart, type ChartLook } from '../charts/Chart';
import { useOverview } from '../state/session';
import type { RowRecord } from '../table/columns';
import { formatFigure, LOOKS } from './catalogue';
import { chartOption, figureTitle, type Drawing } from './chartOption';
import { formatHour } from '../table/measureColumns';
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

function lineLabel(row: RowRecord, routes: Overview['routes']): string {
  const name = routes.find(({ id }) => id === row.route_id)?.shortName;
  const isShared = name && routes.some(({ id, shortName }) => shortName === name && id !== row.route_id);
  const route = isShared ? `${name} (${row.route_id})` : name || row.route_id || 'No route';
  return row.direction_id == null ? String(route) : `${route}, dir. ${row.direction_id}`;
}

function stopLabel(row: RowRecord): string {
  const stop = String(row.stop_name ?? row.stop_id);
  return 'next_stop_id' in row ? `${stop} → ${row.next_stop_name ?? row.next_stop_id ?? 'end'}` : stop;
}

function labelOf(row: RowRecord, routes: Overview['routes'], withLine: boolean): string {
  if ('hour' in row) return formatHour(row.hour!);
  if (!('stop_id' in row)) return lineLabel(row, routes);
  return withLine ? `${lineLabel(row, routes)} · ${stopLabel(row)}` : stopLabel(row);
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
  const { title, marks } = LOOKS[measure];
  const isAlongRoute =
    !ranking && 'stop_id' in rows[0] && rows.every((row) => row.route_id === rows[0].route_id);
  const fitsAcross = useSyncExternalStore(onResize, () => innerWidth - 120 >= rows.length * LEAST_COLUMN);
  const upright = by === 'hour' || (isAlongRoute && rows.length > FEW_STOPS && fitsAcross);

  const drawing = useMemo((): Drawing => {
    const sections = rows.flatMap(({ direction_id: direction }, at) =>
      isAlongRoute && direction !== null && direction !== rows[at - 1]?.direction_id
        ? [{ at, name: `Dir. ${direction}` }]
        : [],
    );
    const labels = rows.map((row) => labelOf(row, routes, !isAlongRoute));
    return { rows, labels, marks, upright, sections: sections.length > 1 ? sections : [] };
  }, [rows, routes, marks, upright, isAlongRoute]);
  const option = useCallback(
    (look: ChartLook, width: number, height: number) => chartOption(drawing, look, width, height),
    [drawing],
  );

  const heading = `${title} by ${by}`;
  const height = upright
    ? by === 'hour'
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
          labelOf(rows[dataIndex], routes, true),
          ...Object.keys(total)
            .filter((name) => rows[dataIndex][name] !== null)
            .map((name) => `${figureTitle(name)}: ${formatFigure(name, rows[dataIndex][name])}`),
        ]}
        onClick={({ dataIndex }) => openGroup(query, rows[dataIndex])}
      >
        <h2>{heading}</h2>
        {isAlongRoute && (
          <p className="hint">Route {lineLabel({ route_id: rows[0].route_id }, routes)}, in order.</p>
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
