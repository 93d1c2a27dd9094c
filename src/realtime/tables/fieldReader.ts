/** Reads a batch's columns as the values that they stand for. */
import { DAY } from '../../base/time';
import { type Batch, BATCH_ROWS, type Cells, SEE_TEXT } from './cells';
import { firstOutside, floorUnixTimes } from './columnLoops';
import type { Mapping } from './columns';
import type { DateOrder, Field } from './fields';
import { quote } from './notes';
import {
  EARLIEST,
  instantOf,
  isNothing,
  isRounded,
  LATEST,
  parseDay,
  parseNumber,
  parseTime,
  parseTimeOfDay,
  unixSeconds,
  type WrittenTime,
} from './values';

/** How to read the times that do not speak for themselves. */
export interface TimeReading {
  zone?: string;
  dateOrder?: DateOrder;
}

/** More than the seconds of a day, so that an unsorted day's times are each parsed once. */
const REMEMBERED_TIMES = 100_000;
/** `20260216103000` is a date and a time, and too large for a count of milliseconds. */
const [FIRST_PACKED_DATE, LAST_PACKED_DATE] = [2e13, 2.1e13];

export const NO_VALUES = new Float64Array(BATCH_ROWS).fill(NaN);

export const ROUNDED =
  'has lost its last digits, as when a spreadsheet saves a long number. Use the file as it was before';

/** Each method gives one value a row: `NaN` where the cell is empty, unreadable, or the table has no such column. */
export class FieldReader {
  batch!: Batch;
  mapping: Mapping = {};
  private readonly numberColumns: Partial<Record<Field, Float64Array>> = {};
  private readonly codeColumns: Partial<Record<Field, Int32Array>> = {};
  private readonly meanings: Partial<Record<Field, number[]>> = {};
  private readonly lastTimes: Partial<Record<Field, number>> = {};
  private readonly writtenTimes = new Map<string, WrittenTime | null>();

  /** `complain` is told of each unreadable cell. */
  constructor(
    private readonly reading: TimeReading,
    private readonly complain: (row: number, field: Field, cause: string) => void,
  ) {}

  cells(field: Field): Cells | undefined {
    const column = this.mapping[field];
    return column === undefined ? undefined : this.batch.cells(column);
  }

  /** Such as `The latitude “north”`. */
  describe(field: Field, row: number): string {
    return `The ${this.batch.columns[this.mapping[field]!]} ${quote(this.cells(field)?.text(row) ?? '')}`;
  }

  /** Numbers beyond `least` and `most` are unreadable. */
  numbers(field: Field, least: number, most: number): Float64Array {
    const [cells, values] = this.plainNumbers(field);
    const { length } = this.batch;
    const outsideFrom = (row: number): number => firstOutside(values, row, length, least, most);
    for (let row = cells ? outsideFrom(0) : length; cells && row < length; row = outsideFrom(row + 1)) {
      const text = cells.text(row);
      const value = parseNumber(text);
      values[row] = value >= least && value <= most ? value : NaN;
      if (Number.isNaN(values[row]) && !isNothing(text))
        this.complain(row, field, Number.isNaN(value) ? 'is not a number' : 'is out of range');
    }
    return values;
  }

  /** In Unix seconds. Writers that cannot leave a time out put 0. */
  times(field: Field): Float64Array {
    const [cells, values] = this.plainNumbers(field);
    let near = this.lastTimes[field] ?? NaN;
    const { length } = this.batch;
    const isWallClock = cells?.isWallClock === true;
    const plain = cells && !isWallClock ? floorUnixTimes(values, length) : 0;
    if (plain > 0) near = values[plain - 1];
    for (let row = plain; cells && row < length; row++) {
      const given = values[row];
      if (given >= EARLIEST && given < LATEST && !isWallClock) values[row] = near = Math.floor(given);
      else if (given === 0 || Number.isNaN(given)) values[row] = NaN;
      else {
        const isCount = given !== SEE_TEXT && (given < FIRST_PACKED_DATE || given > LAST_PACKED_DATE);
        const seconds = isCount ? unixSeconds(given) : NaN;
        if (Number.isNaN(seconds)) values[row] = this.timeOfText(field, cells.text(row), row, near);
        else values[row] = isWallClock ? instantOf(seconds, this.reading.zone ?? 'UTC', near) : seconds;
        near = values[row] || near;
      }
    }
    this.lastTimes[field] = near;
    return values;
  }

  /** All 0 where the table has no such column. */
  codes(field: Field): Int32Array {
    const codes = (this.codeColumns[field] ??= new Int32Array(BATCH_ROWS));
    this.cells(field)?.codes(codes);
    return codes;
  }

  /** The text of a cell whose column's `codes` have been read. */
  textOfCode(field: Field, row: number): string {
    return this.cells(field)?.textOfCode(this.codeColumns[field]![row]) ?? '';
  }

  /** For a column with few distinct cells, each of which is parsed once. `parse` gives `NaN` for one that it cannot read. */
  coded(field: Field, parse: (text: string) => number): Float64Array {
    const cells = this.cells(field);
    const values = cells ? this.column(field) : NO_VALUES;
    const [codes, meanings] = [this.codes(field), (this.meanings[field] ??= [])];
    for (let row = 0; cells && row < this.batch.length; row++) {
      while (meanings.length <= codes[row]) {
        const text = cells.textOfCode(meanings.length);
        const meaning = isNothing(text) ? NaN : parse(text);
        meanings.push(Number.isNaN(meaning) && !isNothing(text) ? SEE_TEXT : meaning);
      }
      values[row] = meanings[codes[row]];
      if (values[row] !== SEE_TEXT) continue;
      values[row] = NaN;
      this.complain(row, field, 'is none of the values that GTFS-Realtime allows');
    }
    return values;
  }

  private column(field: Field): Float64Array {
    return (this.numberColumns[field] ??= new Float64Array(BATCH_ROWS));
  }

  private plainNumbers(field: Field): [Cells | undefined, Float64Array] {
    const cells = this.cells(field);
    const values = cells ? this.column(field) : NO_VALUES;
    cells?.numbers(values);
    return [cells, values];
  }

  private timeOfText(field: Field, text: string, row: number, near: number): number {
    const { writtenTimes, reading } = this;
    let time = writtenTimes.get(text);
    if (time === undefined) {
      if (writtenTimes.size === REMEMBERED_TIMES) writtenTimes.clear();
      writtenTimes.set(text, (time = parseTime(text, reading.dateOrder)));
    }
    time ??= onDate(text, (this.cells('date') ?? this.cells('start_date'))?.text(row), reading.dateOrder);
    if (time && (!time.isWallClock || reading.zone))
      return time.isWallClock ? instantOf(time.seconds, reading.zone!, near) : time.seconds;
    if (!isNothing(text) && !/^(0|1970-01-01[T ]00:00:00.*)$/.test(text))
      this.complain(
        row,
        field,
        time ? 'has no time zone, unlike the first rows' : isRounded(text) ? ROUNDED : 'is not a time',
      );
    return NaN;
  }
}

/** A time of day, whose date stands in another column. */
export function onDate(
  clock: string,
  date: string | undefined,
  order: DateOrder | undefined,
): WrittenTime | null {
  const seconds = parseDay(date ?? '', order) * DAY + parseTimeOfDay(clock);
  return Number.isNaN(seconds) ? null : { seconds, isWallClock: true };
}
