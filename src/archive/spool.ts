/** Between blobs and streams. */
import { scratch } from '../base/scratch';
import { readRange } from './entry';
import { type Bytes, type Chunks, CutShort } from './source';

/** Reading a blob costs a round trip to another process, so it is done in large steps. */
const READ_STEP = 1 << 20;
/** A stream is opened for this much at a time, in case the browser reads all of it ahead. */
const STREAMED = 32 << 20;

/** Chromium collects a reader that only its own pending read refers to, and that read then never ends. */
const busyReaders = new Set<ReadableStreamBYOBReader>();

function readHolding(
  reader: ReadableStreamBYOBReader,
  into: Bytes,
): Promise<ReadableStreamReadResult<Bytes>> {
  busyReaders.add(reader);
  return reader.read(into).finally(() => busyReaders.delete(reader));
}

export async function* stepsOf(blob: Blob, onRead?: (bytes: number) => void): Chunks {
  let at = 0;
  for await (const bytes of blob.size > READ_STEP ? streamed(blob) : []) {
    const { length } = bytes;
    yield bytes;
    at += length;
    onRead?.(length);
  }
  if (at === 0 || at < blob.size) yield* sliced(blob.slice(at), onRead);
}

/**
 * Streaming into one buffer takes a third of the work of slices. It ends early where the blob or the browser cannot do
 * it, or where reading fails, as only a slice tells why.
 */
async function* streamed(blob: Blob): Chunks {
  let buffer = new ArrayBuffer(READ_STEP);
  for (let at = 0; at < blob.size; at += STREAMED) {
    let reader: ReadableStreamBYOBReader | undefined;
    try {
      reader = blob
        .slice(at, at + STREAMED)
        .stream()
        .getReader({ mode: 'byob' });
      for (let left = Math.min(STREAMED, blob.size - at), filled = 0; left > 0;) {
        const { done, value } = await readHolding(reader, new Uint8Array(buffer, filled));
        if (done) return;
        ({ buffer } = value);
        filled += value.length;
        left -= value.length;
        if (filled < READ_STEP && left > 0) continue;
        yield new Uint8Array(buffer, 0, filled);
        filled = 0;
      }
    } catch {
      return;
    } finally {
      reader?.cancel().catch(() => undefined);
    }
  }
}

async function* sliced(blob: Blob, onRead?: (bytes: number) => void): Chunks {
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

export async function spool(chunks: Chunks): Promise<Spooled> {
  let cutShort: CutShort | undefined;
  async function* asFarAsItGoes(): Chunks {
    try {
      yield* chunks;
    } catch (error) {
      if (!(error instanceof CutShort)) throw error;
      cutShort = error;
    }
  }
  const blob = await scratch.keep(asFarAsItGoes());
  if (cutShort && blob.size === 0) throw cutShort;
  return { blob, cutShort: cutShort?.message };
}
