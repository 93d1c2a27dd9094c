/** Reads JSON Lines into batches. Nested keys become dotted names, and a list of stops becomes a row for each. */
import { getOrAdd } from '../../base/collections';
import { MOST_COLUMNS } from '../../base/limits';
import {
  type Batch,
  BATCH_ROWS,
  type Cells,
  type ReadOptions,
  type TableReader,
  type TableSource,
  type Value,
  ValueCells,
} from './cells';
import { Lines, partsOfText } from './lines';

export const JSON_LINES: TableReader = { read, partsOf: partsOfText };

/** The lists whose items are rows. Any other list is about something that is not kept, such as carriages. */
const LIST_OF_ROWS = /^(entity|entities|stop_?time_?updates?)$/i;
/** GTFS-Realtime nests five deep. */
const DEEPEST = 12;

async function* read(source: TableSource, { part, reject }: ReadOptions): AsyncGenerator<Batch, number> {
  const lines = new Lines(source, part);
  const batch = new JsonBatch();
  let line = 0;
  try {
    while (await lines.next(lines.limit)) {
      for (const text of new TextDecoder()
        .decode(lines.bytes.subarray(0, lines.limit))
        .split(/\r\n?|\n/)
        .slice(0, -1)) {
        line++;
        const record = parseRecord(text);
        if (record) batch.add(record, line);
        else if (/\S/.test(text)) reject(line, 'It is not a whole JSON object.');
        while (batch.waiting >= BATCH_ROWS) yield batch.advance();
      }
    }
  } catch (error) {
    if (batch.waiting > 0) yield batch.advance();
    throw error;
  } finally {
    await lines.close();
  }
  if (batch.waiting > 0) yield batch.advance();
  return line;
}

type Tree = Record<string, unknown>;
const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function parseRecord(text: string): Tree | null {
  const parse = (json: string): Tree | null => {
    try {
      const record: unknown = JSON.parse(json);
      return isTree(record) ? record : null;
    } catch {
      return null;
    }
  };
  // Python writes NaN, which JSON does not have.
  return parse(text) ?? parse(text.replace(/(?<=":\s*)NaN(?=\s*[,}])/g, 'null'));
}

/** A key, under the keys that lead to it. */
class Path {
  column = -1;
  readonly isListOfRows: boolean;
  private readonly children = new Map<string, Path>();

  constructor(
    readonly name: string,
    readonly depth: number,
  ) {
    this.isListOfRows = LIST_OF_ROWS.test(name.slice(name.lastIndexOf('.') + 1));
  }

  child(key: string): Path | undefined {
    if (this.depth === DEEPEST || this.children.size === MOST_COLUMNS) return this.children.get(key);
    return (
      this.children.get(key) ??
      getOrAdd(this.children, key, () => new Path(this.name ? `${this.name}.${key}` : key, this.depth + 1))
    );
  }
}

class JsonBatch implements Batch {
  readonly columns: string[] = [];
  length = 0;
  lines: number[] = [];
  private readonly root = new Path('', 0);
  private readonly views: ValueCells[] = [];
  private rows: Value[][] = [];
  private readonly queue: { rows: Value[][]; lines: number[] } = { rows: [], lines: [] };

  get waiting(): number {
    return this.queue.rows.length;
  }

  add(record: Tree, line: number): void {
    this.addRows(record, this.root, []);
    while (this.queue.lines.length < this.waiting) this.queue.lines.push(line);
  }

  /** Takes the next of the rows that wait. */
  advance(): this {
    this.rows = this.queue.rows.splice(0, BATCH_ROWS);
    this.lines = this.queue.lines.splice(0, BATCH_ROWS);
    this.length = this.rows.length;
    this.views.forEach((view) => view.holding([], 0));
    return this;
  }

  cells(column: number): Cells {
    const view = this.views[column];
    return view.length > 0
      ? view
      : view.holding(
          this.rows.map((row) => row[column]),
          this.length,
        );
  }

  private addRows(tree: Tree, path: Path, row: Value[]): void {
    const lists: [Path, unknown[]][] = [];
    this.flatten(tree, path, row, lists);
    if (lists.length === 0) this.queue.rows.push(row);
    for (const [listPath, items] of lists)
      for (const item of items) if (isTree(item)) this.addRows(item, listPath, row.slice());
  }

  private flatten(tree: Tree, parent: Path, row: Value[], lists: [Path, unknown[]][]): void {
    for (const key in tree) {
      const value = tree[key];
      const path = parent.child(key);
      if (!path || value === null) continue;
      if (isTree(value)) this.flatten(value, path, row, lists);
      else if (!Array.isArray(value)) this.set(row, path, typeof value === 'number' ? value : String(value));
      else if (path.isListOfRows && (value.length > 0 || /entit/i.test(key))) lists.push([path, value]);
    }
  }

  private set(row: Value[], path: Path, value: Value): void {
    if (path.column < 0) {
      if (this.columns.length === MOST_COLUMNS) return;
      path.column = this.columns.push(path.name) - 1;
      this.views.push(new ValueCells());
    }
    row[path.column] = value;
  }
}
