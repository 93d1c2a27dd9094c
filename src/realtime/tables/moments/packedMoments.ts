/** Moments as flat arrays, the form in which a shard's go to the worker that records them. */
import { ByteInterner } from '../../../base/byteInterner';
import { release, resized } from '../../../base/collections';
import { Subjects } from '../../descriptors';
import type { Subject } from '../../subject';
import * as Row from '../packing/packedRows';
import { NONE, ROW_WIDTH } from '../packing/packedRows';
import type { Moment } from './gathering';
import { copyRow, type Report } from './reports';

export interface PackedMoments {
  /** Of each moment: its time, and where its reports end in `values`. */
  times: number[];
  ends: number[];
  /**
   * Reports end to end. Each is its length, the low 32 bits of its time, and its rows. One that holds is written once,
   * and in later moments as the bitwise complement of where it begins.
   */
  values: Int32Array;
}

export const REPORT_HEAD = 2;

const GROWTH = 8;

let lastBatch = 0;

/** It numbers subjects and stops anew, as a decoder does, so that a shard lists only its own. */
export class MomentPacker {
  readonly subjects = new Subjects();
  readonly strings = new ByteInterner();
  /** By the feed's numbers: these plus one, or 0 until they are met. */
  private subjectNumbers = new Int32Array();
  private stopNumbers = new Int32Array();
  private moments: Pick<PackedMoments, 'times' | 'ends'> = { times: [], ends: [] };
  private values: Int32Array;
  private filled = 0;
  private batch = ++lastBatch;

  /** It writes over the memory of `spare`. */
  constructor(
    private readonly feed: { subjects: readonly Subject[]; stops: readonly string[] },
    spare: Int32Array = new Int32Array(),
  ) {
    this.values = new Int32Array(spare.buffer);
  }

  /** Of what it holds. */
  get bytes(): number {
    return Int32Array.BYTES_PER_ELEMENT * this.filled;
  }

  add({ tick, reports }: Moment): void {
    const { time } = tick;
    const { subjects, stops } = this.feed;
    if (subjects.length > this.subjectNumbers.length)
      this.subjectNumbers = resized(this.subjectNumbers, subjects.length);
    if (stops.length > this.stopNumbers.length) this.stopNumbers = resized(this.stopNumbers, stops.length);
    for (let at = 0; at < reports.length; at++) {
      const report = reports[at];
      const end = this.filled + REPORT_HEAD + report.to - report.from;
      if (end > this.values.length) this.grow(end);
      if (report.batch === this.batch) this.values[this.filled++] = ~report.place;
      else this.pack(report);
    }
    this.moments.times.push(time);
    this.moments.ends.push(this.filled);
  }

  /** The moments added since the last call. They last until the next is added. */
  take(): PackedMoments {
    const packed = {
      ...this.moments,
      values: this.values.subarray(0, this.filled),
    };
    this.moments = { times: [], ends: [] };
    this.filled = 0;
    this.batch = ++lastBatch;
    return packed;
  }

  private pack(report: Report): void {
    const { values: given, from, to } = report;
    const start = this.filled + REPORT_HEAD;
    const { values } = this;
    report.batch = this.batch;
    report.place = this.filled;
    values[start - 2] = to - from;
    values[start - 1] = report.time;
    let next = start;
    for (let at = from; at < to; at += ROW_WIDTH, next += ROW_WIDTH) copyRow(given, at, values, next);
    this.filled = next;
    const subject = values[start + Row.SUBJECT];
    values[start + Row.SUBJECT] =
      (this.subjectNumbers[subject] ||= this.subjects.add(this.feed.subjects[subject]) + 1) - 1;
    for (let at = start + Row.STOP; at < next; at += ROW_WIDTH)
      if (values[at] !== NONE)
        values[at] = (this.stopNumbers[values[at]] ||= this.numberOfStop(values[at]) + 1) - 1;
  }

  /** Room that is never touched takes no memory, so the steps are large. */
  private grow(length: number): void {
    const old = this.values;
    this.values = resized(old.subarray(0, this.filled), GROWTH * length);
    release(old);
  }

  private numberOfStop(stop: number): number {
    const bytes = new TextEncoder().encode(this.feed.stops[stop]);
    return this.strings.intern(bytes, 0, bytes.length);
  }
}
