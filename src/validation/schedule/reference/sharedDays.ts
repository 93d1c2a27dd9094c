import { getOrAdd } from '../../../base/collections';
import type { Service } from '../../../schedule/services';

function firstSharedDay(a: Service, b: Service): number {
  if (!(a.firstDay <= b.lastDay && b.firstDay <= a.lastDay)) return NaN;
  const bothRun = (day: number): boolean => a.runsOn(day) && b.runsOn(day);
  let first = Infinity;
  for (const service of [a, b])
    for (const day of service.exceptions.keys()) if (day < first && bothRun(day)) first = day;
  // With a weekday in common, only exceptions can put off the answer, so this ends soon.
  const end = (a.weekdays & b.weekdays) === 0 ? -Infinity : Math.min(a.end, b.end, first);
  for (let day = Math.max(a.start, b.start); day <= end; day++) if (bothRun(day)) return day;
  return first === Infinity ? NaN : first;
}

/** Finds the first day on which two services both run, or `NaN`, and remembers each answer. */
export function sharedDayFinder(): (a: Service, b: Service) => number {
  const known = new Map<Service, Map<Service, number>>();
  return (a, b) =>
    getOrAdd(
      getOrAdd(known, a, () => new Map()),
      b,
      () => firstSharedDay(a, b),
    );
}
