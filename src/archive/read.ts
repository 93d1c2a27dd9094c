/** Gets at the bytes of entries: in chunks, whole, or many small ones with one read. */
import CRC32 from 'crc-32';
import { assertExpansion } from '../base/limits';
import { decompress, unwrap } from './decompress';
import { type Blobs, type Entry, readRange, storedSize, type ZipMember } from './entry';
import { inflate } from './inflate';
import { type Compression, compressionOf } from './magic';
import { Prefetcher } from './prefetch';
import { type Bytes, type Chunks, Source } from './source';
import { spool, type Spooled, stepsOf } from './spool';
import { dataOffset, LOCAL_HEADER_LENGTH } from './zipRecords';

const STORED = 0;
const DEFLATED = 8;
const DEFLATED_64 = 9;
const OTHER_METHODS: Partial<Record<number, Compression>> = { 12: 'bzip2', 20: 'zstd', 93: 'zstd', 95: 'xz' };
const UNSUPPORTED_METHODS: Partial<Record<number, string>> = {
  1: 'Shrink',
  6: 'Implode',
  14: 'LZMA',
  98: 'PPMd',
};
const LONGEST_MAGIC = 8;

export class EntryReader {
  private prefetched?: Prefetcher;

  /** `onRead` is told of the stored bytes of large entries, as they are used up. */
  constructor(
    private readonly blobs: Blobs,
    private readonly onRead?: (bytes: number) => void,
  ) {}

  /** Says which entries will be asked for, and in what order. */
  prefetch(entries: readonly Entry[]): void {
    this.prefetched = new Prefetcher(this.blobs, entries);
  }

  /**
   * The entry's content, out of any gzip, bzip2, xz or zstd. Each chunk may be overwritten by the next. A
   * checksum that fails throws at the end.
   */
  chunks(entry: Entry): Chunks {
    return unwrap(this.fileChunks(entry), storedSize(entry));
  }

  /** The entry's content as a blob of its own, which the browser may keep on disk. */
  async blob(entry: Entry): Promise<Blob> {
    const { blob, cutShort } = await this.unpack(entry);
    if (cutShort) throw new Error(cutShort);
    return blob;
  }

  /** Like `blob`, but content that is cut short is given as far as it goes. */
  async unpack(entry: Entry): Promise<Spooled> {
    if ((entry.member?.method ?? STORED) === STORED) {
      const blob = await this.dataOf(entry);
      if (!compressionOf(await readRange(blob, 0, LONGEST_MAGIC))) return { blob };
    }
    return spool(this.chunks(entry));
  }

  /** The file as it was before it went into its archive. */
  async *fileChunks(entry: Entry): Chunks {
    const { member, size } = entry;
    const stored = await this.prefetched?.take(entry);
    if (!member) return yield* stored ? [stored] : stepsOf(await this.dataOf(entry), this.onRead);
    assertReadable(member, size);

    let data: IterableIterator<Bytes> | Chunks;
    if (stored) {
      const start = dataOffset(stored, member);
      data = [stored.subarray(start, start + member.compressedSize)].values();
    } else {
      data = stepsOf(await this.dataOf(entry), this.onRead);
    }
    const compression = OTHER_METHODS[member.method];
    if (compression)
      yield* checked(decompress(compression, new Source(data), member.compressedSize), member, size);
    else yield* member.method === STORED ? checked(data, member, size) : inflateMember(data, member, size);
  }

  /** The entry's bytes as they are stored. */
  private async dataOf({ blob: number, member, size, start }: Entry): Promise<Blob> {
    const blob = this.blobs[number];
    if (!member) return start === undefined ? blob : blob.slice(start, start + size);
    assertReadable(member, size);
    const header = await readRange(blob, member.offset, member.offset + LOCAL_HEADER_LENGTH);
    const from = member.offset + dataOffset(header, member);
    return blob.slice(from, from + member.compressedSize);
  }
}

function assertReadable({ encrypted, method, compressedSize }: ZipMember, size: number): void {
  if (encrypted) throw new Error('it is protected by a password');
  if (![STORED, DEFLATED, DEFLATED_64].includes(method) && !OTHER_METHODS[method])
    throw new Error(
      `it is compressed with ${UNSUPPORTED_METHODS[method] ?? `zip method ${method}`}, which is not supported`,
    );
  assertExpansion(compressedSize, size);
}

function assertDeclared(length: number, size: number): void {
  if (length > size) throw new Error(`it holds more than the ${size} bytes that the zip declares`);
}

async function* inflateMember(
  data: Iterator<Bytes> | AsyncIterator<Bytes>,
  member: ZipMember,
  size: number,
): Chunks {
  const chunks = inflate(data, member.method === DEFLATED_64);
  try {
    for (let inflated = 0; ;) {
      const next = await chunks.next();
      if (next.done && next.value.crc !== member.crc) throw new Error('its data fails its checksum');
      if (next.done) return;
      assertDeclared((inflated += next.value.length), size);
      yield next.value;
    }
  } finally {
    await chunks.return(undefined as never);
  }
}

async function* checked(
  chunks: Iterable<Bytes> | AsyncIterable<Bytes>,
  member: ZipMember,
  size: number,
): Chunks {
  let [crc, length] = [0, 0];
  for await (const chunk of chunks) {
    assertDeclared((length += chunk.length), size);
    crc = CRC32.buf(chunk, crc);
    yield chunk;
  }
  if (crc >>> 0 !== member.crc) throw new Error('its data fails its checksum');
}
