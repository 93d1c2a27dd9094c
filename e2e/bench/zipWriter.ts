import { promisify } from 'node:util';
import { crc32, deflateRaw } from 'node:zlib';

export interface Member {
  name: string;
  size: number;
  crc: number;
  deflated: Buffer;
}

/** On Node's thread pool, so that several can be under way at once. */
export async function deflateMember(name: string, bytes: Uint8Array, level: number): Promise<Member> {
  return {
    name,
    size: bytes.length,
    crc: crc32(bytes),
    deflated: await promisify(deflateRaw)(bytes, { level, chunkSize: 1 << 18 }),
  };
}

/** Little-endian numbers, each with its length in bytes. */
function record(...fields: [length: 2 | 4 | 8, value: number][]): Buffer {
  return Buffer.concat(
    fields.map(([length, value]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, length);
    }),
  );
}

const SEE_ZIP64 = 0xffffffff;

/** fflate writes no Zip64, which an archive over 4 GB needs. */
export class ZipWriter {
  private offset = 0;
  private readonly directory: Buffer[] = [];

  constructor(private readonly write: (bytes: Buffer) => void) {}

  add({ name, size, crc, deflated }: Member): void {
    const text = Buffer.from(name);
    const common = record(
      [2, 45],
      [2, 0],
      [2, 8],
      [2, 0],
      [2, 33],
      [4, crc],
      [4, deflated.length],
      [4, size],
      [2, text.length],
    );
    const extra = this.offset >= SEE_ZIP64 ? record([2, 1], [2, 8], [8, this.offset]) : Buffer.alloc(0);
    const place = record(
      [2, extra.length],
      [2, 0],
      [2, 0],
      [2, 0],
      [4, 0],
      [4, Math.min(this.offset, SEE_ZIP64)],
    );
    this.directory.push(Buffer.concat([record([4, 0x02014b50], [2, 45]), common, place, text, extra]));
    this.put(Buffer.concat([record([4, 0x04034b50]), common, record([2, 0]), text]));
    this.put(deflated);
  }

  end(): void {
    const [start, count] = [this.offset, this.directory.length];
    this.put(Buffer.concat(this.directory));
    const [end, length] = [this.offset, this.offset - start];
    if (end >= SEE_ZIP64 || count >= 0xffff) {
      this.put(
        record(
          [4, 0x06064b50],
          [8, 44],
          [2, 45],
          [2, 45],
          [4, 0],
          [4, 0],
          [8, count],
          [8, count],
          [8, length],
          [8, start],
        ),
      );
      this.put(record([4, 0x07064b50], [4, 0], [8, end], [4, 1]));
    }
    const short = Math.min(count, 0xffff);
    this.put(
      record(
        [4, 0x06054b50],
        [2, 0],
        [2, 0],
        [2, short],
        [2, short],
        [4, length],
        [4, Math.min(start, SEE_ZIP64)],
        [2, 0],
      ),
    );
  }

  private put(bytes: Buffer): void {
    this.write(bytes);
    this.offset += bytes.length;
  }
}
