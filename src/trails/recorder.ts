/** Turns a shard's snapshots into packed trails. `reader.ts` is its mirror image. */
import { ByteInterner } from '../base/byteInterner';

import { getOrAdd, groupBy, sum } from '../base/collections';
import { Arena, VarintWriter, zigzag } from '../base/varint';
import type { SnapshotDecoder } from '../realtime/decoder';
import {
  type Entity,
  entityIdOf,
  HAS_ARRIVAL_DELAY,
  HAS_ARRIVAL_TIME,
  HAS_ASSIGNED_STOP,
  HAS_DELAY,
  HAS_DEPARTURE_DELAY,
  HAS_DEPARTURE_TIME,
  HAS_TIME,
  SHAPE_BITS,
  type Snapshot,
  type StopTimes,
  toSeconds,
  type TripUpdate,
  type VehiclePosition,
} from '../realtime/snapshot';
import { internExtension, trackOf } from '../realtime/tracks';
import { ABSENT } from '../realtime/subject';
import { COORDINATE_SCALE, LONGEST_PAUSE_IN_SPAN, type PackedTrails } from './trail';

class OpenTrail<Report> {
  first = ABSENT;
  /** The snapshots in which the current span began and was last seen. */
  spanFirst = 0;
  last = 0;
  /** What the last snapshot said; `null` between spans. */
  report: Report | null = null;
  /** The last snapshot that had its subject. */
  claimedIn = ABSENT;
  isDue = false;
  latitude = 0;
  longitude = 0;

  constructor(
    readonly out: VarintWriter,
    readonly subject: number,
    readonly twins: number,
    readonly twin: number,
  ) {}

  openSpan(index: number): void {
    if (this.first === ABSENT) this.first = index;
    this.out.unsigned(index - this.last);
    this.spanFirst = index;
  }

  closeSpan(): void {
    this.out.unsigned(this.last - this.spanFirst);
    this.report = null;
  }
}

/** The trails of one kind, and which of them the last snapshot held. */
class TrailSet<Report extends { subject: number }> {
  readonly all: OpenTrail<Report>[] = [];
  present: OpenTrail<Report>[] = [];
  private readonly single: (OpenTrail<Report> | undefined)[] = [];
  private readonly twinned = new Map<string, OpenTrail<Report>>();

  constructor(private readonly arena: Arena) {}

  /** The trail of each report. `order` ranks twins, so that their order in the file does not matter. */
  trailsOf(
    reports: readonly Report[],
    index: number,
    order: (a: Report, b: Report) => number,
  ): OpenTrail<Report>[] {
    const trails = new Array<OpenTrail<Report>>(reports.length);
    let hasTwins = false;
    for (let at = 0; at < reports.length; at++) {
      const { subject } = reports[at];
      const trail = (subject < this.single.length && this.single[subject]) || this.beginSingle(subject);
      hasTwins ||= trail.claimedIn === index;
      trail.claimedIn = index;
      trails[at] = trail;
    }
    if (hasTwins) this.separateTwins(reports, trails, order);
    return trails;
  }

  private beginSingle(subject: number): OpenTrail<Report> {
    while (this.single.length <= subject) this.single.push(undefined);
    return (this.single[subject] = this.begin(subject, 1, 0));
  }

  private separateTwins(
    reports: readonly Report[],
    trails: OpenTrail<Report>[],
    order: (a: Report, b: Report) => number,
  ): void {
    for (const [subject, places] of groupBy(reports.keys(), (at) => reports[at].subject)) {
      if (places.length === 1) continue;
      places.sort((a, b) => order(reports[a], reports[b]));
      places.forEach((at, twin) => {
        trails[at] = getOrAdd(this.twinned, `${subject} ${places.length} ${twin}`, () =>
          this.begin(subject, places.length, twin),
        );
      });
    }
  }

  private begin(subject: number, twins: number, twin: number): OpenTrail<Report> {
    const trail = new OpenTrail<Report>(new VarintWriter(this.arena), subject, twins, twin);
    this.all.push(trail);
    return trail;
  }
}

/** The bytes that come before a trail's spans are seldom more. */
const USUAL_HEAD = 16;

/** Memory that has been touched before is several times quicker to fill than fresh memory. */
const spareArenas: Arena[] = [];

