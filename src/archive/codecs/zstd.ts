/** RFC 8878. Frames are walked here, as the library neither bounds its memory nor verifies checksums. */
import { Decompress } from 'fzstd';
import { createXXHash64 } from 'hash-wasm';
import { LARGEST_ZSTD_WINDOW } from '../../base/limits';
import { type Bytes, type Chunks, joined, type Source, viewOf } from '../source';

const MAGIC = 0xfd2fb528;
const SKIPPABLE_MAGIC = 0x184d2a5;
const [HAS_CHECKSUM, SINGLE_SEGMENT] = [4, 32];
const RLE_BLOCK = 1;
const LARGEST_BLOCK = 1 << 17;
const CORRUPT = 'its zstd data is corrupt';

const idleHashers: Awaited<ReturnType<typeof createXXHash64>>[] = [];
const littleEndian = (bytes: Bytes): number => bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);

export async function* decode(source: Source): Chunks {
  do {
    const magic = (await source.take(4)).slice();
    if (littleEndian(magic) >>> 4 === SKIPPABLE_MAGIC) await source.skip(littleEndian(await source.take(4)));
    else if (littleEndian(magic) === MAGIC)
      yield* decodeFrame(joined([magic, await readHeader(source)]), source);
    else throw new Error(CORRUPT);
  } while (await source.hasMore());
}

async function readHeader(source: Source): Promise<Bytes> {
  const [flags] = await source.peek(1);
  const isSingle = Number((flags & SINGLE_SEGMENT) !== 0);
  const dictionaryEnd = 2 - isSingle + [0, 1, 2, 4][flags & 3];
  const header = await source.take(dictionaryEnd + [isSingle, 2, 4, 8][flags >> 6]);
  if (littleEndian(header.subarray(2 - isSingle, dictionaryEnd)) !== 0)
    throw new Error('it needs a zstd dictionary, which is not supported');
  const window = isSingle
    ? littleEndian(header.subarray(dictionaryEnd))
    : 2 ** (10 + (header[1] >> 3)) * (1 + (header[1] & 7) / 8);
  if (window > LARGEST_ZSTD_WINDOW)
    throw new Error(`its zstd window is over the limit of ${LARGEST_ZSTD_WINDOW >> 20} MB`);
  return header;
}

async function* decodeFrame(header: Bytes, source: Source): Chunks {
  const hasChecksum = (header[4] & HAS_CHECKSUM) !== 0;
  const output: Bytes[] = [];
  const decoder = new Decompress((chunk) => void output.push(chunk as Bytes));
  const hasher = (idleHashers.pop() ?? (await createXXHash64())).init();
  try {
    for (let isLast = false, parts = [header]; !isLast; parts = []) {
      const blockHeader = (await source.take(3)).slice();
      const fields = littleEndian(blockHeader);
      if (fields >> 3 > LARGEST_BLOCK) throw new Error(CORRUPT);
      isLast = (fields & 1) === 1;
      const length = ((fields >> 1) & 3) === RLE_BLOCK ? 1 : fields >> 3;
      const block = joined([
        ...parts,
        blockHeader,
        await source.take(length + (isLast && hasChecksum ? 4 : 0)),
      ]);
      try {
        decoder.push(block, isLast);
      } catch (cause) {
        throw new Error(CORRUPT, { cause });
      }
      const chunks = output.splice(0);
      if (hasChecksum) for (const chunk of chunks) hasher.update(chunk);
      if (
        isLast &&
        hasChecksum &&
        viewOf(hasher.digest('binary')).getUint32(4) !== littleEndian(block.subarray(-4))
      )
        throw new Error('its zstd data fails its checksum');
      yield* chunks;
    }
  } finally {
    idleHashers.push(hasher);
  }
}
