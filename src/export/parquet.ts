/** A table as Parquet, one row group at a time. */
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import type { Column, ColumnKind } from '../tables/table';

/** A `timestamp` has cells of Unix seconds, and a `date` of days since 1970-01-01. */
export interface ParquetColumn extends Pick<Column, 'name' | 'cell'> {
  kind: ColumnKind | 'timestamp' | 'date';
}

const ROWS_IN_A_GROUP = 32_768;
const TYPES = {
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  number: { type: 'INT32' },
  time: { type: 'INT64' },
  seconds: { type: 'INT64' },
  // Parquet has no coarser unit. Older readers go by the converted type, and newer ones by the logical.
  timestamp: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
  },
  date: { type: 'INT32', converted_type: 'DATE', logical_type: { type: 'DATE' } },
} as const;

function valuesOf({ kind, cell }: ParquetColumn, rows: Int32Array): unknown[] {
  const isLong = TYPES[kind].type === 'INT64';
  const scale = kind === 'timestamp' ? 1000 : 1;
  return Array.from(rows, (row) => {
    const value = cell(row);
    return isLong && value !== null ? BigInt(scale * Number(value)) : value;
  });
}

/** The writer gives an empty list of groups the wrong element type, which Arrow's reader refuses. */
const emptyGroup = (columns: readonly ParquetColumn[]): ParquetWriter['row_groups'][number] => ({
  num_rows: 0n,
  total_byte_size: 0n,
  columns: columns.map(({ name, kind }) => ({
    file_offset: 0n,
    meta_data: {
      type: TYPES[kind].type,
      encodings: ['PLAIN'],
      path_in_schema: [name],
      codec: 'UNCOMPRESSED',
      num_values: 0n,
      total_uncompressed_size: 0n,
      total_compressed_size: 0n,
      data_page_offset: 4n,
    },
  })),
});

/** For tables whose numbers are all whole. */
export async function* parquetChunks(
  { columns }: { columns: readonly ParquetColumn[] },
  rows: Int32Array,
): AsyncGenerator<Uint8Array> {
  const writer = new ByteWriter();
  const drain = (): Uint8Array => {
    const bytes = new Uint8Array(writer.getBuffer());
    writer.index = 0;
    return bytes;
  };
  const parquet = new ParquetWriter({
    writer,
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.map(({ name, kind }) => ({ name, ...TYPES[kind], repetition_type: 'OPTIONAL' as const })),
    ],
  });
  for (let start = 0; start < rows.length; start += ROWS_IN_A_GROUP) {
    const group = rows.subarray(start, start + ROWS_IN_A_GROUP);
    const columnData = columns.map((column) => ({ name: column.name, data: valuesOf(column, group) }));
    await parquet.write({ columnData, rowGroupSize: ROWS_IN_A_GROUP });
    yield drain();
  }
  if (rows.length === 0) parquet.row_groups.push(emptyGroup(columns));
  await parquet.finish();
  yield drain();
}
