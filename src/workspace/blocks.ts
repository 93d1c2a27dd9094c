/**
 * The outer form of a `.tripbook` file: the signature, a version, then blocks. A block is its length, a
 * checksum of everything up to its end, and gzipped bytes. A block of no length ends the file.
 */
import CRC32 from 'crc-32';
import { readRange } from '../archive/entry';
import { release, sumOf } from '../base/collections';
import { Pacer } from '../base/pacer';

const SIGNATURE = Uint8Array.from('\x89TRIPBOOK\r\n\x1a', (letter) => letter.charCodeAt(0));
/** Raise this, and add a migration and a fixture, whenever what is saved changes. */
export const VERSION = 3;
const HEAD_LENGTH = SIGNATURE.length + 4;
const BLOCK_HEAD_LENGTH = 8;
/** The largest column of a national schedule is a quarter of this. */
const LARGEST_BLOCK = 1 << 30;

type Bytes = Uint8Array<ArrayBuffer>;

export const isWorkspace = (head: Uint8Array): boolean => SIGNATURE.every((byte, at) => head[at] === byte);

function words(...values: number[]): Bytes {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  values.forEach((value, at) => view.setUint32(4 * at, value, true));
  return new Uint8Array(view.buffer);
}

/** Compressing this much holds up the thread for some hundredths of a second. */
const STEP = 1 << 20;

/** A blob, so that the browser can move it out of memory. */
export async function packBlock(parts: readonly Bytes[]): Promise<Blob> {
  const { readable, writable } = new CompressionStream('gzip');
  const [writer, reader] = [writable.getWriter(), readable.getReader()];
  const pacer = new Pacer();
  const chunks: Bytes[] = [];
  const write = async (): Promise<void> => {
    for (const step of stepsThrough(parts)) {
      await writer.write(step);
      if (pacer.due) await pacer.pause();
    }
    await writer.close();
  };
  const read = async (): Promise<void> => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
  };
  await Promise.all([write(), read()]);
  return new Blob(chunks);
}

/** In one buffer, as a browser holds on to each that it is given until a full collection. */
function* stepsThrough(parts: readonly Bytes[]): Generator<Bytes> {
  const step = new Uint8Array(
    Math.min(
      STEP,
      sumOf(parts, ({ length }) => length),
    ),
  );
  let filled = 0;
  for (const part of parts) {
    for (let at = 0; at < part.length;) {
      const taken = part.subarray(at, at + step.length - filled);
      step.set(taken, filled);
      at += taken.length;
      filled = (filled + taken.length) % step.length;
      if (filled === 0) yield step;
    }
  }
  if (filled > 0) yield step.subarray(0, filled);
}

/** For blocks as `packBlock` gives them. */
export async function writeBlocks(blocks: AsyncIterable<Blob> | Iterable<Blob>): Promise<Blob> {
  const head = Uint8Array.of(...SIGNATURE, ...words(VERSION));
  const parts: BlobPart[] = [head];
  let crc = CRC32.buf(head);
  for await (const packed of blocks) {
    const bytes = new Uint8Array(await packed.arrayBuffer());
    crc = CRC32.buf(bytes, crc);
    release(bytes);
    parts.push(words(packed.size, crc), packed);
  }
  return new Blob([...parts, words(0, crc)], { type: 'application/octet-stream' });
}

/** Throws an Error whose message ends the sentence “It cannot be opened: …”. */
export async function* readBlocks(file: Blob): AsyncGenerator<Bytes> {
  let at = 0;
  const take = async (length: number): Promise<Bytes> => {
    if (at + length > file.size) throw new Error(`it is cut short after ${file.size} bytes`);
    return readRange(file, at, (at += length));
  };
  const head = await take(HEAD_LENGTH);
  const version = new DataView(head.buffer).getUint32(SIGNATURE.length, true);
  if (version > VERSION)
    throw new Error(
      `it is of version ${version}, from a newer Tripbook; this one reads up to version ${VERSION}`,
    );
  for (let crc = CRC32.buf(head); ;) {
    const start = at;
    const view = new DataView((await take(BLOCK_HEAD_LENGTH)).buffer);
    const packed = await take(view.getUint32(0, true));
    if (packed.length > 0) crc = CRC32.buf(packed, crc);
    if (crc !== view.getInt32(4, true))
      throw new Error(`it is damaged: the block at byte ${start} fails its checksum`);
    if (packed.length > 0) yield await gunzip(packed);
    else if (at === file.size) return;
    else throw new Error(`it is damaged: ${file.size - at} bytes follow its end`);
  }
}

async function gunzip(packed: Bytes): Promise<Bytes> {
  const declared = packed.length < 4 ? 0 : new DataView(packed.buffer).getUint32(packed.length - 4, true);
  if (declared > LARGEST_BLOCK) throw new Error(`a block is over the limit of ${LARGEST_BLOCK >> 20} MB`);
  const bytes = new Uint8Array(declared);
  const reader = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  try {
    for (let length = 0, next = await reader.read(); !next.done; next = await reader.read()) {
      bytes.set(next.value, length);
      length += next.value.length;
    }
  } catch (error) {
    throw new Error('it is damaged: a block cannot be inflated', { cause: error });
  }
  return bytes;
}
