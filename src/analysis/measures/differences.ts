/**
 * The difference in a figure between two sets of samples, with its 95% interval. Calls of one trip or day rise and
 * fall together, so the uncertainty is read from how whole clusters of them differ. docs/measures.md has the method.
 */
import { sumOf } from '../../base/collections';
import { Room } from '../../base/room';
import { clamp } from '../../base/statistics';
import type { Parts } from '../parts';
import { withPercentiles } from '../statistics';
import { type DayStretch, type Estimator, type Measured } from './measure';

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

export const [NEITHER, FIRST, SECOND] = [0, 1, 2];
export const SIDES = 3;

/** A comparison of some samples. */
export interface Sides {
  measured: Measured;
  estimator: Estimator;
  basis: Basis;
  sideOf: Uint8Array;
  /** For each sample its side times `span`, plus the place of its service day. */
  cellOf: Uint16Array;
  span: number;
}

const ROOMS = { clusters: new Room(Uint16Array), values: new Room(Float32Array) };

/** The sums of each cluster, side by side. A figure is `TOP / BOTTOM`, less `LESS_TOP / LESS_BOTTOM` where used. */
const [SIZE, TOP, BOTTOM, LESS_TOP, LESS_BOTTOM, SUMS] = [0, 1, 2, 3, 4, 5];

// Each loop over the samples is a function of its own, so that it is compiled once and never falls back.

function addShares(sums: Float64Array, clusters: Uint16Array, codes: Uint8Array, code: number): void {
  for (let at = 0; at < codes.length; at++) {
    const cell = SUMS * clusters[at];
    sums[cell + SIZE]++;
    sums[cell + BOTTOM]++;
    sums[cell + TOP] += Number(codes[at] === code);
  }
}

/** The share above the median less the share below it, halved. */
function addRanks(sums: Float64Array, clusters: Uint16Array, values: Float32Array, median: number): void {
  for (let at = 0; at < values.length;) {
    const cluster = clusters[at];
    let size = 0;
    let lead = 0;
    // A cluster's samples mostly come in a row.
    for (; at < values.length && clusters[at] === cluster; at++) {
      const value = values[at];
      size += Number(!Number.isNaN(value));
      lead += Number(value > median) - Number(value < median);
    }
    sums[SUMS * cluster + SIZE] += size;
    sums[SUMS * cluster + BOTTOM] += 2 * size;
    sums[SUMS * cluster + TOP] += lead;
  }
}

function addWaits(
  sums: Float64Array,
  clusters: Uint16Array,
  headways: Float32Array,
  less?: Float32Array,
): void {
  for (let at = 0; at < headways.length; at++) {
    const headway = headways[at];
    const due = less ? less[at] : 0;
    if (Number.isNaN(due)) continue;
    const cell = SUMS * clusters[at];
    sums[cell + SIZE]++;
    sums[cell + TOP] += headway * headway;
    sums[cell + BOTTOM] += 2 * headway;
    sums[cell + LESS_TOP] += due * due;
    sums[cell + LESS_BOTTOM] += 2 * due;
  }
}

/** Counts the trips of each side of each part, up to `most`, leaving out samples that are `NaN` in `needed`. */
function countTrips(
  { measured: { calls, rows }, sideOf }: Sides,
  parts: Parts,
  most: number,
  needed?: Float32Array,
  use?: (sample: number, slot: number, earlier: number) => void,
): Int32Array {
  const counts = new Int32Array(SIDES * parts.count);
  const latest = new Int32Array(counts.length).fill(-1);
  for (let at = 0; at < rows.length; at++) {
    const slot = SIDES * parts.partOf(at) + sideOf[at];
    if (counts[slot] >= most || (needed && Number.isNaN(needed[at]))) continue;
    const trip = calls.trip[rows[at]];
    if (latest[slot] !== trip) counts[slot]++;
    latest[slot] = trip;
    use?.(at, slot, counts[slot] - 1);
  }
  return counts;
}

/** As `cellOf`, with each sample's stretch of consecutive trips in its part in place of its day. */
function cellsByTrips(sides: Sides, parts: Parts): Uint16Array {
  const { sideOf, span } = sides;
  const cells = new Uint16Array(sideOf.length);
  const trips = countTrips(sides, parts, Infinity);
  countTrips(sides, parts, Infinity, undefined, (at, slot, earlier) => {
    cells[at] = sideOf[at] * span + Math.floor((earlier * STRETCHES) / trips[slot]);
  });
  return cells;
}

