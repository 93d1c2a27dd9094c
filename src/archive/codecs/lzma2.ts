/**
 * LZMA2, the data of an xz block. Its history grows with the output, so a small file takes little memory
 * whatever dictionary it declares.
 */
import { LARGEST_XZ_DICTIONARY } from '../../base/limits';
import { compile, growTo, Reused } from '../../base/wasm';
import { type Bytes, CutShort, type Source, viewOf } from '../source';
import { BASE64 } from './lzmaModule';

interface Decoder {
  memory: WebAssembly.Memory;
  isSound: WebAssembly.Global;
  firstFreeByte(): number;
  setProperties(lc: number, lp: number, pb: number): void;
  resetState(): void;
  decodeChunk(
    from: number,
    inputEnd: number,
    history: number,
    start: number,
    end: number,
    lapEnd: number,
    dictionarySize: number,
    position: number,
  ): number;
}

export const CORRUPT = 'its xz data is corrupt or fails its checksum';

/** A chunk's first byte. Each of the last three also means those before it, down to COMPRESSED. */
const [END, STORED_ANEW, STORED] = [0, 1, 2];
const [COMPRESSED, NEW_STATE, NEW_PROPERTIES, NEW_DICTIONARY] = [0x80, 0xa0, 0xc0, 0xe0];
/** The longest chunk, and more than the decoder reads beyond it. */
const INPUT_ROOM = (1 << 16) + 64;

let compiled: WebAssembly.Module | undefined;
const decoders = new Reused(
  () => new WebAssembly.Instance((compiled ??= compile(BASE64))).exports as unknown as Decoder,
);

const takeSize = async (source: Source): Promise<number> => viewOf(await source.take(2)).getUint16(0) + 1;

function setProperties(decoder: Decoder, byte: number): void {
  const [lc, lp, pb] = [byte % 9, Math.floor(byte / 9) % 5, Math.floor(byte / 45)];
  if (lc + lp > 4 || pb > 4) throw new Error(CORRUPT);
  decoder.setProperties(lc, lp, pb);
}

/** Gives the number of bytes that it read. */
export async function* decodeLzma2(source: Source, dictionarySize: number): AsyncGenerator<Bytes, number> {
  const decoder = decoders.take();
  const input = decoder.firstFreeByte();
  const history = input + INPUT_ROOM;
  let [at, lapEnd, position, read] = [0, 0, 0, 1];
  let [hasDictionary, hasProperties] = [false, false];
  try {
    for (let control; (control = (await source.take(1))[0]) !== END;) {
      const isCompressed = control >= COMPRESSED;
      const isAnew = control === STORED_ANEW || control >= NEW_DICTIONARY;
      if (isAnew) [at, lapEnd, position, hasDictionary, hasProperties] = [0, 0, 0, true, false];
      hasProperties ||= control >= NEW_PROPERTIES;
      if (!hasDictionary || (isCompressed ? !hasProperties : control > STORED)) throw new Error(CORRUPT);

      const size = (isCompressed ? (control & 0x1f) << 16 : 0) + (await takeSize(source));
      const packedSize = isCompressed ? await takeSize(source) : size;
      if (control >= NEW_PROPERTIES) setProperties(decoder, (await source.take(1))[0]);
      if (control >= NEW_STATE) decoder.resetState();
      read += (control >= NEW_PROPERTIES ? 6 : isCompressed ? 5 : 3) + packedSize;

      // The ring turns only between chunks, so each chunk's output lies in one piece.
      if (at >= dictionarySize) [at, lapEnd] = [0, at];
      if (at > LARGEST_XZ_DICTIONARY)
        throw new Error(`its xz dictionary is over the limit of ${LARGEST_XZ_DICTIONARY / 2 ** 30} GB`);
      growTo(decoder.memory, history + at + size);
      const memory = new Uint8Array(decoder.memory.buffer);
      const packed = (await source.peek(packedSize)).subarray(0, packedSize);
      memory.set(packed, isCompressed ? input : history + at);
      const inputEnd = input + packed.length;
      const end = isCompressed
        ? decoder.decodeChunk(input, inputEnd, history, at, at + size, lapEnd, dictionarySize, position)
        : at + packed.length;
      const isCutShort = packed.length < packedSize;
      if (isCompressed && !isCutShort && !decoder.isSound.value) throw new Error(CORRUPT);
      await source.take(packed.length);
      yield memory.subarray(history + at, history + end);
      if (isCutShort) throw new CutShort();
      [at, position] = [end, position + size];
    }
    return read;
  } finally {
    decoders.putBack(decoder);
  }
}
