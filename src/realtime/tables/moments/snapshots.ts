/** Writes moments in the form of decoded snapshots, for the trail recorder. */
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
} from '../../snapshot';
import { ABSENT } from '../../subject';
import type { TableKind } from '../fields';
import * as Row from '../packing/packedRows';
import { NONE, ROW_WIDTH } from '../packing/packedRows';
import { type PackedMoments, REPORT_HEAD } from './packedMoments';
import { namesStop } from './reports';

const NO_ENTITY = new Entity(0, 0);
const NO_BYTES = new Uint8Array();

const orAbsent = (value: number): number => (value === NONE ? ABSENT : value);
const orNaN = (value: number): number => (value === NONE ? NaN : value);
const timeOf = (value: number, saidAt: number): number => (value === NONE ? 0 : saidAt + value);

export class SnapshotWriter {
  /** These are written over. The recorder compares each snapshot with the one before, so two of each take turns. */
  private readonly stopTimes = [new StopTimes(), new StopTimes()];
  private readonly positions: VehiclePosition[][] = [[], []];

  constructor(private readonly kind: TableKind) {}

  *write({ times, ends, values }: PackedMoments): Generator<Snapshot> {
    let held = new Map<number, VehiclePosition>();
    for (const [moment, time] of times.entries()) {
      const [stopTimes] = this.stopTimes.reverse();
      stopTimes.resize(0);
      const snapshot = {
        bytes: NO_BYTES,
        header: null,
        time,
        entities: [],
        updates: [],
        positions: [],
        stopTimes,
      };
      const places = placesOf(values, ends[moment - 1] ?? 0, ends[moment]);
      if (this.kind === 'positions')
        held = addPositions(snapshot, values, places, held, this.positions.reverse()[0]);
      else addUpdates(snapshot, values, places);
      yield snapshot;
    }
  }
}

/** Where each report of a moment begins. */
function placesOf(values: Int32Array, from: number, to: number): number[] {
  const places: number[] = [];
  for (let at = from; at < to; at += values[at] < 0 ? 1 : REPORT_HEAD + values[at])
    places.push(values[at] < 0 ? ~values[at] : at);
  return places;
}

const ageOf = (values: Int32Array, place: number, time: number): number => (time - values[place + 1]) | 0;

/** A position that holds stays one object, which is quick to compare. Takes and gives those, by place. */
function addPositions(
  { positions, time }: Snapshot,
  values: Int32Array,
  places: readonly number[],
  before: ReadonlyMap<number, VehiclePosition>,
  spares: VehiclePosition[],
): Map<number, VehiclePosition> {
  const held = new Map<number, VehiclePosition>();
  while (spares.length < places.length) spares.push(new VehiclePosition(NO_ENTITY));
  for (let at = 0; at < places.length; at++) {
    const place = places[at];
    const age = ageOf(values, place, time);
    let position = age > 0 ? before.get(place) : undefined;
    if (!position) {
      position = age > 0 ? new VehiclePosition(NO_ENTITY) : spares[at];
      fillPosition(position, values, place + REPORT_HEAD, time - age);
    }
    if (age > 0) held.set(place, position);
    positions.push(position);
  }
  return held;
}

function fillPosition(position: VehiclePosition, values: Int32Array, from: number, saidAt: number): void {
  position.subject = values[from + Row.SUBJECT];
  position.timestamp = timeOf(values[from + Row.TIMESTAMP], saidAt);
  position.status = orAbsent(values[from + Row.STATUS]);
  position.stop = orAbsent(values[from + Row.STOP]);
  position.sequence = orAbsent(values[from + Row.SEQUENCE]);
  position.latitude = orNaN(values[from + Row.LATITUDE]) / Row.PER_DEGREE;
  position.longitude = orNaN(values[from + Row.LONGITUDE]) / Row.PER_DEGREE;
  position.bearing = orNaN(values[from + Row.BEARING]);
  position.speed = orNaN(values[from + Row.SPEED]) / Row.PER_METRE;
}

function addUpdates(
  { updates, time, stopTimes }: Snapshot,
  values: Int32Array,
  places: readonly number[],
): void {
  for (const place of places) {
    const from = place + REPORT_HEAD;
    const saidAt = time - ageOf(values, place, time);
    const update = new TripUpdate(NO_ENTITY);
    update.subject = values[from + Row.SUBJECT];
    update.timestamp = timeOf(values[from + Row.TIMESTAMP], saidAt);
    update.delay = orNaN(values[from + Row.DELAY]);
    let row = (update.from = stopTimes.length);
    stopTimes.resize(row + values[place] / ROW_WIDTH);
    for (let at = from; at < from + values[place]; at += ROW_WIDTH) {
      // A trip with no stops, such as a cancelled one, has a row all the same.
      if (!namesStop(values, at)) continue;
      stopTimes.flags[row] = flagsOf(values, at);
      stopTimes.stop[row] = orAbsent(values[at + Row.STOP]);
      stopTimes.sequence[row] = orAbsent(values[at + Row.SEQUENCE]);
      stopTimes.arrivalTime[row] = timeOf(values[at + Row.ARRIVAL], saidAt);
      stopTimes.departureTime[row] = timeOf(values[at + Row.DEPARTURE], saidAt);
      stopTimes.arrivalDelay[row] = values[at + Row.ARRIVAL_DELAY];
      stopTimes.departureDelay[row++] = values[at + Row.DEPARTURE_DELAY];
    }
    stopTimes.resize((update.to = row));
    updates.push(update);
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
