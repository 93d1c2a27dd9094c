/**
 * Inflates zip members natively. A member is dressed up as a gzip file, whose trailer holds the same
 * checksum and length as the zip's directory, so the browser verifies both at no cost.
 */
import type { ZipMember } from './entry';

type Bytes = Uint8Array<ArrayBuffer>;

const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

function gzipTrailer(member: ZipMember, size: number): Bytes {
  const trailer = new DataView(new ArrayBuffer(8));
  trailer.setUint32(0, member.crc, true);
  trailer.setUint32(4, size % 2 ** 32, true);
  return new Uint8Array(trailer.buffer);
}

/** The inflated bytes in chunks. Input is pulled only as fast as output is taken. */
export async function* inflateChunks(
  deflated: Iterable<Bytes> | AsyncIterable<Bytes>,
  member: ZipMember,
  size: number,
): AsyncGenerator<Bytes> {
  const { readable, writable } = new DecompressionStream('gzip');
  const writer = writable.getWriter();
  const feed = async (): Promise<void> => {
    await writer.write(GZIP_HEADER);
    for await (const chunk of deflated) await writer.write(chunk);
    await writer.write(gzipTrailer(member, size));
    await writer.close();
  };
  // A failure on this side also fails the reader, which reports it.
  feed().catch((error: unknown) => writer.abort(error).catch(() => undefined));

  const reader = readable.getReader();
  let inflated = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      inflated += next.value.length;
      if (inflated > size) break;
      yield next.value;
    }
  } catch (error) {
    if (error instanceof DOMException) throw error;
    throw new Error('its compressed data is corrupt or fails its checksum', { cause: error });
  } finally {
    reader.cancel().catch(() => undefined);
  }
  if (inflated > size) throw new Error(`it holds more than the ${size} bytes that the zip declares`);
}
