/** Runs every check on a schedule. */
import { getOrAdd } from '../../base/collections';
import type { Pacer } from '../../base/pacer';
import type { Schedule } from '../../schedule/schedule';
import type { Issue } from '../issue';
import type { Rule } from '../rule';
import type { ReportIssue, ScheduleCheck, ValidationOptions } from './check';
import { PLAUSIBILITY_CHECKS } from './plausibility';
import { REFERENCE_CHECKS } from './reference';
import { STRUCTURE_CHECKS } from './structure';

export const SCHEDULE_CHECKS: readonly ScheduleCheck[] = [
  ...STRUCTURE_CHECKS,
  ...PLAUSIBILITY_CHECKS,
  ...REFERENCE_CHECKS,
];

/** Beyond the most that are kept for a rule, one last issue, with no file, counts all the rest. */
export async function validateSchedule(
  schedule: Schedule,
  options: ValidationOptions,
  pacer: Pacer,
): Promise<Issue[]> {
  const issues: Issue[] = [];
  const tallies = new Map<Rule, { kept: number; others: number }>();
  const source = schedule.name;
  const report: ReportIssue = (rule, describe, count = 1) => {
    const tally = getOrAdd(tallies, rule, () => ({ kept: 0, others: 0 }));
    if (tally.kept >= options.maxIssues) return void (tally.others += count);
    tally.kept++;
    const { row, ...finding } = describe();
    const line = row === undefined ? finding.line : schedule.table(finding.file).line(row);
    issues.push({ ...finding, rule, source, line, count });
  };
  for (const check of SCHEDULE_CHECKS) {
    if (check.suitsLoneStops || !schedule.isLoneStops) check.run(schedule, report, options);
    if (pacer.due) await pacer.pause();
  }
  for (const [rule, { kept, others }] of tallies) {
    const details = `All further issues, beyond the ${kept} that are listed.`;
    if (others > 0)
      issues.push({ rule, source, file: '', objectType: '', objectId: '', count: others, details });
  }
  return issues;
}
