import type { ReactElement } from 'react';
import {
  ANY_PERIOD,
  dayTest,
  parseHours,
  WEEKDAYS,
  writeDays,
  writeHours,
  type Period,
  type Weekday,
} from '../../base/periods';
import { formatPeriod, formatShortDay, formatWeekday } from '../common/format';
import { Popover } from '../common/Popover';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';
import './filter.css';

interface Props {
  name: string;
  /** The label while nothing is chosen. */
  whenOpen: string;
  period: Period;
  onChange(period: Period): void;
}

const DAY_TYPES = { Weekdays: WEEKDAYS.slice(0, 5), Weekends: WEEKDAYS.slice(5) };
const HALF_HOURS = Array.from({ length: 49 }, (_, at) => writeHours({ from: 1800 * at, to: 0 }).slice(0, 5));

function WeekdayChoices({ period, onChange }: Props): ReactElement {
  const { weekdays } = period;
  const toggle = (label: string, own: Weekday[], isOn: boolean, otherwise: Weekday[]): ReactElement => (
    <button
      key={label}
      className={isOn ? 'button active' : 'button'}
      aria-pressed={isOn}
      onClick={() => onChange({ ...period, weekdays: isOn ? otherwise : own })}
    >
      {label}
    </button>
  );
  return (
    <div role="group" aria-label="Days of the week" className="weekdays">
      {Object.entries(DAY_TYPES).map(([label, own]) =>
        toggle(label, own, String(own) === String(weekdays), []),
      )}
      {WEEKDAYS.map((day) =>
        toggle(
          formatWeekday(day),
          WEEKDAYS.filter((other) => other === day || weekdays.includes(other)),
          weekdays.includes(day),
          weekdays.filter((other) => other !== day),
        ),
      )}
    </div>
  );
}

function DayChoices({ period, onChange }: Props): ReactElement {
  const { value: days = [] } = useEngineQuery('coverage', (engine) => engine.coverage());
  const isListed = dayTest({ ...ANY_PERIOD, days: period.days }) ?? (() => false);
  const chosen = days.map(({ day }) => day).filter(isListed);

  function toggle(day: number, reaches: boolean): void {
    const ends = [day, ...(reaches ? chosen : [])];
    const isReached = (other: number): boolean => other >= Math.min(...ends) && other <= Math.max(...ends);
    const next = days
      .map((other) => other.day)
      .filter((other) =>
        isListed(day) ? isListed(other) && other !== day : isListed(other) || isReached(other),
      );
    onChange({ ...period, days: writeDays(next) });
  }

  return (
    <div role="group" aria-label="Service days" className="options">
      {days.map(({ day, flaw }) => (
        <label key={day} title={flaw || undefined}>
          <input
            type="checkbox"
            checked={isListed(day)}
            onChange={({ nativeEvent }) => toggle(day, (nativeEvent as MouseEvent).shiftKey)}
          />
          {formatShortDay(day)} {flaw && <span className="poor-mark">poor coverage</span>}
        </label>
      ))}
    </div>
  );
}

function HourChoices({ period, onChange }: Props): ReactElement {
  const ends = (period.hours ? writeHours(period.hours) : '00:00-24:00').split('-');
  const choice = (label: string, at: number): ReactElement => (
    <label>
      {label}
      <select
        aria-label={`${label} time of day`}
        value={ends[at]}
        onChange={({ target }) => {
          const text = ends.with(at, target.value).join('-');
          onChange({ ...period, hours: text === '00:00-24:00' ? null : parseHours(text) });
        }}
      >
        {[...new Set([...HALF_HOURS.slice(at, 48 + at), ends[at]])].sort().map((clock) => (
          <option key={clock}>{clock}</option>
        ))}
      </select>
    </label>
  );
  return (
    <div className="hour-choices">
      {choice('From', 0)}
      {choice('To', 1)}
    </div>
  );
}

/** Service days, days of the week and a time of day. */
export function PeriodPicker(props: Props): ReactElement {
  const { name, whenOpen, period, onChange } = props;
  const words = formatPeriod(period);
  const isLong = useOverview().days.length > 3;
  return (
    <Popover name={name} active={words !== ''} label={<span className="clipped">{words || whenOpen}</span>}>
      <div className="stack period-picker">
        <WeekdayChoices {...props} />
        <DayChoices {...props} />
        {isLong && <p className="hint">Shift-click to tick all the days between.</p>}
        <HourChoices {...props} />
        <button className="button" onClick={() => onChange(ANY_PERIOD)}>
          Any day and hour
        </button>
      </div>
    </Popover>
  );
}
