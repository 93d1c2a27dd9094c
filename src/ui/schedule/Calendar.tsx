import { useState, type ReactElement } from 'react';
import { DAY } from '../../base/time';
import { formatCount, plural } from '../../base/units';
import type { ScheduleSummary } from '../../pipeline/api';
import { formatDay, MONTHS } from '../common/format';
import { navigate, usePlace } from '../state/navigation';
import { useOverview } from '../state/session';
import { useEngineQuery } from '../state/useEngineQuery';

/** A longer calendar is shown a year at a time. */
const MOST_MONTHS = 18;
const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const SHORT_COUNT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumFractionDigits: 0 });

/** Months are counted from January of the year 0. */
function monthOf(day: number): number {
  const date = new Date(day * DAY * 1000);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}
const firstDayOf = (month: number): number => new Date(0).setUTCFullYear(0, month, 1) / 1000 / DAY;
const yearOf = (month: number): number => Math.floor(month / 12);

interface MonthProps {
  month: number;
  tripsOn(day: number): number;
  most: number;
}

function Month({ month, tripsOn, most }: MonthProps): ReactElement {
  const first = firstDayOf(month);
  // Day 0 was a Thursday.
  const weekday = (((first + 3) % 7) + 7) % 7;
  return (
    <section>
      <h3>
        {MONTHS[month % 12]} {yearOf(month)}
      </h3>
      <div className="month">
        {WEEKDAYS.map((name) => (
          <span key={name} className="hint" aria-hidden="true">
            {name}
          </span>
        ))}
        {Array.from({ length: firstDayOf(month + 1) - first }, (_, at) => {
          const trips = tripsOn(first + at);
          const label = `${formatDay(first + at)}: ${plural(trips, 'trip')}`;
          return (
            <div
              key={at}
              role="img"
              aria-label={label}
              title={label}
              style={{
                gridColumnStart: at === 0 ? weekday + 1 : undefined,
                background:
                  trips > 0
                    ? `color-mix(in srgb, var(--blue) ${8 + (40 * trips) / most}%, var(--surface))`
                    : undefined,
              }}
            >
              <small>{at + 1}</small>
              {trips === 0 ? '–' : trips < 100_000 ? trips : SHORT_COUNT.format(trips)}
            </div>
          );
        })}
      </div>
    </section>
  );
}

function Months({ name, from, to }: { name: string; from: number; to: number }): ReactElement {
  const { value, error } = useEngineQuery([name, from, to], async (engine) => ({
    from,
    to,
    trips: await engine.tripsPerDay(name, firstDayOf(from), firstDayOf(to + 1) - firstDayOf(from)),
  }));
  if (!value) return <p role="status">{error}</p>;
  const most = Math.max(...value.trips);
  const tripsOn = (day: number): number => value.trips[day - firstDayOf(value.from)];
  return (
    <>
      <p className="hint">
        These months have {plural(value.trips.filter((trips) => trips > 0).length, 'day')} of service, with at
        most {formatCount(most)} trips. A trip that runs by frequency counts once for each departure.
      </p>
      <div className="months">
        {Array.from({ length: value.to - value.from + 1 }, (_, at) => (
          <Month key={at} month={value.from + at} tripsOn={tripsOn} most={most} />
        ))}
      </div>
    </>
  );
}

export function Calendar({ schedule: { name, days } }: { schedule: ScheduleSummary }): ReactElement {
  const place = usePlace();
  const { span } = useOverview();
  const [now] = useState(() => Date.now() / 1000);
  if (!days) {
    return (
      <section className="card">
        <h2>Trips per day</h2>
        <p className="muted">
          No service runs on any day. Days come from calendar.txt and calendar_dates.txt.
        </p>
      </section>
    );
  }
  const [first, last] = [monthOf(days.first), monthOf(days.last)];
  const paged = last - first >= MOST_MONTHS;
  const wanted = place.year ?? yearOf(monthOf((span?.from ?? now) / DAY));
  const year = Math.max(yearOf(first), Math.min(yearOf(last), wanted));
  const step = (label: string, to: number, disabled: boolean): ReactElement => (
    <button className="button" disabled={disabled} onClick={() => navigate({ year: to })}>
      {label}
    </button>
  );
  return (
    <section className="card">
      <div className="calendar-head">
        <h2>Trips per day{paged && ` in ${year}`}</h2>
        {paged && (
          <div className="switch" role="group" aria-label="Year">
            {step(`First (${yearOf(first)})`, yearOf(first), year === yearOf(first))}
            {step('Earlier', year - 1, year === yearOf(first))}
            {step('Later', year + 1, year === yearOf(last))}
            {step(`Last (${yearOf(last)})`, yearOf(last), year === yearOf(last))}
          </div>
        )}
      </div>
      <Months
        name={name}
        from={paged ? Math.max(first, year * 12) : first}
        to={paged ? Math.min(last, year * 12 + 11) : last}
      />
    </section>
  );
}
