import type { SeriesOption } from 'echarts';
import { useCallback, useMemo, type CSSProperties, type ReactElement } from 'react';
import { formatCount } from '../../base/units';
import { formatFigure, unitOf } from '../../pipeline/api/catalogue';
import type { MeasureQuery, MeasureReport, Verdict } from '../../pipeline/api/measures';
import { LEGEND, timeAxis } from '../charts/axes';
import { Chart, type ChartLook, type ChartOption } from '../charts/Chart';
import { labelOf, labelsOf } from '../measures/groupLabels';
import { openGroup } from '../measures/openGroup';
import { useOverview } from '../state/session';
import type { RowRecord } from '../table/columns';
import { describeChange, outcomeOf, OUTCOMES, subjectOf } from './words';

/** In pixels, for one group. */
const ROW = 24;

/** Columns are named by their part and their unit, such as `low_seconds`. */
const partOf = (row: RowRecord, part: string): number =>
  Number(row[`${part}_seconds`] ?? row[`${part}_points`] ?? row[`${part}_percent`] ?? NaN);

const changeOf = (row: RowRecord): number[] => ['change', 'low', 'high'].map((part) => partOf(row, part));

/** Each group's difference as a dot on its interval, either side of no change. */
function changeOption(
  rows: RowRecord[],
  labels: string[],
  figure: string,
  look: ChartLook,
  width: number,
): ChartOption {
  const isShare = unitOf(figure) === 'percent';
  const changes = rows.map(changeOf);
  // A few very wide intervals run off the edge, so that they do not squeeze all the others.
  const reaches = changes.map(([, low, high]) => Math.max(-low, high)).sort((a, b) => a - b);
  const wanted = Math.max(
    reaches[Math.floor(0.85 * reaches.length)],
    ...changes.map(([change]) => 1.1 * Math.abs(change)),
    1,
  );
  const reach = isShare ? Math.min(100, wanted) : wanted;
  const series = Object.entries(OUTCOMES).flatMap(([name, tone]): SeriesOption[] => {
    const own = [...rows.keys()].filter((at) => outcomeOf(rows[at].verdict as Verdict, figure) === name);
    const color = look.palette[tone];
    const strokes = own.flatMap((at) => [
      [changes[at][1], at],
      [changes[at][2], at],
      [NaN, at],
    ]);
    return [
      {
        type: 'line',
        data: strokes,
        color,
        symbol: 'none',
        silent: true,
        tooltip: { show: false },
        lineStyle: { width: 2 },
      },
      {
        type: 'scatter',
        name,
        color,
        symbolSize: 10,
        itemStyle: { opacity: 1 },
        z: 3,
        data: own.map((at) => [changes[at][0], at]),
      },
    ];
  });
  const zero = {
    silent: true,
    symbol: 'none',
    label: { show: false },
    lineStyle: { color: look.text, type: 'solid' },
    data: [{ xAxis: 0 }],
  } as const;
  const edge = reach > 10 ? 10 * Math.ceil(reach / 10) : Math.ceil(reach);
  const scale = isShare
    ? {
        min: -edge,
        max: edge,
        interval: edge / 2,
        axisLabel: { formatter: (points: number) => `${points > 0 ? '+' : ''}${points} pts` },
      }
    : timeAxis(-reach, reach, width < 600 ? 4 : 10, true);
  return {
    legend: LEGEND,
    grid: { top: 52, left: 4, right: 28, bottom: 4 },
    tooltip: { trigger: 'item' },
    xAxis: { type: 'value', position: 'top', ...scale },
    yAxis: {
      type: 'category',
      data: labels,
      inverse: true,
      axisTick: { show: false },
      axisLine: { show: false },
      axisLabel: {
        color: look.text,
        interval: 0,
        hideOverlap: false,
        overflow: 'truncate',
        width: Math.min(380, width * 0.4),
      },
    },
    series: [...series, { type: 'line', markLine: { ...zero, data: [...zero.data] } }],
  };
}

export function ChangeChart({ query, report }: { query: MeasureQuery; report: MeasureReport }): ReactElement {
  const { routes } = useOverview();
  const { figure } = report.comparison!;
  const rows = useMemo(() => report.charted.filter(({ verdict }) => verdict !== 'too little data'), [report]);
  const option = useCallback(
    (look: ChartLook, width: number) => {
      const isOneLine = rows.every(
        ({ route_id: id, towards }) => id === rows[0].route_id && towards === rows[0].towards,
      );
      const labels = labelsOf(rows, routes, isOneLine);
      return changeOption(rows, labels, figure, look, width);
    },
    [rows, routes, figure],
  );
  if (rows.length === 0)
    return <p className="muted">No {query.by} has enough trips in both periods to be compared.</p>;
  const heading = `Change in the ${subjectOf(query.measure, figure)} by ${query.by}`;
  const rowAt = (value: unknown): RowRecord => rows[(value as number[])[1]];
  return (
    <div
      style={
        { '--chart-height': `${64 + rows.length * (rows.length > 10 ? ROW : 1.5 * ROW)}px` } as CSSProperties
      }
    >
      <Chart
        label={`${heading}. The table below has the figures.`}
        fileName={`${query.measure}-compared-by-${query.by}`}
        option={option}
        tooltip={([{ value }]) => [
          labelOf(rowAt(value), routes, 'in full'),
          ...['a', 'b'].map(
            (side) => `${side.toUpperCase()}: ${formatFigure(figure, partOf(rowAt(value), side))}`,
          ),
          ...describeChange(figure, rowAt(value).verdict as Verdict, changeOf(rowAt(value))),
        ]}
        onClick={({ value }) => openGroup(query, rowAt(value), routes)}
      >
        <h2>{heading}</h2>
        <p className="hint">
          B less A, with its 95% interval.
          {report.ranking && ` The ${rows.length} clearest of ${formatCount(report.groupCount)}.`}
        </p>
      </Chart>
    </div>
  );
}