interface Side {
  value: number;
  size: number;
  /** How far each cluster that has samples pulls the figure. Their squares add up to its variance. */
  pulls: Map<number, number>;
  /** How many clusters of equal size would say as much. */
  clusters: number;
}

/** The values and cells of the first side, and of the second, which come backwards. */
function splitSides(all: Float32Array, cells: Uint16Array, span: number): [Float32Array, Uint16Array][] {
  const [values, clusters] = [ROOMS.values.take(all.length), ROOMS.clusters.take(all.length)];
  let front = 0;
  let back = all.length;
  for (let at = 0; at < all.length; at++) {
    // Writing first, wanted or not, is quicker. It goes to a free place, as there is one for each value left.
    const cell = cells[at];
    const isSecond = cell >= SECOND * span;
    const place = isSecond ? --back : front;
    values[place] = all[at];
    clusters[place] = cell - (isSecond ? SECOND : FIRST) * span;
    if (!isSecond && cell >= FIRST * span) front++;
  }
  return [
    [values.subarray(0, front), clusters.subarray(0, front)],
    [values.subarray(back), clusters.subarray(back)],
  ];
}

function medianSide(values: Float32Array, clusters: Uint16Array, sums: Float64Array): Side {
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

/** Gives `use` the two sides of each part. */
function mapSides<Result>(sides: Sides, parts: Parts, use: (both: Side[], part: number) => Result): Result[] {
  const { estimator, span, basis, cellOf } = sides;
  const cells = basis === 'days' ? cellOf : cellsByTrips(sides, parts);
  const sums = new Float64Array(SUMS * span * SIDES);
  const both = (part: number, sideOf: (own: Float64Array, side: number) => Side): Result => {
    const found = [FIRST, SECOND].map((side) =>
      sideOf(sums.subarray(SUMS * span * side, SUMS * span * (side + 1)), side),
    );
    sums.fill(0);
    return use(found, part);
  };
  switch (estimator.kind) {
    case 'median':
      return parts.map([cells, estimator.values], ([clusters, values], part) => {
        const split = splitSides(values, clusters, span);
        return both(part, (own, side) => medianSide(...split[side - FIRST], own));
      });
    case 'share':
      return parts.map([cells, estimator.codes], ([clusters, codes], part) => {
        addShares(sums, clusters, codes, estimator.code);
        return both(part, (own) => scaled(weigh(own), 100));
      });
    case 'wait': {
      const { headways, less } = estimator;
      return parts.map([cells, headways, ...(less ? [less] : [])], ([clusters, ...values], part) => {
        addWaits(sums, clusters, ...values);
        return both(part, weigh);
      });
    }
  }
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
export function sidesOf(
  measured: Measured,
  figure: string,
  sideOf: Uint8Array,
  stretches: readonly DayStretch[],
): Sides {
  const places = new Map(Array.from(new Set(measured.calls.dayOfTrip), (day, place) => [day, place]));
  const span = Math.max(places.size, STRETCHES);
  const cellOf = new Uint16Array(sideOf.length);
  const sizes = new Int32Array(span * SIDES);
  for (const { day, from, to } of stretches) {
    const place = places.get(day)!;
    for (let at = from; at < to; at++) sizes[(cellOf[at] = sideOf[at] * span + place)]++;
  }
  const days = sumOf([FIRST, SECOND], (side) => {
    const own = sizes.subarray(side * span, (side + 1) * span);
    return sumOf(own, (size) => size) ** 2 / sumOf(own, (size) => size ** 2);
  });
  const basis = days - 2 >= LEAST_FREEDOM ? 'days' : 'trips';
  return { measured, estimator: measured.estimators[figure](), basis, sideOf, cellOf, span };
}

/** For each part. Samples of neither side do not count. */
export function differencesOf(sides: Sides, parts: Parts): Difference[] {
  const { estimator } = sides;
  const needed =
    estimator.kind === 'median' ? estimator.values : estimator.kind === 'wait' ? estimator.less : undefined;
  const trips = countTrips(sides, parts, LEAST_TRIPS, needed);
  return mapSides(sides, parts, ([first, second], part) =>
    differenceOf(
      sides,
      first,
      second,
      [FIRST, SECOND].every((side) => trips[SIDES * part + side] >= LEAST_TRIPS),
    ),
  );
}

function differenceOf({ estimator, basis }: Sides, first: Side, second: Side, hasTrips: boolean): Difference {
  const { variance, freedom } = scatterOf(first, second, basis);
  const isEnough = hasTrips && freedom >= LEAST_FREEDOM;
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
