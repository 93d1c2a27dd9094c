/** How a stringline is drawn. */
import type { CustomSeriesOption, CustomSeriesRenderItemAPI } from 'echarts';
import type { Row, Stringline, Trace } from '../../pipeline/api/stringline';
import type { ChartLook, ChartOption } from '../charts/Chart';
import { readableTime } from '../common/format';

/** The part of each axis in view, in per cent. */
export type Zoom = { start: number; end: number }[];

export interface Drawing {
  stringline: Stringline;
  traces: Trace[];
  title: string;
  zone: string;
  trip: string | null;
  stops: string[];
  zoom: Zoom;
}

export const TRIP_SERIES = 1;
const MS = 1000;
const LABEL_HEIGHT = 11;
const LABEL_GAP = 8;
const AXIS_HEIGHT = 46;

type Shape = NonNullable<ReturnType<NonNullable<CustomSeriesOption['renderItem']>>>;
type Group = Extract<Shape, { type: 'group' }>;

type Plot = Record<'x' | 'y' | 'height', number>;

const isEnd = (rows: Row[], at: number): boolean =>
  rows[at - 1]?.section !== rows[at].section || rows[at + 1]?.section !== rows[at].section;

function backdrop({ stringline, stops }: Drawing, look: ChartLook, api: CustomSeriesRenderItemAPI): Group {
  const { rows, outages, window } = stringline;
  const [left, top] = api.coord([window.from * MS, 0]);
  const [right, bottom] = api.coord([window.to * MS, rows.at(-1)!.position]);
  const children: Group['children'] = rows.map(({ position, stopIds }, at) => {
    const y = api.coord([0, position])[1];
    const isChosen = stopIds.some((id) => stops.includes(id));
    const stroke = isChosen ? look.palette[1] : isEnd(rows, at) ? look.lineStrong : look.line;
    return { type: 'line', shape: { x1: left, x2: right, y1: y, y2: y }, style: { stroke } };
  });
  for (const { from, to } of outages) {
    const [x, end] = [from, to].map((time) => api.coord([time * MS, 0])[0]);
    const shape = { x, y: top, width: end - x, height: bottom - top };
    children.push({ type: 'rect', shape, style: { fill: look.palette[1], opacity: 0.15 } });
  }
  return { type: 'group', children };
}

/** As many names as fit, the ends of sections first. */
function stopLabels(
  { rows }: Stringline,
  look: ChartLook,
  plot: Plot,
  api: CustomSeriesRenderItemAPI,
): Group {
  const taken: number[] = [];
  const children: Group['children'] = [];
  for (const wantsEnds of [true, false]) {
    rows.forEach(({ name, position }, at) => {
      const y = api.coord([0, position])[1];
      if (isEnd(rows, at) !== wantsEnds || y < plot.y || y > plot.y + plot.height) return;
      if (taken.some((other) => Math.abs(other - y) < LABEL_HEIGHT)) return;
      taken.push(y);
      const style = {
        text: name,
        font: `10px ${look.font}`,
        fill: wantsEnds ? look.text : look.muted,
        align: 'right',
        verticalAlign: 'middle',
        width: plot.x - LABEL_GAP,
        overflow: 'truncate',
        ellipsis: '…',
      } as const;
      children.push({ type: 'text', x: plot.x - LABEL_GAP, y, style });
    });
  }
  return { type: 'group', children };
}

function traceShape(trace: Trace, drawing: Drawing, look: ChartLook, api: CustomSeriesRenderItemAPI): Group {
  const isSelected = trace.id !== null && trace.id === drawing.trip;
  const isObserved = trace.kind === 'observed';
  const usual = { observed: look.palette[0], scheduled: look.muted, unseen: look.palette[5] }[trace.kind];
  const stroke = isSelected ? look.palette[1] : usual;
  const lineWidth = (isObserved ? 1.5 : 1) * (isSelected ? 2 : 1);
  const opacity = isSelected || trace.kind !== 'scheduled' ? 1 : 0.4;
  const isDashed = trace.kind === 'unseen' || (isSelected && !isObserved);
  const z2 = Number(isObserved) + 2 * Number(isSelected);
  const children = trace.strokes.map((calls): Group['children'][number] => {
    const points = calls.flatMap(({ row, arrival, departure }) =>
      [arrival, departure].map((time) => api.coord([time * MS, drawing.stringline.rows[row].position])),
    );
    // A lone call would have no length.
    if (calls.length === 1) points[1][0] += 1;
    return {
      type: 'polyline',
      z2,
      shape: { points },
      style: { stroke, lineWidth, opacity, fill: 'none', lineDash: isDashed ? [4, 3] : undefined },
      emphasis: { style: { stroke, lineWidth: lineWidth + 1.5, opacity: 1 } },
    };
  });
  return { type: 'group', children };
}

export function stringlineOption(
  drawing: Drawing,
  look: ChartLook,
  width: number,
  height: number,
): ChartOption {
  const { stringline, traces, title, zone, zoom } = drawing;
  const { rows, window } = stringline;
  const length = rows.at(-1)!.position;
  const longestName = Math.max(...rows.map(({ name }) => name.length));
  const labelWidth = Math.min(width * 0.25, 190, 7 * longestName + 4);
  const plot = { x: labelWidth + LABEL_GAP, y: LABEL_HEIGHT, height: height - LABEL_HEIGHT - AXIS_HEIGHT };
  const series = { type: 'custom', clip: true, progressive: 0, encode: { x: 0, y: 1 } } as const;
  const anchor = [window.from * MS, 0];
  return {
    useUTC: true,
    grid: { left: plot.x, right: 16, top: plot.y, height: plot.height, outerBoundsMode: 'none' },
    xAxis: {
      type: 'time',
      min: window.from * MS,
      max: window.to * MS,
      name: title,
      nameLocation: 'middle',
      nameGap: 28,
      nameTextStyle: { color: look.muted, fontSize: 11, padding: [0, labelWidth, 0, 0] },
      splitNumber: Math.max(3, Math.floor(width / 130)),
      minInterval: 60 * MS,
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
      splitLine: { show: true, lineStyle: { color: look.line } },
      axisLabel: {
        color: look.muted,
        fontSize: 11,
        hideOverlap: true,
        formatter: (time: number) => readableTime(Math.round(time / MS), zone).clock.slice(0, 5),
      },
    },
    yAxis: {
      type: 'value',
      inverse: true,
      min: -0.005 * length,
      max: 1.005 * length,
      show: false,
    },
    dataZoom: [
      { type: 'inside', xAxisIndex: 0, filterMode: 'none', minValueSpan: 300 * MS, ...zoom[0] },
      {
        type: 'inside',
        yAxisIndex: 0,
        filterMode: 'none',
        zoomOnMouseWheel: 'shift',
        minSpan: 5,
        ...zoom[1],
      },
    ],
    series: [
      { ...series, z: 1, silent: true, data: [anchor], renderItem: (_, api) => backdrop(drawing, look, api) },
      {
        ...series,
        data: traces.map(() => anchor),
        renderItem: ({ dataIndex }, api) => traceShape(traces[dataIndex], drawing, look, api),
      },
      {
        ...series,
        clip: false,
        silent: true,
        data: [anchor],
        renderItem: (_, api) => stopLabels(stringline, look, plot, api),
      },
    ],
  };
}
