/**
 * Walks one column of one row group, a page at a time. hyparquet's own readers make a whole group into values at
 * once, and a group can be the whole file, so only its decoders are used.
 */
import { compressors } from 'hyparquet-compressors';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { readDataPage, readDataPageV2, decompressPage } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel } from 'hyparquet/src/schema.js';
import type { ColumnMetaData, DecodedArray, SchemaTree } from 'hyparquet';
import { BlobWindow } from '../../archive/spool';
import { viewOf } from '../../archive/source';
import { LARGEST_SNAPSHOT } from '../../base/limits';
import { formatClock, isoDate } from '../../base/time';
import type { Value } from './cells';

type Decoder = Parameters<typeof convert>[1];

/** A page's header is this long at most, with the statistics that it may hold. */
const LONGEST_HEADER = 1 << 16;
/** Pages are usually one megabyte. */
const LARGEST_PAGE = 4 * LARGEST_SNAPSHOT;
const TICKS = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };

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

export class ColumnCursor {
  /** A page can hold a million values, so they are looked up only as they are taken. */
  private page: Page = { values: [], places: new Int32Array(), isDictionary: false, repetitions: [] };
  private next = 0;
  /** The definition level of a value that is not absent. */
  private readonly present: number;
  private dictionary: ArrayLike<Value> = [];
  private readonly file: BlobWindow;
  private readonly decoder: Decoder;
  private at: number;
  private left: number;

  constructor(blob: Blob, chunk: ColumnMetaData, schemaPath: SchemaTree[]) {
    const { element, path } = schemaPath[schemaPath.length - 1];
    this.decoder = { ...chunk, pathInSchema: path, element, schemaPath, parsers: PARSERS, compressors };
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    this.file = new BlobWindow(blob.slice(start, start + Number(chunk.total_compressed_size)));
    this.present = getMaxDefinitionLevel(schemaPath);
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
        );
      if (count === 0) continue;
      const { definitionLevels, repetitionLevels, dataPage } = first
        ? readDataPage(decompressPage(bytes, fullSize, this.decoder.codec, compressors), first, this.decoder)
        : readDataPageV2(bytes, header, this.decoder);
      const isDictionary = (first ?? second)!.encoding.endsWith('_DICTIONARY');
      const levels = definitionLevels?.length ? definitionLevels : null;
      this.page = {
        values: isDictionary ? this.dictionary : this.plain(dataPage),
        places: placesOf(count, levels, this.present, isDictionary ? (dataPage as ArrayLike<number>) : null),
        isDictionary,
        repetitions: new Uint8Array(repetitionLevels),
      };
      this.next = 0;
      this.left -= count;
      return true;
    }
    return false;
  }

  private plain(data: DecodedArray): ArrayLike<Value> {
    const { logical_type: logical, converted_type: converted } = this.decoder.element;
    if (data instanceof BigInt64Array && (logical?.type ?? converted ?? 'INT').includes('INT')) {
      const numbers = smallIntegers(data);
      if (numbers) return numbers;
    }
    const values = convert(data, this.decoder);
    if (logical?.type === 'TIME')
      return Array.from(values, (ticks) => formatClock(Math.floor(Number(ticks) / TICKS[logical.unit])));
    const first: unknown = values[0];
    if (typeof first === 'number' && ArrayBuffer.isView(values))
      return new Float64Array(values as ArrayLike<number>);
    if (typeof first === 'number' || typeof first === 'string') return values as ArrayLike<Value>;
    // A long ID keeps all its digits.
    return Array.from(values, (value: unknown) =>
      typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : String(value),
    );
  }
}

/** A page leaves out the values that are absent, whose `levels` fall short of `present`. */
function placesOf(
  count: number,
  levels: readonly number[] | null,
  present: number,
  codes: ArrayLike<number> | null,
): Int32Array {
  const places = new Int32Array(count);
  for (let at = 0, given = 0; at < count; at++)
    places[at] = levels && levels[at] !== present ? -1 : codes ? codes[given++] : given++;
  return places;
}

/** Without making a BigInt of each, which is slow. `null` where any is too large for a double. */
function smallIntegers({ buffer, byteOffset, length }: BigInt64Array): Float64Array | null {
  const [words, numbers] = [new Int32Array(buffer, byteOffset, 2 * length), new Float64Array(length)];
  for (let at = 0; at < length; at++) {
    numbers[at] = words[2 * at + 1] * 2 ** 32 + (words[2 * at] >>> 0);
    if (Math.abs(numbers[at]) > Number.MAX_SAFE_INTEGER) return null;
  }
  return numbers;
}
