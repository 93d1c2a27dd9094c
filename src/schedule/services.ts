/** On which days each service runs. Days are counted from 1970-01-01. */
import { getOrAdd } from '../base/collections';
import type { GtfsTable } from './table';

const WEEKDAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];
/** Day 0 was a Thursday. */
const weekdayOf = (day: number): number => (((day + 4) % 7) + 7) % 7;

/** Days are not listed out, as calendars may run to the year 9999. */
export class Service {
  /** From calendar.txt; `NaN` without a row there. */
  start = NaN;
  end = NaN;
  /** Bit 0 is Sunday. */
  weekdays = 0;
  /** From calendar_dates.txt: whether it runs on that day. */
  readonly exceptions = new Map<number, boolean>();
  /** The first and last days on which it runs; `NaN` if it never does. */
  firstDay = NaN;
  lastDay = NaN;

  constructor(
    readonly id: string,
    /** Where it is first defined. */
    readonly file: string,
    readonly row: number,
  ) {}

  runsOn(day: number): boolean {
    return this.exceptions.get(day) ?? this.runsWeeklyOn(day);
  }

  /** By calendar.txt alone. */
  runsWeeklyOn(day: number): boolean {
    return day >= this.start && day <= this.end && ((this.weekdays >> weekdayOf(day)) & 1) === 1;
  }
}

export function linkServices(calendar: GtfsTable, dates: GtfsTable): Map<string, Service> {
  const services = new Map<string, Service>();
  for (let row = 0; row < calendar.rowCount; row++) {
    const id = calendar.column('service_id').text(row);
    if (id === '' || services.has(id)) continue;
    const service = getOrAdd(services, id, () => new Service(id, calendar.name, row));
    service.start = calendar.column('start_date').number(row);
    service.end = calendar.column('end_date').number(row);
    WEEKDAYS.forEach(
      (field, bit) => (service.weekdays |= Number(calendar.column(field).number(row) === 1) << bit),
    );
  }
  const [ids, days, kinds] = ['service_id', 'date', 'exception_type'].map((field) => dates.column(field));
  for (let row = 0; row < dates.rowCount; row++) {
    if (ids.isEmpty(row)) continue;
    const service = getOrAdd(services, ids.text(row), () => new Service(ids.text(row), dates.name, row));
    const kind = kinds.number(row);
    if (!Number.isNaN(days.number(row)) && (kind === 1 || kind === 2))
      service.exceptions.set(days.number(row), kind === 1);
  }
  for (const service of services.values()) findEnds(service);
  return services;
}

function findEnds(service: Service): void {
  const running = [...service.exceptions].filter(([, runs]) => runs).map(([day]) => day);
  if (service.weekdays !== 0) {
    let [first, last] = [service.start, service.end];
    while (first <= last && !service.runsOn(first)) first++;
    while (first <= last && !service.runsOn(last)) last--;
    if (first <= last) running.push(first, last);
  }
  running.sort((a, b) => a - b);
  service.firstDay = running.at(0) ?? NaN;
  service.lastDay = running.at(-1) ?? NaN;
}
