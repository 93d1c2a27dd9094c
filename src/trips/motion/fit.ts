/**
 * Fits one curve to a run's statements. Every second of every window gets its chance given all of them, by one sweep
 * along the run and one back. At each point the vehicle either passes or stops, and both cases are carried.
 */
import type { Draft } from '../calls/draft';
import { carry } from './carry';
import { ABOUT, arrivalAt, departureFrom, type Evidence, type Trust } from './evidence';
import { Likelihood, type Weights } from './likelihood';
import type { Handling } from './modes';
import { Windows } from './windows';

/**
 * The share of the model's chances that it takes to hold nine in ten true times. It knows nothing of queueing for a
 * stop and the like, which most often misleads where fixes seem to pin a time closely.
 */
const WITHIN_MARGIN = { byFixes: 0.975, otherwise: 0.92 };

/** The weight of a stop with no braking or speeding up. Evidence that allows nothing else still gets a curve. */
const LAST_RESORT = 1e-9;

const weightsOf = (length: number): Weights => ({
  passing: new Float64Array(length),
  stopping: new Float64Array(length),
});

export class Fit {
  /** By moment: the estimate, or `NaN` for none; and its margin. */
  readonly times: Float64Array;
  readonly margins: Float64Array;
  /** By point: the chance that the vehicle stopped. */
  readonly stopped: Float64Array;
  private readonly windows: Windows;
  /** Where each moment's weights begin, and the last one's end. */
  private readonly starts: Int32Array;
  private likelihood = weightsOf(0);
  private chances = weightsOf(0);
  /** What a sweep knows of the moment that it has reached, in the order of the sweep; and room to work. */
  private message = weightsOf(0);
  private spare = weightsOf(0);

  constructor(readonly evidence: Evidence) {
    const moments = evidence.first.length;
    this.times = new Float64Array(moments);
    this.margins = new Float64Array(moments);
    this.stopped = new Float64Array(moments / 2);
    this.starts = new Int32Array(moments + 1);
    this.windows = new Windows(evidence);
  }

  solve({ timeline, vehicle }: Draft, trust: Trust, handling: Handling): void {
    const { evidence, windows, starts } = this;
    const moments = 2 * evidence.points;
    this.times.fill(NaN, 0, moments);
    if (moments === 0 || !windows.find(timeline)) return;
    let room = 0;
    for (let moment = 0; moment < moments; moment++) {
      const length = windows.isBlind[moment >> 1] ? 0 : windows.to[moment] - windows.from[moment] + 1;
      starts[moment + 1] = starts[moment] + length;
      room = Math.max(
        room,
        length + 2 * evidence.endLoss[moment >> 1] + (evidence.startLoss[(moment >> 1) + 1] ?? 0),
      );
    }
    if (starts[moments] > this.chances.passing.length)
      [this.likelihood, this.chances] = [weightsOf(2 * starts[moments]), weightsOf(2 * starts[moments])];
    if (room > this.message.passing.length)
      [this.message, this.spare] = [weightsOf(2 * room), weightsOf(2 * room)];
    const likelihood = new Likelihood(evidence, this.likelihood, trust, handling);
    for (let moment = 0; moment < moments; moment++)
      likelihood.weigh(moment, starts[moment], windows.from[moment], this.lengthOf(moment));
    this.sweep(1);
    this.sweep(-1);
    for (let point = 0; point < evidence.points; point++) {
      const isByFixes = vehicle.marks.length > 0 && !evidence.has(arrivalAt(point), ABOUT);
      if (!windows.isBlind[point])
        this.read(point, isByFixes ? WITHIN_MARGIN.byFixes : WITHIN_MARGIN.otherwise);
    }
    this.keepOrder();
  }

  private lengthOf(moment: number): number {
    return this.starts[moment + 1] - this.starts[moment];
  }

  /** A sweep back is a sweep forward with time negated. */
  private sweep(step: 1 | -1): void {
    const { from, to } = this.windows;
    const moments = 2 * this.evidence.points;
    for (let moment = step > 0 ? 0 : moments - 1; moment >= 0 && moment < moments; moment += step) {
      const length = this.lengthOf(moment);
      if (length === 0) continue;
      const before = moment - step;
      const lead = step > 0 ? from[moment] - from[before] : to[before] - to[moment];
      if (before < 0 || before >= moments || this.lengthOf(before) === 0) this.startAfresh(length);
      else if (before >> 1 === moment >> 1) this.dwell(moment >> 1, this.lengthOf(before), length, lead);
      else this.run(Math.max(before, moment) >> 1, step, this.lengthOf(before), length, lead);
      this.absorb(moment, step);
    }
  }

  private startAfresh(length: number): void {
    this.message.passing.fill(1, 0, length);
    this.message.stopping.fill(1, 0, length);
  }

