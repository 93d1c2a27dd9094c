/** Works out whom each row is about. Only a new combination of cells is ever parsed. */
import { ByteInterner } from '../../base/byteInterner';
import { resized } from '../../base/collections';
import { blankSubject, Subjects } from '../descriptors';
import { ABSENT, type Subject, TRIP_RELATIONSHIP, tripNameOf, vehicleOf } from '../subject';
import { BATCH_ROWS } from './cells';
import { type FieldReader, ROUNDED } from './fieldReader';
import type { DateOrder, Field } from './fields';
import { isNothing, isRounded, parseEnum, parseId, parseStartDate, parseStartTime } from './values';

const NAMING_FIELDS = [
  'vehicle_id',
  'vehicle_label',
  'train_id',
  'trip_id',
  'trip_id_performed',
  'route_id',
  'direction_id',
  'start_date',
  'start_time',
  'schedule_relationship',
  'block_id',
  'assignment_id',
  'assignment_type',
] as const;
type NamingField = (typeof NAMING_FIELDS)[number];

const DIRECTIONS = { 0: 0, 1: 1 };

export class SubjectReader {
  readonly subjects = new Subjects();
  private readonly ofRows = new Int32Array(BATCH_ROWS);
  private readonly combinations = new ByteInterner();
  /** By combination: its subject, and what is wrong with its cells, if anything is. */
  private readonly known: number[] = [];
  private readonly complaints = new Map<number, [Field, string][]>();
  /** By the code of a row's first naming cell: the codes and the combination of the last such row. */
  private latest = new Int32Array();
  private width = 0;

  constructor(
    private readonly fields: FieldReader,
    private readonly dateOrder: DateOrder | undefined,
    private readonly complain: (row: number, field: Field, cause: string) => void,
  ) {}

  /** For each row its index in `subjects`, or ABSENT where it names no vehicle and no trip. */
  read(): Int32Array {
    const { fields, ofRows } = this;
    const columns = NAMING_FIELDS.filter((field) => field in fields.mapping).map((field) =>
      fields.codes(field),
    );
    if (columns.length === 0) return ofRows.fill(ABSENT);
    if (this.width !== columns.length + 1) [this.width, this.latest] = [columns.length + 1, new Int32Array()];
    for (let row = 0, { length } = fields.batch; row < length; row++) {
      const combination = this.combinationOf(columns, row);
      ofRows[row] = this.known[combination];
      if (this.complaints.size === 0) continue;
      for (const [field, cause] of this.complaints.get(combination) ?? []) this.complain(row, field, cause);
    }
    return ofRows;
  }

  private combinationOf(columns: readonly Int32Array[], row: number): number {
    const { width } = this;
    const start = columns[0][row] * width;
    if (start >= this.latest.length) this.latest = resized(this.latest, 2 * (start + width));
    const { latest } = this;
    const last = start + width - 1;
    let isSame = latest[last] !== 0;
    for (let at = 0; at < columns.length; at++) {
      if (latest[start + at] === columns[at][row]) continue;
      latest[start + at] = columns[at][row];
      isSame = false;
    }
    if (isSame) return latest[last] - 1;
    const combination = this.combinations.intern(new Uint8Array(latest.buffer), 4 * start, 4 * last);
    if (combination === this.known.length) this.learn(row);
    latest[last] = combination + 1;
    return combination;
  }

  private learn(row: number): void {
    const complaints: [Field, string][] = [];
    const textOf = (field: NamingField): string => this.fields.textOfCode(field, row);
    const id = (field: NamingField): string => {
      if (isRounded(textOf(field))) complaints.push([field, ROUNDED]);
      return parseId(textOf(field));
    };
    const parsed = <Value>(
      field: NamingField,
      parse: (text: string) => Value | null,
      absent: Value,
      what: string,
    ): Value => {
      if (isNothing(textOf(field))) return absent;
      const value = parse(textOf(field));
      if (value !== null && !Number.isNaN(value)) return value;
      complaints.push([field, `is not ${what}`]);
      return absent;
    };
    const assigned = (type: string): string =>
      textOf('assignment_type').toUpperCase().startsWith(type) ? id('assignment_id') : '';
    const trip = {
      tripId: id('trip_id') || id('trip_id_performed') || assigned('TRIP'),
      routeId: id('route_id') || assigned('ROUTE'),
      directionId: parsed('direction_id', (text) => parseEnum(text, DIRECTIONS), ABSENT, '0 or 1'),
      startDate: parsed('start_date', (text) => parseStartDate(text, this.dateOrder), '', 'a date'),
      startTime: parsed('start_time', parseStartTime, '', 'a time of day'),
      relationship: parsed(
        'schedule_relationship',
        (text) => parseEnum(text, TRIP_RELATIONSHIP),
        ABSENT,
        'a trip’s relationship',
      ),
    };
    const subject: Subject = {
      ...blankSubject(''),
      ...trip,
      hasTrip: trip.tripId + trip.routeId !== '',
      vehicleId: id('vehicle_id'),
      vehicleLabel: id('vehicle_label'),
      trainId: id('train_id'),
      blockId: id('block_id') || assigned('BLOCK'),
    };
    if (complaints.length > 0) this.complaints.set(this.known.length, complaints);
    this.known.push(vehicleOf(subject) || tripNameOf(subject) ? this.subjects.add(subject) : ABSENT);
  }
}
