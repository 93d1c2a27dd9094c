/** Which of the open schedules names the stops and routes of each stream. */
import type { Schedule } from '../../schedule/schedule';
import type { Results } from './results';

/** By stream name. A stream that no schedule fits is left out. */
export type ScheduleChoice = ReadonlyMap<string, Schedule>;

export function chooseSchedules({ timetables }: Results): ScheduleChoice {
  return new Map([...timetables].flatMap(([name, { best }]) => (best ? [[name, best] as const] : [])));
}
