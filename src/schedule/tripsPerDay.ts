import { sumOf } from '../base/collections';
import type { Schedule } from './schedule';
import type { Service } from './services';
import type { ScheduledTrip } from './trips';

const WEEK = 7;

/** A trip of frequencies.txt leaves once a headway, up to but not at the end time. */
function departuresOf({ frequencies }: ScheduledTrip): number {
  if (frequencies.length === 0) return 1;
  return sumOf(frequencies, ({ start, end, headway }) =>
    headway > 0 && end > start ? Math.ceil((end - start) / headway) : 0,
  );
}

/** For `count` service days from `firstDay`, since a whole calendar may run to the year 9999. */
export function tripsPerDay(schedule: Schedule, firstDay: number, count: number): number[] {
  const byService = new Map<Service, number>();
  for (const trip of schedule.tripsById.values())
    if (trip.service) byService.set(trip.service, (byService.get(trip.service) ?? 0) + departuresOf(trip));
  // Each service changes the count of its weekdays where it starts and ends, so its length costs nothing.
  const days = new Array<number>(count).fill(0);
  const add = (day: number, trips: number): void => {
    if (day >= firstDay && day < firstDay + count) days[day - firstDay] += trips;
  };
  for (const [service, trips] of byService) {
    const first = Math.max(service.start, firstDay);
    for (let day = first; day < first + WEEK; day++) {
      if (!service.runsWeeklyOn(day)) continue;
      add(day, trips);
      add(day + WEEK * (Math.floor((service.end - day) / WEEK) + 1), -trips);
    }
  }
  for (let at = WEEK; at < count; at++) days[at] += days[at - WEEK];
  for (const [service, trips] of byService)
    for (const [day, runs] of service.exceptions)
      if (runs !== service.runsWeeklyOn(day)) add(day, runs ? trips : -trips);
  return days;
}
