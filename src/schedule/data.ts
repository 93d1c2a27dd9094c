/** A schedule as it was read: plain data that can leave a worker or be saved. */

import { hashBytes, hashText } from '../base/hash';

export type Codes = Uint8Array<ArrayBuffer> | Uint16Array<ArrayBuffer> | Int32Array<ArrayBuffer>;

/** Each row holds the code of one of the column's distinct values. Code 0 is the empty value. */
export interface ColumnData {
  /** The reference's name where it is one of its fields, else as written, but trimmed. */
  name: string;
  codes: Codes;
  /** Value `n` is the bytes `pool[offsets[n] .. offsets[n + 1]]`, unquoted and trimmed. */
  pool: Uint8Array<ArrayBuffer>;
  offsets: Int32Array<ArrayBuffer>;
}

/** Ways in which a file departs from clean CSV. All but the last three are read as the clean file would be. */
export const QUIRKS = [
  'utf16',
  'legacyEncoding',
  'delimiter',
  'titleAboveHeader',
  'headerForm',
  'duplicateColumn',
  'paddedValue',
  'blankRow',
  /** Lines end in CR CR LF. */
  'doubledReturn',
  'strayQuote',
  'lineBreakInValue',
  'shortRow',
  /** Cells beyond the header are ignored. */
  'longRow',
  /** The quote is taken as text, and the row ends with its line. */
  'unclosedQuote',
  /** Reading stopped here: the file is damaged, empty or not text. */
  'unreadable',
] as const;

export interface Quirk {
  kind: (typeof QUIRKS)[number];
  count: number;
  /** Where it first occurs, from 1, and a sentence about that. */
  line: number;
  details: string;
}

/** What a reader that forgives nothing would meet in a file, where the columns no longer show it. */
export interface StrictReading {
  /** The first line that is not blank, cut at its commas. */
  header: string[];
  /**
   * Rows that have no value, and rows with another number of cells than the header. Each is a list of runs:
   * the first line, the number of lines, and the cells on each.
   */
  blankRows: number[];
  unevenRows: number[];
  /** By column, the values that have spaces inside their quotes: how many, and the first of them. */
  padded: { column: string; count: number; examples: { line: number; value: string }[] }[];
}

/** As many as a report lists. */
export const MOST_PADDED_EXAMPLES = 1000;

export interface TableData {
  /** The standard name where it is a file of the reference, else the name as found. */
  name: string;
  path: string;
  /** Where `path` is a workbook, the name of the sheet. */
  sheet?: string;
  rowCount: number;
  columns: ColumnData[];
  /** Pairs of a row and its line, wherever that is not the line after the previous row's. */
  lineBreaks: number[];
  delimiter: string;
  quirks: Quirk[];
  /** Absent where the file has no header, and in workspaces of version 1. */
  strict?: StrictReading;
}

export interface ScheduleData {
  /** Of the zip or folder; empty for loose files. */
  path: string;
  /** Where the files lie below the top of the zip or folder, or empty. */
  subfolder: string;
  tables: TableData[];
  /** The text of `locations.geojson`. */
  locations: string | null;
  /** The names of its files that are no tables. */
  otherFiles: string[];
  /** The names of files such as desktop.ini, which only the canonical report mentions. */
  litter?: string[];
}

/** Tells two schedules apart by their content. */
export function digestOf({ tables, locations }: ScheduleData): number {
  const columns = tables.flatMap((table) => table.columns);
  return hashText(
    [
      locations,
      ...columns.map(({ name, pool, codes }) => [
        name,
        hashBytes(pool),
        hashBytes(new Uint8Array(codes.buffer)),
      ]),
    ].join(),
  );
}