export class TrailRecorder {
  private readonly arena = spareArenas.pop() ?? new Arena();
  private readonly updates = new TrailSet<TripUpdate>(this.arena);
  private readonly positions = new TrailSet<VehiclePosition>(this.arena);
  private readonly deletions = new TrailSet<{ subject: number }>(this.arena);
  private readonly extensions = new ByteInterner();
  private previous!: Snapshot;
  private index = ABSENT;
  private hasSpeeds = false;

  constructor(private readonly decoder: Pick<SnapshotDecoder, 'subjects' | 'strings'>) {}

  /** The snapshot's stop times must stay as they are until the next call returns. */
  add(snapshot: Snapshot): void {
    this.index++;
    const deleted = snapshot.entities.filter(isDeleted);
    const standing = <Report extends { entity: Entity }>(reports: Report[]): Report[] =>
      deleted.length === 0 ? reports : reports.filter(({ entity }) => !entity.deleted);
    this.addUpdates(standing(snapshot.updates), snapshot);
    this.addPositions(standing(snapshot.positions), snapshot);
    if (deleted.length > 0) this.addDeletions(deleted, snapshot);
    this.previous = snapshot;
  }

  finish(): PackedTrails {
    for (const trail of this.updates.present) this.closeUpdate(trail, 0);
    for (const trail of this.positions.present) trail.closeSpan();
    const packed = new VarintWriter(this.arena);
    const sets = [this.updates, this.positions, this.deletions];
    packed.reserve(sum(sets.flatMap(({ all }) => all.map(({ out }) => out.length + USUAL_HEAD))));
    sets.forEach((set, kind) => {
      for (const { subject, twins, twin, first, last, out } of set.all) {
        // A subject that only ever came in twins has no spans of its own.
        if (first === ABSENT) continue;
        for (const value of [kind, subject, twins, twin, first, last, out.length]) packed.unsigned(value);
        packed.append(out);
      }
    });
    const bytes = packed.bytes.slice();
    spareArenas.push(this.arena.cleared());
    return {
      subjects: this.decoder.subjects.keys,
      bytes,
      hasSpeeds: this.hasSpeeds,
      countsRepeats: true,
      cutTimes: [],
      strings: this.decoder.strings.allTexts(),
      tracks: Array.from({ length: this.extensions.size }, (_, id) => trackOf(this.extensions.bytes(id))),
    };
  }

  private addUpdates(updates: readonly TripUpdate[], snapshot: Snapshot): void {
    const { stopTimes } = snapshot;

    const trails = this.updates.trailsOf(
      updates,
      this.index,
      (a, b) => a.to - a.from - (b.to - b.from) || openingTime(stopTimes, a) - openingTime(stopTimes, b),
    );
    for (let at = 0; at < trails.length; at++) {
      const trail = trails[at];
      const update = updates[at];
      const before = trail.report;
      const due = isDue(snapshot, update);
      if (!before || snapshot.time - this.previous.time > LONGEST_PAUSE_IN_SPAN) {
        if (before) this.closeUpdate(trail, 0);
        this.openUpdate(trail, snapshot, update, 0);
      } else {
        const tail = sharedTail(this.previous.stopTimes, before, stopTimes, update);
        const sameList = tail === update.to - update.from && tail === before.to - before.from;
        const fellDue = trail.isDue !== due;
        if (!sameList || fellDue || !sameDelays(this.previous.stopTimes, before, stopTimes, update)) {
          // A list that grows may be a new trip, and then this was the last word on every stop.
          this.closeUpdate(trail, update.to - update.from > before.to - before.from ? 0 : tail);
          this.openUpdate(trail, snapshot, update, tail);
        }
      }
      trail.report = update;
      trail.isDue = due;
      trail.last = this.index;
    }
    for (const trail of this.updates.present) if (trail.last < this.index) this.closeUpdate(trail, 0);
    this.updates.present = trails;
  }

