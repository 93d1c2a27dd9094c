import { useCallback, useMemo, type CSSProperties, type ReactElement } from 'react';
import { plural } from '../../base/units';
import type { ProfileStop } from '../../pipeline/api/service';
import { LEGEND, timeAxis } from '../charts/axes';
import { Chart, type ChartLook, type ChartOption } from '../charts/Chart';
import { formatDelay } from '../common/format';
import { BLUE } from '../measures/marks';
import { navigate } from '../state/navigation';

const SPREAD = '10th to 90th percentile';

function profileOption(stops: ProfileStop[], look: ChartLook, width: number): ChartOption {
  const delays = stops.map(({ delay }) => delay);
  const color = look.palette[BLUE];
  const band = {
    type: 'line',
    stack: 'spread',
    stackStrategy: 'all',
    symbol: 'none',
    lineStyle: { width: 0 },
    color,
  } as const;
  // A slanted name needs this many pixels.
  const every = Math.ceil((15 * stops.length) / (width - 60));
  return {
    legend: {
      ...LEGEND,
      data: [{ name: 'Median' }, { name: SPREAD, icon: 'rect', itemStyle: { opacity: 0.25 } }],
    },
    grid: { top: 36, left: 4, right: 16, bottom: 4 },
    tooltip: { trigger: 'axis' },
    xAxis: {
      type: 'category',
      data: stops.map(({ name }) => name),
      axisTick: { show: false },
      axisLine: { lineStyle: { color: look.muted } },
      axisLabel: {
        color: look.text,
        rotate: 60,
        width: 180,
        overflow: 'truncate',
        interval: every - 1,
        hideOverlap: false,
      },
    },
    yAxis: timeAxis(
      Math.min(0, ...delays.map(({ p10 }) => p10)),
      Math.max(0, ...delays.map(({ p90 }) => p90)),
      6,
      true,
    ),
    series: [
      { ...band, data: delays.map(({ p10 }) => p10) },
      { ...band, name: SPREAD, data: delays.map(({ p10, p90 }) => p90 - p10), areaStyle: { opacity: 0.18 } },
      {
        type: 'line',
        name: 'Median',
        color,
        symbol: 'circle',
        symbolSize: 5,
        showAllSymbol: true,
        data: delays.map(({ median }) => median),
      },
    ],
  };
}

/** Where a route gains delay, and where it makes it up. */
export function DelayProfile({ stops: all }: { stops: ProfileStop[] }): ReactElement | null {
  const stops = useMemo(() => all.filter(({ delay }) => delay.count > 0), [all]);
  const option = useCallback((look: ChartLook, width: number) => profileOption(stops, look, width), [stops]);
  if (stops.length < 2) return null;
  return (
    <section className="card measure-chart" style={{ '--chart-height': '400px' } as CSSProperties}>
      <Chart
        label="Delay along the route. The heat map below has it by hour."
        fileName="delay-along-route"
        option={option}
        tooltip={([{ dataIndex }]) => {
          const { name, delay } = stops[dataIndex];
          return [
            name,
            `Median: ${formatDelay(delay.median)}`,
            `${SPREAD}: ${formatDelay(delay.p10)} to ${formatDelay(delay.p90)}`,
            plural(delay.count, 'call'),
          ];
        }}
        onClick={({ dataIndex }) => navigate({ stop: stops[dataIndex].id })}
      >
        <h2>Delay along the route</h2>
        <p className="hint">
          Where the line climbs the schedule allows too little time, and where it falls too much.
        </p>
      </Chart>
    </section>
  );
}
