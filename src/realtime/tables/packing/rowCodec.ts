/** Drives wasm/rowCodec.ts. No call leaves anything behind for long, so one instance serves a thread. */
import { compile, growTo } from '../../../base/wasm';
import { type PackedRows, ROW_WIDTH } from './packedRows';
import { BASE64 } from './rowCodecModule';

interface Exports {
  memory: WebAssembly.Memory;
  firstFreeByte(): number;
  pack(rows: number, links: number, first: number, count: number, to: number): number;
  unpack(from: number, count: number, to: number): void;
}

const ROW_BYTES = 4 * ROW_WIDTH;
const OVERRUN = 16;

let instance: Exports | undefined;

/** With room for so many bytes from the first free one on. */
function codecWith(bytes: number): Exports {
  instance ??= new WebAssembly.Instance(compile(BASE64)).exports as unknown as Exports;
  growTo(instance.memory, instance.firstFreeByte() + bytes + OVERRUN);
  return instance;
}

/**
 * Gives what packs a run of these rows: `count` of them from the row `first` on, each followed by the one that `links`
 * names. It lasts until this module is next used, and its bytes until the next run.
 */
export function packerOf(rows: Int32Array, links: Int32Array): (first: number, count: number) => Uint8Array {
  // No packed row takes twice its room.
  const codec = codecWith(3 * rows.byteLength + links.byteLength);
  const { buffer } = codec.memory;
  const rowsAt = codec.firstFreeByte();
  const linksAt = rowsAt + rows.byteLength;
  const runAt = linksAt + links.byteLength;
  new Int32Array(buffer, rowsAt).set(rows);
  new Int32Array(buffer, linksAt).set(links);
  return (first, count) =>
    new Uint8Array(buffer, runAt, codec.pack(rowsAt, linksAt, first, count, runAt) - runAt);
}

/** The rows last until this module is next used. */
export function unpack({ count, bytes }: PackedRows): Int32Array {
  const codec = codecWith(count * ROW_BYTES + bytes.length);
  const { buffer } = codec.memory;
  const rowsAt = codec.firstFreeByte();
  new Uint8Array(buffer).set(bytes, rowsAt + count * ROW_BYTES);
  codec.unpack(rowsAt + count * ROW_BYTES, count, rowsAt);
  return new Int32Array(buffer, rowsAt, count * ROW_WIDTH);
}
