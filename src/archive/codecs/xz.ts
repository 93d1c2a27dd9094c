/** The .xz file format: streams of LZMA2 blocks, each with its checksum, and then an index of them. */
import CRC32 from 'crc-32';
import { createCRC32, createCRC64, createSHA256, type IHasher } from 'hash-wasm';
import { Arena, VarintReader, VarintWriter } from '../../base/varint';
import { compressionOf } from '../magic';
import { type Bytes, type Chunks, joined, type Source, viewOf } from '../source';
import { CORRUPT, decodeLzma2 } from './lzma2';

interface Check {
  create(): Promise<IHasher>;
  /** CRCs are stored lowest byte first. */
  isReversed: boolean;
  idle: IHasher[];
}

const NO_CHECK = 0;
const CHECKS: Partial<Record<number, Check>> = {
  1: { create: createCRC32, isReversed: true, idle: [] },
  4: { create: createCRC64, isReversed: true, idle: [] },
  10: { create: createSHA256, isReversed: false, idle: [] },
};
const STREAM_HEADER_LENGTH = 12;
const FOOTER_MAGIC = Uint8Array.of(0x59, 0x5a);
const [FILTER_COUNT, RESERVED, HAS_PACKED_SIZE, HAS_SIZE] = [0x03, 0x3c, 0x40, 0x80];
const [DELTA, LZMA2] = [0x03, 0x21];
/** The code for a dictionary of 4 GB, less a byte. */
const LARGEST_DICTIONARY_CODE = 40;
/** In place of a block header's length. */
const INDEX_MARK = 0;

const padding = (length: number): Bytes => new Uint8Array((4 - (length % 4)) % 4);

function littleEndian(value: number): Bytes {
  const bytes = new Uint8Array(4);
  viewOf(bytes).setUint32(0, value, true);
  return bytes;
}

const crcOf = (bytes: Uint8Array): Bytes => littleEndian(CRC32.buf(bytes));

function assertSame(found: Uint8Array, expected: Uint8Array): void {
  if (expected.some((byte, at) => byte !== found[at])) throw new Error(CORRUPT);
}

const expect = async (source: Source, bytes: Uint8Array): Promise<void> =>
  assertSame(await source.take(bytes.length), bytes);

export async function* decode(source: Source): Chunks {
  do yield* decodeStream(source);
  while (await source.hasMore());
}

async function* decodeStream(source: Source): Chunks {
  const header = await source.take(STREAM_HEADER_LENGTH);
  if (compressionOf(header) !== 'xz') throw new Error('its xz data is followed by something else');
  const flags = header.slice(6, 8);
  assertSame(header.subarray(8), crcOf(flags));
  const check = CHECKS[flags[1]];
  if (flags[0] !== 0 || (!check && flags[1] !== NO_CHECK))
    throw new Error('its kind of xz checksum is not supported, only CRC-32, CRC-64 and SHA-256');

  const sizes: number[] = [];
  while ((await source.peek(1))[0] !== INDEX_MARK) sizes.push(...(yield* decodeBlock(source, check)));

  // The index and the footer only repeat what is known by now, and there is one way to write them.
  const writer = new VarintWriter(new Arena());
  for (const value of [INDEX_MARK, sizes.length / 2, ...sizes]) writer.unsigned(value);
  const index = joined([writer.bytes, padding(writer.length)]);
  const footer = joined([littleEndian(index.length / 4), flags]);
  await expect(source, joined([index, crcOf(index), crcOf(footer), footer, FOOTER_MAGIC]));
}

/** Gives the block's record in the index: its length without padding, and that of its content. */
async function* decodeBlock(source: Source, check?: Check): AsyncGenerator<Bytes, number[]> {
  const headerLength = 4 * (((await source.peek(1))[0] ?? 0) + 1);
  const chunks = decodeLzma2(source, dictionarySizeIn(await source.take(headerLength)));
  const hasher = check && (check.idle.pop() ?? (await check.create())).init();
  try {
    let [size, next] = [0, await chunks.next()];
    for (; !next.done; next = await chunks.next()) {
      size += next.value.length;
      hasher?.update(next.value);
      yield next.value;
    }
    const digest = hasher?.digest('binary') ?? new Uint8Array();
    await expect(source, joined([padding(next.value), check?.isReversed ? digest.reverse() : digest]));
    return [headerLength + next.value + digest.length, size];
  } finally {
    await chunks.return(0);
    if (hasher) check.idle.push(hasher);
  }
}

function dictionarySizeIn(blockHeader: Bytes): number {
  assertSame(blockHeader.subarray(-4), crcOf(blockHeader.subarray(0, -4)));
  const flags = blockHeader[1];
  const fields = new VarintReader(blockHeader, 2);
  for (const size of [HAS_PACKED_SIZE, HAS_SIZE]) if (flags & size) fields.unsigned();
  const filter = fields.unsigned();
  if (filter !== LZMA2 || flags & FILTER_COUNT) {
    const name = filter === DELTA ? 'delta filter' : 'filter for programs (BCJ)';
    throw new Error(`it uses xz’s ${name}, which is not supported`);
  }
  const [length, code] = blockHeader.subarray(fields.at);
  if (flags & RESERVED || length !== 1 || code > LARGEST_DICTIONARY_CODE) throw new Error(CORRUPT);
  return Math.min((2 + (code & 1)) * 2 ** (11 + (code >> 1)), 2 ** 32 - 1);
}
