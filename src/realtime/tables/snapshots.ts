/** Writes moments in the form of decoded snapshots, for the trail recorder. */
import { ByteInterner } from '../../base/byteInterner';
import { getOrAdd } from '../../base/collections';
import {
  Entity,
  HAS_ARRIVAL,
  HAS_ARRIVAL_DELAY,
  HAS_ARRIVAL_TIME,
  HAS_DEPARTURE,
  HAS_DEPARTURE_DELAY,
  HAS_DEPARTURE_TIME,
  type Snapshot,
  StopTimes,
  TripUpdate,
  VehiclePosition,
} from '../snapshot';
import { ABSENT, type Subject } from '../subject';
import { Subjects } from '../descriptors';
import type { TableKind } from './fields';
import type { Moment } from './moments';
import * as Row from './packedRows';
import { NONE, ROW_WIDTH } from './packedRows';
import { namesStop, type Report } from './reports';

const NO_ENTITY = new Entity(0, 0);
const NO_BYTES = new Uint8Array();

const orAbsent = (value: number): number => (value === NONE ? ABSENT : value);
const orNaN = (value: number): number => (value === NONE ? NaN : value);
const timeOf = ({ values, time }: Report, at: number): number =>
  values[at] === NONE ? 0 : time + values[at];

/** One for each shard, as a decoder is, so that a shard lists only its own subjects and stops. */
export class SnapshotWriter {
  readonly subjects = new Subjects();
  readonly strings = new ByteInterner();
  private readonly subjectNumbers = new Map<number, number>();
  private readonly stopNumbers: number[] = [];
  /** The recorder compares each snapshot with the one before, so two take turns. */
  private readonly stopTimes = [new StopTimes(), new StopTimes()];

  constructor(
    private readonly kind: TableKind,
    private readonly feed: { subjects: readonly Subject[]; stops: readonly string[] },
    private readonly shard: number,
  ) {}

  write({ time, reports }: Moment): Snapshot {
    const [stopTimes] = this.stopTimes.reverse();
    stopTimes.resize(0);
    const isPositions = this.kind === 'positions';
    return {
      bytes: NO_BYTES,
      header: null,
      time,
      entities: [],
      updates: isPositions ? [] : reports.map((report) => this.updateOf(report, stopTimes)),
      positions: isPositions
        ? reports.map((report) =>
            report.shard === this.shard ? report.position! : this.positionOf(report, time),
          )
        : [],
      stopTimes,
    };
  }

  private subjectOf({ subject }: Report): number {
    return (
      this.subjectNumbers.get(subject) ??
      getOrAdd(this.subjectNumbers, subject, () => this.subjects.add(this.feed.subjects[subject]))
    );
  }

  private stopOf(stop: number): number {
    if (stop === NONE) return ABSENT;
    if (this.stopNumbers[stop] === undefined) {
      const bytes = new TextEncoder().encode(this.feed.stops[stop]);
      this.stopNumbers[stop] = this.strings.intern(bytes, 0, bytes.length);
    }
    return this.stopNumbers[stop];
  }

  private positionOf(report: Report, time: number): VehiclePosition {
    const { values, from } = report;
    const position = new VehiclePosition(NO_ENTITY);
    position.subject = this.subjectOf(report);
    position.timestamp = timeOf(report, from + Row.TIMESTAMP);
    position.status = orAbsent(values[from + Row.STATUS]);
    position.stop = this.stopOf(values[from + Row.STOP]);
    position.sequence = orAbsent(values[from + Row.SEQUENCE]);
    position.latitude = orNaN(values[from + Row.LATITUDE]) / Row.PER_DEGREE;
    position.longitude = orNaN(values[from + Row.LONGITUDE]) / Row.PER_DEGREE;
    position.bearing = orNaN(values[from + Row.BEARING]);
    position.speed = orNaN(values[from + Row.SPEED]) / Row.PER_METRE;
    // Most stand for one moment, and keeping theirs would only make work for the garbage collector.
    if (report.time < time) [report.position, report.shard] = [position, this.shard];
    return position;
  }

  private updateOf(report: Report, stopTimes: StopTimes): TripUpdate {
    const { values, from, to } = report;
    const update = new TripUpdate(NO_ENTITY);
    update.subject = this.subjectOf(report);
    update.timestamp = timeOf(report, from + Row.TIMESTAMP);
    update.delay = orNaN(values[from + Row.DELAY]);
    let row = (update.from = stopTimes.length);
    stopTimes.resize(row + (to - from) / ROW_WIDTH);
    for (let at = from; at < to; at += ROW_WIDTH) {
      // A trip with no stops, such as a cancelled one, has a row all the same.
      if (!namesStop(values, at)) continue;
      stopTimes.flags[row] = flagsOf(values, at);
      stopTimes.stop[row] = this.stopOf(values[at + Row.STOP]);
      stopTimes.sequence[row] = orAbsent(values[at + Row.SEQUENCE]);
      stopTimes.arrivalTime[row] = timeOf(report, at + Row.ARRIVAL);
      stopTimes.departureTime[row] = timeOf(report, at + Row.DEPARTURE);
      stopTimes.arrivalDelay[row] = values[at + Row.ARRIVAL_DELAY];
      stopTimes.departureDelay[row++] = values[at + Row.DEPARTURE_DELAY];
    }
    stopTimes.resize((update.to = row));
    return update;
  }
}

function flagsOf(values: Int32Array, at: number): number {
  return (
    Math.max(0, values[at + Row.RELATIONSHIP]) |
    (values[at + Row.ARRIVAL] === NONE ? 0 : HAS_ARRIVAL | HAS_ARRIVAL_TIME) |
    (values[at + Row.DEPARTURE] === NONE ? 0 : HAS_DEPARTURE | HAS_DEPARTURE_TIME) |
    (values[at + Row.ARRIVAL_DELAY] === NONE ? 0 : HAS_ARRIVAL | HAS_ARRIVAL_DELAY) |
    (values[at + Row.DEPARTURE_DELAY] === NONE ? 0 : HAS_DEPARTURE | HAS_DEPARTURE_DELAY)
  );
}
