/** Turns a stream's findings into issues. */
import type { Stream } from '../../realtime/streams';
import type { Timeline } from '../../realtime/timeline';
import { ruleWithCode } from '../catalogue';
import { type FindingsData, MOST_OBJECTS, ruleOfFinding } from '../findings';
import type { Issue } from '../issue';

export function issuesOf(findings: FindingsData, stream: Stream, timeline: Timeline): Issue[] {
  const source = stream.name;
  return [...findings].flatMap(([code, { objects, others }]) => {
    const rule = ruleOfFinding(code, ruleWithCode);
    const issues = [...objects].map(([objectId, finding]): Issue => {
      const file =
        finding.objectType === 'file'
          ? objectId
          : stream.snapshots[timeline.indexFrom(finding.firstTime)].path;
      return { ...finding, rule, source, file, objectId };
    });
    const details = `All further objects, beyond the ${MOST_OBJECTS} that are listed.`;
    if (others) issues.push({ ...others, rule, source, file: '', objectType: '', objectId: '', details });
    return issues;
  });
}
