import { arrivalOf, departureOf } from '../schedule/trips';
import type { DueRun } from '../trips/events/dueRuns';

/** When a run was due to leave each of its stops. Those without a time are spaced evenly. */
export function dueTimes({ trip, start }: DueRun): number[] {
  const times: number[] = [];
  let [origin, known] = [NaN, 0];
  for (let at = 0; at < trip.to - trip.from; at++) {
    const clock = Math.max(departureOf(trip, at), arrivalOf(trip, at));
    times.push(times[known] ?? start);
    if (clock < 0) continue;
    if (Number.isNaN(origin)) origin = start - clock;
    const step = (origin + clock - times[known]) / (at - known || 1);
    for (let next = known + 1; next <= at; next++)
      times[next] = Math.round(times[known] + step * (next - known));
    known = at;
  }
  return times;
}
