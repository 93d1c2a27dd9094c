import type { ReactElement } from 'react';
import { quantile } from '../../base/statistics';
import { formatDuration, MINUTE } from '../../base/time';
import { plural } from '../../base/units';
import type { HeatCell, RoutePage } from '../../pipeline/api/service';
import { formatDelay, formatHour } from '../common/format';
import { Toggles } from '../common/Toggles';
import { changeMeasures, linkTo, usePlace } from '../state/navigation';

interface Scale {
  /** Each class but the first starts at one of these, in minutes. */
  breaks: number[];
  /** The class's name in route.css. */
  toneOf(place: number): string;
}

const DELAY_SCALE: Scale = {
  breaks: [-1, 1, 3, 5, 10],
  toneOf: (place) => ['early', 'level', 'late-1', 'late-2', 'late-3', 'late-4'][place],
};
const ROUND_HEADWAYS = [2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 90];
const MOST_BREAKS = 4;

/** Round numbers within the bulk of the headways. */
function headwayScale(minutes: number[]): Scale {
  const [least, most] = [0.03, 0.97].map((share) => quantile(minutes, share));
  const within = ROUND_HEADWAYS.filter((round) => round > least && round <= most);
  const breaks = within.filter((_, at) => at % Math.ceil(within.length / MOST_BREAKS) === 0);
  return { breaks, toneOf: (place) => `gap-${Math.round((MOST_BREAKS * place) / (breaks.length || 1))}` };
}

function describe({ delay, delays, headway, headways, scheduledHeadway }: HeatCell): string {
  const scheduled = Number.isNaN(scheduledHeadway) ? '' : `, scheduled ${formatDuration(scheduledHeadway)}`;
  return [
    delays > 0 && `Median delay ${formatDelay(delay)}, of ${plural(delays, 'call')}`,
    headways > 0 &&
      `Median headway ${formatDuration(headway)}${scheduled}, of ${plural(headways, 'headway')}`,
  ]
    .filter(Boolean)
    .join('\n');
}

function Legend({ scale: { breaks, toneOf } }: { scale: Scale }): ReactElement | null {
  if (breaks.length === 0) return null;
  const labels = [
    `under ${breaks[0]}`,
    ...breaks.map((from, at) =>
      at + 1 < breaks.length ? `${from} to ${breaks[at + 1]}` : `${from} or more`,
    ),
  ];
  return (
    <ul className="keys" aria-label="Legend">
      {labels.map((label, place) => (
        <li key={label}>
          <i data-heat={toneOf(place)} />
          {label}
        </li>
      ))}
    </ul>
  );
}

/** Median delay or headway, with stops down the page and hours across it. */
export function HeatMap({ page: { hours, stops } }: { page: RoutePage }): ReactElement {
  const place = usePlace();
  const hasDelays = stops.some(({ delay }) => delay.count > 0);
  const kind = hasDelays && place.measures.show !== 'headway' ? 'delay' : 'headway';
  // Rounded first, so that a cell's colour agrees with its number.
  const minutesOf = (cell: HeatCell): number => Math.round((10 * cell[kind]) / MINUTE) / 10;
  const scale =
    kind === 'delay' ? DELAY_SCALE : headwayScale(stops.flatMap(({ cells }) => cells.map(minutesOf)));

  const columns = [...hours.keys()].filter((at) => stops.some(({ cells }) => !Number.isNaN(cells[at][kind])));

  function draw(cell: HeatCell, at: number): ReactElement {
    const minutes = minutesOf(cell);
    if (Number.isNaN(minutes)) return <td key={at} />;
    const text = Math.abs(minutes) < 10 ? minutes.toFixed(1) : String(Math.round(minutes));
    return (
      <td
        key={at}
        data-heat={scale.toneOf(scale.breaks.filter((from) => minutes >= from).length)}
        title={describe(cell)}
      >
        {kind === 'delay' && minutes > 0 ? `+${text}` : text}
      </td>
    );
  }

  const title = `Median ${kind} by stop and hour`;
  return (
    <section className="card heat">
      <div className="heat-head">
        <h2>
          {title} <span className="hint">in minutes</span>
        </h2>
        {hasDelays && (
          <Toggles
            name="Heat map of"
            choices={[
              ['delay', 'Delay'],
              ['headway', 'Headway'],
            ]}
            chosen={kind}
            onChange={(show) => changeMeasures({ show: show === 'delay' ? null : show })}
          />
        )}
      </div>
      <Legend scale={scale} />
      <div className="heat-cells">
        <table aria-label={title}>
          <thead>
            <tr>
              <th scope="col">Stop</th>
              {columns.map((at) => (
                <th key={at} scope="col">
                  {formatHour(hours[at])}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {stops.map(({ id, name, cells }, at) => (
              <tr key={at}>
                <th scope="row">
                  <a
                    className="clipped"
                    href={linkTo(place, place.view, { stop: id })}
                    title={`${name} (${id})`}
                  >
                    {name}
                  </a>
                </th>
                {columns.map((column) => draw(cells[column], column))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
