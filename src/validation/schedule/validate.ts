/** Runs every check on a schedule. */
import { getOrAdd } from '../../base/collections';
import type { Pacer } from '../../base/pacer';
import type { Schedule } from '../../schedule/schedule';
import type { Issue } from '../issue';
import type { Rule } from '../rule';
import type { ReportIssue, ScheduleCheck, ValidationOptions } from './check';
import { PLAUSIBILITY_CHECKS } from './plausibility';
import { PRACTICE_CHECKS } from './practices';
import { REFERENCE_CHECKS } from './reference';
import { SHAPE_CHECKS } from './shapes';
import { STRUCTURE_CHECKS } from './structure';

export const SCHEDULE_CHECKS: readonly ScheduleCheck[] = [
  ...STRUCTURE_CHECKS,
  ...PLAUSIBILITY_CHECKS,
  ...REFERENCE_CHECKS,
  ...SHAPE_CHECKS,
  ...PRACTICE_CHECKS,
];

/** Beyond the most that are kept for a rule, one last issue, with no file, counts all the rest. */
export async function validateSchedule(
  schedule: Schedule,
  options: ValidationOptions,
  pacer: Pacer,
): Promise<Issue[]> {
  const issues: Issue[] = [];
  const tallies = new Map<Rule, { kept: number; others: number; byCause: Map<unknown, Issue> }>();
  const source = schedule.name;
  const report: ReportIssue = (rule, describe, count = 1, cause) => {
    const tally = getOrAdd(tallies, rule, () => ({ kept: 0, others: 0, byCause: new Map() }));
    const earlier = tally.byCause.get(cause);
    if (earlier) return void (earlier.count += count);
    if (tally.kept >= options.maxIssues) return void (tally.others += count);
    tally.kept++;
    const { row, ...finding } = describe();
    const line = row === undefined ? finding.line : schedule.table(finding.file).line(row);
    const issue = { ...finding, rule, source, line, count };
    issues.push(issue);
    if (cause !== undefined) tally.byCause.set(cause, issue);
  };
  for (const check of SCHEDULE_CHECKS) {
    if (check.suitsLoneStops || !schedule.isLoneStops) await check.run(schedule, report, options, () => {});
    if (pacer.due) await pacer.pause();
  }
  for (const [rule, { kept, others }] of tallies)
    if (others > 0) issues.push(beyondTheCap(rule, source, kept, others));
  return issues;
}

export function beyondTheCap(rule: Rule, source: string, kept: number, count: number): Issue {
  const details = `All further issues, beyond the ${kept} that are listed.`;
  return { rule, source, file: '', objectType: '', objectId: '', count, details };
}
