import { useCallback, useMemo, useRef, useState, type PointerEvent, type ReactElement } from 'react';
import { formatDuration } from '../../base/time';
import { plural } from '../../base/units';
import type { Point, Stringline, Trace } from '../../pipeline/api/stringline';
import { Chart, type ChartInstance, type ChartLook, type ChartPoint } from '../charts/Chart';
import { formatDelay, readableTime } from '../common/format';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { stringlineOption, TRIP_SERIES, type Zoom } from './option';

const WHOLE = { start: 0, end: 100 };
const KINDS = { observed: 'Trip', scheduled: 'Scheduled trip', unseen: 'Never shown:' };

export function Diagram({ stringline, title }: { stringline: Stringline; title: string }): ReactElement {
  const { timeZone: zone } = useOverview();
  const { trip, stop, filter } = usePlace();
  const [withSchedule, setWithSchedule] = useState(true);
  const chart = useRef<ChartInstance>(null);
  const zoom = useRef<Zoom>([WHOLE, WHOLE]);
  const pointer = useRef([0, 0]);
  const traces = useMemo(
    () => stringline.traces.filter(({ kind }) => withSchedule || kind === 'observed'),
    [stringline, withSchedule],
  );
  const option = useCallback(
    (look: ChartLook, width: number, height: number) => {
      const stops = stop === null ? filter.stops : [stop, ...filter.stops];
      return stringlineOption(
        { stringline, traces, title, zone, trip, stops, zoom: zoom.current },
        look,
        width,
        height,
      );
    },
    [stringline, traces, title, zone, trip, stop, filter.stops],
  );

  function watch(instance: ChartInstance): void {
    chart.current = instance;
    instance.on('datazoom', () => {
      zoom.current = (instance.getOption().dataZoom as Zoom).map(({ start, end }) => ({ start, end }));
    });
  }

  function zoomBy(factor: number): void {
    const batch = zoom.current.map(({ start, end }, dataZoomIndex) => {
      // Zooming in is for time alone, so that the whole route stays in view.
      const span = Math.min(100, (end - start) * (dataZoomIndex > 0 ? Math.max(factor, 1) : factor));
      const from = Math.max(0, Math.min((start + end - span) / 2, 100 - span));
      return { dataZoomIndex, start: from, end: from + span };
    });
    chart.current!.dispatchAction({ type: 'dataZoom', batch });
  }

  function follow({ nativeEvent }: PointerEvent): void {
    pointer.current = [nativeEvent.offsetX, nativeEvent.offsetY];
  }

  function nearestCall({ strokes }: Trace): Point {
    const [, position] = chart.current!.convertFromPixel({ gridIndex: 0 }, pointer.current);
    const away = ({ row }: Point): number => Math.abs(stringline.rows[row].position - position);
    return strokes.flat().reduce((best, point) => (away(point) < away(best) ? point : best));
  }

  function describe([{ dataIndex }]: ChartPoint[]): string[] {
    const trace = traces[dataIndex];
    const { row, arrival, departure, delay } = nearestCall(trace);
    const dwell = departure > arrival ? `, stood ${formatDuration(departure - arrival)}` : '';
    return [
      stringline.rows[row].name,
      readableTime(arrival, zone).clock + dwell,
      ...(delay === null ? [] : [`${formatDelay(delay)} against the schedule`]),
      `${KINDS[trace.kind]} ${trace.name}`,
    ];
  }

  function select({ seriesIndex, dataIndex }: ChartPoint): void {
    const trace = traces[dataIndex];
    if (seriesIndex !== TRIP_SERIES || trace.id === null) return;
    navigate({ trip: trace.id, stopOrder: trace.kind === 'observed' ? nearestCall(trace).order : null });
  }

  const count = (kind: Trace['kind']): number => stringline.traces.filter((one) => one.kind === kind).length;
  const observed = plural(count('observed'), 'observed trip');
  return (
    <div className="stringline-diagram" onPointerMoveCapture={follow} onPointerDownCapture={follow}>
      <Chart
        label={`Stringline of ${title}: ${observed}. The Stop events view lists their times.`}
        fileName="stringline"
        option={option}
        tooltip={describe}
        onClick={select}
        onReady={watch}
      >
        <div className="stringline-key">
          <span data-key="observed">{observed}</span>
          {count('scheduled') + count('unseen') > 0 && (
            <label data-key="scheduled">
              Scheduled
              <input type="checkbox" checked={withSchedule} onChange={() => setWithSchedule(!withSchedule)} />
            </label>
          )}
          {withSchedule && count('unseen') > 0 && (
            <span data-key="unseen">{count('unseen')} never shown</span>
          )}
          {stringline.outages.length > 0 && <span data-key="outage">Feed down</span>}
          <span className="stringline-zoom">
            <button className="button quiet" aria-label="Zoom out" title="Zoom out" onClick={() => zoomBy(2)}>
              −
            </button>
            <button className="button quiet" aria-label="Zoom in" title="Zoom in" onClick={() => zoomBy(0.5)}>
              +
            </button>
          </span>
        </div>
      </Chart>
      <p className="hint">
        Stops are spaced by {stringline.spacing === 'distance' ? 'distance' : 'median run time'}.
        {stringline.rows.at(-1)!.section > 0 && ' Branches and detours are beneath the main line.'} Scroll or
        pinch to zoom, and click a trip for its stops.
      </p>
    </div>
  );
}
