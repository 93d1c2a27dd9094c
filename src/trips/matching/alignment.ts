/** Lines up two lists of stops. */
import { Room } from '../../base/room';

interface Stop {
  stopId: string;
  sequence: number;
}

export function isSameStop(a: Stop, b: Stop): boolean {
  return a.stopId && b.stopId ? a.stopId === b.stopId : a.sequence === b.sequence;
}

type Weight<Known, Wanted> = (known: Known, wanted: Wanted, knownIndex: number) => number;

/**
 * For each of `wanted`, its index in `known` or -1, keeping their order and making the total `weight` the
 * greatest. A weight of 0 forbids a pair. No weight is above `heaviest`.
 */
export function align<Known, Wanted>(
  known: readonly Known[],
  wanted: readonly Wanted[],
  weight: Weight<Known, Wanted>,
  heaviest: number,
): number[] {
  const matches = new Array<number>(wanted.length).fill(-1);
  if (known.length === 0) return matches;
  // Mostly each has a partner of the heaviest kind, which nothing can beat.
  let found = 0;
  for (let k = 0; k < known.length && found < wanted.length; k++)
    if (weight(known[k], wanted[found], k) === heaviest) matches[found++] = k;
  return found === wanted.length ? matches : alignByTable(known, wanted, weight, matches.fill(-1));
}

const table = new Room(Int32Array);

function alignByTable<Known, Wanted>(
  known: readonly Known[],
  wanted: readonly Wanted[],
  weight: Weight<Known, Wanted>,
  matches: number[],
): number[] {
  const width = wanted.length + 1;
  const best = table.take((known.length + 1) * width).fill(0);
  for (let k = known.length - 1; k >= 0; k--) {
    for (let w = wanted.length - 1; w >= 0; w--) {
      const paired = weight(known[k], wanted[w], k) + best[(k + 1) * width + w + 1];
      best[k * width + w] = Math.max(paired, best[(k + 1) * width + w], best[k * width + w + 1]);
    }
  }
  for (let k = 0, w = 0; k < known.length && w < wanted.length;) {
    const pair = weight(known[k], wanted[w], k);
    if (pair > 0 && best[k * width + w] === pair + best[(k + 1) * width + w + 1]) matches[w++] = k++;
    else if (best[k * width + w] === best[(k + 1) * width + w]) k++;
    else w++;
  }
  return matches;
}
