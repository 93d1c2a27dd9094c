/** Gets at the bytes of entries: in chunks, whole, or many small ones with one read. */
import CRC32 from 'crc-32';
import { type Blobs, type Entry, readRange, storedSize, type ZipMember } from './entry';
import { inflateChunks } from './inflate';
import { dataOffset, LOCAL_HEADER_LENGTH } from './zip';

type Bytes = Uint8Array<ArrayBuffer>;

const STORED = 0;
const DEFLATED = 8;
/** Reading a blob costs a round trip to another process, so it is done in large steps. */
const READ_STEP = 1 << 20;
/** Inflating is synchronous for each step, which a run of zeros can make a thousand times larger. */
const INFLATE_STEP = 1 << 16;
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
        endOf(entry) - start <= READ_STEP;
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

  /** The entry's content. A checksum that fails throws after the last chunk. */
  async *chunks(entry: Entry): AsyncGenerator<Bytes> {
    const { member } = entry;
    const blob = this.blobs[entry.blob];
    const stored = await this.prefetched.get(entry)?.();
    this.prefetched.delete(entry);
    if (!member) return yield* stored ? [stored] : stepsOf(blob, READ_STEP);
    assertReadable(member);

    let data: Bytes[] | AsyncGenerator<Bytes>;
    if (stored) {
      const start = dataOffset(stored, member);
      data = split(stored.subarray(start, start + member.compressedSize), INFLATE_STEP);
    } else {
      data = stepsOf(await dataOf(blob, member), INFLATE_STEP);
    }
    yield* member.method === STORED ? checked(data, member) : inflateChunks(data, member, entry.size);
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
  if (member.method !== STORED && member.method !== DEFLATED) {
    throw new Error(`it is compressed with zip method ${member.method}, which is not supported`);
  }
}

async function dataOf(zip: Blob, member: ZipMember): Promise<Blob> {
  const header = await readRange(zip, member.offset, member.offset + LOCAL_HEADER_LENGTH);
  const start = member.offset + dataOffset(header, member);
  return zip.slice(start, start + member.compressedSize);
}

function split(bytes: Bytes, step: number): Bytes[] {
  const parts: Bytes[] = [];
  for (let at = 0; at < bytes.length; at += step) parts.push(bytes.subarray(at, at + step));
  return parts;
}

async function* stepsOf(blob: Blob, step: number): AsyncGenerator<Bytes> {
  for (let at = 0; at < blob.size; at += READ_STEP)
    yield* split(await readRange(blob, at, at + READ_STEP), step);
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
      else controller.enqueue(next.value);
    },
  });
  const blob = await new Response(stream).blob();
  if (failure) throw failure;
  return blob;
}
