/** Fits one curve to a run's statements, with wasm/motion. Its records.ts gives the order of the numbers written here. */
import { compile, growTo } from '../../base/wasm';
import type { Draft } from '../calls/draft';
import { WALKING_PACE } from '../calls/reportHabits';
import { ABOUT, type Evidence, NONE, type Trust } from './evidence';
import { BASE64 } from './fitModule';
import type { Handling } from './modes';
import { STANDING_SPEED } from './statements';
import { Windows } from './windows';

interface Exports {
  memory: WebAssembly.Memory;
  momentsStart(): number;
  describeVehicle(berthSpread: number, rate: number, standingSpeed: number, walkingPace: number): void;
  solve(moments: number, cells: number, cellBytes: number, room: number): void;
}

/**
 * The share of the model's chances that it takes to hold nine in ten true times. It knows nothing of queueing for a
 * stop and the like, which most often misleads where fixes seem to pin a time closely.
 */
const WITHIN_MARGIN = { byFixes: 0.975, otherwise: 0.92 };

/** In numbers: the length of each record, and where a moment's has its results. */
const MOMENT = 17;
const STATEMENT = 6;
const [TIME, MARGIN, STOPPED] = [9, 10, 11];
const NUMBER_BYTES = 8;
const CELL_BYTES = 16;

let wasm: Exports | undefined;
let numbers = new Float64Array();

export class Fit {
  /** By moment: the estimate, or `NaN` for none; and its margin. */
  readonly times: Float64Array;
  readonly margins: Float64Array;
  /** By point: the chance that the vehicle stopped. */
  readonly stopped: Float64Array;
  private readonly windows: Windows;

  constructor(readonly evidence: Evidence) {
    const moments = evidence.first.length;
    this.times = new Float64Array(moments);
    this.margins = new Float64Array(moments);
    this.stopped = new Float64Array(moments / 2);
    this.windows = new Windows(evidence);
  }

  solve({ timeline, vehicle }: Draft, trust: Trust, handling: Handling): void {
    const { evidence } = this;
    const moments = 2 * evidence.points;
    this.times.fill(NaN, 0, moments);
    if (moments === 0 || !this.windows.find(timeline)) return;
    wasm ??= new WebAssembly.Instance(compile(BASE64)).exports as unknown as Exports;
    const start = wasm.momentsStart() / NUMBER_BYTES;
    const statements = start + MOMENT * moments;
    const cells = NUMBER_BYTES * (statements + STATEMENT * evidence.statements);
    let cellBytes = 0;
    let room = 0;
    for (let moment = 0; moment < moments; moment++) {
      const point = moment >> 1;
      const losses =
        2 * evidence.endLoss[point] + (point + 1 < evidence.points ? evidence.startLoss[point + 1] : 0);
      cellBytes += CELL_BYTES * this.lengthOf(moment);
      room = Math.max(room, CELL_BYTES * (this.lengthOf(moment) + losses));
    }
    const end = cells + 2 * cellBytes + 3 * room;
    if (end > numbers.byteLength) {
      growTo(wasm.memory, end);
      numbers = new Float64Array(wasm.memory.buffer);
    }
    this.writeMoments(start, statements, cells, vehicle.marks.length > 0);
    this.writeStatements(statements);
    wasm.describeVehicle(trust.berthSpread, handling.rate, STANDING_SPEED, WALKING_PACE);
    wasm.solve(moments, cells, cellBytes, room);
    this.read(start);
    this.keepOrder();
  }

  private lengthOf(moment: number): number {
    const { from, to, isBlind } = this.windows;
    return isBlind[moment >> 1] ? 0 : to[moment] - from[moment] + 1;
  }

  private writeMoments(at: number, statements: number, cells: number, hasFixes: boolean): void {
    const { evidence } = this;
    const out = numbers;
    for (let moment = 0; moment < 2 * evidence.points; moment++) {
      const point = moment >> 1;
      const isArrival = moment % 2 === 0;
      const duration = isArrival ? evidence.run : evidence.dwell;
      const length = this.lengthOf(moment);
      out[at++] = this.windows.from[moment];
      out[at++] = length;
      out[at++] = cells;
      out[at++] = addressOf(evidence.first[moment], statements);
      out[at++] = evidence.stopShare[point];
      out[at++] = evidence.speed[isArrival || point + 1 === evidence.points ? point : point + 1];
      out[at++] = evidence.startLoss[point];
      out[at++] = evidence.endLoss[point];
      out[at++] =
        hasFixes && !evidence.has(2 * point, ABOUT) ? WITHIN_MARGIN.byFixes : WITHIN_MARGIN.otherwise;
      at += STOPPED - TIME + 1;
      out[at++] = duration.least[point];
      out[at++] = duration.usual[point];
      out[at++] = duration.spread[point];
      out[at++] = duration.holdShare[point];
      out[at++] = duration.hold[point];
      cells += CELL_BYTES * length;
    }
  }

  private writeStatements(start: number): void {
    const { statements, next, kind, time, spread, detail, pace } = this.evidence;
    const out = numbers;
    for (let statement = 0, at = start; statement < statements; statement++) {
      out[at++] = addressOf(next[statement], start);
      out[at++] = kind[statement];
      out[at++] = time[statement];
      out[at++] = spread[statement];
      out[at++] = detail[statement];
      out[at++] = pace[statement];
    }
  }

  private read(at: number): void {
    for (let moment = 0; moment < 2 * this.evidence.points; moment++, at += MOMENT) {
      if (this.windows.isBlind[moment >> 1]) continue;
      this.times[moment] = numbers[at + TIME];
      this.margins[moment] = numbers[at + MARGIN];
      if (moment % 2 === 0) this.stopped[moment >> 1] = numbers[at + STOPPED];
    }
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

const addressOf = (statement: number, start: number): number =>
  statement === NONE ? 0 : NUMBER_BYTES * (start + STATEMENT * statement);
