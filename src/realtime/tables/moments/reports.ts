/** What a table said of one vehicle or trip at one moment: a row of position, or a row for each stop. */
import type { TableKind } from '../fields';
import * as Row from '../packing/packedRows';
import { NONE, ROW_WIDTH } from '../packing/packedRows';

/** Reports share one, as a time is too large for V8 to keep in a field without a box of its own. */
export interface Tick {
  readonly time: number;
  /** Counts the feed's moments. */
  index: number;
}

const NEVER: Tick = { time: Infinity, index: 0 };

export class Report {
  readonly subject: number;
  /** When the same vehicle or trip is next heard of. */
  replacedAt = NEVER;
  /** Another report of the same in this moment. */
  twin: Report | undefined = undefined;
  /** The batch of packed moments that has it, and where. */
  batch = 0;
  place = 0;

  /** Its rows lie between `from` and `to`, and the times in them count from `time`, which is its moment's. */
  constructor(
    public values: Int32Array,
    public from: number,
    public to: number,
    readonly followed: number,
    readonly tick: Tick,
  ) {
    this.subject = values[from + Row.SUBJECT];
  }

  get time(): number {
    return this.tick.time;
  }
}

/** Where each row starts. */
export const rowsOf = ({ from, to }: Pick<Report, 'from' | 'to'>): number[] =>
  Array.from({ length: (to - from) / ROW_WIDTH }, (_, row) => from + row * ROW_WIDTH);

/** Four values at a step, as the loop's own checks cost more than the copying. */
export function copyRow(values: Int32Array, from: number, into: Int32Array, to: number): void {
  for (let slot = 0; slot < ROW_WIDTH; slot += 4) {
    into[to + slot] = values[from + slot];
    into[to + slot + 1] = values[from + slot + 1];
    into[to + slot + 2] = values[from + slot + 2];
    into[to + slot + 3] = values[from + slot + 3];
  }
}

export function copyRows(
  values: Int32Array,
  rows: readonly number[],
  into: Int32Array = new Int32Array(rows.length * ROW_WIDTH),
  to = 0,
): Int32Array {
  for (let row = 0; row < rows.length; row++) copyRow(values, rows[row], into, to + row * ROW_WIDTH);
  return into;
}

const TIMES: Record<TableKind, number[]> = {
  positions: [Row.TIMESTAMP],
  updates: [Row.TIMESTAMP, Row.ARRIVAL, Row.DEPARTURE],
};

const bitsOf = (slots: readonly number[]): number => slots.reduce((bits, slot) => bits | (1 << slot), 0);
const TIME_BITS = { positions: bitsOf(TIMES.positions), updates: bitsOf(TIMES.updates) };

/** Makes a row's times count from a moment that is `lead` seconds earlier. */
export function rebase(values: Int32Array, at: number, lead: number, kind: TableKind): void {
  if (lead !== 0) for (const slot of TIMES[kind]) if (values[at + slot] !== NONE) values[at + slot] += lead;
}

/** For two rows of one moment. */
export function isSameRow(values: Int32Array, at: number, other: number): boolean {
  for (let slot = Row.SUBJECT; slot < ROW_WIDTH; slot++)
    if (values[at + slot] !== values[other + slot]) return false;
  return true;
}

/** Whether a report says just what one did that came `later` seconds before it. */
export function isRepeat(before: Report, report: Report, later: number, kind: TableKind): boolean {
  if (before.to - before.from !== report.to - report.from) return false;
  const times = kind === 'positions' ? TIME_BITS.positions : TIME_BITS.updates;
  for (let at = Row.SUBJECT; at < report.to - report.from; at++) {
    const was = before.values[before.from + at];
    const now = report.values[report.from + at];
    const slot = at % ROW_WIDTH;
    if (slot === Row.SECOND || slot === Row.ENTITY) continue;
    if (now !== NONE && times & (1 << slot) ? was !== now + later : was !== now) return false;
  }
  return true;
}

/** A stop's arrival, else its departure, else NONE. */
export const dueAt = (values: Int32Array, at: number): number =>
  values[at + (values[at + Row.ARRIVAL] === NONE ? Row.DEPARTURE : Row.ARRIVAL)];

export const namesStop = (values: Int32Array, at: number): boolean =>
  values[at + Row.STOP] !== NONE || values[at + Row.SEQUENCE] !== NONE;

/** An update's rows by sequence, else by time, each stop once. One with no time stays after the row before it. */
export function inTripOrder(values: Int32Array, rows: readonly number[]): readonly number[] {
  const sequenceAt = (at: number): number => values[at + Row.SEQUENCE];
  if (rows.every((at, place) => sequenceAt(at) > (place > 0 ? sequenceAt(rows[place - 1]) : NONE)))
    return rows;
  const hasSequences = rows.every((at) => sequenceAt(at) !== NONE);
  let due = NONE;
  const ranked = rows.map((at) => ({
    at,
    due: (due = dueAt(values, at) === NONE ? due : dueAt(values, at)),
  }));
  ranked.sort((a, b) => (hasSequences ? sequenceAt(a.at) - sequenceAt(b.at) : 0) || a.due - b.due);
  const isSameCall = (a: number, b: number): boolean =>
    values[a + Row.STOP] === values[b + Row.STOP] &&
    sequenceAt(a) === sequenceAt(b) &&
    (hasSequences || dueAt(values, a) === dueAt(values, b));
  const kept: number[] = [];
  for (const [place, { at, due }] of ranked.entries()) {
    let other = place - 1;
    // Copies lie together, but for other stops of the same time.
    while (other >= 0 && ranked[other].due === due && !isSameCall(ranked[other].at, at)) other--;
    if (other < 0 || !isSameCall(ranked[other].at, at)) kept.push(at);
  }
  return kept;
}
