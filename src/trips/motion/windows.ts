/** The seconds within which each moment of a run is sought. Narrow windows are what keeps the fit quick. */
import { MINUTE } from '../../base/time';
import type { Timeline } from '../../realtime/timeline';
import {
  ABOUT,
  arrivalAt,
  BESIDE,
  BY,
  departureFrom,
  type Evidence,
  FIX,
  FROM,
  NONE,
  STATUS,
} from './evidence';

/** A statement rules out what lies this many of its spreads away, and this many seconds more. */
const REACH = { spreads: 3.5, seconds: 2 };
/** A vehicle beside a stop gets there, or was there, within this many seconds. */
const CREEPING = 40;
/** With nothing else to go by, a run or a dwell takes at most this many times the usual, and this long again. */
const GENEROUS = { times: 2.5, seconds: 2 * MINUTE };
/** No moment is sought in a wider window. A call that has one, and no evidence of its own, gets no time. */
const WIDEST = 30 * MINUTE;
/** Where statements contradict each other, the window takes in both and this many seconds more. */
const CONFLICT_ROOM = 10;

export class Windows {
  /** By moment, both included. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** By point: whether it lies in an outage or a long silence, with nothing said of it. */
  readonly isBlind: Uint8Array;
  private readonly ceilings: Float64Array;

  constructor(private readonly evidence: Evidence) {
    const moments = evidence.first.length;
    this.from = new Float64Array(moments);
    this.to = new Float64Array(moments);
    this.ceilings = new Float64Array(moments);
    this.isBlind = new Uint8Array(moments / 2);
  }

  /** Whether any moment has a window. Without a single time in the evidence, none has. */
  find(timeline: Timeline): boolean {
    const { from, to, ceilings, evidence } = this;
    const moments = 2 * evidence.points;
    this.fromStatements();
    for (let moment = 1; moment < moments; moment++)
      from[moment] = Math.max(from[moment], from[moment - 1] + evidence.leastBefore(moment));
    this.findCeilings();
    for (let moment = moments - 1; moment >= 0; moment--) {
      const next = moment + 1 < moments ? to[moment + 1] - evidence.leastBefore(moment + 1) : Infinity;
      to[moment] = Math.min(to[moment], ceilings[moment], next);
    }
    for (let point = 0; point < evidence.points; point++)
      this.isBlind[point] = Number(this.isUnseen(point, timeline));

    for (let moment = 0; moment < moments; moment++) {
      if (from[moment] > to[moment] - 1)
        [from[moment], to[moment]] = [
          to[moment] - CONFLICT_ROOM,
          Math.min(from[moment] + CONFLICT_ROOM, ceilings[moment]),
        ];
      else if (to[moment] === Infinity)
        to[moment] = Math.max(from[moment], to[moment - 1] ?? -Infinity) + this.generous(moment);
    }
    // Running at top speed from the end of each window must reach the next, or no curve would fit at all.
    for (let moment = moments - 1; moment >= 0; moment--) {
      const isLast = moment === moments - 1;
      if (!isLast)
        to[moment] = Math.min(
          Math.max(to[moment], from[moment]),
          to[moment + 1] - evidence.leastBefore(moment + 1),
        );
      if (to[moment] === -Infinity) to[moment] = to[moment + 1] - evidence.leastBefore(moment + 1);
      if (from[moment] === -Infinity)
        from[moment] =
          Math.min(to[moment], isLast ? Infinity : from[moment + 1]) -
          this.generous(moment + Number(!isLast));
      to[moment] = Math.floor(to[moment]);
      from[moment] = Math.max(Math.min(Math.floor(from[moment]), to[moment] - 2), to[moment] - WIDEST);
    }
    return Number.isFinite(from[0] + to[moments - 1]);
  }

  private fromStatements(): void {
    const { from, to, evidence } = this;
    const { first, next, kind, time, spread } = evidence;
    from.fill(-Infinity, 0, 2 * evidence.points);
    to.fill(Infinity, 0, 2 * evidence.points);
    for (let moment = 0; moment < 2 * evidence.points; moment++) {
      for (let at = first[moment]; at !== NONE; at = next[at]) {
        const reach = kind[at] === BESIDE ? CREEPING : REACH.spreads * spread[at] + REACH.seconds;
        if (kind[at] !== FROM) to[moment] = Math.min(to[moment], time[at] + reach);
        if (kind[at] === FROM || kind[at] === ABOUT) from[moment] = Math.max(from[moment], time[at] - reach);
        if (kind[at] === BESIDE) from[moment + 1] = Math.max(from[moment + 1], time[at] - reach);
      }
      // A fix that is passed has one moment.
      if (moment % 2 === 1 && evidence.stopShare[moment >> 1] === 0) to[moment] = to[moment - 1];
    }
  }

  /**
   * No time comes after the snapshot by which its stop was left, unless fixes show that snapshot to be wrong. Where
   * the run was only assumed to get there before it left the feed, it may take the usual time to do so.
   */
  private findCeilings(): void {
    const { ceilings, evidence, from } = this;
    const { first, next, source, kind, time, run } = evidence;
    let byFixes = -Infinity;
    let byUsual = -Infinity;
    for (let point = 0; point < evidence.points; point++) {
      const arrival = arrivalAt(point);
      const usual =
        point > 0 && run.least[point] > 0
          ? run.usual[point] + evidence.endLoss[point] + 2 * run.spread[point]
          : 0;
      byFixes += point > 0 ? run.least[point] : 0;
      byUsual = Math.max(byUsual, from[arrival - 1] ?? -Infinity) + (Number.isFinite(usual) ? usual : 0);
      for (let moment = arrival; moment <= arrival + 1; moment++) {
        for (let at = first[moment]; at !== NONE; at = next[at])
          if (source[at] === FIX && kind[at] !== BY) byFixes = Math.max(byFixes, time[at]);
      }
      const isContradicted = byFixes > evidence.ceiling[point];
      const isStretched = evidence.isAssumed[point] && usual > 0;
      if (!isStretched) byUsual = -Infinity;
      ceilings[arrival] = ceilings[arrival + 1] = Math.max(
        evidence.ceiling[point],
        isContradicted ? byFixes + CREEPING : 0,
        byUsual,
      );
    }
  }

  private isUnseen(point: number, timeline: Timeline): boolean {
    const { first, next, kind, source, visit, stopOdds } = this.evidence;
    if (visit[point] === NONE || stopOdds[point] > 1) return false;
    for (let moment = arrivalAt(point); moment <= departureFrom(point); moment++) {
      for (let at = first[moment]; at !== NONE; at = next[at])
        if (kind[at] === BESIDE || (kind[at] === ABOUT && source[at] >= STATUS)) return false;
    }
    const from = this.from[departureFrom(point)];
    const to = this.to[arrivalAt(point)];
    return (
      Number.isFinite(to - from) &&
      (to - from > WIDEST || timeline.downtime(from, to) > timeline.patience / 2)
    );
  }

  /** From the moment before. */
  private generous(moment: number): number {
    const { run, dwell } = this.evidence;
    return moment % 2 === 1
      ? GENEROUS.times * dwell.usual[moment >> 1] + GENEROUS.seconds / 2
      : GENEROUS.times * (run.usual[moment >> 1] || 0) + GENEROUS.seconds / 2;
  }
}
