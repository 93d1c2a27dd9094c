/** RFC 8878, with the reference decoder as the package zstddec compiles it to WebAssembly. */
import { ZSTDDecoder } from 'zstddec/stream';
import { compile, Reused } from '../../base/wasm';
import { type Chunks, CutShort, type Source } from '../source';

interface Library {
  memory: WebAssembly.Memory;
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** Gives 0 at the end of a frame, and an error's code negated. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

interface Decoder extends Library {
  /** Where its ZSTD_inBuffer and ZSTD_outBuffer are. Each has its bytes just behind it. */
  input: number;
  output: number;
}

/** Offsets in those two structures, and their length. */
const [SIZE, POSITION, DATA] = [4, 8, 12];
/** The format's largest block. */
const BUFFER_SIZE = 1 << 17;
/** By their codes in zstd_errors.h. The limit is the zstd tool's own. */
const ERRORS: Partial<Record<number, string>> = {
  16: 'its zstd window is over the limit of 128 MB',
  22: 'its zstd data fails its checksum',
  32: 'it needs a zstd dictionary, which is not supported',
  64: 'there is not enough memory for its zstd window',
};

/**
 * The package's own wrapper never returns from corrupt data, and cannot wait for input, so only its module is
 * used. It gives that up only as the data: address that it fetches, which a host's security policy may forbid.
 */
function compileLibrary(): WebAssembly.Module {
  const { fetch } = globalThis;
  let address = '';
  globalThis.fetch = (url) => new Promise(() => (address = String(url)));
  try {
    void new ZSTDDecoder().init();
  } finally {
    globalThis.fetch = fetch;
  }
  return compile(address.slice(address.indexOf(',') + 1));
}

const compiled = compileLibrary();
const decoders = new Reused((): Decoder => {
  const imports = { env: { emscripten_notify_memory_growth: () => undefined } };
  const library = new WebAssembly.Instance(compiled, imports).exports as unknown as Library;
  return {
    ...library,
    input: library.malloc(DATA + BUFFER_SIZE),
    output: library.malloc(DATA + BUFFER_SIZE),
  };
});

export async function* decode(source: Source): Chunks {
  const decoder = decoders.take();
  const context = decoder.ZSTD_createDCtx();
  try {
    do yield* decodeFrame(decoder, context, source);
    while (await source.hasMore());
  } finally {
    decoder.ZSTD_freeDCtx(context);
    decoders.putBack(decoder);
  }
}

async function* decodeFrame(decoder: Decoder, context: number, source: Source): Chunks {
  const { memory, input, output } = decoder;
  const describe = (buffer: number, size: number): void =>
    new Uint32Array(memory.buffer, buffer).set([buffer + DATA, size, 0]);
  const field = (buffer: number, offset: number): number =>
    new DataView(memory.buffer).getUint32(buffer + offset, true);

  describe(input, 0);
  for (let status = 1; status !== 0;) {
    if (field(input, POSITION) === field(input, SIZE)) {
      const piece = (await source.peek(1)).subarray(0, BUFFER_SIZE);
      new Uint8Array(memory.buffer).set(piece, input + DATA);
      describe(input, piece.length);
    }
    const before = field(input, POSITION);
    describe(output, BUFFER_SIZE);
    status = decoder.ZSTD_decompressStream(context, output, input);
    if (status < 0) throw new Error(ERRORS[-status] ?? 'its zstd data is corrupt');
    const [used, made] = [field(input, POSITION) - before, field(output, POSITION)];
    if (status > 0 && used + made === 0) throw new CutShort();
    await source.take(used);
    if (made > 0) yield new Uint8Array(memory.buffer, output + DATA, made);
  }
}
