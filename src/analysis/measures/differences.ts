/**
 * The difference in a figure between two sets of samples, with its 95% interval. Calls of one trip or day rise and
 * fall together, so the uncertainty is read from how whole clusters of them differ. docs/measures.md has the method.
 */
import { getOrAdd, sumOf } from '../../base/collections';
import { clamp } from '../../base/statistics';
import { percentilesOf } from '../statistics';
import type { Estimator, Measured } from './measure';

/** What the clusters are: service days, or stretches of consecutive trips where each side is a single day. */
export type Basis = 'days' | 'trips';

export type Verdict = 'higher' | 'lower' | 'cannot tell' | 'too little data';

export interface Difference {
  /** The figure on each side, and the samples behind it. */
  values: [number, number];
  sizes: [number, number];
  /** The second less the first. The interval's ends are `NaN` with too little data. */
  change: number;
  low: number;
  high: number;
  verdict: Verdict;
}

/** With fewer trips on a side, nothing is said. */
export const LEAST_TRIPS = 5;
/** Enough to gauge the scatter, and few enough that what passes from a trip to the next mostly stays in one. */
const STRETCHES = 12;
/** A side with fewer clusters than this cannot show its own scatter, so both sides' is taken together. */
const LEAST_FOR_OWN_SCATTER = 2.5;
/** Days of unequal size count for less than their number, so two and one make a little under one degree of freedom. */
const LEAST_FREEDOM = 0.75;

/** Student's t at 97.5%, by degrees of freedom. Between these its logarithm is nearly linear in their reciprocal. */
const T_VALUES = [
  [1, 12.706],
  [1.5, 6.017],
  [2, 4.303],
  [3, 3.182],
  [5, 2.571],
  [10, 2.228],
  [Infinity, 1.96],
];

export function studentT(freedom: number): number {
  const at = T_VALUES.findIndex(([known]) => known >= freedom);
  if (at <= 0) return T_VALUES[0][1];
  const [[fewer, wide], [more, narrow]] = [T_VALUES[at - 1], T_VALUES[at]];
  return wide * (narrow / wide) ** ((1 / fewer - 1 / freedom) / (1 / fewer - 1 / more));
}

/** One side's samples in runs, each of one trip: where each begins among the members, and the number of its cluster. */
interface Clustering {
  starts: number[];
  clusters: number[];
}

function clusteringOf({ calls, rows }: Measured, members: Int32Array, basis: Basis): Clustering {
  const { trip, dayOfTrip } = calls;
  const [starts, trips]: number[][] = [[], []];
  for (let at = 0, last = -1; at < members.length; at++) {
    if (trip[rows[members[at]]] === last) continue;
    starts.push(at);
    trips.push((last = trip[rows[members[at]]]));
  }
  starts.push(members.length);
  const clusters = trips.map((one, at) =>
    basis === 'days' ? dayOfTrip[one] : Math.floor((at * STRETCHES) / trips.length),
  );
  return { starts, clusters };
}

/** The sums of one cluster. A figure is `top / bottom`, less `lessTop / lessBottom` where those are used. */
class Sums {
  size = 0;
  top = 0;
  bottom = 0;
  lessTop = 0;
  lessBottom = 0;

  addShare(codes: Uint8Array, code: number, members: Int32Array, from: number, to: number): void {
    let count = 0;
    for (let at = from; at < to; at++) if (codes[members[at]] === code) count++;
    this.top += count;
    this.bottom += to - from;
    this.size += to - from;
  }

  /** The share above the median, in which a tie counts half. */
  addRanks(values: Float32Array, median: number, members: Int32Array, from: number, to: number): void {
    let [lead, count] = [0, 0];
    for (let at = from; at < to; at++) {
      const value = values[members[at]];
      if (Number.isNaN(value)) continue;
      lead += Math.sign(value - median);
      count++;
    }
    this.top += lead / 2;
    this.bottom += count;
    this.size += count;
  }

  addWaits(
    headways: Float32Array,
    less: Float32Array | undefined,
    members: Int32Array,
    from: number,
    to: number,
  ): void {
    for (let at = from; at < to; at++) {
      const headway = headways[members[at]];
      const due = less ? less[members[at]] : 0;
      if (Number.isNaN(due)) continue;
      this.size++;
      this.top += headway * headway;
      this.bottom += 2 * headway;
      this.lessTop += due * due;
      this.lessBottom += 2 * due;
    }
  }
}

interface Side {
  value: number;
  size: number;
  trips: number;
  /** How far each cluster pulls the figure. Their squares add up to its variance. */
  pulls: Map<number, number>;
  /** How many clusters of equal size would say as much. */
  clusters: number;
}

