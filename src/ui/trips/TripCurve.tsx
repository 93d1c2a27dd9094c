import { useCallback, useState, type ReactElement } from 'react';
import type { RunCurve } from '../../pipeline/api';
import { Chart, type ChartLook, type ChartPoint } from '../charts/Chart';
import { readableTime } from '../common/format';
import { usePlace } from '../state/navigation';
import { engine, useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import { curveOption } from './curveOption';

function Curve({ run }: { run: RunCurve }): ReactElement {
  const { timeZone } = useOverview();
  const { stopOrder } = usePlace();
  const [choice, setChoice] = useState<{ stopOrder: number | null; value: string }>();
  // Choosing another row of the table closes in on that stop again.
  const value =
    choice?.stopOrder === stopOrder ? choice.value : String(stopOrder === null ? '' : stopOrder - 1);
  const around = run.stops[Number(value || NaN)]?.call ? Number(value) : null;
  const option = useCallback(
    (look: ChartLook) => curveOption(run, around, timeZone, look),
    [run, around, timeZone],
  );

  function describe([{ seriesName = '', value: point }]: ChartPoint[]): string[] {
    const [time, place] = point as number[];
    const stop = run.stops.find(({ along }) => along === place);
    return [
      seriesName,
      readableTime(time / 1000, timeZone).clock,
      stop?.name ?? `${Math.round(place)} m along`,
    ];
  }

  return (
    <section className="trip-curve">
      <Chart
        label="The run’s estimated progress over time, with the evidence behind it"
        fileName="run"
        option={option}
        tooltip={describe}
      >
        <select
          aria-label="Part of the run to draw"
          value={around ?? ''}
          onChange={({ target }) => setChoice({ stopOrder, value: target.value })}
        >
          <option value="">The whole run</option>
          {run.stops.map(
            ({ name, call }, at) =>
              call && (
                <option key={at} value={at}>
                  Around {name}
                </option>
              ),
          )}
        </select>
      </Chart>
      {!run.inMetres && <p className="hint">Without coordinates, stops are drawn evenly spaced.</p>}
    </section>
  );
}

/** The working behind a trip's times. */
export default function TripCurve({ id }: { id: string }): ReactElement | null {
  const { value: run } = useEngineQuery(id, () => engine().runCurve(id));
  return run && run.stops.filter(({ call }) => call).length > 1 ? <Curve key={id} run={run} /> : null;
}