  /** A list is written as its new leading stops and the length of the tail that it keeps from the last. */
  private openUpdate(
    trail: OpenTrail<TripUpdate>,
    snapshot: Snapshot,
    update: TripUpdate,
    tail: number,
  ): void {
    const { out } = trail;
    const { flags, stop, sequence, assignedStop } = snapshot.stopTimes;
    trail.openSpan(this.index);
    out.unsigned(optional((openingTime(snapshot.stopTimes, update) || NaN) - snapshot.time));
    out.unsigned(tail);
    out.unsigned(update.to - update.from - tail);
    for (let row = update.from; row < update.to - tail; row++) {
      out.unsigned(flags[row] & SHAPE_BITS);
      out.unsigned(stop[row] + 1);
      out.unsigned(sequence[row] + 1);
      if (flags[row] & HAS_ASSIGNED_STOP) out.unsigned(assignedStop[row]);
    }
  }

  /** Keeps the last word on the stops that leave the list. Those in `tail` will be spoken of again. */
  private closeUpdate(trail: OpenTrail<TripUpdate>, tail: number): void {
    const { out } = trail;
    const update = trail.report!;
    const { stopTimes, time, bytes } = this.previous;
    const end = tail === 0 || reliesOnDelays(stopTimes, update) ? update.to : update.to - tail + 1;
    trail.closeSpan();
    out.unsigned(optional((toSeconds(update.timestamp) || NaN) - time));
    out.unsigned(optional(update.delay));
    out.unsigned(end - update.from);
    for (let row = update.from; row < end; row++) {
      const flags = stopTimes.flags[row];
      if (flags & HAS_ARRIVAL_TIME) out.signed(stopTimes.arrivalTime[row] - time);
      if (flags & HAS_DEPARTURE_TIME) out.signed(stopTimes.departureTime[row] - time);
      if (flags & HAS_ARRIVAL_DELAY) out.signed(stopTimes.arrivalDelay[row]);
      if (flags & HAS_DEPARTURE_DELAY) out.signed(stopTimes.departureDelay[row]);
      const track = internExtension(bytes, stopTimes.extension[row], this.extensions) + 1;
      const repeats = track > 0 || flags & HAS_TIME ? 0 : repeatsOf(stopTimes, row, end);
      // A stop has a track or repeats, and the lowest bit says which.
      out.unsigned(repeats > 0 ? 2 * repeats + 1 : 2 * track);
      row += repeats;
    }
  }

  private addPositions(positions: readonly VehiclePosition[], snapshot: Snapshot): void {
    const trails = this.positions.trailsOf(positions, this.index, (a, b) => b.sequence - a.sequence);
    for (let at = 0; at < trails.length; at++) {
      const trail = trails[at];
      const position = positions[at];
      if (!trail.report || !samePosition(trail.report, position)) {
        if (trail.report) trail.closeSpan();
        trail.openSpan(this.index);
        writePosition(trail, position, snapshot.time);
        this.hasSpeeds ||= !Number.isNaN(position.speed);
      }
      trail.report = position;
      trail.last = this.index;
    }
    for (const trail of this.positions.present) if (trail.last < this.index) trail.closeSpan();
    this.positions.present = trails;
  }

  private addDeletions(deleted: readonly Entity[], { bytes }: Snapshot): void {
    const deletions = deleted.map((entity) => ({
      subject: this.decoder.subjects.find(undefined, undefined, undefined, entityIdOf(bytes, entity)),
    }));
    for (const trail of this.deletions.trailsOf(deletions, this.index, () => 0)) {
      trail.openSpan(this.index);
      trail.last = this.index;
      trail.closeSpan();
    }
  }
}

const isDeleted = (entity: Entity): boolean => entity.deleted === true;

/** 0 where the first stop has no time. */
function openingTime(stopTimes: StopTimes, { from, to }: TripUpdate): number {
  const flags = from < to ? stopTimes.flags[from] : 0;
  if (flags & HAS_ARRIVAL_TIME) return stopTimes.arrivalTime[from];
  return flags & HAS_DEPARTURE_TIME ? stopTimes.departureTime[from] : 0;
}

/** The moment that this changes keeps the last real prediction, and the first time already past. */
function isDue({ stopTimes, time }: Snapshot, update: TripUpdate): boolean {
  return (openingTime(stopTimes, update) || Infinity) <= time;
}

