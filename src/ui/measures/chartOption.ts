/** A measure's groups as bars, or as ranges with their medians. */
import type { SeriesOption } from 'echarts';
import { HOUR, MINUTE } from '../../base/time';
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

const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1200, 1800, HOUR];
const THICKEST = 44;

/** Ticks at round numbers of seconds or minutes. */
function timeAxis(longest: number, ticks: number): object {
  const interval =
    TIME_STEPS.find((step) => step * ticks >= longest) ?? HOUR * Math.ceil(longest / HOUR / ticks);
  const formatter = (seconds: number): string =>
    interval < MINUTE ? `${seconds} s` : `${seconds / MINUTE} min`;
  return { interval, max: interval * (Math.floor(longest / interval) + 1), axisLabel: { formatter } };
}

export function chartOption(drawing: Drawing, look: ChartLook, width: number, height: number): ChartOption {
  const { rows, labels, marks, upright, sections } = drawing;
  const values = (name: string): (number | null)[] => rows.map((row) => row[name] as number | null);
  const slot = (upright ? width - 80 : height - 80) / rows.length;
  const thickness = Math.max(2, Math.min(THICKEST, slot * 0.62));
  const bar = (name: string, data: (number | null)[], color: string, opacity = 1): SeriesOption => ({
    type: 'bar',
    name,
    data,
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
    seconds: timeAxis(longest, upright ? 5 : width < 600 ? 3 : 10),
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
          position: 'end',
          align: 'left',
        },
      })),
    },
  });
  return {
    legend: { data: legend, top: 2, left: 0, itemWidth: 12, itemHeight: 10, selectedMode: false },
    grid: {
      top: width < 520 && legend.length > 2 ? 56 : 46,
      left: 4,
      right: sections.length > 0 && !upright ? 44 : 24,
      bottom: 4,
    },
    tooltip: { trigger: 'axis', axisPointer: { type: 'shadow' } },
    xAxis: upright ? groupAxis : { ...valueAxis, position: 'top' },
    yAxis: upright ? valueAxis : groupAxis,
    series,
  };
}
