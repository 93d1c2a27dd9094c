/** Measures how far each kind of evidence in a stream can be relied on, from how well it agrees with the others. */
import { clamp, median, quantile } from '../../base/statistics';
import { MINUTE } from '../../base/time';
import type { Draft } from '../calls/draft';
import {
  ABOUT,
  BESIDE,
  type Evidence,
  FIX,
  FROM,
  NONE,
  PREDICTED_ARRIVAL,
  PREDICTED_DEPARTURE,
  REPORTED_ARRIVAL,
  REPORTED_DEPARTURE,
  SOURCE_COUNT,
  LIST,
  STATUS,
  type Trust,
} from './evidence';
import type { Handling } from './modes';
import { STANDING_SPEED } from './statements';

/** A time that nothing contradicts is taken to the second. The lesser sources get a little more room, so that
 * the better one prevails where two differ. */
const EXACT = 0.3;
const LEAST_SPREADS: Record<number, number> = {
  [FIX]: 0.7,
  [REPORTED_ARRIVAL]: 0.5,
  [REPORTED_DEPARTURE]: 0.5,
  [LIST]: 2,
  [PREDICTED_ARRIVAL]: 0.8,
  [PREDICTED_DEPARTURE]: 0.8,
};

export const FULL_TRUST: Trust = {
  spreads: Array.from({ length: SOURCE_COUNT }, (_, source) => LEAST_SPREADS[source] ?? EXACT),
  biases: new Array<number>(SOURCE_COUNT).fill(0),
  drift: 0.15,
  berthOffset: 0,
  berthSpread: 10,
};

/** In seconds, and 0 for a source that nothing contradicts. Only part of a status's overreach shows, so that counts too. */
export const habitualError = ({ spreads, biases }: Trust, source: number): number =>
  spreads[source] - FULL_TRUST.spreads[source] + (source === STATUS ? Math.abs(biases[source]) : 0);

/** Seconds by which two sound statements may still differ, as clocks do. */
const TOLERANCE = 4;
/** Up to this share of disagreement is a few wild values, which the fit sets aside by itself. */
const WILD_SHARE = 0.05;
/** From this share on, a source is as far off as a rule as it is where that shows. */
const HABITUAL_SHARE = 0.15;
const LONGEST_SPREAD = MINUTE;
/** Fewer cases than the first show no habit, and fewer than the second do not measure one. */
const FEWEST_CASES = 3;
const MANY_CASES = 20;
/** Of a time that is cut to the minute. */
const ROUNDED_SPREAD = 17;
/** Metres. No receiver is better, and neither is a stop's place on its street. */
const LEAST_BERTH_SPREAD = 5;
/** The spread of a normal distribution, over the median size of its errors. */
const SPREAD_OF_MEDIAN = 1.5;

/** Many predictions are never revised, so the middle revision says little. */
const DRIFT_QUANTILE = 0.8;
/** Statuses that have runs take under this share of their usual time reach too far, though a vehicle could do it. */
const BRISK_SHARE = 0.6;

export interface Disagreement {
  source: number;
  checked: number;
  disagreed: number;
}

class Tally {
  /** The calls that the source spoke of. */
  checked = 0;
  onTheMinute = 0;
  /** Seconds by which statements lie outside what better ones allow, and off a better one's exact time. */
  readonly excesses: number[] = [];
  readonly errors: number[] = [];
}

export class TrustMeter {
  private readonly tallies = Array.from({ length: SOURCE_COUNT }, () => new Tally());
  private readonly drifts: number[] = [];
  private readonly berths: number[] = [];
  private berth = FULL_TRUST.berthSpread;

  /** Where vehicles stand, and how much predictions are revised. */
  noteRun({ visits, vehicle: { marks, course } }: Draft, handling: Handling): void {
    for (const { predicted, predictedAt, firstPredicted, firstPredictedAt } of visits) {
      if (predictedAt > firstPredictedAt)
        this.drifts.push(
          Math.abs(predicted - firstPredicted) / (Math.max(predicted, firstPredicted) - firstPredictedAt),
        );
    }
    if (!course) return;
    this.berth = handling.berth / 4;
    const { path } = course;
    marks.forEach(({ along, speed }, at) => {
      const isStanding =
        speed < STANDING_SPEED ||
        (Math.abs(along - marks[at - 1]?.along) < 3 && !(along - marks[at - 2]?.along < 3));
      const stop = path.stops[path.stopFrom(along - handling.berth)];
      if (isStanding && stop > path.start && stop < path.end && stop - along <= handling.berth)
        this.berths.push(along - stop);
    });
  }

