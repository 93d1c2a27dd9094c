/** Drives the library block by block: its own stream allocates megabytes for each, and cannot be cancelled. */
import bzip2 from '@openpgp/unbzip2-stream/lib/bzip2.js';
import { resized } from '../../base/collections';
import { type Bytes, type Chunks, CutShort, type Source } from '../source';

const BLOCK_UNIT = 100_000;
/** More than a block can take, even of data that does not shrink. */
const LONGEST_BLOCK = 1_200_000;

/** Used only within one synchronous call, so all streams share it. */
const work = new Int32Array(9 * BLOCK_UNIT);

export async function* decode(source: Source): Chunks {
  let input: Bytes;
  let output = new Uint8Array(1 << 16);
  let [at, length, held, heldBits] = [0, 0, 0, 0];

  function bits(count: number | null): number {
    if (count === null) return (heldBits = 0);
    if (count > 24) return (bits(count - 16) << 16) | bits(16);
    for (; heldBits < count; heldBits += 8) {
      if (at === input.length) throw new CutShort();
      held = (held << 8) | input[at++];
    }
    heldBits -= count;
    return (held >>> heldBits) & ((1 << count) - 1);
  }
  function write(byte: number): void {
    if (length === output.length) output = resized(output, 2 * length);
    output[length++] = byte;
  }
  async function step<Result>(read: () => Result): Promise<Result> {
    [input, at, length] = [await source.peek(LONGEST_BLOCK), 0, 0];
    try {
      const result = read();
      await source.take(at);
      return result;
    } catch (cause) {
      if (cause instanceof CutShort) throw cause;
      throw new Error('its bzip2 data is corrupt or fails its checksum', { cause });
    }
  }

  do {
    const size = BLOCK_UNIT * (await step(() => bzip2.header(bits)));
    for (let crc: number | null = 0; crc !== null;) {
      const soFar: number = crc;
      crc = await step(() => bzip2.decompress(bits, write, work, size, soFar));
      yield output.subarray(0, length);
    }
  } while (await source.hasMore());
}
