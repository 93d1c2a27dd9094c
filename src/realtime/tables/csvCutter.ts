/** Drives wasm/csvCells.ts, and lays out its memory: one column's numbers, the edges of a batch's cells, then the text. */
import { compile, growTo, Reused } from '../../base/wasm';
import { BATCH_ROWS } from './cells';
import { BASE64 } from './csvCellsModule';

interface Exports {
  memory: WebAssembly.Memory;
  next: WebAssembly.Global;
  firstFreeByte(): number;
  cutRows(
    text: number,
    start: number,
    limit: number,
    delimiter: number,
    columns: number,
    edges: number,
    stride: number,
    room: number,
  ): number;
  readNumbers(text: number, edges: number, stride: number, count: number, into: number): void;
}

const OVERREAD = 128;

let compiled: WebAssembly.Module | undefined;
const instances = new Reused(
  () => new WebAssembly.Instance((compiled ??= compile(BASE64))).exports as unknown as Exports,
);

export class CsvCutter {
  /** Where each cell starts and ends, row by row. `load` replaces it. */
  edges = new Int32Array();
  /** One cell to spare, for those beyond the header's. */
  readonly stride: number;
  private readonly wasm = instances.take();
  private readonly numbersAt = this.wasm.firstFreeByte();
  private readonly edgesAt = this.numbersAt + 8 * BATCH_ROWS;
  private readonly textAt: number;
  private limit = 0;

  constructor(
    private readonly columns: number,
    private readonly delimiter: number,
  ) {
    this.stride = 2 * (columns + 1);
    this.textAt = this.edgesAt + 4 * BATCH_ROWS * this.stride;
  }

  /** Where the first row that `cut` left begins. */
  get next(): number {
    return this.wasm.next.value;
  }

  /** Takes whole lines. */
  load(text: Uint8Array): void {
    const { memory } = this.wasm;
    growTo(memory, this.textAt + text.length + OVERREAD);
    new Uint8Array(memory.buffer).set(text, this.textAt);
    this.edges = new Int32Array(memory.buffer, this.edgesAt, BATCH_ROWS * this.stride);
    this.limit = text.length;
  }

  /** Cuts plain rows from `start` on, as the batch's rows from `row` on, and gives how many. */
  cut(start: number, row: number): number {
    const { textAt, limit, delimiter, columns } = this;
    const stride = 4 * this.stride;
    return this.wasm.cutRows(
      textAt,
      start,
      limit,
      delimiter,
      columns,
      this.edgesAt + row * stride,
      stride,
      BATCH_ROWS - row,
    );
  }

  /** As `Cells.numbers`. */
  numbers(column: number, count: number, into: Float64Array): void {
    this.wasm.readNumbers(this.textAt, this.edgesAt + 8 * column, 4 * this.stride, count, this.numbersAt);
    into.set(new Float64Array(this.wasm.memory.buffer, this.numbersAt, count));
  }

  close(): void {
    instances.putBack(this.wasm);
  }
}
