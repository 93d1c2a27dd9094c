/** Turns a table's batches into packed rows. A bad row costs only itself. */
import { getOrAdd } from '../../base/collections';
import { messageOf } from '../../base/errors';
import { hashText } from '../../base/hash';
import { STOP_RELATIONSHIP, VEHICLE_STATUS } from '../snapshot';
import { ABSENT } from '../subject';
import { Buckets, type Window } from './packing/buckets';
import { type Batch, BATCH_ROWS, type TablePart } from './cells';
import { clearZeroPlaces, either, isEmpty, LARGEST, writeSlot, ZEROS } from './columnLoops';
import { type CLOCKS, mapColumns, speedFactorOf } from './columns';
import { FieldReader, NO_VALUES, type TimeReading } from './fieldReader';
import type { Field, TableAnswer, TableKind } from './fields';
import { batchesOf, type Table } from './forms';
import { addNote, type Notes } from './notes';
import * as Row from './packing/packedRows';
import { NONE, type PackedRows, ROW_WIDTH } from './packing/packedRows';
import { SubjectReader } from './subjectReader';
import { parseEnum, parseId } from './values';

/** How to read the rows of one kind from the tables that have one header. */
export interface TablePlan extends TimeReading {
  kind: TableKind;
  columns: TableAnswer['columns'];
  /** The time that puts rows in order. */
  clock: (typeof CLOCKS)[number];
  /** Whether rows of the other kind lie among them. */
  isMixed: boolean;
}

export interface RowRequest {
  plan: TablePlan;
  part?: TablePart;
  window: Window;
  /** In bytes, for packed rows. */
  room: number;
}

export interface TableRows {
  /** Their subjects and stops are indexes in the two lists below. */
  packed: PackedRows[];
  subjects: string[];
  stops: string[];
  /** Where the window ended, once it had been shortened to fit. */
  windowEnd: number;
  /** Of all its rows, inside the window or not. */
  seen: Window;
  count: number;
  /** A bit for each value of a row that was ever given and not 0. */
  used: number;
  lines: number;
  notes: Notes;
  /** Why reading stopped early. */
  failure?: string;
}

/** Metres a second, and degrees. Checks report what is odd but less than this. */
const WILDEST = 1e6;

export async function readRows(table: Table, { plan, part, window, room }: RowRequest): Promise<TableRows> {
  const maker = new RowMaker(plan, window, room);
  let failure: string | undefined;
  let lines = 0;
  try {
    const batches = batchesOf(table, {
      part,
      wanted: (columns) => Object.values(mapColumns(columns, plan.kind, plan.columns)),
      reject: (line, cause) => addNote(maker.notes, 'rows', { line, cause, count: 1 }),
    });
    let next = await batches.next();
    for (; !next.done; next = await batches.next()) maker.add(next.value);
    lines = next.value;
  } catch (error) {
    failure = messageOf(error);
  }
  return { ...maker.finish(), lines, failure };
}

/** A column of values, and what turns them into a row's integers. */
type Source = [slot: number, values: Float64Array, scale: number | 'fromNow'];

class RowMaker {
  readonly notes: Notes = {};
  private readonly fields: FieldReader;
  private readonly subjects: SubjectReader;
  private readonly stops = new Map<string, number>();
  private readonly times = new Float64Array(BATCH_ROWS);
  /** A batch's rows, then room for the last sighting of each. */
  private readonly integers = new Int32Array(2 * BATCH_ROWS * ROW_WIDTH).fill(NONE);
  private readonly buckets: Buckets;
  private readonly entities = new Float64Array(BATCH_ROWS);
  /** By row of the batch: its first unreadable cell. */
  private readonly complaints = new Map<number, [Field, string]>();
  private width = 0;
  private count = 0;
  private used = 0;
  /** A bit for each value that some row has had. */
  private given = 0;

  constructor(
    private readonly plan: TablePlan,
    window: Window,
    room: number,
  ) {
    this.buckets = new Buckets(this.integers, { ...window }, room);
    const complain = (row: number, field: Field, cause: string): void => {
      if (!this.complaints.has(row)) this.complaints.set(row, [field, cause]);
    };
    this.fields = new FieldReader(plan, complain);
    this.subjects = new SubjectReader(this.fields, plan.dateOrder, complain);
  }

  add(batch: Batch): void {
    const { fields, plan, times } = this;
    fields.batch = batch;
    // Columns that turn up later take only the fields that are still free.
    if (this.width !== batch.columns.length)
      fields.mapping = { ...mapColumns(batch.columns, plan.kind, plan.columns), ...fields.mapping };
    this.width = batch.columns.length;
    this.complaints.clear();
    const clock = fields.times(plan.clock);
    const own = plan.clock === 'timestamp' ? clock : fields.times('timestamp');
    const subjects = this.subjects.read();
    const sources: Source[] = [
      [Row.TIMESTAMP, own, 'fromNow'],
      [
        Row.STOP,
        fields.coded('stop_id', (text) => getOrAdd(this.stops, parseId(text), () => this.stops.size)),
        1,
      ],
      [Row.SEQUENCE, fields.numbers('stop_sequence', ABSENT, LARGEST), 1],
      ...(plan.kind === 'positions' ? this.positionSources() : this.updateSources()),
    ];
    either(clock, own, times.subarray(0, batch.length));
    for (const source of sources) this.toIntegers(source);
    this.addRows(subjects, batch.length);
    for (const [at, [field, cause]] of this.complaints)
      this.note('cells', at, () => `${fields.describe(field, at)} ${cause}.`);
    this.buckets.endBatch();
  }

