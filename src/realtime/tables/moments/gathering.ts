/** Puts a bucket's rows in order, as the moments that stand in for snapshots. */
import { addTo, firstIndexWhere, sumOf } from '../../../base/collections';
import { type Subject, tripNameOf, vehicleOf } from '../../subject';
import * as Row from '../packing/packedRows';
import { BUCKET_SECONDS, NONE, type PackedRows, ROW_WIDTH } from '../packing/packedRows';
import { unpack } from '../packing/rowCodec';
import type { TablePlan } from '../rows';
import { copyRows, inTripOrder, isSameRow, Report, rebase, type Tick } from './reports';
import type { RowMemory } from './rowMemory';

/** Packed rows, with what their numbers mean. */
export interface Piece extends PackedRows {
  path: string;
  /** The feed's numbers for the subjects and stops of the part that the rows come from. */
  subjects: Int32Array;
  stops: Int32Array;
}

export interface Moment {
  tick: Tick;
  /** Of a table that has rows in it. */
  path: string;
  rows: number;
  reports: Report[];
  /** Positions left out because the vehicle has another with the very same time. */
  conflicts: number;
  /** Once it is settled: whether earlier reports were taken to hold. */
  isHeld?: boolean;
}

/**
 * Which seconds may be one moment: those within `width` of the first, each at most `pause` after the last, with no
 * more than `repeats` vehicles heard from twice.
 */
const GATHERING = {
  feed_timestamp: { width: 0, pause: 0, repeats: 0 },
  // A logger that dates each row as it writes it runs over into the next second, perhaps within one trip.
  fetch_timestamp: { width: 5, pause: 1, repeats: 1 },
  // As a feed would have given them that is published as often as the best practices ask.
  timestamp: { width: 29, pause: 29, repeats: 0 },
};

/** What successive reports replace each other under: a vehicle's position, or a trip's update. */
export function followedAs(subject: Subject, kind: TablePlan['kind']): string {
  const trip = tripNameOf(subject) && `trip ${tripNameOf(subject)} ${subject.startDate} ${subject.startTime}`;
  const vehicle = vehicleOf(subject) && `vehicle ${vehicleOf(subject)}`;
  return kind === 'positions' ? vehicle || trip : trip || vehicle;
}

/** `followed` numbers each subject's `followedAs`. The values in `unused` are taken to be absent. */
export function* momentsOf(
  pieces: readonly Piece[],
  { kind, clock }: Pick<TablePlan, 'kind' | 'clock'>,
  followed: readonly number[],
  unused: readonly number[],
  memory: RowMemory,
): Generator<Moment> {
  const end = (pieces[0].bucket + 1) * BUCKET_SECONDS;
  const values = memory.lend(
    ROW_WIDTH * sumOf(pieces, ({ count }) => count),
    kind === 'updates' ? -Infinity : end,
  );
  const firstRows = unpackAll(pieces, unused, values);
  const { order, starts } = bySecond(values);
  const sorted = kind === 'updates' ? memory.lend(values.length, end) : values;
  let filled = 0;
  const followedAt = (at: number): number => followed[values[order[at] + Row.SUBJECT]];
  // By subject: the place of its last report among a moment's, plus one.
  const places = new Int32Array(kind === 'positions' ? followed.length : 0);
  for (const [first, last] of gather(starts, followedAt, GATHERING[clock])) {
    const rows = order.subarray(starts[first], starts[last + 1]);
    if (first < last) for (const at of rows) rebase(values, at, values[at + Row.SECOND] - last, kind);
    const { path } = pieces[firstIndexWhere(pieces.length, (at) => firstRows[at] * ROW_WIDTH > rows[0]) - 1];
    const moment: Moment = {
      tick: { time: pieces[0].bucket * BUCKET_SECONDS + last, index: 0 },
      path,
      rows: rows.length,
      reports: [],
      conflicts: 0,
    };
    if (kind === 'positions') addPositions(moment, values, rows, followed, places, clock === 'timestamp');
    else
      for (const update of updatesAmong(values, rows)) {
        const [from, stops] = [filled, inTripOrder(values, update)];
        copyRows(values, stops, sorted, from);
        filled += stops.length * ROW_WIDTH;
        moment.reports.push(
          new Report(sorted, from, filled, followed[sorted[from + Row.SUBJECT]], moment.tick),
        );
      }
    yield moment;
  }
}

