/** The hours in which the positions under a trip's ID are those of the run that its updates describe. */
import { groupBy } from '../../base/collections';
import { HOUR, MINUTE } from '../../base/time';
import { tripNameOf } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import type { UpdateChain } from './duplicates';
import type { Extent } from './positionIndex';
import type { Run } from './runs';

/** A vehicle may report a trip for this long before its first update, and after its last. */
const REPORTS_BEFORE = 10 * MINUTE;
const REPORTS_AFTER = 3 * HOUR;

/** Reports under a trip's ID are its own up to where the ID's previous and next users are listed. */
export function extentsOf(
  chains: readonly UpdateChain[],
  { times }: Timeline,
): (chain: UpdateChain) => Extent {
  const all = chains.flatMap(({ runs }) => runs).sort((a, b) => a.first - b.first);
  const byName = groupBy(all, (run) => tripNameOf(run.trail.subject));
  const namesakes = (run: Run): Run[] => byName.get(tripNameOf(run.trail.subject))!;
  return ({ runs }) => {
    const [first, last] = [runs[0], runs[runs.length - 1]];
    const [firstSeen, lastSeen] = [times[first.first], times[last.last]];
    const wasUsed = namesakes(first).some(
      (other) => other.last < first.first && firstSeen - times[other.last] < REPORTS_AFTER,
    );
    const reuse = namesakes(last).find((other) => other.first > last.last);
    return {
      firstSeen,
      lastSeen,
      notBefore: firstSeen - (wasUsed ? 0 : REPORTS_BEFORE),
      notAfter: Math.min(lastSeen + REPORTS_AFTER, reuse ? times[reuse.first] - 1 : Infinity),
    };
  };
}
