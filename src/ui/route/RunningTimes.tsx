import type { SeriesOption } from 'echarts';
import { useCallback, type ReactElement } from 'react';
import { DAY, formatClock, HOUR, MINUTE } from '../../base/time';
import { formatCount } from '../../base/units';
import type { RoutePage, RunningTime } from '../../pipeline/api/service';
import { LEGEND, timeAxis } from '../charts/axes';
import { Chart, type ChartLook, type ChartOption } from '../charts/Chart';
import { formatHour } from '../common/format';
import { BLUE, GREY, ORANGE } from '../measures/marks';
import { StopChoices } from '../measures/StopChoices';
import { changeMeasures, usePlace } from '../state/navigation';

const COVERS = [50, 60, 70, 75, 80, 85, 90, 95, 99];

/** As a scheduler counts. A time that must cover others is rounded up. */
const inMinutes = (seconds: number, round = Math.round): string =>
  Number.isNaN(seconds) ? '–' : (round((10 * seconds) / MINUTE) / 10).toFixed(1);

const clockLabel = (seconds: number): string => formatClock(seconds % DAY).slice(0, 5);

function runningOption(
  { hours, trips }: RoutePage['running'],
  cover: number,
  look: ChartLook,
  width: number,
): ChartOption {
  // An evening's service runs on past midnight.
  const start = hours[0].hour * HOUR;
  const along = (clock: number): number => (clock < start ? clock + DAY : clock);
  const end = along(hours.at(-1)!.hour * HOUR) + HOUR;
  const steps = (name: string, part: 'scheduled' | 'covering', tone: number): SeriesOption => ({
    type: 'line',
    name,
    color: look.palette[tone],
    symbol: 'none',
    silent: true,
    lineStyle: { width: 2.5 },
    data: hours.flatMap((one) =>
      [0, HOUR, HOUR].map((after, at) => [along(one.hour * HOUR) + after, at < 2 ? one[part] : NaN]),
    ),
  });
  const times = [
    ...trips.map(([, seconds]) => seconds),
    ...hours.flatMap(({ scheduled, covering }) => [scheduled, covering]),
  ].filter(Number.isFinite);
  const ticks = width / 70;
  const interval = [0.25, 0.5, 1, 2, 3, 6]
    .map((step) => step * HOUR)
    .find((step) => step * ticks >= end - start);
  return {
    legend: {
      ...LEGEND,
      data: [
        { name: 'Trip' },
        ...['Scheduled', `Covers ${cover}%`].map((name) => ({ name, icon: 'path://M0 0h14v3H0z' })),
      ],
    },
    grid: { top: 36, left: 4, right: 20, bottom: 4 },
    xAxis: { type: 'value', min: start, max: end, interval, axisLabel: { formatter: clockLabel } },
    yAxis: timeAxis(Math.min(...times) * 0.98, Math.max(...times), 6),
    series: [
      {
        type: 'scatter',
        name: 'Trip',
        color: look.palette[GREY],
        symbolSize: trips.length > 200 ? 4 : 7,
        data: trips.map(([clock, seconds]) => [along(clock), seconds]),
      },
      ...(hours.some(({ scheduled }) => scheduled > 0) ? [steps('Scheduled', 'scheduled', ORANGE)] : []),
      steps(`Covers ${cover}%`, 'covering', BLUE),
    ],
  };
}

function Table({
  running: { hours, total },
  cover,
}: {
  running: RoutePage['running'];
  cover: number;
}): ReactElement {
  const hasSchedule = !Number.isNaN(total.scheduled);
  // With fewer trips than this, the covering time is simply the slowest one's.
  const least = Math.ceil(100 / Math.max(1, 100 - cover));
  const row = (
    label: string,
    { count, scheduled, median, covering, withinSchedule }: RunningTime,
  ): ReactElement => (
    <tr key={label}>
      <th scope="row">{label}</th>
      <td className="numeric">{formatCount(count)}</td>
      {hasSchedule && <td className="numeric">{inMinutes(scheduled)}</td>}
      <td className="numeric">{inMinutes(median)}</td>
      <td className={count < least ? 'numeric few' : 'numeric'}>{inMinutes(covering, Math.ceil)}</td>
      {hasSchedule && (
        <td className="numeric">{Number.isNaN(withinSchedule) ? '–' : `${Math.round(withinSchedule)}%`}</td>
      )}
    </tr>
  );
  const titles = [
    'Trips',
    hasSchedule && 'Scheduled',
    'Median',
    `Covers ${cover}%`,
    hasSchedule && 'Within schedule',
  ];
  return (
    <div>
      <div className="running-table" tabIndex={0} role="region" aria-label="Running times">
        <table className="plain-table">
          <thead>
            <tr>
              <th scope="col">Leaving</th>
              {titles.map(
                (title) =>
                  title && (
                    <th key={title} scope="col" className="numeric">
                      {title}
                    </th>
                  ),
              )}
            </tr>
          </thead>
          <tbody>
            {hours.length > 1 && row('All hours', total)}
            {hours.map((one) => row(formatHour(one.hour), one))}
          </tbody>
        </table>
      </div>
      <p className="hint">
        In minutes.{' '}
        {hours.some(({ count }) => count < least) && (
          <>
            In <span className="few">italics</span>: under {least} trips, so it is the slowest one’s time.
          </>
        )}
      </p>
    </div>
  );
}

/** Observed against scheduled running time by time of day, with the time that would cover most trips. */
export function RunningTimes({ page: { running, travel } }: { page: RoutePage }): ReactElement {
  const { cover } = usePlace().measures;
  const option = useCallback(
    (look: ChartLook, width: number) => runningOption(running, cover, look, width),
    [running, cover],
  );
  return (
    <section className="card running">
      <h2>Running time</h2>
      <div className="measure-choices">
        <StopChoices travel={travel} />
        <label>
          Cover
          <select
            aria-label="Share of trips to cover"
            value={cover}
            onChange={({ target }) => changeMeasures({ cover: Number(target.value) })}
          >
            {[...new Set([...COVERS, cover])].map((share) => (
              <option key={share} value={share}>
                {share}% of trips
              </option>
            ))}
          </select>
        </label>
      </div>
      {running.total.count === 0 ? (
        <p className="muted">
          No trip was timed at both of these stops. Choose two that are nearer, or drop a longer archive.
        </p>
      ) : (
        <div className="running-figures">
          <Chart
            label="Running time by time of day. The table beside it has the figures."
            fileName="running-time"
            option={option}
            tooltip={([{ value }]) => {
              const [clock, seconds] = value as number[];
              return [`Left at ${clockLabel(clock)}`, `Took ${inMinutes(seconds)} min`];
            }}
          />
          <Table running={running} cover={cover} />
        </div>
      )}
    </section>
  );
}
