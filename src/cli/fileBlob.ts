/** Files on disk as the blobs that the pipeline reads. Node's own file blobs cannot cross threads. */
import { read } from 'node:fs';
import { open } from 'node:fs/promises';
import { promisify } from 'node:util';
import { transferHandlers } from 'comlink';
import { sumOf } from '../base/collections';
import { leaseOn } from './leases';

interface FileRange {
  /** A path, or the descriptor of a temporary file. */
  file: string | number;
  start: number;
  length: number;
}

/** One call reads less than 2 GB. */
const LONGEST_READ = 1 << 30;
const readAt = promisify(read);

/** A bound of a slice. */
const within = (at: number, size: number): number => Math.min(Math.max(at < 0 ? at + size : at, 0), size);

/** It has what the pipeline asks of an input: a size, slices and their bytes. */
export class FileBlob extends Blob {
  readonly lease?: object;

  constructor(readonly range: FileRange) {
    super([]);
    if (typeof range.file === 'number') this.lease = leaseOn(range.file);
    Object.defineProperty(this, 'size', { value: range.length });
  }

  override slice(from = 0, to = this.size): Blob {
    const [first, end] = [within(from, this.size), within(to, this.size)];
    const { file, start } = this.range;
    return new FileBlob({ file, start: start + first, length: Math.max(0, end - first) });
  }

  override async arrayBuffer(): Promise<ArrayBuffer> {
    const { file, start, length } = this.range;
    const bytes = new Uint8Array(length);
    // Naming the lease holds the temporary file open until the read is done.
    const handle = typeof file === 'string' ? await open(file) : { fd: file, close: () => this.lease };
    try {
      for (let at = 0; at < length;) {
        const { bytesRead } = await readAt(
          handle.fd,
          bytes,
          at,
          Math.min(length - at, LONGEST_READ),
          start + at,
        );
        if (bytesRead === 0) throw new Error('it became shorter while it was being read');
        at += bytesRead;
      }
      return bytes.buffer;
    } finally {
      await handle.close();
    }
  }
}

/** Node's own Blob would take each file for empty. */
export class JoinedBlob extends Blob {
  constructor(readonly parts: Blob[]) {
    super([]);
    Object.defineProperty(this, 'size', { value: sumOf(parts, ({ size }) => size) });
  }

  override slice(from = 0, to = this.size): Blob {
    const slices: Blob[] = [];
    let start = 0;
    for (const part of this.parts) {
      const [first, end] = [from, to].map((at) => Math.max(0, within(at, this.size) - start));
      if (first < Math.min(end, part.size)) slices.push(part.slice(first, end));
      start += part.size;
    }
    return slices.length === 1 ? slices[0] : new JoinedBlob(slices);
  }

  override async arrayBuffer(): Promise<ArrayBuffer> {
    return new Blob(await Promise.all(this.parts.map((part) => part.arrayBuffer()))).arrayBuffer();
  }
}

type Packed = Blob | FileRange | Packed[];

function pack(blob: Packed): Packed {
  if (blob instanceof JoinedBlob) return blob.parts.map(pack);
  return blob instanceof FileBlob ? blob.range : blob;
}

function unpack(packed: Packed): Blob {
  if (Array.isArray(packed)) return new JoinedBlob(packed.map(unpack));
  return packed instanceof Blob ? packed : new FileBlob(packed);
}

/** Requests to the pool name their input `blobs`, and an unpacked archive comes back as a `blob`. */
interface Message {
  blob?: Packed;
  blobs?: Record<number, Packed>;
}

function convert(message: Message, one: (blob: Packed) => Packed): Message {
  if (message.blob) return { ...message, blob: one(message.blob) };
  const blobs = Object.entries(message.blobs!).map(([number, blob]) => [number, one(blob)]);
  return { ...message, blobs: Object.fromEntries(blobs) };
}

/** Has this thread send and receive files as their ranges. */
export function passFilesByRange(): void {
  transferHandlers.set('files', {
    canHandle: (value): value is Message =>
      typeof value === 'object' && value !== null && ('blobs' in value || 'blob' in value),
    serialize: (message: Message) => [convert(message, pack), []],
    deserialize: (message: Message) => convert(message, unpack),
  });
}
