/** How a run's curve and its evidence are drawn. */
import type { RunCurve } from '../../pipeline/api';
import type { ChartLook, ChartOption } from '../charts/Chart';
import { readableTime } from '../common/format';

const MS = 1000;
/** Around a chosen stop, this many stops are shown on either side. */
const NEIGHBOURS = 2;

const EVIDENCE = [
  { key: 'fixes', name: 'GPS', symbol: 'circle', colour: 2 },
  { key: 'stays', name: 'At stop', symbol: 'rect', colour: 1 },
  { key: 'approaches', name: 'Next stop', symbol: 'emptyRect', colour: 1 },
  { key: 'predictions', name: 'Predicted', symbol: 'emptyTriangle', colour: 3 },
  { key: 'reported', name: 'Reported', symbol: 'triangle', colour: 5 },
] as const;

/** `around` is the index of the stop to close in on, or `null` for the whole run. */
export function curveOption(
  run: RunCurve,
  around: number | null,
  zone: string,
  look: ChartLook,
): ChartOption {
  const near =
    around === null ? [] : run.stops.slice(Math.max(0, around - NEIGHBOURS), around + NEIGHBOURS + 1);
  const shown = (near.some(({ call }) => call) ? near : run.stops).filter(({ call }) => call);
  const [first, last] = [shown[0], shown[shown.length - 1]];
  const timePad = Math.max(20, 0.04 * (last.call!.departure - first.call!.arrival));
  const placePad = 0.06 * (last.along - first.along) || 1;
  const inMs = (points: RunCurve['curve']): number[][] => points.map(([time, along]) => [time * MS, along]);
  const line = { type: 'line', showSymbol: false, silent: true } as const;
  const margins = run.stops.flatMap(({ call, along }) =>
    call
      ? [
          ...inMs([
            [call.arrival - call.arrivalMargin, along],
            [call.departure + call.departureMargin, along],
          ]),
          [NaN, NaN],
        ]
      : [],
  );
  const colour = look.palette[0];
  const series: ChartOption['series'] = [
    { ...line, name: 'Estimate', data: inMs(run.curve), color: colour, lineStyle: { width: 2 }, z: 3 },
    {
      ...line,
      name: 'Margin',
      data: margins,
      color: colour,
      lineStyle: { width: shown.length > 12 ? 3 : 8, opacity: 0.25 },
    },
    {
      ...line,
      name: 'Scheduled',
      data: inMs(run.scheduled),
      color: look.muted,
      lineStyle: { width: 1, type: 'dashed' },
    },
    ...EVIDENCE.map(({ key, name, symbol, colour: index }) => ({
      type: 'scatter' as const,
      name,
      symbol,
      symbolSize: shown.length > 12 ? 4 : 8,
      color: look.palette[index],
      data: inMs(run[key]),
      z: 4,
    })),
  ];
  const drawn = series.filter(({ data }) => (data as unknown[]).length > 0);
  const labelled = shown.filter((_, at) => at % Math.ceil(shown.length / 10) === 0);
  return {
    useUTC: true,
    legend: {
      bottom: 0,
      itemWidth: 14,
      itemHeight: 8,
      itemGap: 8,
      textStyle: { fontSize: 11 },
      data: drawn.map(({ name, type }) => ({
        name: String(name),
        ...(type === 'line' && {
          icon: 'path://M0 0h14v2H0z',
          itemStyle: { opacity: name === 'Margin' ? 0.3 : 1 },
        }),
      })),
    },
    grid: { left: 112, right: 12, top: 8, bottom: 66, outerBoundsMode: 'none' },
    xAxis: {
      type: 'time',
      min: (first.call!.arrival - timePad) * MS,
      max: (last.call!.departure + timePad) * MS,
      splitNumber: 4,
      minInterval: 60 * MS,
      axisLine: { onZero: false },
      axisLabel: {
        color: look.muted,
        hideOverlap: true,
        formatter: (time: number) => readableTime(Math.round(time / MS), zone).clock.slice(0, 5),
      },
    },
    yAxis: {
      type: 'value',
      inverse: true,
      min: first.along - placePad,
      max: last.along + placePad,
      splitLine: { show: false },
      axisLine: { show: false },
      axisTick: { show: true, customValues: shown.map(({ along }) => along) },
      axisLabel: {
        customValues: labelled.map(({ along }) => along),
        width: 100,
        fontSize: 10,
        overflow: 'truncate',
        formatter: (place: number) => labelled.find(({ along }) => along === place)?.name ?? '',
      },
    },
    series: drawn,
  };
}
