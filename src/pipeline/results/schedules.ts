/** Links and validates the schedules of a workspace, once each. */
import { compareText } from '../../base/collections';
import type { Pacer } from '../../base/pacer';
import { digestOf, type ScheduleData } from '../../schedule/data';
import { fileNameOf } from '../../schedule/feedFiles';
import { Schedule } from '../../schedule/schedule';
import type { Issue } from '../../validation/issue';
import type { ValidationOptions } from '../../validation/schedule/check';
import { validateSchedule } from '../../validation/schedule/validate';

interface Validation {
  key: string;
  options: ValidationOptions;
  issues: Issue[];
}

const linked = new WeakMap<ScheduleData, Schedule>();
const validated = new WeakMap<ScheduleData, Validation>();

/** In an order, and under names, that do not depend on the order in which they were dropped. */
export function linkSchedules(all: readonly ScheduleData[]): Schedule[] {
  const pathOf = ({ path, subfolder }: ScheduleData): string => (subfolder ? `${path}/${subfolder}` : path);
  const taken = new Map<string, number>();
  return all
    .toSorted((a, b) => compareText(pathOf(a), pathOf(b)) || digestOf(a) - digestOf(b))
    .map((data) => {
      const shares = all.some(
        (other) => other !== data && other.path === data.path && other.subfolder !== data.subfolder,
      );
      const label =
        fileNameOf(shares ? pathOf(data) : data.path) ||
        (data.tables.length === 1 ? data.tables[0].name : 'schedule');
      const count = (taken.get(label) ?? 0) + 1;
      taken.set(label, count);
      const schedule = linked.get(data) ?? new Schedule(data, label);
      linked.set(data, schedule);
      schedule.name = count === 1 ? label : `${label} (${count})`;
      return schedule;
    });
}

export async function scheduleIssues(
  schedule: Schedule,
  options: ValidationOptions,
  pacer: Pacer,
): Promise<Issue[]> {
  const key = JSON.stringify([schedule.name, options]);
  let known = validated.get(schedule.data);
  if (known?.key !== key)
    validated.set(
      schedule.data,
      (known = { key, options, issues: await validateSchedule(schedule, options, pacer) }),
    );
  return known.issues;
}

export const validationOf = (schedule: Schedule): Validation => validated.get(schedule.data)!;
