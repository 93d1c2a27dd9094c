import { sumOf } from '../base/collections';
import type { Schedule } from './schedule';
import type { Service } from './services';
import type { ScheduledTrip } from './trips';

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
  const days = new Array<number>(count).fill(0);
  for (const [service, trips] of byService) {
    const last = Math.min(service.lastDay, firstDay + count - 1);
    for (let day = Math.max(service.firstDay, firstDay); day <= last; day++)
      if (service.runsOn(day)) days[day - firstDay] += trips;
  }
  return days;
}
