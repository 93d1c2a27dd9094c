/** Reads Parquet into batches. Structs become dotted names, and lists become a row for each item. */
import { type FileMetaData, parquetMetadataAsync, parquetSchema, type SchemaTree } from 'hyparquet';
import { getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { readRange } from '../../archive/entry';
import { messageOf } from '../../base/errors';
import { sharedIndices } from '../../base/room';
import {
  type Batch,
  BATCH_ROWS,
  type ReadOptions,
  type TablePart,
  type TableReader,
  type TableSource,
  ValueCells,
} from './cells';
import { ColumnCursor, PageRoom, type Picked } from './parquetPages';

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
  room: PageRoom;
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
    return depth > 1 ? [] : [{ name, index, schemaPath, isList: depth === 1, cells, room: new PageRoom() }];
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
  const lines = new Float64Array(BATCH_ROWS);
  let records = 0;
  for (const group of metadata.row_groups.slice(part?.from, part?.to)) {
    const cursors = used.map(
      ({ index, schemaPath, room }) =>
        new ColumnCursor(blob!, group.columns[index].meta_data!, schemaPath, room),
    );
    for (let left = Number(group.num_rows), count; left > 0; left -= count, records += count) {
      const atHand = await Promise.all(
        cursors.flatMap((cursor, at) => (used[at].isList ? [] : cursor.atHand())),
      );
      count = Math.min(left, BATCH_ROWS, ...atHand);
      const { picked, rows } = await takeRows(used, cursors, count, wanted !== undefined);
      for (let from = 0; from < rows.length; from += BATCH_ROWS) {
        const length = Math.min(BATCH_ROWS, rows.length - from);
        numberLines(rows.subarray(from, from + length), records + 1, lines);
        picked.forEach(({ values, places, isDictionary }, at) =>
          used[at].cells.picking(values, places.subarray(from, from + BATCH_ROWS), isDictionary),
        );
        yield { columns, length, lines, cells: (column) => leaves[column].cells };
      }
    }
  }
  return records;
}

/** A function of its own, as a hot loop in `read` would have all of that compiled, again and again. */
function numberLines(records: Int32Array, first: number, into: Float64Array): void {
  for (let row = 0; row < records.length; row++) into[row] = first + records[row];
}

/** The next `count` records, with the record of each row: as many as its longest list. A sample has only each list's first item. */
async function takeRows(
  leaves: readonly Leaf[],
  cursors: readonly ColumnCursor[],
  count: number,
  spreadsLists: boolean,
): Promise<{ picked: Picked[]; rows: Int32Array }> {
  const taken = await Promise.all(
    cursors.map(async (cursor, at) => (leaves[at].isList ? cursor.takeLists(count) : cursor.take(count))),
  );
  const lists = taken.flatMap((column) => ('starts' in column && spreadsLists ? [column.starts] : []));
  if (taken.every((column): column is Picked => !('starts' in column)))
    return { picked: taken, rows: sharedIndices(count) };
  const [records, items]: number[][] = [[], []];
  for (let record = 0; record < count; record++) {
    let length = 1;
    for (const starts of lists) length = Math.max(length, starts[record + 1] - starts[record]);
    for (let item = 0; item < length; item++) {
      records.push(record);
      items.push(item);
    }
  }
  const rows = new Int32Array(records);
  const picked = taken.map((column): Picked => {
    if (!('starts' in column))
      return rows.length === count
        ? column
        : { ...column, places: rows.map((record) => column.places[record]) };
    const { starts } = column;
    const places = rows.map((record, row) =>
      starts[record] + items[row] < starts[record + 1] ? starts[record] + items[row] : -1,
    );
    return { values: column.items, places, isDictionary: false };
  });
  return { picked, rows };
}
