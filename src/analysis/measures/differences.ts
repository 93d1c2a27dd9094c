/**
 * The difference in a figure between two sets of samples, with its 95% interval. Calls of one trip or day rise and
 * fall together, so the uncertainty is read from how whole clusters of them differ. docs/measures.md has the method.
 */
import { getOrAdd, sumOf } from '../../base/collections';
import { clamp } from '../../base/statistics';
import { gather } from '../observations';
import { withPercentiles } from '../statistics';
import { type Estimator, type Measured, tally } from './measure';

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

/** A comparison of some samples. */
export interface Sides {
  measured: Measured;
  estimator: Estimator;
  basis: Basis;
  /** For each sample, the place of its service day among `dayCount`. */
  dayOf: Uint16Array;
  dayCount: number;
}

/** The sums of each cluster, side by side. A figure is `TOP / BOTTOM`, less `LESS_TOP / LESS_BOTTOM` where used. */
const [SIZE, TOP, BOTTOM, LESS_TOP, LESS_BOTTOM, SUMS] = [0, 1, 2, 3, 4, 5];

// Each loop over the samples is a function of its own, so that it is compiled once and never falls back.

function addShares(
  sums: Float64Array,
  clusters: Uint16Array,
  members: Int32Array,
  codes: Uint8Array,
  code: number,
): void {
  for (let at = 0; at < members.length; at++) {
    const cell = SUMS * clusters[at];
    sums[cell + SIZE]++;
    sums[cell + BOTTOM]++;
    sums[cell + TOP] += Number(codes[members[at]] === code);
  }
}

/** The share above the median less the share below it, halved. */
function addRanks(sums: Float64Array, clusters: Uint16Array, values: Float32Array, median: number): void {
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (Number.isNaN(value)) continue;
    const cell = SUMS * clusters[at];
    sums[cell + SIZE]++;
    sums[cell + BOTTOM] += 2;
    sums[cell + TOP] += Number(value > median) - Number(value < median);
  }
}

function addWaits(
  sums: Float64Array,
  clusters: Uint16Array,
  members: Int32Array,
  headways: Float32Array,
  less?: Float32Array,
): void {
  for (let at = 0; at < members.length; at++) {
    const headway = headways[members[at]];
    const due = less ? less[members[at]] : 0;
    if (Number.isNaN(due)) continue;
    const cell = SUMS * clusters[at];
    sums[cell + SIZE]++;
    sums[cell + TOP] += headway * headway;
    sums[cell + BOTTOM] += 2 * headway;
    sums[cell + LESS_TOP] += due * due;
    sums[cell + LESS_BOTTOM] += 2 * due;
  }
}

/** For each member, its day, or its stretch of consecutive trips. */
function clustersOf({ measured: { calls, rows }, basis, dayOf }: Sides, members: Int32Array): Uint16Array {
  const clusters = new Uint16Array(members.length);
  if (basis === 'days') {
    for (let at = 0; at < members.length; at++) clusters[at] = dayOf[members[at]];
    return clusters;
  }
  const ranks = new Int32Array(members.length);
  for (let at = 1; at < members.length; at++)
    ranks[at] = ranks[at - 1] + Number(calls.trip[rows[members[at]]] !== calls.trip[rows[members[at - 1]]]);
  const trips = ranks[members.length - 1] + 1;
  for (let at = 0; at < members.length; at++) clusters[at] = (ranks[at] * STRETCHES) / trips;
  return clusters;
}

function hasEnoughTrips({ measured: { calls, rows }, estimator }: Sides, members: Int32Array): boolean {
  const needed =
    estimator.kind === 'median' ? estimator.values : estimator.kind === 'wait' ? estimator.less : undefined;
  const trips = new Set<number>();
  for (let at = 0; at < members.length && trips.size < LEAST_TRIPS; at++)
    if (!needed || !Number.isNaN(needed[members[at]])) trips.add(calls.trip[rows[members[at]]]);
  return trips.size >= LEAST_TRIPS;
}

