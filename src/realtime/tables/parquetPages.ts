/**
 * Walks one column of one row group, a page at a time. hyparquet's own readers make a whole group into values at
 * once, and a group can be the whole file, so only its decoders are used.
 */
import { compressors } from 'hyparquet-compressors';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import type { ColumnMetaData, DecodedArray, SchemaTree } from 'hyparquet';
import { BlobWindow } from '../../archive/spool';
import { viewOf } from '../../archive/source';
import { LARGEST_SNAPSHOT } from '../../base/limits';
import { Room, sharedIndices } from '../../base/room';
import { formatClock, isoDate } from '../../base/time';
import type { Value } from './cells';
import { bitsFor, readRuns, soleValue } from './parquetLevels';

type Decoder = Parameters<typeof convert>[1];
type PageHeader = ReturnType<typeof parquetHeader>;

/** A page's header is this long at most, with the statistics that it may hold. */
const LONGEST_HEADER = 1 << 16;
/** Pages are usually one megabyte. */
const LARGEST_PAGE = 4 * LARGEST_SNAPSHOT;
const TICKS = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

const NO_NUMBERS = new Float64Array();

/** Timestamps become seconds, with no Date between. */
const PARSERS: Decoder['parsers'] = {
  ...DEFAULT_PARSERS,
  timestampFromMilliseconds: (count) => Number(count / 1000n),
  timestampFromMicroseconds: (count) => Number(count / 1_000_000n),
  timestampFromNanoseconds: (count) => Number(count / 1_000_000_000n),
  dateFromDays: isoDate,
};

/** Each row has the value at its place, or none for -1. */
export interface Picked {
  values: ArrayLike<Value>;
  places: Int32Array;
  isDictionary: boolean;
}

interface Page extends Picked {
  /** For a list: 0 where a value starts a record. */
  repetitions: ArrayLike<number>;
}

/** One column's memory from page to page. */
export class PageRoom {
  readonly places = new Room(Int32Array);
  readonly numbers = new Room(Float64Array);
}

export class ColumnCursor {
  /** A page can hold a million values, so they are looked up only as they are taken. */
  private page: Page = { values: [], places: new Int32Array(), isDictionary: false, repetitions: [] };
  private next = 0;
  /** The definition level of a value that is not absent. */
  private readonly present: number;
  private readonly depth: number;
  private dictionary: ArrayLike<Value> = [];
  private readonly file: BlobWindow;
  private readonly decoder: Decoder;
  private at: number;
  private left: number;

  constructor(
    blob: Blob,
    chunk: ColumnMetaData,
    schemaPath: SchemaTree[],
    private readonly room: PageRoom,
  ) {
    const { element, path } = schemaPath[schemaPath.length - 1];
    this.decoder = { ...chunk, pathInSchema: path, element, schemaPath, parsers: PARSERS, compressors };
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    this.file = new BlobWindow(blob.slice(start, start + Number(chunk.total_compressed_size)));
    this.present = getMaxDefinitionLevel(schemaPath);
    this.depth = getMaxRepetitionLevel(schemaPath);
    this.at = 0;
    this.left = Number(chunk.num_values);
  }

  /** How many values can be taken at once. */
  async atHand(): Promise<number> {
    if (this.next === this.page.places.length && !(await this.turnPage()))
      throw new Error('a column has too few values');
    return this.page.places.length - this.next;
  }

  /** The next values of a column that is no list, which must be at hand. */
  take(count: number): Picked {
    return { ...this.page, places: this.page.places.subarray(this.next, (this.next += count)) };
  }

  /** The next records of a list: their items end to end, and where each record's start. An empty list has one `null`. */
  async takeLists(count: number): Promise<{ items: Value[]; starts: number[] }> {
    const [items, starts]: [Value[], number[]] = [[], []];
    while (this.next < this.page.places.length || (await this.turnPage())) {
      if (!this.page.repetitions[this.next]) {
        if (starts.length === count) break;
        starts.push(items.length);
      }
      const place = this.page.places[this.next++];
      items.push(place < 0 ? null : this.page.values[place]);
    }
    if (starts.length < count) throw new Error('a column has too few values');
    return { items, starts: [...starts, items.length] };
  }

  private async turnPage(): Promise<boolean> {
    while (this.left > 0) {
      const reader = { view: viewOf(await this.file.read(this.at, LONGEST_HEADER)), offset: 0 };
      const header = parquetHeader(reader);
      const {
        type,
        compressed_page_size: size,
        uncompressed_page_size: fullSize,
        data_page_header: first,
        data_page_header_v2: second,
      } = header;
      const count = (first ?? second)?.num_values ?? 0;
      if (!(size >= 0 && fullSize <= LARGEST_PAGE && count <= this.left))
        throw new Error('the header of a page is damaged');
      // Decoders take the page to fill its buffer.
      const bytes = (await this.file.read(this.at + reader.offset, size)).slice();
      this.at += reader.offset + size;
      if (type === 'DICTIONARY_PAGE')
        this.dictionary = this.plain(
          readPage({ view: viewOf(bytes), offset: 0 }, header, this.decoder, undefined, undefined, 0).data!,
          new PageRoom(),
        );
      if (count === 0) continue;
      this.page = this.readPage(bytes, header, count);
      this.next = 0;
      this.left -= count;
      return true;
    }
    return false;
  }