  private addRows(subjects: Int32Array, length: number): void {
    const { plan, times, integers, buckets } = this;
    const hasSightings = plan.kind === 'positions' && (this.given & (1 << Row.HELD_FOR)) !== 0;
    for (let at = 0; at < length; at++) {
      const time = times[at];
      if (subjects[at] === ABSENT || Number.isNaN(time)) {
        if (subjects[at] === ABSENT && plan.isMixed) this.complaints.delete(at);
        else this.reject(at, !Number.isNaN(time));
        continue;
      }
      integers[at * ROW_WIDTH + Row.SUBJECT] = subjects[at];
      buckets.add(time, at);
      if (hasSightings && integers[at * ROW_WIDTH + Row.HELD_FOR] > 0) this.addLastSighting(time, at);
      this.count++;
    }
  }

  finish(): Omit<TableRows, 'lines'> {
    const { buckets, count, used, notes } = this;
    return {
      packed: buckets.finish(),
      subjects: this.subjects.subjects.keys,
      stops: [...this.stops.keys()],
      windowEnd: buckets.window.to,
      seen: buckets.seen,
      count,
      used,
      notes,
    };
  }

  private toIntegers([slot, values, scale]: Source): void {
    const { integers, times } = this;
    const { length } = this.fields.batch;
    const bit = 1 << slot;
    if (!(this.given & bit) && (values === NO_VALUES || isEmpty(values, length))) return;
    this.given |= bit;
    const [origins, factor] = scale === 'fromNow' ? [times, 1] : [ZEROS, scale];
    if (writeSlot(values.subarray(0, length), origins, factor, integers, slot)) this.used |= bit;
  }

  private positionSources(): Source[] {
    const { fields } = this;
    const [latitudes, longitudes] = [
      fields.numbers('latitude', -180, 180),
      fields.numbers('longitude', -180, 180),
    ];
    clearZeroPlaces(latitudes, longitudes, fields.batch.length);
    const speedFactor = speedFactorOf(fields.batch.columns[fields.mapping.speed ?? ABSENT] ?? '');
    return [
      [Row.STATUS, fields.coded('current_status', (text) => parseEnum(text, VEHICLE_STATUS)), 1],
      [Row.LATITUDE, latitudes, Row.PER_DEGREE],
      [Row.LONGITUDE, longitudes, Row.PER_DEGREE],
      [Row.BEARING, fields.numbers('bearing', -WILDEST, WILDEST), 1],
      [Row.SPEED, fields.numbers('speed', -WILDEST, WILDEST), Row.PER_METRE * speedFactor],
      [Row.HELD_FOR, fields.times('last_seen_time'), 'fromNow'],
    ];
  }

  private updateSources(): Source[] {
    const { fields, entities } = this;
    // IDs can be as many as the rows, so they are not kept. They only part two updates of one trip in one snapshot.
    const ids = fields.cells('entity_id');
    for (let at = 0, last = ''; ids && at < fields.batch.length; at++) {
      const id = ids.text(at);
      entities[at] =
        at > 0 && id === last ? entities[at - 1] : hashText((last = id)) & (Row.ENTITY_HASHES - 1);
    }
    const delays = (field: Field): Float64Array => fields.numbers(field, -LARGEST, LARGEST);
    return [
      [
        Row.RELATIONSHIP,
        fields.coded('stop_schedule_relationship', (text) => parseEnum(text, STOP_RELATIONSHIP)),
        1,
      ],
      [Row.ARRIVAL, fields.times('arrival_time'), 'fromNow'],
      [Row.DEPARTURE, fields.times('departure_time'), 'fromNow'],
      [Row.ARRIVAL_DELAY, delays('arrival_delay'), 1],
      [Row.DEPARTURE_DELAY, delays('departure_delay'), 1],
      [Row.DELAY, delays('delay'), 1],
      [Row.ENTITY, entities, 1],
    ];
  }

  /** A row that says how long it stood in the feed also shows that there was a snapshot at the end of that time. */
  private addLastSighting(time: number, row: number): void {
    const { integers } = this;
    const start = (BATCH_ROWS + row) * ROW_WIDTH;
    integers.copyWithin(start, row * ROW_WIDTH, (row + 1) * ROW_WIDTH);
    const held = integers[start + Row.HELD_FOR];
    if (integers[start + Row.TIMESTAMP] !== NONE) integers[start + Row.TIMESTAMP] -= held;
    integers[start + Row.HELD_FOR] = 0;
    this.buckets.add(time + held, BATCH_ROWS + row);
  }

  private reject(at: number, hasTime: boolean): void {
    const { fields, plan } = this;
    const complaint = this.complaints.get(at);
    this.complaints.delete(at);
    const clockName = fields.batch.columns[fields.mapping[plan.clock] ?? ABSENT];
    // Files that were joined end to end repeat their header.
    if (clockName !== undefined && fields.cells(plan.clock)?.text(at) === clockName) return;
    this.note('rows', at, () => {
      if (hasTime) return 'It names no vehicle and no trip.';
      const isOfTime = complaint?.[0] === plan.clock || complaint?.[0] === 'timestamp';
      return isOfTime ? `${fields.describe(complaint[0], at)} ${complaint[1]}.` : 'It has no time.';
    });
  }

  private note(kind: keyof Notes, at: number, cause: () => string): void {
    const line = this.fields.batch.lines[at];
    const known = this.notes[kind];
    if (known && known.line <= line) known.count++;
    else addNote(this.notes, kind, { line, cause: cause(), count: 1 });
  }
}
