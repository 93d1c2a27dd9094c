/** Reads Parquet into batches. Structs become dotted names, and lists become a row for each item. */
import { type FileMetaData, parquetMetadataAsync, parquetSchema, type SchemaTree } from 'hyparquet';
import { getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { readRange } from '../../archive/entry';
import { messageOf } from '../../base/errors';
import {
  type Batch,
  BATCH_ROWS,
  type ReadOptions,
  type TablePart,
  type TableReader,
  type TableSource,
  type Value,
  ValueCells,
} from './cells';
import { ColumnCursor } from './parquetPages';

export const PARQUET: TableReader = { read, partsOf };

/** As many as a part of a CSV file has. */
const PART_ROWS = 250_000;

interface Leaf {
  name: string;
  /** Its place among a row group's columns. */
  index: number;
  schemaPath: SchemaTree[];
  isList: boolean;
  cells: ValueCells;
}

async function metadataOf(blob: Blob): Promise<FileMetaData> {
  const slice = async (start: number, end = blob.size): Promise<ArrayBuffer> =>
    (await readRange(blob, start, end)).buffer;
  try {
    return await parquetMetadataAsync({ byteLength: blob.size, slice });
  } catch (cause) {
    const isCut = messageOf(cause).includes('PAR1');
    throw new Error(
      isCut
        ? 'its Parquet footer is missing, so it is cut short or was never closed'
        : `its Parquet footer is damaged (${messageOf(cause)})`,
      { cause },
    );
  }
}

/** Lists within lists are about things that are not kept. */
function leavesOf(metadata: FileMetaData): Leaf[] {
  const pathsUnder = (path: SchemaTree[]): SchemaTree[][] => {
    const { children } = path[path.length - 1];
    return children.length > 0 ? children.flatMap((child) => pathsUnder([...path, child])) : [path];
  };
  return pathsUnder([parquetSchema(metadata)]).flatMap((schemaPath, index) => {
    const depth = getMaxRepetitionLevel(schemaPath);
    const { logical_type: logical } = schemaPath[schemaPath.length - 1].element;
    // A list has two levels of its own, with names such as `list` and `element`.
    const isOwn = (at: number): boolean =>
      schemaPath[at - 1].element.converted_type === 'LIST' ||
      (schemaPath[at - 2]?.element.converted_type === 'LIST' && schemaPath[at - 1].children.length === 1);
    const name = schemaPath
      .flatMap(({ element }, at) => (at === 0 || isOwn(at) ? [] : [element.name]))
      .join('.');
    const cells = new ValueCells(logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC);
    return depth > 1 ? [] : [{ name, index, schemaPath, isList: depth === 1, cells }];
  });
}

async function partsOf({ blob }: TableSource): Promise<TablePart[]> {
  const parts: TablePart[] = [];
  let rows = PART_ROWS;
  (await metadataOf(blob!)).row_groups.forEach(({ num_rows: count }, group) => {
    if (rows >= PART_ROWS) parts.push({ from: group, to: (rows = 0) });
    parts[parts.length - 1].to = group + 1;
    rows += Number(count);
  });
  return parts;
}

async function* read({ blob }: TableSource, { part, wanted }: ReadOptions): AsyncGenerator<Batch, number> {
  const metadata = await metadataOf(blob!);
  const leaves = leavesOf(metadata);
  const columns = leaves.map(({ name }) => name);
  const used = wanted ? [...new Set(wanted(columns))].map((column) => leaves[column]) : leaves;
  let records = 0;
  for (const group of metadata.row_groups.slice(part?.from, part?.to)) {
    const cursors = used.map(
      ({ index, schemaPath }) => new ColumnCursor(blob!, group.columns[index].meta_data!, schemaPath),
    );
    for (let left = Number(group.num_rows), count; left > 0; left -= count, records += count) {
      count = Math.min(left, BATCH_ROWS);
      const { values, lines } = await takeRows(used, cursors, count, records, wanted !== undefined);
      for (let from = 0; from < lines.length; from += BATCH_ROWS) {
        const cut = <Item>(items: Item[]): Item[] =>
          lines.length > BATCH_ROWS ? items.slice(from, from + BATCH_ROWS) : items;
        const length = Math.min(BATCH_ROWS, lines.length - from);
        used.forEach(({ cells }, at) => cells.holding(cut(values[at]), length));
        yield { columns, length, lines: cut(lines), cells: (column) => leaves[column].cells };
      }
    }
  }
  return records;
}

/** The next `count` records, as many rows each as their longest list. A sample has only each list's first item. */
async function takeRows(
  leaves: readonly Leaf[],
  cursors: readonly ColumnCursor[],
  count: number,
  before: number,
  spreadsLists: boolean,
): Promise<{ values: Value[][]; lines: number[] }> {
  const taken = await Promise.all(
    cursors.map((cursor, at) => (leaves[at].isList ? cursor.takeLists(count) : cursor.take(count))),
  );
  const lists = taken.flatMap((column) => (Array.isArray(column) || !spreadsLists ? [] : [column.starts]));
  const [records, places]: number[][] = [[], []];
  for (let record = 0; record < count; record++) {
    let length = 1;
    for (const starts of lists) length = Math.max(length, starts[record + 1] - starts[record]);
    for (let place = 0; place < length; place++) {
      records.push(record);
      places.push(place);
    }
  }
  const values = taken.map((column) => {
    if (Array.isArray(column))
      return records.length === count ? column : records.map((record) => column[record]);
    const { items, starts } = column;
    return records.map((record, row) =>
      starts[record] + places[row] < starts[record + 1] ? items[starts[record] + places[row]] : null,
    );
  });
  return { values, lines: records.map((record) => before + record + 1) };
}