  private dwell(point: number, known: number, length: number, lead: number): void {
    const { message, spare, evidence } = this;
    const share = evidence.stopShare[point];
    for (let at = 0; at < known; at++) message.stopping[at] += LAST_RESORT * message.passing[at];
    if (share > 0) carry(message.stopping, known, spare.stopping, length, lead, evidence.dwell, point);
    for (let at = 0; at < length; at++) {
      const passing = at + lead >= 0 && at + lead < known ? message.passing[at + lead] : 0;
      spare.stopping[at] = share > 0 ? share * spare.stopping[at] : 0;
      spare.passing[at] = (1 - share) * passing + LAST_RESORT * spare.stopping[at];
    }
    this.message = spare;
    this.spare = message;
  }

  /** A vehicle that stops at either end takes longer than one that cruises through. */
  private run(point: number, step: number, known: number, length: number, lead: number): void {
    const { message, evidence } = this;
    const { passing: starting, stopping: ending } = this.spare;
    const startLoss = (step > 0 ? evidence.startLoss : evidence.endLoss)[point];
    const endLoss = (step > 0 ? evidence.endLoss : evidence.startLoss)[point];
    for (let at = 0; at < known + startLoss; at++)
      starting[at] =
        (at < known ? message.passing[at] : 0) + (at >= startLoss ? message.stopping[at - startLoss] : 0);
    carry(starting, known + startLoss, ending, length + endLoss, lead - endLoss, evidence.run, point);
    for (let at = 0; at < length; at++) {
      message.passing[at] = ending[at + endLoss];
      message.stopping[at] = ending[at];
    }
  }

  /** Weighs the moment's own statements into the message, and keeps its part in the moment's chances. */
  private absorb(moment: number, step: number): void {
    const { message, likelihood, chances } = this;
    const length = this.lengthOf(moment);
    const first = step > 0 ? this.starts[moment] : this.starts[moment + 1] - 1;
    let total = 0;
    for (let at = 0, cell = first; at < length; at++, cell += step) {
      const passing = message.passing[at] * likelihood.passing[cell];
      const stopping = message.stopping[at] * likelihood.stopping[cell];
      chances.passing[cell] = step > 0 ? passing : chances.passing[cell] * message.passing[at];
      chances.stopping[cell] = step > 0 ? stopping : chances.stopping[cell] * message.stopping[at];
      message.passing[at] = passing;
      message.stopping[at] = stopping;
      total += passing + stopping;
    }
    if (!(total > 0)) return this.startAfresh(length);
    const scale = 1 / total;
    for (let at = 0; at < length; at++) {
      message.passing[at] *= scale;
      message.stopping[at] *= scale;
    }
  }

  /** The times are those of the likelier case, and the margins allow for both. */
  private read(point: number, within: number): void {
    const { passing, stopping } = this.chances;
    const [arrival, departure] = [arrivalAt(point), departureFrom(point)];
    const stops = this.totalOf(stopping, arrival);
    this.stopped[point] = stops / (stops + this.totalOf(passing, arrival));
    const hasStopped = this.stopped[point] > 0.5;
    this.times[arrival] = this.medianOf(hasStopped ? stopping : passing, arrival);
    this.times[departure] = hasStopped ? this.medianOf(stopping, departure) : this.times[arrival];
    this.margins[arrival] = this.marginOf(arrival, within);
    this.margins[departure] = this.marginOf(departure, within);
  }

  private totalOf(weights: Float64Array, moment: number): number {
    let total = 0;
    for (let cell = this.starts[moment]; cell < this.starts[moment + 1]; cell++) total += weights[cell];
    return total;
  }

  private medianOf(weights: Float64Array, moment: number): number {
    let left = this.totalOf(weights, moment) / 2;
    if (!(left > 0)) return NaN;
    let cell = this.starts[moment];
    while ((left -= weights[cell]) > 0) cell++;
    return this.windows.from[moment] + cell - this.starts[moment];
  }

  private marginOf(moment: number, within: number): number {
    const { passing, stopping } = this.chances;
    const [start, end] = [this.starts[moment], this.starts[moment + 1]];
    const middle = start + this.times[moment] - this.windows.from[moment];
    const chanceOf = (cell: number): number =>
      cell >= start && cell < end ? passing[cell] + stopping[cell] : 0;
    let left = within * (this.totalOf(passing, moment) + this.totalOf(stopping, moment)) - chanceOf(middle);
    let margin = 0;
    for (; left > 0 && margin < end - start; margin++)
      left -= chanceOf(middle - margin - 1) + chanceOf(middle + margin + 1);
    return margin;
  }

  /** Each point takes its likelier case alone, so two neighbours may together be a second or two too close. */
  private keepOrder(): void {
    const { times, evidence } = this;
    let latest = Infinity;
    for (let moment = 2 * this.evidence.points - 1; moment >= 0; moment--) {
      if (times[moment] > latest) times[moment] = latest;
      latest = (times[moment] || latest) - (moment % 2 === 0 ? evidence.run.least[moment / 2] : 0);
    }
  }
}
