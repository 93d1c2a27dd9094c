import { useCallback, useMemo, type ReactElement } from 'react';
import { CATALOGUE } from '../../pipeline/api/catalogue';
import type { MeasureQuery, MeasureReport } from '../../pipeline/api/measures';
import { Chart, type ChartLook } from '../charts/Chart';
import { formatShortDay } from '../common/format';
import { useOverview } from '../state/session';
import { describeRow, figureTitle } from './chartOption';
import { MARKS } from './marks';
import { openGroup } from './openGroup';
import { trendDays, trendOption } from './trendOption';

/** The reasons of more days than this wait behind a click. */
const MOST_EXPLAINED = 3;

export function TrendChart({ query, report }: { query: MeasureQuery; report: MeasureReport }): ReactElement {
  const { routes } = useOverview();
  const { title, figures } = CATALOGUE[query.measure];
  const figure = figures.find((name) => name === query.figure) ?? figures[0];
  const scheduled = figure === figures[0] ? MARKS[query.measure].scheduled : undefined;
  const days = useMemo(() => trendDays(report.charted), [report]);
  const poor = days.filter(({ row }) => row?.poor_coverage);
  const option = useCallback(
    (look: ChartLook) => trendOption(days, figure, scheduled, look),
    [days, figure, scheduled],
  );
  return (
    <div className="card measure-chart">
      <Chart
        label={`${title} by day: ${figureTitle(figure)}. The table below has the figures.`}
        fileName={`${query.measure}-by-day`}
        option={option}
        tooltip={([{ dataIndex }]) => {
          const { day, row } = days[dataIndex];
          return [formatShortDay(day), ...(row ? describeRow(row, report.total) : ['No samples'])];
        }}
        onClick={({ dataIndex }) => days[dataIndex].row && openGroup(query, days[dataIndex].row, routes)}
      >
        <h2>{title} by day</h2>
      </Chart>
      {poor.length > 0 && (
        <details className="poor-days hint" open={poor.length <= MOST_EXPLAINED}>
          <summary>Shaded days are too poorly covered to show the service</summary>
          {poor.map(({ day, row }) => (
            <p key={day}>
              {formatShortDay(day)}: {row!.poor_coverage}.
            </p>
          ))}
        </details>
      )}
    </div>
  );
}
