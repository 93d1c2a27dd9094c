/** Gets at the bytes of entries: in chunks, whole, or many small ones with one read. */
import CRC32 from 'crc-32';
import { type Blobs, type Entry, readRange, storedSize, type ZipMember } from './entry';
import { inflate } from './inflate';
import { dataOffset, LOCAL_HEADER_LENGTH } from './zip';

type Bytes = Uint8Array<ArrayBuffer>;

const STORED = 0;
const DEFLATED = 8;
const DEFLATED_64 = 9;
/** Reading a blob costs a round trip to another process, so it is done in large steps. */
const READ_STEP = 1 << 20;
/** Entries up to this size are fetched together; larger ones are streamed. */
const SMALL_ENTRY = 4 << 20;
/** Reading this many unwanted bytes is quicker than starting another read. */
const BRIDGED_GAP = 1 << 18;

export class EntryReader {
  private readonly prefetched = new Map<Entry, () => Promise<Bytes>>();

  constructor(private readonly blobs: Blobs) {}

  /** Starts to read the small ones among these entries, neighbours in a zip with a single slice. */
  prefetch(entries: readonly Entry[]): void {
    const startOf = (entry: Entry): number => entry.member?.offset ?? 0;
    const endOf = (entry: Entry): number => startOf(entry) + storedSize(entry);
    const small = entries
      .filter((entry) => storedSize(entry) <= SMALL_ENTRY)
      .sort((a, b) => a.blob - b.blob || startOf(a) - startOf(b));
    for (let first = 0, next = 1; first < small.length; first = next++) {
      const start = startOf(small[first]);
      const joins = (entry: Entry, previous: Entry): boolean =>
        entry.blob === previous.blob &&
        startOf(entry) - endOf(previous) <= BRIDGED_GAP &&
        endOf(entry) - start <= SMALL_ENTRY;
      while (next < small.length && joins(small[next], small[next - 1])) next++;
      const slice = readRange(this.blobs[small[first].blob], start, endOf(small[next - 1]));
      // A failure is reported by each entry that needs the slice.
      slice.catch(() => undefined);
      for (const entry of small.slice(first, next)) {
        this.prefetched.set(entry, async () =>
          (await slice).subarray(startOf(entry) - start, endOf(entry) - start),
        );
      }
    }
  }

  /** The entry's content. Each chunk may be overwritten by the next. A checksum that fails throws at the end. */
  async *chunks(entry: Entry): AsyncGenerator<Bytes> {
    const { member } = entry;
    const blob = this.blobs[entry.blob];
    const stored = await this.prefetched.get(entry)?.();
    this.prefetched.delete(entry);
    if (!member) return yield* stored ? [stored] : stepsOf(blob);
    assertReadable(member);

    let data: IterableIterator<Bytes> | AsyncGenerator<Bytes>;
    if (stored) {
      const start = dataOffset(stored, member);
      data = [stored.subarray(start, start + member.compressedSize)].values();
    } else {
      data = stepsOf(await dataOf(blob, member));
    }
    yield* member.method === STORED ? checked(data, member) : inflateMember(data, member, entry.size);
  }

  /** The entry as a blob of its own, which the browser may keep on disk. */
  async blob(entry: Entry): Promise<Blob> {
    const blob = this.blobs[entry.blob];
    if (!entry.member) return blob;
    assertReadable(entry.member);
    if (entry.member.method === STORED) return dataOf(blob, entry.member);
    return blobOf(this.chunks(entry));
  }
}

function assertReadable(member: ZipMember): void {
  if (member.encrypted) throw new Error('it is protected by a password');
  if (![STORED, DEFLATED, DEFLATED_64].includes(member.method)) {
    throw new Error(`it is compressed with zip method ${member.method}, which is not supported`);
  }
}

async function dataOf(zip: Blob, member: ZipMember): Promise<Blob> {
  const header = await readRange(zip, member.offset, member.offset + LOCAL_HEADER_LENGTH);
  const start = member.offset + dataOffset(header, member);
  return zip.slice(start, start + member.compressedSize);
}

async function* stepsOf(blob: Blob): AsyncGenerator<Bytes> {
  // The next read is always under way while the caller works on this one.
  let next = readRange(blob, 0, READ_STEP);
  for (let at = READ_STEP; at < blob.size; at += READ_STEP) {
    const bytes = await next;
    next = readRange(blob, at, at + READ_STEP);
    next.catch(() => undefined);
    yield bytes;
  }
  yield await next;
}

async function* inflateMember(
  data: Iterator<Bytes> | AsyncIterator<Bytes>,
  member: ZipMember,
  size: number,
): AsyncGenerator<Bytes> {
  const chunks = inflate(data, member.method === DEFLATED_64);
  try {
    for (let inflated = 0; ;) {
      const next = await chunks.next();
      if (next.done && next.value.crc !== member.crc) throw new Error('its data fails its checksum');
      if (next.done) return;
      if ((inflated += next.value.length) > size)
        throw new Error(`it holds more than the ${size} bytes that the zip declares`);
      yield next.value;
    }
  } finally {
    await chunks.return(undefined as never);
  }
}

async function* checked(
  chunks: Iterable<Bytes> | AsyncIterable<Bytes>,
  member: ZipMember,
): AsyncGenerator<Bytes> {
  let crc = 0;
  for await (const chunk of chunks) {
    crc = CRC32.buf(chunk, crc);
    yield chunk;
  }
  if (crc >>> 0 !== member.crc) throw new Error('its data fails its checksum');
}

async function blobOf(chunks: AsyncGenerator<Bytes>): Promise<Blob> {
  let failure: unknown;
  const stream = new ReadableStream<Bytes>({
    async pull(controller): Promise<void> {
      const next = await chunks.next().catch((error: unknown) => {
        // A Response would replace this error with a vague one of its own.
        failure = error;
        return { done: true } as const;
      });
      if (next.done) controller.close();
      else controller.enqueue(next.value.slice());
    },
  });
  const blob = await new Response(stream).blob();
  if (failure) throw failure;
  return blob;
}
