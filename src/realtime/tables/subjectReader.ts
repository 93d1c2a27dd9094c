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
  /** By naming column, then by combination: its code there. */
  private codes: Int32Array[] = [];
  /** By the code of a row's first naming cell: the combination of the last such row, plus one. */
  private latest = new Int32Array();
  private readonly keyBytes = new Uint8Array(Int32Array.BYTES_PER_ELEMENT * NAMING_FIELDS.length);
  private key = new Int32Array();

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
    if (this.key.length !== columns.length) {
      this.key = new Int32Array(this.keyBytes.buffer, 0, columns.length);
      this.codes = columns.map(() => new Int32Array());
      this.latest = new Int32Array();
    }
    const { length } = fields.batch;
    // Most rows are of the same combination as their vehicle's last, which is quick to confirm column by column.
    guess(columns[0], this.latest, length, ofRows);
    for (let at = 1; at < columns.length; at++) confirm(columns[at], this.codes[at], length, ofRows);
    const combinations = ofRows.subarray(0, length);
    for (let row = combinations.indexOf(-1); row >= 0; row = combinations.indexOf(-1, row + 1))
      combinations[row] = this.combinationOf(columns, row);
    if (this.complaints.size > 0)
      combinations.forEach((combination, row) =>
        this.complaints.get(combination)?.forEach(([field, cause]) => this.complain(row, field, cause)),
      );
    translate(combinations, this.known);
    return ofRows;
  }

  private combinationOf(columns: readonly Int32Array[], row: number): number {
    const { key, codes } = this;
    for (let at = 0; at < key.length; at++) key[at] = columns[at][row];
    const combination = this.combinations.intern(this.keyBytes, 0, key.byteLength);
    if (combination === this.known.length) this.learn(row);
    for (let at = 1; at < key.length; at++) {
      if (combination >= codes[at].length) codes[at] = resized(codes[at], 2 * (combination + 1));
      codes[at][combination] = key[at];
    }
    if (key[0] >= this.latest.length) this.latest = resized(this.latest, 2 * (key[0] + 1));
    this.latest[key[0]] = combination + 1;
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

function guess(firsts: Int32Array, latest: Int32Array, length: number, into: Int32Array): void {
  for (let row = 0; row < length; row++)
    into[row] = firsts[row] < latest.length ? latest[firsts[row]] - 1 : -1;
}

function confirm(column: Int32Array, codes: Int32Array, length: number, guesses: Int32Array): void {
  for (let row = 0; row < length; row++)
    if (guesses[row] >= 0 && codes[guesses[row]] !== column[row]) guesses[row] = -1;
}

function translate(values: Int32Array, meanings: readonly number[]): void {
  for (let at = 0; at < values.length; at++) values[at] = meanings[values[at]];
}
