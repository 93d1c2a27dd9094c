/** A measure's groups as bars, or as ranges with their medians. */
import type { SeriesOption } from 'echarts';
import { formatFigure } from '../../pipeline/api/catalogue';
import type { Figures } from '../../pipeline/api/measures';
import { LEGEND, timeAxis } from '../charts/axes';
import type { ChartLook, ChartOption } from '../charts/Chart';
import { titleOf, type RowRecord } from '../table/columns';
import type { Marks } from './marks';

export interface Drawing {
  rows: RowRecord[];
  labels: string[];
  marks: Marks;
  /** Whether groups go across the page, not down it. */
  upright: boolean;
  /** The rows at which another direction begins, each with its name. */
  sections: { at: number; name: string }[];
}

export const figureTitle = (name: string): string => titleOf({ name, kind: 'number' });

/** The lines of a tooltip: a row's value for each of these figures. */
export function describeRow(row: RowRecord, figures: Figures): string[] {
  const lines = Object.keys(figures)
    .filter((name) => row[name] !== null)
    .map((name) => `${figureTitle(name)}: ${formatFigure(name, row[name])}`);
  return row.poor_coverage ? [`Poor coverage: ${row.poor_coverage}`, ...lines] : lines;
}

const THICKEST = 44;
/** Of a poorly covered group's marks. */
const FADED = 0.3;

export function chartOption(drawing: Drawing, look: ChartLook, width: number, height: number): ChartOption {
  const { rows, labels, marks, upright, sections } = drawing;
  const values = (name: string): (number | null)[] => rows.map((row) => row[name] as number | null);
  const slot = (upright ? width - 80 : height - 80) / rows.length;
  const thickness = Math.max(2, Math.min(THICKEST, slot * 0.62));
  const bar = (name: string, data: (number | null)[], color: string, opacity = 1): SeriesOption => ({
    type: 'bar',
    name,
    data: data.map((value, at) =>
      rows[at].poor_coverage ? { value, itemStyle: { opacity: FADED * opacity } } : value,
    ),
    stack: 'all',
    barWidth: thickness,
    itemStyle: { color, opacity },
  });
  const dots = (name: string, style: object): SeriesOption => ({
    type: 'scatter',
    name: figureTitle(name),
    data: values(name),
    ...style,
  });

  const series: SeriesOption[] = [];
  if (marks.kind === 'spread') {
    const spans = rows.map((row) => Number(row.p90) - Number(row.p10));
    series.push(
      bar('', values('p10'), 'transparent'),
      bar('10th to 90th percentile', spans, look.palette[0], 0.38),
      dots('median', {
        symbolSize: Math.max(5, Math.min(10, thickness)),
        itemStyle: { color: look.palette[0], opacity: 1 },
        z: 4,
      }),
    );
  } else
    series.push(...marks.parts.map(([name, at]) => bar(figureTitle(name), values(name), look.palette[at])));
  if (marks.scheduled && values(marks.scheduled).some((value) => value !== null)) {
    const symbolSize = upright ? [thickness + 4, 3] : [3, thickness + 4];
    const itemStyle = { color: look.palette[1], opacity: 1 };
    series.push(dots(marks.scheduled, { symbol: 'rect', symbolSize, itemStyle, z: 3 }));
  }

  const unit = marks.kind === 'spread' ? 'seconds' : marks.unit;
  const reaching = [marks.kind === 'spread' ? 'p90' : marks.parts[0][0], marks.scheduled ?? ''];
  const longest = Math.max(1, ...reaching.flatMap(values).map((value) => value ?? 0));
  const scale = {
    seconds: timeAxis(0, longest, upright ? 5 : width < 600 ? 3 : 10),
    percent: {
      max: series.length > 1 ? 100 : undefined,
      minInterval: 1,
      axisLabel: { formatter: (share: number) => `${share}%` },
    },
    count: { minInterval: 1 },
  }[unit];
  const valueAxis = { type: 'value', min: 0, ...scale } as const;
  const isSlanted =
    upright && slot < 7 * Math.max(...labels.map((label) => label.length)) && labels[0].length > 5;
  const groupAxis = {
    type: 'category',
    data: labels,
    inverse: !upright,
    axisTick: { show: false },
    axisLabel: {
      color: look.text,
      overflow: 'truncate',
      rotate: isSlanted ? 60 : 0,
      width: upright ? 150 : Math.min(380, width * 0.45),
      ...((!upright || isSlanted) && { interval: 0, hideOverlap: false }),
    },
  } as const;

  const legend = series.map(({ name }) => String(name)).filter(Boolean);
  series.push({
    type: 'line',
    markLine: {
      silent: true,
      symbol: 'none',
      lineStyle: { color: look.lineStrong },
      data: sections.map(({ at, name }) => ({
        [upright ? 'xAxis' : 'yAxis']: at,
        label: {
          formatter: () => name,
          color: look.muted,
          position: upright ? 'end' : 'insideEndTop',
          ...(upright && { align: 'left' }),
        },
      })),
    },
  });
  return {
    legend: { ...LEGEND, data: legend },
    grid: {
      top: width < 520 && legend.length > 2 ? 56 : 46,
      left: 4,
      right: 24,
      bottom: 4,
    },
    tooltip: { trigger: 'axis', axisPointer: { type: 'shadow' } },
    xAxis: upright ? groupAxis : { ...valueAxis, position: 'top' },
    yAxis: upright ? valueAxis : groupAxis,
    series,
  };
}
