/** Inflates raw Deflate data with the decoder in wasm/inflate.ts, reusing one piece of memory throughout. */
import { compile, growTo, Reused } from '../base/wasm';
import { BASE64 } from './inflateModule';
import { CutShort } from './source';

interface Decoder {
  memory: WebAssembly.Memory;
  input: WebAssembly.Global;
  output: WebAssembly.Global;
  firstFreeByte(): number;
  begin(deflate64: boolean): void;
  inflate(
    from: number,
    inputEnd: number,
    isAllInput: boolean,
    history: number,
    to: number,
    outputEnd: number,
  ): number;
  crc32(soFar: number, start: number, end: number): number;
}

const [DONE, NEEDS_INPUT, NEEDS_ROOM] = [0, 1, 2];
/** Input and output together stay within a core's cache. */
const INPUT_SIZE = 1 << 16;
const OUTPUT_SIZE = 1 << 18;
/** How far back a Deflate64 match can reach, and with room to spare how far the decoder may overshoot. */
const HISTORY = 1 << 16;
const OVERSHOOT = HISTORY + 1024;

let compiled: WebAssembly.Module | undefined;
const decoders = new Reused(() => {
  const decoder = new WebAssembly.Instance((compiled ??= compile(BASE64))).exports as unknown as Decoder;
  growTo(decoder.memory, decoder.firstFreeByte() + INPUT_SIZE + HISTORY + OUTPUT_SIZE + OVERSHOOT);
  return decoder;
});

export interface Inflated {
  size: number;
  crc: number;
  /** What was read from the source beyond the end of the Deflate data. */
  rest: Uint8Array;
}

/**
 * Yields the inflated bytes. **Each chunk is overwritten by the next**, so copy what must last. It takes from
 * `source` only as needed, and leaves it open.
 */
export async function* inflate(
  source: Iterator<Uint8Array> | AsyncIterator<Uint8Array>,
  deflate64 = false,
): AsyncGenerator<Uint8Array<ArrayBuffer>, Inflated> {
  const decoder = decoders.take();
  const memory = new Uint8Array(decoder.memory.buffer);
  const inputStart = decoder.firstFreeByte();
  const outputStart = inputStart + INPUT_SIZE + HISTORY;
  let [from, inputEnd, to, history] = [inputStart, inputStart, outputStart, outputStart];
  let pending: Uint8Array = new Uint8Array();
  let [size, crc, isAllInput] = [0, 0, false];
  try {
    decoder.begin(deflate64);
    for (let status = NEEDS_INPUT; status !== DONE;) {
      if (status === NEEDS_INPUT) {
        memory.copyWithin(inputStart, from, inputEnd);
        [from, inputEnd] = [inputStart, inputStart + inputEnd - from];
        while (!isAllInput && inputEnd < inputStart + INPUT_SIZE) {
          if (pending.length === 0) {
            const next = await source.next();
            if (next.done) isAllInput = true;
            else pending = next.value;
          }
          const part = pending.subarray(0, inputStart + INPUT_SIZE - inputEnd);
          memory.set(part, inputEnd);
          inputEnd += part.length;
          pending = pending.subarray(part.length);
        }
      }
      status = decoder.inflate(from, inputEnd, isAllInput, history, to, outputStart + OUTPUT_SIZE);
      if (status > NEEDS_ROOM) {
        const Failure = isAllInput && decoder.input.value >= inputEnd ? CutShort : Error;
        throw new Failure('its compressed data is corrupt or cut short');
      }
      [from, to] = [decoder.input.value, decoder.output.value];
      if (status === NEEDS_INPUT || to === outputStart) continue;

      size += to - outputStart;
      crc = decoder.crc32(crc, outputStart, to);
      yield memory.subarray(outputStart, to);
      if (status === DONE) break;
      memory.copyWithin(outputStart - HISTORY, to - HISTORY, to);
      [to, history] = [outputStart, outputStart - HISTORY];
    }
    const rest = new Uint8Array(inputEnd - from + pending.length);
    rest.set(memory.subarray(from, inputEnd));
    rest.set(pending, inputEnd - from);
    return { size, crc: crc >>> 0, rest };
  } finally {
    decoders.putBack(decoder);
  }
}
