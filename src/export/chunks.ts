/** Files are written piece by piece, so that none has to fit in one string or buffer. */
import { Pacer } from '../base/pacer';

export type Chunk = string | Uint8Array;
export type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

const CHARACTERS_IN_A_CHUNK = 2 ** 19;

export function* inChunks(pieces: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHARACTERS_IN_A_CHUNK) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

/** Each chunk becomes a blob at once, so the browser can move it out of memory. Queries are answered meanwhile. */
export async function blobOf(chunks: Chunks, type: string): Promise<Blob> {
  const pacer = new Pacer();
  const parts: Blob[] = [];
  for await (const chunk of chunks) {
    parts.push(new Blob([chunk as BlobPart]));
    if (pacer.due) await pacer.pause();
  }
  return new Blob(parts, { type });
}
