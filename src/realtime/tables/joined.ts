/** Trip updates that a database keeps in two tables, as gtfsrdb does: one of updates, and one of their stops. */
import { resized } from '../../base/collections';
import { type Batch, BATCH_ROWS, type Cells, ValueCells } from './cells';
import { wordsOf } from './columns';
import { parseId } from './values';

const columnNamed = (columns: readonly string[], names: RegExp): number =>
  columns.findIndex((name) => names.test(wordsOf(name).join('')));
const keyOfUpdates = (columns: readonly string[]): number => columnNamed(columns, /^(oid|id|tripupdateid)$/);
const keyOfStops = (columns: readonly string[]): number => columnNamed(columns, /^tripupdateid$/);

/** Which of the two a header is, if either. */
export function halfOf(columns: readonly string[]): 'updates' | 'stops' | null {
  const has = (names: RegExp): boolean => columnNamed(columns, names) >= 0;
  const [hasTrips, hasStops] = [has(/^tripid$/), has(/^stop(id|sequence)$/)];
  if (keyOfStops(columns) >= 0 && hasStops && !hasTrips) return 'stops';
  return keyOfUpdates(columns) >= 0 && hasTrips && has(/^timestamp$/) && !hasStops && !has(/lat(itude)?$/)
    ? 'updates'
    : null;
}

/** The table of updates, which is the smaller by far, held as codes. */
class Updates {
  columns: readonly string[] = [];
  readonly rowsByKey = new Map<string, number>();
  readonly lines: number[] = [];
  private readonly codes: Int32Array[] = [];
  private readonly sources: Cells[] = [];
  private readonly views: ValueCells[] = [];
  private readonly texts: string[][] = [];

  add({ columns, length, cells, lines }: Batch): void {
    const first = this.lines.length;
    const key = keyOfUpdates(columns);
    this.columns = columns;
    for (let row = 0; row < length; row++)
      this.rowsByKey.set(parseId(cells(key)!.text(row)), this.lines.push(lines[row]) - 1);
    columns.forEach((_, column) => {
      const codes = this.codes[column] ?? new Int32Array();
      this.codes[column] =
        codes.length < first + length ? resized(codes, 2 * (first + length)).fill(-1, first) : codes;
      (this.sources[column] = cells(column)!).codes(this.codes[column].subarray(first));
    });
  }

  /** `undefined` stands for an update that is missing. */
  cells(column: number, rows: readonly (number | undefined)[]): Cells {
    const [codes, texts] = [this.codes[column], (this.texts[column] ??= [])];
    const values = rows.map((row) =>
      row === undefined || !(codes[row] >= 0)
        ? ''
        : (texts[codes[row]] ??= this.sources[column].textOfCode(codes[row])),
    );
    return (this.views[column] ??= new ValueCells()).holding(values, rows.length);
  }
}

/** A row for each stop, with its update's columns first, and then one for each update that has no stops. */
export async function* joined(
  ofUpdates: AsyncIterable<Batch>,
  ofStops: AsyncIterable<Batch>,
): AsyncGenerator<Batch, number> {
  const updates = new Updates();
  for await (const batch of ofUpdates) updates.add(batch);
  const width = updates.columns.length;
  const hasStops = new Uint8Array(updates.lines.length);
  let columns: string[] = [];
  const batchOf = (rows: (number | undefined)[], lines: Batch['lines'], stopCells: Batch['cells']): Batch => {
    const made: Cells[] = [];
    return {
      columns,
      length: rows.length,
      lines,
      cells: (column) =>
        column < width ? (made[column] ??= updates.cells(column, rows)) : stopCells(column - width),
    };
  };
  for await (const { columns: own, length, cells, lines } of ofStops) {
    columns = [
      ...updates.columns.map((name) => `trip_update.${name}`),
      ...own.map((name) => `stop_time_update.${name}`),
    ];
    const keys = cells(keyOfStops(own))!;
    const rows = Array.from({ length }, (_, row) => updates.rowsByKey.get(parseId(keys.text(row))));
    for (const row of rows) if (row !== undefined) hasStops[row] = 1;
    yield batchOf(rows, lines, cells);
  }
  const alone = [...hasStops.keys()].filter((row) => !hasStops[row]);
  for (let from = 0; from < alone.length; from += BATCH_ROWS) {
    const rows = alone.slice(from, from + BATCH_ROWS);
    yield batchOf(
      rows,
      rows.map((row) => updates.lines[row]),
      () => undefined,
    );
  }
  return 0;
}
