import { describe, expect, it } from 'vitest';
import { stepsOf } from './spool';

const CONTENT = Uint8Array.from({ length: 3_500_000 }, (_, at) => at % 251);

async function read(blob) {
  const parts = [];
  let told = 0;
  for await (const chunk of stepsOf(blob, (bytes) => (told += bytes))) parts.push(chunk.slice());
  return { bytes: Buffer.concat(parts), told };
}

/** Its streams break off after so many bytes. */
class Faltering extends Blob {
  constructor(bytes, lasts) {
    super([bytes]);
    Object.assign(this, { content: bytes, lasts });
  }
  slice(from, to) {
    return new Faltering(this.content.subarray(from, to), this.lasts);
  }
  stream() {
    const sent = [this.content.slice(0, this.lasts)];
    return new ReadableStream({
      type: 'bytes',
      pull: (to) => (sent.length > 0 ? to.enqueue(sent.pop()) : to.error(new TypeError('network error'))),
    });
  }
}

describe('reading a blob in steps', () => {
  it('gives every byte, and tells of each', async () => {
    const { bytes, told } = await read(new Blob([CONTENT]));
    expect(bytes.equals(CONTENT)).toBe(true);
    expect(told).toBe(CONTENT.length);
  });

  it.each([10, 1_500_000])('reads on by slices where a stream fails after %d bytes', async (lasts) => {
    expect((await read(new Faltering(CONTENT, lasts))).bytes.equals(CONTENT)).toBe(true);
  });
});