function sideOf(measured: Measured, estimator: Estimator, members: Int32Array, basis: Basis): Side {
  const { starts, clusters } = clusteringOf(measured, members, basis);
  const [median] = estimator.kind === 'median' ? percentilesOf(estimator.values, members, [0.5]) : [];
  const byCluster = new Map<number, Sums>();
  const make = (): Sums => new Sums();
  let trips = 0;
  for (let at = 0; at < clusters.length; at++) {
    const [sums, from, to] = [getOrAdd(byCluster, clusters[at], make), starts[at], starts[at + 1]];
    const before = sums.size;
    if (estimator.kind === 'share') sums.addShare(estimator.codes, estimator.code, members, from, to);
    else if (estimator.kind === 'median') sums.addRanks(estimator.values, median, members, from, to);
    else sums.addWaits(estimator.headways, estimator.less, members, from, to);
    if (sums.size > before) trips++;
  }
  const all = [...byCluster.values()];
  const [size, top, bottom, lessTop, lessBottom] = (
    ['size', 'top', 'bottom', 'lessTop', 'lessBottom'] as const
  ).map((name) => sumOf(all, (sums) => sums[name]));
  const [ratio, less] = [top / bottom, lessBottom > 0 ? lessTop / lessBottom : 0];
  const pulls = new Map<number, number>();
  for (const [cluster, sums] of byCluster) {
    const lessPull = lessBottom > 0 ? (sums.lessTop - less * sums.lessBottom) / lessBottom : 0;
    const pull = (sums.top - ratio * sums.bottom) / bottom - lessPull;
    // A cluster draws the figure towards itself, the more the larger it is, which hides part of its pull.
    if (sums.size > 0) pulls.set(cluster, sums.size < size ? pull / Math.sqrt(1 - sums.size / size) : 0);
  }
  const scale =
    estimator.kind === 'median'
      ? secondsPerShare(estimator.values, members, Math.sqrt(varianceOf(pulls)))
      : estimator.kind === 'share'
        ? 100
        : 1;
  for (const [cluster, pull] of pulls) pulls.set(cluster, pull * scale);
  return {
    value: median ?? (ratio - less) * scale,
    size,
    trips,
    pulls,
    clusters: size ** 2 / sumOf(all, (sums) => sums.size ** 2),
  };
}

const varianceOf = (pulls: ReadonlyMap<number, number>): number => sumOf(pulls.values(), (pull) => pull ** 2);

/** After Woodruff: how far the median moves for a given doubt in the share of values that lie above it. */
function secondsPerShare(values: Float32Array, members: Int32Array, doubt: number): number {
  // Wide enough to span a few whole seconds, and short of the extremes.
  const reach = clamp(2 * doubt, 0.05, 0.45);
  const [low, high] = percentilesOf(values, members, [0.5 - reach, 0.5 + reach]);
  return (high - low) / (2 * reach);
}

/** The variance of the second side's figure less the first's, and its degrees of freedom. */
function scatterOf(first: Side, second: Side, basis: Basis): { variance: number; freedom: number } {
  const sides = [first, second];
  const fewest = Math.min(first.clusters, second.clusters);
  // Two times of day on the same days: what a day does to both is no part of their difference.
  if (basis === 'days' && fewest > 1 && [...first.pulls.keys()].some((day) => second.pulls.has(day))) {
    const days = new Set([...first.pulls.keys(), ...second.pulls.keys()]);
    const gap = (day: number): number => (second.pulls.get(day) ?? 0) - (first.pulls.get(day) ?? 0);
    return { variance: sumOf(days, (day) => gap(day) ** 2), freedom: fewest - 1 };
  }
  if (fewest < LEAST_FOR_OWN_SCATTER) {
    const freedom = first.clusters + second.clusters - 2;
    const ofOne =
      sumOf(sides, ({ pulls, clusters }) => varianceOf(pulls) * clusters * (clusters - 1)) / freedom;
    return { variance: ofOne / first.clusters + ofOne / second.clusters, freedom };
  }
  // Welch's.
  const variance = sumOf(sides, ({ pulls }) => varianceOf(pulls));
  const spread = sumOf(sides, ({ pulls, clusters }) => varianceOf(pulls) ** 2 / (clusters - 1));
  return { variance, freedom: spread > 0 ? variance ** 2 / spread : fewest - 1 };
}

/** Days, unless each side is as good as one. Chosen once for all groups, so that none is judged more leniently. */
export function basisFor(measured: Measured, sides: readonly Int32Array[]): Basis {
  const days = sumOf(sides, (members) => {
    const sizes = new Map<number, number>();
    const { starts, clusters } = clusteringOf(measured, members, 'days');
    clusters.forEach((day, at) => sizes.set(day, (sizes.get(day) ?? 0) + starts[at + 1] - starts[at]));
    return members.length ** 2 / sumOf(sizes.values(), (size) => size ** 2);
  });
  return days - 2 >= LEAST_FREEDOM ? 'days' : 'trips';
}

export function differenceOf(
  measured: Measured,
  figure: string,
  sides: readonly Int32Array[],
  basis: Basis,
): Difference {
  const estimator = measured.estimators[figure];
  const [first, second] = sides.map((members) => sideOf(measured, estimator, members, basis));
  const { variance, freedom } = scatterOf(first, second, basis);
  const isEnough = Math.min(first.trips, second.trips) >= LEAST_TRIPS && freedom >= LEAST_FREEDOM;
  // Clusters may agree exactly, but no figure is known more finely than a second, or than one sample's share.
  const finest = estimator.kind === 'share' ? 100 / Math.min(first.size, second.size) : 1;
  const margin = isEnough ? Math.max(studentT(freedom) * Math.sqrt(variance), finest) : NaN;
  const change = second.value - first.value;
  const steps = estimator.kind === 'share' ? 10 : 1;
  // Adding 0 turns -0 into 0.
  const rounded = (value: number): number => Math.round(value * steps) / steps + 0;
  const verdict = Math.abs(change) > margin ? (change > 0 ? 'higher' : 'lower') : 'cannot tell';
  return {
    values: [rounded(first.value), rounded(second.value)],
    sizes: [first.size, second.size],
    change: rounded(change),
    low: rounded(change - margin),
    high: rounded(change + margin),
    verdict: Number.isNaN(margin + change) ? 'too little data' : verdict,
  };
}