interface Side {
  value: number;
  size: number;
  /** How far each cluster that has samples pulls the figure. Their squares add up to its variance. */
  pulls: Map<number, number>;
  /** How many clusters of equal size would say as much. */
  clusters: number;
}

function sideOf(sides: Sides, members: Int32Array): Side {
  const { estimator } = sides;
  const clusters = clustersOf(sides, members);
  const sums = new Float64Array(SUMS * Math.max(sides.dayCount, STRETCHES));
  if (estimator.kind === 'median') {
    const values = gather(estimator.values, members);
    return withPercentiles(values, (percentileAt) => {
      addRanks(sums, clusters, values, percentileAt(0.5));
      const side = weigh(sums);
      // After Woodruff: the doubt in the share above the median, times how far the median moves with that share.
      // The reach is wide enough to span a few whole seconds, and short of the extremes.
      const reach = clamp(2 * Math.sqrt(varianceOf(side.pulls)), 0.05, 0.45);
      const slope = (percentileAt(0.5 + reach) - percentileAt(0.5 - reach)) / (2 * reach);
      return { ...scaled(side, slope), value: percentileAt(0.5) };
    });
  }
  if (estimator.kind === 'share') addShares(sums, clusters, members, estimator.codes, estimator.code);
  else addWaits(sums, clusters, members, estimator.headways, estimator.less);
  return scaled(weigh(sums), estimator.kind === 'share' ? 100 : 1);
}

function weigh(sums: Float64Array): Side {
  const whole = new Float64Array(SUMS);
  for (let at = 0; at < sums.length; at++) whole[at % SUMS] += sums[at];
  const [size, top, bottom, lessTop, lessBottom] = whole;
  const [ratio, less] = [top / bottom, lessBottom > 0 ? lessTop / lessBottom : 0];
  const pulls = new Map<number, number>();
  let concentration = 0;
  for (let cell = 0; cell < sums.length; cell += SUMS) {
    const share = sums[cell + SIZE] / size;
    if (!(share > 0)) continue;
    const lessPull =
      lessBottom > 0 ? (sums[cell + LESS_TOP] - less * sums[cell + LESS_BOTTOM]) / lessBottom : 0;
    const pull = (sums[cell + TOP] - ratio * sums[cell + BOTTOM]) / bottom - lessPull;
    // A cluster draws the figure towards itself, the more the larger it is, which hides part of its pull.
    pulls.set(cell, share < 1 ? pull / Math.sqrt(1 - share) : 0);
    concentration += share * share;
  }
  return { value: ratio - less, size, pulls, clusters: 1 / concentration };
}

function scaled(side: Side, factor: number): Side {
  side.pulls.forEach((pull, cluster) => side.pulls.set(cluster, pull * factor));
  return { ...side, value: side.value * factor };
}

const varianceOf = (pulls: ReadonlyMap<number, number>): number => sumOf(pulls.values(), (pull) => pull ** 2);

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

/** Whether the clusters are days is chosen once for all groups, so that none is judged more leniently. */
export function sidesOf(measured: Measured, figure: string, members: readonly Int32Array[]): Sides {
  const { rows, calls } = measured;
  const places = new Map<number, number>();
  const placeOfTrip = calls.dayOfTrip.map((day) => getOrAdd(places, day, () => places.size));
  const dayOf = new Uint16Array(rows.length);
  for (let at = 0; at < rows.length; at++) dayOf[at] = placeOfTrip[calls.trip[rows[at]]];
  const days = sumOf(
    members,
    (own) => own.length ** 2 / sumOf(tally(dayOf, own, places.size), (size) => size ** 2),
  );
  const basis = days - 2 >= LEAST_FREEDOM ? 'days' : 'trips';
  return { measured, estimator: measured.estimators[figure], basis, dayOf, dayCount: places.size };
}

export function differenceOf(sides: Sides, members: readonly Int32Array[]): Difference {
  const { estimator, basis } = sides;
  const [first, second] = members.map((own) => sideOf(sides, own));
  const { variance, freedom } = scatterOf(first, second, basis);
  const isEnough = members.every((own) => hasEnoughTrips(sides, own)) && freedom >= LEAST_FREEDOM;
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
