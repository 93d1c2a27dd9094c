/** XZ Embedded, as WebAssembly. It decodes one stream at a time in each thread; others wait their turn. */
import xz from 'xz-decompress';
import { type Bytes, type Chunks, CutShort, type Source } from '../source';

const LONGEST_PIECE = 1 << 14;
/** The last bytes of a stream. */
const [Y, Z] = [0x59, 0x5a];
const [NO_CHECK, CRC32, CRC64] = [0, 1, 4];

export async function* decode(source: Source): Chunks {
  do yield* decodeStream(source);
  while (await source.hasMore());
}

/** The decoder drops what it is given beyond a stream's end, so pieces stop wherever that might be. */
function pieceLength(bytes: Bytes): number {
  const piece = bytes.subarray(0, LONGEST_PIECE);
  let at = piece.indexOf(Z);
  while (at > 0 && piece[at - 1] !== Y) at = piece.indexOf(Z, at + 1);
  return at < 0 ? piece.length : at + 1;
}

async function* decodeStream(source: Source): Chunks {
  const check = (await source.peek(8))[7] ?? NO_CHECK;
  if (![NO_CHECK, CRC32, CRC64].includes(check))
    throw new Error('its kind of xz checksum is not supported, only CRC-32 and CRC-64');
  let [isAbandoned, isDrained] = [false, false];
  let sourceFailure: unknown;
  const input = new ReadableStream<Bytes>(
    {
      async pull(controller): Promise<void> {
        if (isAbandoned) throw new CutShort();
        const bytes = await source.peek(1).catch((error: unknown) => Promise.reject((sourceFailure = error)));
        isDrained = bytes.length === 0;
        // An empty piece lets the decoder give out what it still holds, before it fails.
        controller.enqueue((await source.take(pieceLength(bytes))).slice());
      },
    },
    { highWaterMark: 0 },
  );
  const reader = new xz.XzReadableStream(input).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value as Bytes;
  } catch (cause) {
    throw (
      sourceFailure ??
      (isDrained
        ? new CutShort()
        : new Error('its xz data is corrupt, fails its checksum or uses an unsupported filter', { cause }))
    );
  } finally {
    // Cancelling can free the decoder's lock twice. Starving it frees it once.
    isAbandoned = true;
    while (!(await reader.read().catch(() => ({ done: true }))).done);
  }
}
