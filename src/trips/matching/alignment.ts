/** Lines up two lists of stops. */

interface Stop {
  stopId: string;
  sequence: number;
}

export function isSameStop(a: Stop, b: Stop): boolean {
  return a.stopId && b.stopId ? a.stopId === b.stopId : a.sequence === b.sequence;
}

/**
 * For each of `wanted`, its index in `known` or -1, keeping their order and making the total `weight` the
 * greatest. A weight of 0 forbids a pair.
 */
export function align<Known, Wanted>(
  known: readonly Known[],
  wanted: readonly Wanted[],
  weight: (known: Known, wanted: Wanted, knownIndex: number) => number,
): number[] {
  const matches = wanted.map(() => -1);
  if (known.length === 0) return matches;
  const width = wanted.length + 1;
  const best = new Int32Array((known.length + 1) * width);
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
