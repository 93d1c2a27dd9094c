/**
 * Samples divided into numbered parts. A part's samples lie far apart, where they are slow to read, so all parts are
 * worked on together, and values are always read in the order in which they lie.
 */
import { Room } from '../base/room';

type Column = Uint8Array | Uint16Array | Float32Array;

const keyRoom = new Room(Int32Array);
/** One for each of the columns that `map` is given. */
const columnRooms: Room<Float32Array<ArrayBuffer>>[] = [];
const roomAt = (place: number): (typeof columnRooms)[number] =>
  (columnRooms[place] ??= new Room(Float32Array));

export class Parts {
  /** By part: its first sample, where it has any. */
  readonly firsts: Int32Array;
  /** Where each part's values begin once they are gathered. Samples of no part come first. */
  private readonly starts: Int32Array;

  /** `keys` has each sample's part, or -1 for none. Without them, all `size` samples are in the one part. */
  private constructor(
    readonly size: number,
    readonly count: number,
    private readonly keys?: Int32Array,
  ) {
    this.firsts = new Int32Array(count);
    this.starts = new Int32Array(count + 2);
    if (keys) countKeys(keys, this.starts, this.firsts);
    else this.starts[2] = size;
    for (let part = 0; part <= count; part++) this.starts[part + 1] += this.starts[part];
  }

  static whole(size: number): Parts {
    return new Parts(size, 1);
  }

  /** `number` writes each sample's part, or -1, and gives how many parts there are. These parts last until the next are made so. */
  static numbered(size: number, number: (keys: Int32Array) => number): Parts {
    const keys = keyRoom.take(size);
    return new Parts(size, number(keys), keys);
  }

  partOf(sample: number): number {
    return this.keys ? this.keys[sample] : 0;
  }

  sizeOf(part: number): number {
    return this.starts[part + 2] - this.starts[part + 1];
  }

  /** Of a row for each sample, those of one part. */
  pick(rows: Int32Array, part: number): Int32Array {
    const picked = new Int32Array(this.sizeOf(part));
    for (let at = this.firsts[part], count = 0; count < picked.length; at++)
      if (this.partOf(at) === part) picked[count++] = rows[at];
    return picked;
  }

  /** Lends `use` each part's values of these columns, in the order of its samples. */
  map<const Columns extends Column[], Result>(
    columns: Columns,
    use: (own: Columns, part: number) => Result,
  ): Result[] {
    const gathered = columns.map((column, place) => this.gather(column, place));
    return Array.from({ length: this.count }, (_, part) =>
      use(gathered.map((column) => this.within(column, part)) as Columns, part),
    );
  }

  /** As `map`, for values that are read from each sample's row, which spares a column of them. */
  mapRead<Result>(
    rows: Int32Array,
    read: (row: number) => number,
    use: (own: Float32Array) => Result,
  ): Result[] {
    const gathered = roomAt(0).take(rows.length);
    const next = this.starts.slice();
    for (let at = 0; at < rows.length; at++) {
      const part = this.partOf(at);
      if (part >= 0) gathered[next[part + 1]++] = read(rows[at]);
    }
    return Array.from({ length: this.count }, (_, part) => use(this.within(gathered, part)));
  }

  /** By part: how many of its samples have each code below `kinds`. */
  tally(codes: Uint8Array, kinds: number): Int32Array[] {
    const counts = new Int32Array((this.count + 1) * kinds);
    for (let at = 0; at < codes.length; at++) counts[(this.partOf(at) + 1) * kinds + codes[at]]++;
    return Array.from({ length: this.count }, (_, part) =>
      counts.subarray((part + 1) * kinds, (part + 2) * kinds),
    );
  }

  private within<Values extends Column>(gathered: Values, part: number): Values {
    return gathered.subarray(this.starts[part + 1], this.starts[part + 2]) as Values;
  }

  private gather(column: Column, place: number): Column {
    if (!this.keys) return column;
    const { buffer } = roomAt(place).take(column.length);
    const gathered = new (column.constructor as Float32ArrayConstructor)(buffer, 0, column.length);
    scatter(column, this.keys, this.starts.slice(), gathered);
    return gathered;
  }
}

function countKeys(keys: Int32Array, sizes: Int32Array, firsts: Int32Array): void {
  for (let at = 0; at < keys.length; at++)
    if (sizes[keys[at] + 2]++ === 0 && keys[at] >= 0) firsts[keys[at]] = at;
}

function scatter(values: Column, keys: Int32Array, next: Int32Array, into: Column): void {
  for (let at = 0; at < keys.length; at++) into[next[keys[at] + 1]++] = values[at];
}
