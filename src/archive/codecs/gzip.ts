/** RFC 1952. Members that follow one another are one file. */
import { inflate } from '../inflate';
import { compressionOf } from '../magic';
import { type Chunks, type Source, viewOf } from '../source';

const [HEADER_CRC, EXTRA, NAME, COMMENT] = [2, 4, 8, 16];

export async function* decode(source: Source): Chunks {
  do {
    const flags = (await source.take(10))[3];
    if (flags & EXTRA) await source.skip(viewOf(await source.take(2)).getUint16(0, true));
    for (const text of [NAME, COMMENT]) {
      if (!(flags & text)) continue;
      await source.skipWhile((byte) => byte !== 0);
      await source.skip(1);
    }
    if (flags & HEADER_CRC) await source.skip(2);
    const { crc, size, rest } = yield* inflate(source);
    source.putBack(rest);
    const trailer = viewOf(await source.take(8));
    if (trailer.getUint32(0, true) !== crc || trailer.getUint32(4, true) !== size % 2 ** 32)
      throw new Error('its gzip data fails its checksum');
  } while ((await source.hasMore()) && assertGzip(await source.peek(3)));
}

/** What follows a member may be another whose header is damaged, so it is not passed over in silence. */
function assertGzip(head: Uint8Array): true {
  if (compressionOf(head) !== 'gzip') throw new Error('its gzip data is followed by something else');
  return true;
}
