/**
 * Works out what stood in the feed at each moment. Many archivers write a row only when something has changed,
 * and then what was last said holds. Whether this one does is learnt from the rows themselves.
 */
import { getOrAdd, lazy, resized } from '../../../base/collections';
import { HOUR, MINUTE } from '../../../base/time';
import { INTERVALS_IN_AN_OUTAGE, SHORTEST_OUTAGE } from '../../timeline';
import type { Moment } from './gathering';
import * as Row from '../packing/packedRows';
import { NONE, ROW_WIDTH } from '../packing/packedRows';
import { copyRows, dueAt, inTripOrder, isRepeat, namesStop, rebase, type Report, rowsOf } from './reports';
import type { TablePlan } from '../rows';

/** A report holds until the next if that comes within this time. Moments are therefore given out this much later. */
const LONGEST_HOLD = 10 * MINUTE;
/** An update holds longer while its first stop is not yet due, as trips are listed well before they start. */
const LONGEST_WAIT = HOUR;
/** Whole snapshots lose a vehicle now and then too, but in fewer than this share of its steps. */
const MOST_SKIPS = 0.01;
/** Nor do more than this share of their updates bring back a stop that had left the list. */
const MOST_RETURNS = 0.1;
/** The last report of all holds for this share of the usual step, so that it ends just before the next was due. */
const LAST_HOLD = 0.75;
/** After this many steps, the shares above are not a matter of chance. */
const ENOUGH_STEPS = 10_000;

const callOf = (values: Int32Array, at: number): number =>
  values[at + Row.SEQUENCE] === NONE ? -1 - values[at + Row.STOP] : values[at + Row.SEQUENCE];

export class Standing {
  private readonly waiting: Moment[] = [];
  private standing: Report[] = [];
  /** By what they follow: the last report taken in, and when each of a trip's stops was last listed. */
  private readonly latest: (Report | undefined)[] = [];
  private readonly listed = new Map<number, Map<number, number>>();
  /** Those that `latest` has. */
  private heard: number[] = [];
  private index = 0;
  /** Steps from one report to the next of the same subject, and how many of them showed each thing. */
  private readonly seen = { steps: 0, skips: 0, repeats: 0, returns: 0 };
  private readonly stepLengths = new Float64Array(LONGEST_HOLD + 1);

  constructor(private readonly plan: Pick<TablePlan, 'kind'>) {}

  /** Takes the moments of a bucket, and gives those that are now settled, with all that stood in them. */
  *add(moments: Iterable<Moment>): Generator<Moment> {
    for (const moment of moments) {
      // Whole snapshots need no look ahead, and reports that do not wait are much cheaper.
      const wait = this.seen.steps > ENOUGH_STEPS && !this.habits().holds ? 0 : LONGEST_HOLD;
      while (this.waiting.length > 0 && moment.tick.time - this.waiting[0].tick.time > wait)
        yield* this.settleNext();
      this.takeIn(moment);
    }
    this.forgetAbsent();
  }

  /** The time of the oldest report that it still refers to. */
  get oldest(): number {
    let oldest = this.waiting[0]?.tick.time ?? Infinity;
    for (const { time } of this.standing) oldest = Math.min(oldest, time);
    for (const followed of this.heard) oldest = Math.min(oldest, this.latest[followed]!.time);
    return oldest;
  }

  private forgetAbsent(): void {
    const standing = lazy(() => new Set(this.standing.map(({ followed }) => followed)));
    const since = this.waiting[0].tick.time - LONGEST_HOLD;
    this.heard = this.heard.filter((followed) => {
      if (this.latest[followed]!.time >= since || standing().has(followed)) return true;
      this.latest[followed] = undefined;
      this.listed.delete(followed);
      return false;
    });
  }

  *finish(): Generator<Moment> {
    while (this.waiting.length > 0) yield* this.settleNext();
  }

  private takeIn(moment: Moment): void {
    const { tick, reports } = moment;
    const { latest, stepLengths, seen } = this;
    const { kind } = this.plan;
    this.waiting.push(moment);
    tick.index = ++this.index;
    for (let at = 0; at < reports.length; at++) {
      const report = reports[at];
      while (latest.length <= report.followed) latest.push(undefined);
      const before = latest[report.followed];
      if (!before) this.heard.push(report.followed);
      report.twin = before?.tick === tick ? before : undefined;
      latest[report.followed] = report;
      if (kind === 'updates') this.noteStops(report, before);
      if (!before || report.twin) continue;
      for (let each: Report | undefined = before; each; each = each.twin) each.replacedAt = tick;
      const step = (tick.time - before.tick.time) | 0;
      if (before.subject !== report.subject || step > LONGEST_HOLD) continue;
      seen.steps++;
      stepLengths[step]++;
      if (tick.index > before.tick.index + 1) seen.skips++;
      else if (isRepeat(before, report, step, kind)) seen.repeats++;
    }
  }

  private noteStops({ values, from, to, followed, time, twin }: Report, before: Report | undefined): void {
    const listed = getOrAdd(this.listed, followed, () => new Map());
    let returns = false;
    for (let at = from; at < to; at += ROW_WIDTH) {
      const call = callOf(values, at);
      returns ||= before !== undefined && !twin && (listed.get(call) ?? Infinity) < before.time;
      listed.set(call, time);
    }
    if (returns) this.seen.returns++;
  }

