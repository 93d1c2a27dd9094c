/** Chooses, for points in order, the places on a line that together fit best. Any point may be left out. */
import type { Approach } from '../../base/polyline';

export interface Link {
  /** Which point this is a place for. */
  point: number;
  along: number;
  score: number;
  previous: Link | null;
  /** It does not follow from the link before: the chain begins, or begins again. */
  opens: boolean;
}

/** A point that is placed gains about 1, and the costs are on that scale. */
export interface ChainRules {
  candidates(point: number): readonly Approach[];
  gain(approach: Approach): number;
  /** Infinite where the step is impossible. */
  stepCost(from: Link, point: number, along: number): number;
  /** Of beginning here, or of beginning again after `from`. */
  openingCost(from: Link | null, point: number, along: number): number;
}

/** A link follows one of this many points before it, or else the best chain so far. */
const LOOK_BACK = 4;

export function bestChain(points: number, rules: ChainRules): Link[] {
  const links: Link[] = [];
  /** Where the links of each point that has any begin. */
  const starts: number[] = [];
  let best: Link | null = null;
  for (let point = 0; point < points; point++) {
    const from = starts[Math.max(0, starts.length - LOOK_BACK)] ?? 0;
    const to = links.length;
    const leader = best;
    for (const approach of rules.candidates(point)) {
      const { along } = approach;
      let score = -rules.openingCost(null, point, along);
      let previous: Link | null = null;
      let opens = true;
      for (let at = to - 1; leader && at >= from - 1; at--) {
        const link: Link = at < from ? leader : links[at];
        if (link.score <= score) continue;
        const stepped = link.score - rules.stepCost(link, point, along);
        if (stepped <= score) continue;
        score = stepped;
        previous = link;
        opens = false;
      }
      const afresh = leader ? leader.score - rules.openingCost(leader, point, along) : -Infinity;
      if (afresh > score) {
        score = afresh;
        previous = leader;
        opens = true;
      }
      const link: Link = { point, along, score: score + rules.gain(approach), previous, opens };
      links.push(link);
      if (!best || link.score > best.score) best = link;
    }
    if (links.length > to) starts.push(to);
  }
  const chain: Link[] = [];
  for (let link = best; link; link = link.previous) chain.push(link);
  return chain.reverse();
}
