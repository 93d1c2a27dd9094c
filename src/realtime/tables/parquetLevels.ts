/**
 * Reads the small integers of a Parquet page: its levels, and its places in a dictionary. hyparquet puts them in
 * plain arrays a bit at a time, which takes longer than all the rest of reading a table.
 */
import { viewOf } from '../../archive/source';
import { VarintReader } from '../../base/varint';

/** The widest integer that one 32-bit read holds, wherever in a byte it starts. */
const WIDEST = 25;

export const bitsFor = (largest: number): number => 32 - Math.clz32(largest);

/** Fills `into` from runs, each of one repeated value or of values packed in `width` bits. */
export function readRuns(bytes: Uint8Array, width: number, into: Int32Array | Uint8Array): void {
  if (width > WIDEST) throw new Error(`a dictionary has more than ${2 ** WIDEST} values`);
  if (width === 0) return void into.fill(0);
  // The last read may reach beyond the data.
  const padded = new Uint8Array(bytes.length + 4);
  padded.set(bytes);
  const [reader, view, mask] = [new VarintReader(padded), viewOf(padded), (1 << width) - 1];
  for (let done = 0; done < into.length;) {
    const header = reader.unsigned();
    const isPacked = header % 2 === 1;
    const count = Math.floor(header / 2);
    const end = Math.min(done + (isPacked ? 8 * count : count), into.length);
    const { at } = reader;
    if (at + Math.ceil(((isPacked ? end - done : 1) * width) / 8) > bytes.length)
      throw new Error('a page has too few values');
    if (isPacked)
      for (let bit = 0; done < end; bit += width)
        into[done++] = (view.getInt32(at + (bit >>> 3), true) >>> (bit & 7)) & mask;
    else into.fill(view.getInt32(at, true) & mask, done, end);
    done = end;
    reader.at += isPacked ? count * width : Math.ceil(width / 8);
  }
}

/** The value of all `count`, where they are one run, as the levels of a full or an empty column are. */
export function soleValue(bytes: Uint8Array, width: number, count: number): number | undefined {
  if (width === 0) return 0;
  const reader = new VarintReader(bytes);
  return width <= 8 && bytes.length > 0 && reader.unsigned() === 2 * count ? bytes[reader.at] : undefined;
}
