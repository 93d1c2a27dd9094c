import type { SeriesOption } from 'echarts';
import { type ReactElement, useCallback } from 'react';
import { HOUR, MINUTE } from '../../base/time';
import { plural } from '../../base/units';
import { BUCKETS, type ErrorSpread } from '../../pipeline/api/predictions';
import { Chart, type ChartLook, type ChartOption } from '../charts/Chart';
import { formatDelay } from '../common/format';

const LIMITS = 'Limits';
const MOST_TICKS = 8;

function optionOf(errors: ErrorSpread[], look: ChartLook, width: number): ChartOption {
  const [color] = look.palette;
  const band = (name: string, low: 'p10' | 'p25', high: 'p75' | 'p90', opacity: number): SeriesOption => ({
    type: 'custom',
    name,
    silent: true,
    itemStyle: { color, opacity: low === 'p10' ? opacity : 2 * opacity },
    tooltip: { show: false },
    data: [[0, 0]],
    renderItem: (_, { coord }) => {
      const edge = (side: typeof low | typeof high): number[][] =>
        errors.map((spread) => coord([spread.minutes, spread[side] / MINUTE]));
      return {
        type: 'polygon',
        shape: { points: [...edge(low), ...edge(high).reverse()] },
        style: { fill: color, opacity },
      };
    },
  });
  const limit = (side: 'early' | 'late'): SeriesOption => ({
    type: 'line',
    name: LIMITS,
    symbol: 'none',
    itemStyle: { opacity: 0 },
    color: look.muted,
    lineStyle: { type: 'dashed', width: 1.2 },
    tooltip: { show: false },
    data: BUCKETS.flatMap((bucket, at) =>
      [BUCKETS[at - 1]?.until ?? 0, bucket.until].map((ahead) => [
        ahead / MINUTE,
        (side === 'early' ? -bucket.early : bucket.late) / MINUTE,
      ]),
    ),
  });
  const widest = BUCKETS[BUCKETS.length - 1];
  const least = Math.min(-widest.early, ...errors.map(({ p10 }) => p10)) / MINUTE;
  const most = Math.max(widest.late, ...errors.map(({ p90 }) => p90)) / MINUTE;
  const interval = [1, 2, 5, 10, 30].find((step) => step * MOST_TICKS >= most - least) ?? HOUR / MINUTE;
  return {
    legend: { top: 6, left: 0, itemWidth: 16, itemHeight: 10, itemGap: 12, selectedMode: false },
    grid: { top: width < 400 ? 60 : 40, left: 4, right: 12, bottom: 24 },
    tooltip: { trigger: 'axis' },
    xAxis: {
      type: 'value',
      inverse: true,
      min: 0,
      max: widest.until / MINUTE,
      interval: 3,
      name: 'Minutes until the vehicle came',
      nameLocation: 'middle',
      nameGap: 24,
      splitLine: { show: false },
      axisTick: { show: false },
    },
    yAxis: {
      type: 'value',
      min: interval * Math.floor(least / interval),
      max: interval * Math.ceil(most / interval),
      interval,
      axisLine: { show: false },
      axisTick: { show: false },
      axisLabel: {
        formatter: (minutes: number) =>
          minutes === 0 ? 'As predicted' : `${Math.abs(minutes)} min ${minutes < 0 ? 'early' : 'late'}`,
      },
    },
    series: [
      {
        type: 'line',
        name: 'Median',
        symbol: 'none',
        itemStyle: { opacity: 0 },
        color,
        z: 5,
        lineStyle: { width: 2.2 },
        data: errors.map(({ minutes, median }) => [minutes, median / MINUTE]),
      },
      band('Middle half', 'p25', 'p75', 0.26),
      band('Eight in ten', 'p10', 'p90', 0.18),
      limit('early'),
      limit('late'),
    ],
  };
}

export function ErrorChart({ errors }: { errors: ErrorSpread[] }): ReactElement {
  const option = useCallback((look: ChartLook, width: number) => optionOf(errors, look, width), [errors]);
  return (
    <div className="card">
      <Chart
        label={`The error of predictions against the time left. ${errors
          .filter(({ minutes }) => minutes % 5 === 2)
          .map(({ minutes, median }) => `At ${minutes} minutes the median is ${formatDelay(median)}.`)
          .join(' ')}`}
        fileName="prediction-error"
        option={option}
        tooltip={(points) => {
          const spread = errors[points.find(({ seriesIndex }) => seriesIndex === 0)?.dataIndex ?? -1];
          if (!spread) return [];
          return [
            `${spread.minutes} min before it came`,
            `Median: ${formatDelay(spread.median)}`,
            `Middle half: ${formatDelay(spread.p25)} to ${formatDelay(spread.p75)}`,
            `Eight in ten: ${formatDelay(spread.p10)} to ${formatDelay(spread.p90)}`,
            plural(spread.sample, 'call'),
          ];
        }}
      >
        <h2>Error as the vehicle nears</h2>
        <p className="hint">When it came, against the prediction that stood at each minute.</p>
      </Chart>
    </div>
  );
}
