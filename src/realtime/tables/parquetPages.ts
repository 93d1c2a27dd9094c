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

export class ColumnCursor {
  /** The page's values, with `null` for what is absent. */
  private values: ArrayLike<Value> = [];
  /** For a list: 0 where a value starts a record. */
  private repetitions: ArrayLike<number> = [];
  private next = 0;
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
    this.at = 0;
    this.left = Number(chunk.num_values);
  }

  /** The next values of a column that is no list. */
  async take(count: number): Promise<Value[]> {
    const taken = new Array<Value>(count);
    for (let row = 0; row < count;) {
      if (this.next === this.values.length && !(await this.turnPage()))
        throw new Error('a column has too few values');
      const { values } = this;
      let { next } = this;
      while (row < count && next < values.length) taken[row++] = values[next++];
      this.next = next;
    }
    return taken;
  }

  /** The next records of a list: their items end to end, and where each record's start. An empty list has one `null`. */
  async takeLists(count: number): Promise<{ items: Value[]; starts: number[] }> {
    const [items, starts]: [Value[], number[]] = [[], []];
    while (this.next < this.values.length || (await this.turnPage())) {
      if (!this.repetitions[this.next]) {
        if (starts.length === count) break;
        starts.push(items.length);
      }
      items.push(this.values[this.next++]);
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
      const isCoded = (first ?? second)!.encoding.endsWith('_DICTIONARY');
      this.values = this.spread(
        isCoded ? (dataPage as ArrayLike<number>) : null,
        isCoded ? this.dictionary : this.plain(dataPage),
        definitionLevels,
        count,
      );
      [this.repetitions, this.next] = [repetitionLevels, 0];
      this.left -= count;
      return true;
    }
    return false;
  }

  /** Puts `null` wherever a page leaves a value out. `codes` are indexes in `given`, where it is a dictionary. */
  private spread(
    codes: ArrayLike<number> | null,
    given: ArrayLike<Value>,
    levels: readonly number[] | undefined,
    count: number,
  ): ArrayLike<Value> {
    if (!codes && given.length === count) return given;
    const present = getMaxDefinitionLevel(this.decoder.schemaPath);
    const hasGaps = levels !== undefined && levels.length > 0;
    const values = new Array<Value>(count);
    for (let row = 0, at = 0; row < count; row++)
      values[row] = hasGaps && levels[row] !== present ? null : given[codes ? codes[at++] : at++];
    return values;
  }

  private plain(data: DecodedArray): ArrayLike<Value> {
    const { logical_type: logical } = this.decoder.element;
    const values = convert(data, this.decoder);
    if (logical?.type === 'TIME')
      return Array.from(values, (ticks) => formatClock(Math.floor(Number(ticks) / TICKS[logical.unit])));
    const first: unknown = values[0];
    if (typeof first === 'number' || typeof first === 'string') return values as ArrayLike<Value>;
    // A long ID keeps all its digits.
    return Array.from(values, (value: unknown) =>
      typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : String(value),
    );
  }
}
