/**
 * Drives wasm/stopTimes.ts. A snapshot is copied in and its columns are copied out, which costs
 * microseconds, so nothing else need know about WebAssembly's memory.
 */
import type { ByteInterner } from '../base/byteInterner';
import { compile, growTo } from '../base/wasm';
import type { StopTimes } from './snapshot';
import { BASE64 } from './stopTimesModule';
import { WireError, type WireReader } from './wire';

interface Exports {
  memory: WebAssembly.Memory;
  snapshotStart(): number;
  forgetIds(): void;
  begin(start: number, room: number): void;
  readStopTimes(from: number, limit: number): number;
  rowCount(): number;
  hash(from: number, to: number): number;
}

/** Reading whole words, the decoder may look this far past a snapshot's end. */
const OVERREAD = 64;
const ROW_BYTES = 2 * 8 + 7 * 4;
/** Real stop times take at least this many bytes, and a small snapshot gets room for any. */
const SMALLEST_STOP_TIME = 4;
const SPARE_ROWS = 4096;

class StopTimeDecoder {
  private readonly wasm = new WebAssembly.Instance(compile(BASE64), {
    stopTimes: { intern: (start: number, end: number) => this.strings!.intern(this.bytes, start, end) },
  }).exports as unknown as Exports;
  private bytes: Uint8Array = new Uint8Array();
  private strings: ByteInterner | null = null;
  private columns = 0;
  private room = 0;

  /** Hashes of the bytes before and after a position. */
  hashes(bytes: Uint8Array, cut: number): [number, number] {
    this.load(bytes);
    return [this.wasm.hash(0, cut), this.wasm.hash(cut, bytes.length)];
  }

  begin(bytes: Uint8Array, strings: ByteInterner): void {
    this.load(bytes);
    if (strings !== this.strings) this.wasm.forgetIds();
    this.strings = strings;
    this.wasm.begin(this.columns, this.room);
  }

  get rowCount(): number {
    return this.wasm.rowCount();
  }

  /** Reads the stop times that follow one another from the reader's place, which is just after the first tag. */
  readRun(reader: WireReader, limit: number): void {
    const end = this.wasm.readStopTimes(reader.at, limit);
    if (end < 0) throw new WireError('malformed', `the stop times from byte ${reader.at} are damaged`);
    reader.at = end;
  }

  finish(into: StopTimes): void {
    const { rowCount, columns, room } = this;
    const { buffer } = this.wasm.memory;
    into.resize(rowCount);
    [into.arrivalTime, into.departureTime].forEach((times, at) =>
      times.set(new Float64Array(buffer, columns + 8 * at * room, rowCount)),
    );
    [
      into.flags,
      into.stop,
      into.assignedStop,
      into.sequence,
      into.arrivalDelay,
      into.departureDelay,
      into.extension,
    ].forEach((words, at) => words.set(new Int32Array(buffer, columns + 4 * (at + 4) * room, rowCount)));
  }

  private load(bytes: Uint8Array): void {
    const start = this.wasm.snapshotStart();
    if (start + bytes.length + OVERREAD > this.columns) {
      // Pages that are never touched take no memory, so generous room is free.
      const length = Math.ceil(1.25 * bytes.length);
      this.columns = 8 * Math.ceil((start + length + OVERREAD) / 8);
      this.room = Math.ceil(length / SMALLEST_STOP_TIME) + SPARE_ROWS;
      growTo(this.wasm.memory, this.columns + this.room * ROW_BYTES);
    }
    new Uint8Array(this.wasm.memory.buffer).set(bytes, start);
    this.bytes = bytes;
  }
}

let shared: StopTimeDecoder | undefined;

/** One serves a whole thread, as decoding a snapshot never waits. */
export const stopTimeDecoder = (): StopTimeDecoder => (shared ??= new StopTimeDecoder());
