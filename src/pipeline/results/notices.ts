/** The canonical validator's notices for the open schedules. They are worked out when first asked for. */
import type { Schedule } from '../../schedule/schedule';
import { CATALOGUE } from '../../validation/catalogue';
import type { Issue } from '../../validation/issue';
import { sortIssues } from '../../validation/issueTable';
import { type CanonicalFindings, canonicalFindings } from '../../validation/schedule/canonical';
import { issuesOfNotice } from '../../validation/schedule/canonical/asIssues';
import type { Results } from './results';
import { validationOf } from './schedules';

const found = new WeakMap<object, Promise<CanonicalFindings>>();

/** For a schedule that has been validated, and with the same options. */
export function findingsOf(schedule: Schedule): Promise<CanonicalFindings> {
  const validation = validationOf(schedule);
  if (!found.has(validation)) found.set(validation, canonicalFindings(schedule, validation.options));
  return found.get(validation)!;
}

/** The issues, with those of each schedule replaced by its notices. */
export async function issuesAsNotices({ schedules, issues, validated }: Results): Promise<Issue[]> {
  let result = [...issues];
  for (const schedule of validated ? schedules : []) {
    // A notice is explained by a rule that claims it, and best by one that this feed breaks.
    const rules = [...new Set(validationOf(schedule).issues.map(({ rule }) => rule)), ...CATALOGUE];
    const { notices } = await findingsOf(schedule);
    result = [
      ...result.filter(({ source }) => source !== schedule.name),
      ...notices.flatMap((notice) =>
        issuesOfNotice(
          notice,
          schedule.name,
          rules.find((rule) => rule.alsoKnownAs?.includes(notice.code))!,
        ),
      ),
    ];
  }
  return sortIssues(result);
}