/** How many stops at the end of two lists are the same, times apart. */
function sharedTail(was: StopTimes, before: TripUpdate, now: StopTimes, update: TripUpdate): number {
  let a = before.to - 1;
  let b = update.to - 1;
  while (
    a >= before.from &&
    b >= update.from &&
    was.stop[a] === now.stop[b] &&
    was.sequence[a] === now.sequence[b] &&
    ((was.flags[a] ^ now.flags[b]) & SHAPE_BITS) === 0 &&
    ((now.flags[b] & HAS_ASSIGNED_STOP) === 0 || was.assignedStop[a] === now.assignedStop[b])
  ) {
    a--;
    b--;
  }
  return update.to - 1 - b;
}

/** Without times, only the history of its delays says when a stop was passed, so all of it is kept. */
function reliesOnDelays({ flags }: StopTimes, { from, to }: TripUpdate): boolean {
  for (let row = from; row < to; row++) {
    if (flags[row] & HAS_TIME) return false;
    if (flags[row] & HAS_DELAY) return true;
  }
  return true;
}

/** How many of the stops after one with no times say just the same. */
function repeatsOf(
  { flags, arrivalDelay, departureDelay, extension }: StopTimes,
  row: number,
  end: number,
): number {
  const given = flags[row] & (HAS_TIME | HAS_DELAY);
  let next = row + 1;
  while (
    next < end &&
    (flags[next] & (HAS_TIME | HAS_DELAY)) === given &&
    extension[next] === 0 &&
    (!(given & HAS_ARRIVAL_DELAY) || arrivalDelay[next] === arrivalDelay[row]) &&
    (!(given & HAS_DEPARTURE_DELAY) || departureDelay[next] === departureDelay[row])
  )
    next++;
  return next - row - 1;
}

/** For two updates with the same list. */
function sameDelays(was: StopTimes, before: TripUpdate, now: StopTimes, update: TripUpdate): boolean {
  if (!reliesOnDelays(now, update)) return true;
  for (let a = before.from, b = update.from; b < update.to; a++, b++) {
    if (now.flags[b] & HAS_ARRIVAL_DELAY && was.arrivalDelay[a] !== now.arrivalDelay[b]) return false;
    if (now.flags[b] & HAS_DEPARTURE_DELAY && was.departureDelay[a] !== now.departureDelay[b]) return false;
  }
  return Object.is(before.delay, update.delay);
}

/** `NaN` for what is no coordinate. A latitude beyond the poles is kept, as it may be the longitude. */
const scaled = (degrees: number): number =>
  Math.abs(degrees) <= 180 ? Math.round(degrees * COORDINATE_SCALE) + 0 : NaN;

const rounded = (value: number): number =>
  Number.isNaN(value) ? NaN : Math.round(Math.max(-1e9, Math.min(value, 1e9))) + 0;

function samePosition(a: VehiclePosition, b: VehiclePosition): boolean {
  // A table's position is the same object for as long as it holds.
  if (a === b) return true;
  return (
    toSeconds(a.timestamp) === toSeconds(b.timestamp) &&
    a.status === b.status &&
    a.stop === b.stop &&
    a.sequence === b.sequence &&
    Object.is(scaled(a.latitude), scaled(b.latitude)) &&
    Object.is(scaled(a.longitude), scaled(b.longitude)) &&
    Object.is(rounded(a.bearing), rounded(b.bearing)) &&
    Object.is(rounded(10 * a.speed), rounded(10 * b.speed))
  );
}

const POSITION = new Float64Array(8);

function writePosition(trail: OpenTrail<VehiclePosition>, position: VehiclePosition, time: number): void {
  const latitude = scaled(position.latitude);
  const longitude = scaled(position.longitude);
  POSITION[0] = position.status + 1;
  POSITION[1] = position.stop + 1;
  POSITION[2] = position.sequence + 1;
  POSITION[3] = (toSeconds(position.timestamp) || NaN) - time;
  POSITION[4] = latitude - trail.latitude;
  POSITION[5] = longitude - trail.longitude;
  POSITION[6] = rounded(position.bearing);
  POSITION[7] = rounded(10 * position.speed);
  for (let at = 3; at < POSITION.length; at++) POSITION[at] = optional(POSITION[at]);
  trail.out.all(POSITION);
  if (!Number.isNaN(latitude)) trail.latitude = latitude | 0;
  if (!Number.isNaN(longitude)) trail.longitude = longitude | 0;
}

/** 0 stands for `NaN`, so values from 0 up are written one higher. */
const optional = (value: number): number => (Number.isNaN(value) ? 0 : zigzag(value < 0 ? value : value + 1));