  /** Holds each statement of a source against those of better sources, and against its own of the call before. */
  noteStatements(evidence: Evidence, wanted: number): void {
    const { first, next, source, kind, time, spread } = evidence;
    const moments = 2 * evidence.points;
    const tally = this.tallies[wanted];
    const slackOf = (at: number): number => 2 * spread[at];
    const latest = new Float64Array(moments + 1).fill(Infinity);
    for (let moment = moments - 1; moment >= 0; moment--) {
      latest[moment] = latest[moment + 1] - evidence.leastBefore(moment + 1);
      for (let at = first[moment]; at !== NONE; at = next[at])
        if (source[at] < wanted && kind[at] !== FROM && kind[at] !== BESIDE)
          latest[moment] = Math.min(latest[moment], time[at] + slackOf(at));
    }
    let earliest = -Infinity;
    let own = -Infinity;
    let worst = NaN;
    for (let moment = 0; moment < moments; moment++) {
      earliest += evidence.leastBefore(moment);
      own += evidence.leastBefore(moment);
      if (wanted === STATUS && moment % 2 === 0 && moment > 0 && evidence.run.least[moment / 2] > 0)
        own += Math.max(0, BRISK_SHARE * evidence.run.usual[moment / 2] - evidence.run.least[moment / 2]);
      let stated = -Infinity;
      let known = NaN;
      for (let at = first[moment]; at !== NONE; at = next[at]) {
        if (source[at] >= wanted) continue;
        if (kind[at] === FROM || kind[at] === ABOUT) earliest = Math.max(earliest, time[at] - slackOf(at));
        if (kind[at] === ABOUT && spread[at] < TOLERANCE) known = time[at];
      }
      for (let at = first[moment]; at !== NONE; at = next[at]) {
        const isFloor = kind[at] === FROM || kind[at] === ABOUT;
        if (isFloor && isAlike(source[at], wanted)) stated = Math.max(stated, time[at]);
        if (source[at] !== wanted) continue;
        const excess = Math.max(
          isFloor ? time[at] - latest[moment] : 0,
          kind[at] === FROM ? 0 : Math.max(earliest, own) - time[at],
        );
        if (kind[at] === ABOUT && known > 0) tally.errors.push(time[at] - known);
        worst = Math.max(worst || 0, excess);
        if (kind[at] === ABOUT) tally.onTheMinute += Number(time[at] % MINUTE === 0);
      }
      if (stated > -Infinity) own = stated;
      if (moment % 2 === 0 || Number.isNaN(worst)) continue;
      tally.checked++;
      if (worst > TOLERANCE) tally.excesses.push(worst);
      worst = NaN;
    }
  }

  /** Before any statement has been checked. */
  get berthsAndDrift(): Omit<Trust, 'spreads' | 'biases'> {
    const { berths, drifts } = this;
    const [offset, spread] = berths.length < MANY_CASES ? [0, this.berth] : centreAndSpread(berths);
    return {
      drift: drifts.length === 0 ? FULL_TRUST.drift : quantile(drifts, DRIFT_QUANTILE),
      berthOffset: offset,
      berthSpread: Math.max(spread, LEAST_BERTH_SPREAD),
    };
  }

  errorOf(source: number): [bias: number, spread: number] {
    const { checked, excesses, errors, onTheMinute } = this.tallies[source];
    const isRounded = checked >= MANY_CASES && onTheMinute > 0.9 * checked;
    const least = isRounded ? ROUNDED_SPREAD : FULL_TRUST.spreads[source];
    if (errors.length >= MANY_CASES) {
      const [bias, spread] = centreAndSpread(errors);
      return [bias, clamp(spread, least, LONGEST_SPREAD)];
    }
    const share = excesses.length < FEWEST_CASES ? 0 : excesses.length / checked;
    const habit = clamp((share - WILD_SHARE) / (HABITUAL_SHARE - WILD_SHARE), 0, 1);
    const excess = habit * median(excesses) || 0;
    // Stays that leave too little time between them reach too far on either side.
    if (source === STATUS) return [Math.round(excess / 2), clamp(excess / 2, least, LONGEST_SPREAD)];
    return [0, clamp(SPREAD_OF_MEDIAN * excess, least, LONGEST_SPREAD)];
  }

  get disagreements(): Disagreement[] {
    return CHECKED_SOURCES.map((source) => ({
      source,
      checked: this.tallies[source].checked,
      disagreed: this.tallies[source].excesses.length,
    }));
  }
}

function centreAndSpread(values: readonly number[]): [number, number] {
  const centre = median(values);
  return [centre, SPREAD_OF_MEDIAN * median(values.map((value) => Math.abs(value - centre)))];
}

/** A feed's arrival at one stop is held against its departure from the one before, if that is of the same kind. */
const isAlike = (one: number, other: number): boolean =>
  one === other ||
  (one === REPORTED_DEPARTURE && other === REPORTED_ARRIVAL) ||
  (one === PREDICTED_DEPARTURE && other === PREDICTED_ARRIVAL);

export const CHECKED_SOURCES = [
  STATUS,
  REPORTED_ARRIVAL,
  REPORTED_DEPARTURE,
  LIST,
  PREDICTED_ARRIVAL,
  PREDICTED_DEPARTURE,
];
