/** Between blobs and streams. */
import { readRange } from './entry';
import { type Bytes, type Chunks, CutShort } from './source';

/** Reading a blob costs a round trip to another process, so it is done in large steps. */
const READ_STEP = 1 << 20;

export async function* stepsOf(blob: Blob, onRead?: (bytes: number) => void): Chunks {
  // The next read is always under way while the caller works on this one.
  let next = readRange(blob, 0, READ_STEP);
  for (let at = READ_STEP; at < blob.size; at += READ_STEP) {
    const bytes = await next;
    next = readRange(blob, at, at + READ_STEP);
    next.catch(() => undefined);
    yield bytes;
    onRead?.(READ_STEP);
  }
  yield await next;
}

/** For walking through a blob from header to header, with few reads. */
export class BlobWindow {
  private start = 0;
  private bytes: Bytes = new Uint8Array();

  constructor(
    private readonly blob: Blob,
    private readonly signal?: AbortSignal,
  ) {}

  /** Shorter at the end of the blob. */
  async read(at: number, length: number): Promise<Bytes> {
    const end = Math.min(at + length, this.blob.size);
    if (at < this.start || end > this.start + this.bytes.length) {
      this.signal?.throwIfAborted();
      this.bytes = await readRange(this.blob, at, at + Math.max(length, READ_STEP));
      this.start = at;
    }
    return this.bytes.subarray(at - this.start, at - this.start + length);
  }
}

export interface Spooled {
  blob: Blob;
  /** Why the blob is only the start of the content. */
  cutShort?: string;
}

/** Through a Response, which lets the browser write to disk as it goes, and holds us back while it does. */
export async function spool(chunks: AsyncIterator<Bytes, void>): Promise<Spooled> {
  let failure: unknown;
  let size = 0;
  const stream = new ReadableStream<Bytes>({
    async pull(controller): Promise<void> {
      const next = await chunks.next().catch((error: unknown) => {
        // A Response would replace this error with a vague one of its own.
        failure = error;
        return { done: true } as const;
      });
      if (next.done) return controller.close();
      size += next.value.length;
      controller.enqueue(next.value.slice());
    },
  });
  const blob = await new Response(stream).blob().catch(async (cause: unknown) => {
    await chunks.return?.();
    const megabytes = Math.round(size / 2 ** 20).toLocaleString('en');
    throw new Error(
      `the browser ran out of room after unpacking ${megabytes} MB. Free some disk space, or leave private browsing`,
      { cause },
    );
  });
  if (failure instanceof CutShort && blob.size > 0) return { blob, cutShort: failure.message };
  if (failure) throw failure;
  return { blob };
}
