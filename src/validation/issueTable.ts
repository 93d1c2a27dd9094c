/** Issues as a table, and summed by rule. */
import { compareText, groupBy, sumOf } from '../base/collections';
import { type Table, tableOf } from '../tables/table';
import type { Issue } from './issue';
import { type Rule, SEVERITIES } from './rule';

export function sortIssues(issues: readonly Issue[]): Issue[] {
  return issues.toSorted(
    (a, b) =>
      SEVERITIES.indexOf(a.rule.severity) - SEVERITIES.indexOf(b.rule.severity) ||
      compareText(a.rule.code, b.rule.code) ||
      compareText(a.source, b.source) ||
      // The row that stands for all the issues not kept has no file, and goes last.
      Number(a.file === '') - Number(b.file === '') ||
      (a.firstTime ?? 0) - (b.firstTime ?? 0) ||
      compareText(a.file, b.file) ||
      (a.line ?? 0) - (b.line ?? 0) ||
      compareText(a.objectId, b.objectId) ||
      compareText(a.details, b.details),
  );
}

export function issuesTable(issues: readonly Issue[]): Table {
  return tableOf(issues, [
    ['severity', 'text', (issue) => issue.rule.severity],
    ['code', 'text', (issue) => issue.rule.code],
    ['also_known_as', 'text', (issue) => issue.rule.alsoKnownAs?.join(' ')],
    ['source', 'text', (issue) => issue.source],
    ['file', 'text', (issue) => issue.file],
    ['line', 'number', (issue) => issue.line],
    ['first_time', 'time', (issue) => issue.firstTime],
    ['last_time', 'time', (issue) => issue.lastTime],
    ['object_type', 'text', (issue) => issue.objectType],
    ['object_id', 'text', (issue) => issue.objectId],
    ['count', 'number', (issue) => issue.count],
    ['details', 'text', (issue) => issue.details],
  ]);
}

export function countByRule(sorted: readonly Issue[]): (Rule & { count: number })[] {
  return Array.from(groupBy(sorted, ({ rule }) => `${rule.severity} ${rule.code}`).values(), (issues) => {
    const { code, severity, explanation, fix, alsoKnownAs } = issues[0].rule;
    return { code, severity, explanation, fix, alsoKnownAs, count: sumOf(issues, (issue) => issue.count) };
  });
}