  /** Where vehicles report seldom and in bursts, the pauses between bursts are no outages, so moments are put in them. */
  private *settleNext(): Generator<Moment> {
    const moment = this.waiting.shift()!;
    yield this.settle(moment);
    const pause = (this.waiting[0]?.tick.time ?? NaN) - moment.tick.time;
    if (!(
      pause > SHORTEST_OUTAGE &&
      this.habits().holds &&
      pause <= INTERVALS_IN_AN_OUTAGE * this.usualStep()
    ))
      return;
    const count = Math.ceil(pause / SHORTEST_OUTAGE);
    for (let at = 1; at < count; at++) {
      const between = this.settle({
        ...moment,
        tick: { ...moment.tick, time: moment.tick.time + Math.floor((at * pause) / count) },
        rows: 0,
        reports: [],
        conflicts: 0,
      });
      if (between.reports.length > 0) yield between;
    }
  }

  /** Whether unchanged reports are left out, and whether unchanged stops are too. */
  private habits(): { holds: boolean; hasPartLists: boolean } {
    const { steps, skips, repeats, returns } = this.seen;
    const hasPartLists = returns > MOST_RETURNS * steps && returns > repeats;
    return { holds: hasPartLists || (skips > MOST_SKIPS * steps && skips > repeats), hasPartLists };
  }

  private settle(moment: Moment): Moment {
    const { time } = moment.tick;
    const { holds, hasPartLists } = this.habits();
    const lastHold = holds ? LAST_HOLD * this.usualStep() : 0;
    const reports = hasPartLists ? this.completed(moment) : moment.reports;
    for (const held of this.standing) {
      const report = hasPartLists && held.replacedAt.time > time ? this.merged(held, null, time) : held;
      if (report && this.stillStands(report, time, holds, lastHold)) reports.push(report);
    }
    return { ...moment, reports: (this.standing = reports), isHeld: holds };
  }

  private stillStands(
    { values, from, tick, replacedAt }: Report,
    time: number,
    holds: boolean,
    lastHold: number,
  ): boolean {
    const age = time - tick.time;
    const isUpdate = this.plan.kind === 'updates';
    if (!isUpdate && values[from + Row.HELD_FOR] !== NONE) return age < values[from + Row.HELD_FOR];
    if (!holds || time >= replacedAt.time) return false;
    return (
      replacedAt.time - tick.time <= LONGEST_HOLD ||
      age < lastHold ||
      (isUpdate && age < Math.min(dueAt(values, from), LONGEST_WAIT))
    );
  }

  private usualStep(): number {
    let length = 0;
    for (let count = 0; 2 * count < this.seen.steps;) count += this.stepLengths[++length];
    return length;
  }

  /** Where only the stops that changed are written, an update is the last one with those changes. */
  private completed({ reports, tick: { time } }: Moment): Report[] {
    const earlier = new Map(this.standing.map((report) => [report.followed, report]));
    return reports.map((report) => {
      const before = earlier.get(report.followed);
      return (before && this.merged(before, report, time)) ?? report;
    });
  }

  /** An earlier stop stays until its time has passed and it is not listed again. `null` where none is left. */
  private merged(before: Report, fresh: Report | null, time: number): Report | null {
    const freshCalls = new Set(fresh ? rowsOf(fresh).map((at) => callOf(fresh.values, at)) : []);
    const { values } = before;
    const kept = rowsOf(before).filter((at) => {
      const leaves = Math.max(values[at + Row.ARRIVAL], values[at + Row.DEPARTURE]);
      const isAhead =
        leaves === NONE ||
        before.time + leaves > time ||
        this.listed.get(before.followed)!.get(callOf(values, at))! > time;
      return isAhead && !(fresh && (freshCalls.has(callOf(values, at)) || !namesStop(values, at)));
    });
    if (kept.length === 0 || (fresh && !namesStop(fresh.values, fresh.from))) return fresh;
    if (!fresh && kept.length * ROW_WIDTH === before.to - before.from) return before;
    const latest = fresh ?? before;
    const all = resized(
      copyRows(values, kept),
      kept.length * ROW_WIDTH + (fresh ? fresh.to - fresh.from : 0),
    );
    if (fresh) all.set(fresh.values.subarray(fresh.from, fresh.to), kept.length * ROW_WIDTH);
    const rows = rowsOf({ from: 0, to: all.length });
    rows.slice(0, kept.length).forEach((at) => rebase(all, at, before.time - latest.time, 'updates'));
    // What is said of the whole trip is read from its first row.
    for (const at of rows)
      for (const slot of [Row.SUBJECT, Row.TIMESTAMP, Row.DELAY])
        all[at + slot] = latest.values[latest.from + slot];
    const ordered = copyRows(all, inTripOrder(all, rows));
    // It stays the same object, which later reports have yet to mark as replaced.
    return Object.assign(latest, { values: ordered, from: 0, to: ordered.length, batch: 0 });
  }
}
