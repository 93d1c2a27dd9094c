/**
 * ECharts, in the page's theme and its container's size. Text from a feed stays text as long as options
 * use functions for formatters, never template strings, and set no `rich` styles.
 */
import { BarChart, CustomChart, LineChart, ScatterChart } from 'echarts/charts';
import {
  DataZoomInsideComponent,
  GridComponent,
  LegendComponent,
  MarkLineComponent,
  TooltipComponent,
} from 'echarts/components';
import { init, use as register, type ECElementEvent, type EChartsType } from 'echarts/core';
import { CanvasRenderer } from 'echarts/renderers';
import type { EChartsOption } from 'echarts';
import { useEffect, useEffectEvent, useRef, type ReactElement, type ReactNode } from 'react';
import { DownloadButton } from '../common/DownloadButton';
import { useStore } from '../state/store';
import { theme } from '../state/theme';
import './charts.css';
import { echartsTheme, readLook, type ChartLook } from './look';

register([
  BarChart,
  CustomChart,
  LineChart,
  ScatterChart,
  DataZoomInsideComponent,
  GridComponent,
  LegendComponent,
  MarkLineComponent,
  TooltipComponent,
  CanvasRenderer,
]);

export type { ChartLook, EChartsOption as ChartOption, EChartsType as ChartInstance };
export type ChartPoint = Pick<ECElementEvent, 'seriesIndex' | 'seriesName' | 'dataIndex' | 'name' | 'value'>;

interface Props {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  /** Of the saved image, without its extension. */
  fileName: string;
  /** The chart is redrawn whenever this changes, so keep it stable with `useCallback`. */
  option(look: ChartLook, width: number, height: number): EChartsOption;
  /** Lines of plain text, the first a heading. It gets one point, or all at that place with `trigger: 'axis'`. */
  tooltip?(points: ChartPoint[]): string[];
  onClick?(point: ChartPoint): void;
  /** Called with each new instance, to listen for other events. */
  onReady?(chart: EChartsType): void;
  /** Shown above the chart, beside its button. */
  children?: ReactNode;
}

function tooltipElement(lines: string[]): HTMLElement {
  const box = document.createElement('div');
  box.className = 'chart-tip';
  for (const line of lines) box.appendChild(document.createElement('p')).textContent = line;
  return box;
}

export function Chart({ label, fileName, option, tooltip, onClick, onReady, children }: Props): ReactElement {
  const mode = useStore(theme);
  const container = useRef<HTMLDivElement>(null);
  const instance = useRef<EChartsType>(null);

  const click = useEffectEvent((point: ChartPoint) => onClick?.(point));
  const ready = useEffectEvent((chart: EChartsType) => onReady?.(chart));
  const describe = useEffectEvent((points: ChartPoint[]) => tooltipElement(tooltip?.(points) ?? []));
  const draw = useEffectEvent(() => {
    const chart = instance.current!;
    const look = readLook(mode);
    const given = option(look, chart.getWidth(), chart.getHeight());
    const tip = {
      show: tooltip !== undefined,
      confine: true,
      padding: 0,
      borderWidth: 0,
      backgroundColor: 'transparent',
      transitionDuration: 0,
      ...given.tooltip,
      formatter: (points: ChartPoint | ChartPoint[]) => describe([points].flat()),
    };
    chart.setOption({ animation: false, backgroundColor: look.surface, ...given, tooltip: tip }, true);
  });

  useEffect(() => {
    const element = container.current!;
    const chart = (instance.current = init(element, echartsTheme(readLook(mode))));
    chart.on('click', (point) => click(point));
    ready(chart);
    const observer = new ResizeObserver(() => {
      if (element.clientWidth === chart.getWidth() && element.clientHeight === chart.getHeight()) return;
      chart.resize();
      draw();
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      chart.dispose();
    };
  }, [mode]);
  useEffect(() => draw(), [mode, option]);

  const image = (): Promise<Blob> =>
    new Promise((resolve, reject) =>
      instance
        .current!.renderToCanvas({ pixelRatio: 2 })
        .toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The chart has no size.')))),
    );

  return (
    <figure className="chart">
      <div className="chart-head">
        <div>{children}</div>
        <DownloadButton
          className="button quiet"
          title="Save as image"
          fileName={`${fileName}.png`}
          make={image}
        >
          <span className="wide-only">Save as image</span>
        </DownloadButton>
      </div>
      <div className="chart-area">
        <div ref={container} role="img" aria-label={label} />
      </div>
    </figure>
  );
}