/** Gives the first row of each piece. */
function unpackAll(pieces: readonly Piece[], unused: readonly number[], values: Int32Array): number[] {
  let rows = 0;
  return pieces.map((piece) => {
    const own = unpack(piece);
    renumber(own, piece, unused);
    values.set(own, rows * ROW_WIDTH);
    return (rows += piece.count) - piece.count;
  });
}

function renumber(values: Int32Array, { subjects, stops }: Piece, unused: readonly number[]): void {
  for (let at = 0; at < values.length; at += ROW_WIDTH) {
    values[at + Row.SUBJECT] = subjects[values[at + Row.SUBJECT]];
    if (values[at + Row.STOP] !== NONE) values[at + Row.STOP] = stops[values[at + Row.STOP]];
  }
  for (const slot of unused) for (let at = slot; at < values.length; at += ROW_WIDTH) values[at] = NONE;
}

/** Where each row starts, in order of time and then as they were read, and where each second's begin in that. */
function bySecond(values: Int32Array): { order: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(BUCKET_SECONDS + 1);
  for (let at = 0; at < values.length; at += ROW_WIDTH) starts[values[at + Row.SECOND] + 1]++;
  for (let second = 0; second < BUCKET_SECONDS; second++) starts[second + 1] += starts[second];
  const [order, next] = [new Int32Array(values.length / ROW_WIDTH), starts.slice()];
  for (let at = 0; at < values.length; at += ROW_WIDTH) order[next[values[at + Row.SECOND]]++] = at;
  return { order, starts };
}

/** The first and last second of each moment. */
function gather(
  starts: Int32Array,
  followedAt: (at: number) => number,
  { width, pause, repeats }: (typeof GATHERING)['timestamp'],
): [number, number][] {
  const moments: [number, number][] = [];
  const lastHeard = new Map<number, number>();
  for (let second = 0; second < BUCKET_SECONDS; second++) {
    if (starts[second] === starts[second + 1]) continue;
    const [first, last] = moments.at(-1) ?? [-Infinity, -Infinity];
    let [heard, again] = [0, 0];
    for (let at = starts[second]; width > 0 && at < starts[second + 1]; at++) {
      const before = lastHeard.get(followedAt(at)) ?? -1;
      if (before === second) continue;
      lastHeard.set(followedAt(at), second);
      heard++;
      if (before >= first) again++;
    }
    if (second - first <= width && second - last <= pause && again <= Math.min(repeats, heard - 1))
      moments[moments.length - 1][1] = second;
    else moments.push([second, second]);
  }
  return moments;
}

/** A snapshot can list a vehicle twice. Without snapshots, two places at one time cannot both be used. */
function addPositions(
  moment: Moment,
  values: Int32Array,
  rows: Int32Array,
  followed: readonly number[],
  places: Int32Array,
  isOnePlace: boolean,
): void {
  const { reports, tick } = moment;
  for (let row = 0; row < rows.length; row++) {
    const at = rows[row];
    const subject = values[at + Row.SUBJECT];
    const first = places[subject] > 0 ? reports[places[subject] - 1] : undefined;
    if (first && isOnePlace) {
      if (isSameRow(values, first.from, at)) continue;
      moment.conflicts++;
      if (isFurther(values, at, first.from)) [first.from, first.to] = [at, at + ROW_WIDTH];
      continue;
    }
    let twin = first;
    while (twin && !isSameRow(values, twin.from, at)) twin = twin.twin;
    if (twin) continue;
    const report = new Report(values, at, at + ROW_WIDTH, followed[subject], tick);
    report.twin = first;
    places[subject] = reports.push(report);
  }
  for (let row = 0; row < rows.length; row++) places[values[rows[row] + Row.SUBJECT]] = 0;
}

/** By sequence, and failing that by anything, so that the order of rows does not matter. */
function isFurther(values: Int32Array, one: number, other: number): boolean {
  let slot = Row.SEQUENCE;
  while (slot < ROW_WIDTH - 1 && values[one + slot] === values[other + slot]) slot++;
  return values[one + slot] > values[other + slot];
}

function updatesAmong(values: Int32Array, rows: Int32Array): Iterable<number[]> {
  const updates = new Map<number, number[]>();
  for (const at of rows)
    addTo(updates, values[at + Row.SUBJECT] * Row.ENTITY_HASHES + values[at + Row.ENTITY], at);
  return updates.values();
}
