/** `null` is an empty cell. */
export type Cell = string | number | null;

/** `time` is Unix seconds and `seconds` a signed duration. */
export type ColumnKind = 'text' | 'number' | 'time' | 'seconds';

/** A column of a schedule's file. */
export interface FieldPlace {
  file: string;
  field: string;
}

export interface FieldInfo {
  /** Its type in the GTFS reference; none where it is shown raw or the reference lacks it. */
  type?: string;
  /** About how many characters its longest value has. */
  longest: number;
  /** Where its IDs lead. */
  link?: FieldPlace;
}

/** A file's own columns are in lower case, so none has this name. */
export const LINE_COLUMN = 'Line';

export interface ColumnInfo {
  /** The column's header in CSV. */
  name: string;
  kind: ColumnKind;
  /** Where it comes from a schedule's file. */
  field?: FieldInfo;
}

export interface Column extends ColumnInfo {
  cell(row: number): Cell;
  /** Where few values repeat over many rows, searching, sorting and export handle each value once. */
  dictionary?: { size: number; codes: ArrayLike<number>; value(code: number): Cell };
  /** Where the cells are these numbers, with 0 for empty, sorting reads them directly. */
  positives?: Uint32Array;
  /** Where the text only spells out another column: it sorts as that one, and is not searched. */
  spells?: Column;
}

/** Anything that can be shown in rows, sorted, filtered and downloaded. */
export interface Table {
  rowCount: number;
  columns: Column[];
}

export type Field<Item> = readonly [name: string, kind: ColumnKind, read: (item: Item) => Cell | undefined];

/** A table over an array. Empty text, `undefined` and `NaN` become empty cells. */
export function tableOf<Item>(items: readonly Item[], fields: readonly Field<Item>[]): Table {
  return {
    rowCount: items.length,
    columns: fields.map(([name, kind, read]) => ({ name, kind, cell: (row) => orEmpty(read(items[row])) })),
  };
}

export function dictionaryColumn(
  name: string,
  kind: ColumnKind,
  codes: ArrayLike<number>,
  size: number,
  read: (code: number) => Cell | undefined,
): Column {
  const value = (code: number): Cell => orEmpty(read(code));
  return { name, kind, cell: (row) => value(codes[row]), dictionary: { size, codes, value } };
}

export function orEmpty(value: Cell | undefined): Cell {
  return value === undefined || value === '' || Number.isNaN(value) ? null : value;
}

export function columnNamed(table: Table, name: string): Column {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (!column) throw new Error(`The table has no column "${name}".`);
  return column;
}
