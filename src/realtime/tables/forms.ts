/** The forms in which a table can be written, and the columns that its folders add. */
import {
  type Batch,
  BATCH_ROWS,
  type ReadOptions,
  type TablePart,
  type TableReader,
  type TableSource,
  ValueCells,
} from './cells';
import { joined } from './joined';

const READERS = {
  csv: async () => (await import('./csv')).CSV,
  jsonLines: async () => (await import('./jsonLines')).JSON_LINES,
  parquet: async () => (await import('./parquet')).PARQUET,
} satisfies Record<string, () => Promise<TableReader>>;

export type TableForm = keyof typeof READERS;

export interface Table extends TableSource {
  form: TableForm;
  path: string;
  /** Where its rows are only stops: the table of the updates that they belong to. */
  updates?: Table;
}

/** The start of a table, as text. */
export interface Sample {
  columns: string[];
  rows: string[][];
}

export const PARTITION = /(?<=^|\/)([^/=]+)=([^/]*)(?=\/)/g;

/** Partitioned tables keep some columns in the names of their folders: `route_id=7/part-0.parquet`. */
function partitionsOf(path: string): [name: string, value: string][] {
  return Array.from(path.matchAll(PARTITION), ([, name, value]) => [
    name,
    value === '__HIVE_DEFAULT_PARTITION__'
      ? ''
      : value.replace(/%([2-7][\da-f])/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
  ]);
}

export function batchesOf(table: Table, options: ReadOptions): AsyncGenerator<Batch, number> {
  if (!table.updates) return withPartitions(table, options);
  // An update that is rejected leaves its stops without a trip, and they are reported.
  return joined(
    withPartitions(table.updates, { reject: () => undefined }),
    withPartitions(table, { reject: options.reject }),
  );
}

/** The partitions' columns come first, as a table's own may grow. */
async function* withPartitions(table: Table, options: ReadOptions): AsyncGenerator<Batch, number> {
  const partitions = partitionsOf(table.path);
  const names = partitions.map(([name]) => name);
  const constants = partitions.map(
    ([, value]) => [new ValueCells(), new Array<string>(BATCH_ROWS).fill(value)] as const,
  );
  const all = (own: readonly string[]): string[] => [
    ...names.map((name) => (own.includes(name) ? `${name} (folder)` : name)),
    ...own,
  ];
  const { wanted } = options;
  const batches = (await READERS[table.form]()).read(table, {
    ...options,
    wanted:
      wanted &&
      ((own) => wanted(all(own)).flatMap((column) => (column < names.length ? [] : [column - names.length]))),
  });
  try {
    for (;;) {
      const { done, value: batch } = await batches.next();
      if (done) return batch;
      const { length, lines } = batch;
      yield {
        columns: all(batch.columns),
        length,
        lines,
        cells: (column) =>
          column < names.length
            ? constants[column][0].holding(constants[column][1], length)
            : batch.cells(column - names.length),
      };
    }
  } finally {
    await batches.return(0);
  }
}

export async function partsOf(table: Table): Promise<TablePart[]> {
  return (await READERS[table.form]()).partsOf(table);
}

/** `null` for a table with no rows. */
export async function sampleOf(table: Table, mostRows: number): Promise<Sample | null> {
  const wanted = mostRows === 0 ? (): number[] => [] : undefined;
  for await (const { columns, length, cells } of batchesOf(table, { wanted, reject: () => undefined })) {
    const all = columns.map((_, column) => cells(column));
    const rows = Array.from({ length: Math.min(length, mostRows) }, (_, row) =>
      all.map((column) => column?.text(row) ?? ''),
    );
    return { columns: [...columns], rows };
  }
  return null;
}