  private readPage(bytes: Uint8Array, header: PageHeader, count: number): Page {
    const { repeats, defines, data } = this.sectionsOf(bytes, header);
    const repetitions = new Uint8Array(this.depth > 0 ? count : 0);
    readRuns(repeats, bitsFor(this.depth), repetitions);
    const places = this.room.places.take(count);
    const given = this.readLevels(defines, places);
    const { encoding } = (header.data_page_header ?? header.data_page_header_v2)!;
    if (given === 0) return { values: NO_NUMBERS, places, isDictionary: false, repetitions };
    if (encoding.endsWith('_DICTIONARY')) {
      const codes = given < count ? new Int32Array(given) : places;
      readRuns(data.subarray(1), data[0], codes);
      for (let at = 0; given < count && at < count; at++) if (places[at] >= 0) places[at] = codes[places[at]];
      return { values: this.dictionary, places, isDictionary: true, repetitions };
    }
    // With no path, hyparquet looks for no levels.
    const { dataPage } = readDataPage(
      data,
      { num_values: given, encoding, definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' },
      { ...this.decoder, schemaPath: [] },
    );
    return {
      values: this.plain(dataPage, this.room),
      places: given < count ? places : sharedIndices(count),
      isDictionary: false,
      repetitions,
    };
  }

  /** Gives how many values the page has. Unless that is all, `places` says where each row's lies among them. */
  private readLevels(defines: Uint8Array, places: Int32Array): number {
    const level = soleValue(defines, bitsFor(this.present), places.length);
    if (level === this.present) return places.length;
    if (level !== undefined) {
      places.fill(-1);
      return 0;
    }
    readRuns(defines, bitsFor(this.present), places);
    let given = 0;
    for (let at = 0; at < places.length; at++) places[at] = places[at] === this.present ? given++ : -1;
    return given;
  }

  /** The second kind of page compresses only its values, and has the lengths of its levels in its header. */
  private sectionsOf(
    bytes: Uint8Array,
    { uncompressed_page_size: size, data_page_header_v2: second }: PageHeader,
  ): Record<'repeats' | 'defines' | 'data', Uint8Array> {
    const { codec } = this.decoder;
    let rest = second ? bytes : decompressPage(bytes, size, codec, compressors);
    const take = (length: number): Uint8Array => {
      const section = rest.subarray(0, length);
      rest = rest.subarray(length);
      return section;
    };
    const lengthOf = (level: number): number => (level > 0 ? viewOf(take(4)).getUint32(0, true) : 0);
    const repeats = take(second?.repetition_levels_byte_length ?? lengthOf(this.depth));
    const defines = take(second?.definition_levels_byte_length ?? lengthOf(this.present));
    const left = size - repeats.length - defines.length;
    const isPacked = second && second.is_compressed !== false && left > 0;
    return { repeats, defines, data: isPacked ? decompressPage(rest, left, codec, compressors) : rest };
  }

  private plain(data: DecodedArray, room: PageRoom): ArrayLike<Value> {
    const { logical_type: logical, converted_type: converted } = this.decoder.element;
    if (data instanceof BigInt64Array && (logical?.type ?? converted ?? 'INT').includes('INT')) {
      const numbers = smallIntegers(data, room.numbers.take(data.length));
      if (numbers) return numbers;
    }
    const values = convert(data, this.decoder);
    if (logical?.type === 'TIME')
      return Array.from(values, (ticks) => formatClock(Math.floor(Number(ticks) / TICKS[logical.unit])));
    if (values instanceof Float64Array) return values;
    const first: unknown = values[0];
    if (typeof first === 'number' && ArrayBuffer.isView(values)) {
      const numbers = room.numbers.take(values.length);
      numbers.set(values as ArrayLike<number>);
      return numbers;
    }
    if (typeof first === 'number' || typeof first === 'string') return values as ArrayLike<Value>;
    // A long ID keeps all its digits.
    return Array.from(values, (value: unknown) =>
      typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : String(value),
    );
  }
}

/** Without making a BigInt of each, which is slow. `null` where any is too large for a double. */
function smallIntegers(
  { buffer, byteOffset, length }: BigInt64Array,
  numbers: Float64Array,
): Float64Array | null {
  const words = new Int32Array(buffer, byteOffset, 2 * length);
  for (let at = 0; at < length; at++) {
    numbers[at] = words[2 * at + 1] * 2 ** 32 + (words[2 * at] >>> 0);
    if (Math.abs(numbers[at]) > Number.MAX_SAFE_INTEGER) return null;
  }
  return numbers;
}
