/** A figure from one service day to the next. */
import type { SeriesOption } from 'echarts';
import { parseGtfsDate } from '../../base/time';
import { unitOf } from '../../pipeline/api/catalogue';
import { LEGEND, timeAxis } from '../charts/axes';
import type { ChartLook, ChartOption } from '../charts/Chart';
import { formatShortDay } from '../common/format';
import type { RowRecord } from '../table/columns';
import { figureTitle } from './chartOption';
import { BLUE, GREY, ORANGE } from './marks';

/** A pause of more days than this is closed up, as between recordings that lie months apart. */
const LONGEST_PAUSE = 14;

export interface TrendDay {
  day: number;
  /** None for a day without samples. */
  row?: RowRecord;
}

export function trendDays(rows: readonly RowRecord[]): TrendDay[] {
  const days = rows.map((row) => ({ day: parseGtfsDate(String(row.service_date)), row }));
  return days.flatMap((one, at) => {
    const pause = (days[at + 1]?.day ?? one.day + 1) - one.day - 1;
    const length = pause > LONGEST_PAUSE ? 1 : pause;
    return [one, ...Array.from({ length }, (_, after) => ({ day: one.day + after + 1 }))];
  });
}

/** A poorly covered day is shaded and its figure is not drawn, so that it cannot be read as a dip. */
export function trendOption(
  days: TrendDay[],
  figure: string,
  scheduled: string | undefined,
  look: ChartLook,
): ChartOption {
  const values = (name: string): (number | null)[] =>
    days.map(({ row }) => (row && !row.poor_coverage ? (row[name] as number | null) : null));
  const line = (name: string, color: string, style: object): SeriesOption[] =>
    values(name).some((value) => value !== null && value !== undefined)
      ? [
          {
            type: 'line',
            name: figureTitle(name),
            data: values(name),
            color,
            showAllSymbol: true,
            symbol: 'circle',
            ...style,
          },
        ]
      : [];
  const series = [
    ...line(figure, look.palette[BLUE], { symbolSize: days.length > 60 ? 4 : 8, z: 4 }),
    ...(scheduled
      ? line(scheduled, look.palette[ORANGE], { symbolSize: 4, lineStyle: { type: 'dashed' } })
      : []),
  ];
  if (days.some(({ row }) => row?.poor_coverage)) {
    series.push({
      type: 'bar',
      name: 'Poor coverage',
      yAxisIndex: 1,
      barWidth: '96%',
      data: days.map(({ row }) => (row?.poor_coverage ? 1 : null)),
      itemStyle: { color: look.palette[GREY], opacity: 0.25 },
    });
  }
  const drawn = [figure, scheduled ?? ''].flatMap(values).filter((value) => typeof value === 'number');
  const [least, most] = [Math.min(0, ...drawn), Math.max(0, ...drawn)];
  const percent = {
    type: 'value',
    // A line shows change, so a share near the top is drawn from a little under its least.
    min: most > 50 ? Math.max(0, 10 * Math.floor(Math.min(...drawn) / 10) - 10) : 0,
    max: most > 50 ? 100 : undefined,
    axisLabel: { formatter: (share: number) => `${share}%` },
  } as const;
  return {
    legend: LEGEND,
    grid: { top: 40, left: 4, right: 16, bottom: 4 },
    tooltip: { trigger: 'axis', axisPointer: { type: 'shadow' } },
    xAxis: {
      type: 'category',
      data: days.map(({ day }) => formatShortDay(day)),
      axisLabel: { color: look.text },
    },
    yAxis: [
      unitOf(figure) === 'percent' ? percent : timeAxis(least, most, 5),
      { type: 'value', show: false, max: 1 },
    ],
    series,
  };
}
