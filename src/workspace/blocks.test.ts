import { expect, test } from 'vitest';
import { packBlock, readBlocks, writeBlocks } from './blocks';

test.each([[[4, 100, 0, 7]], [[4, 1_500_000, 3, 2_000_000]], [[1 << 20, 1 << 20]]])(
  'a block of parts with the lengths %j comes back whole',
  async (lengths) => {
    const parts = lengths.map((length, part) =>
      Uint8Array.from({ length }, (_, at) => (at % 251) + (at >> 16) + part),
    );
    const read = [];
    for await (const block of readBlocks(await writeBlocks([await packBlock(parts)]))) read.push(block);
    expect(read).toHaveLength(1);
    expect(Buffer.concat(parts).equals(read[0])).toBe(true);
  },
);
