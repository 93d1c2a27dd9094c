/** `null` is an empty cell. */
export type Cell = string | number | null;

/** `time` is Unix seconds and `seconds` a signed duration. */
export type ColumnKind = 'text' | 'number' | 'time' | 'seconds';

export interface ColumnInfo {
  /** The column's header in CSV. */
  name: string;
  kind: ColumnKind;
}

export interface Column extends ColumnInfo {
  cell(row: number): Cell;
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

export function orEmpty(value: Cell | undefined): Cell {
  return value === undefined || value === '' || Number.isNaN(value) ? null : value;
}

export function columnNamed(table: Table, name: string): Column {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (!column) throw new Error(`The table has no column "${name}".`);
  return column;
}
