/** Takes layers of compression off a stream. Each decoder is loaded when it is first needed. */
import { assertExpansion, assertNesting } from '../base/limits';
import { decode as gunzip } from './codecs/gzip';
import { type Compression, compressionOf } from './magic';
import { type Chunks, Source } from './source';

/** Enough to tell any format by, and to see the header of a table. */
const HEAD_LENGTH = 4096;

const DECODERS: Record<Compression, () => Promise<{ decode(source: Source): Chunks }>> = {
  gzip: async () => ({ decode: gunzip }),
  bzip2: () => import('./codecs/bzip2'),
  xz: () => import('./codecs/xz'),
  zstd: () => import('./codecs/zstd'),
};

/** `packedSize` is what the outermost layer takes, against which expansion is measured. */
export async function* decompress(compression: Compression, source: Source, packedSize: number): Chunks {
  let size = 0;
  try {
    for await (const chunk of (await DECODERS[compression]()).decode(source)) {
      assertExpansion(packedSize, (size += chunk.length));
      yield chunk;
    }
  } finally {
    await source.close();
  }
}

/** The content under all layers, whose first chunk is long enough to tell its format by. */
export async function* unwrap(chunks: Chunks, packedSize: number): Chunks {
  let source = new Source(chunks);
  let layers = 0;
  try {
    for (let layer; (layer = compressionOf(await source.peek(HEAD_LENGTH)));) {
      assertNesting(++layers);
      source = new Source(decompress(layer, source, packedSize));
    }
    yield* source;
  } finally {
    await source.close();
  }
}
