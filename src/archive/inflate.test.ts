import { constants, crc32, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../simulator/random';
import { inflate } from './inflate';

async function inflateAll(bytes: Uint8Array, step: number) {
  const parts = Array.from({ length: Math.ceil(bytes.length / step) }, (_, at) =>
    bytes.subarray(at * step, (at + 1) * step),
  );
  const chunks = inflate(parts.values());
  const copies: Uint8Array[] = [];
  for (;;) {
    const next = await chunks.next();
    if (next.done) return { ...next.value, content: Buffer.concat(copies) };
    copies.push(next.value.slice());
  }
}

/** Skewed literals, which need long codes, mixed with matches of every distance. */
function content(seed: number, length: number) {
  const random = new Random(seed);
  const bytes = new Uint8Array(length);
  const matchRate = random.between(0, 0.5);
  for (let at = 0; at < length;) {
    if (at === 0 || !random.chance(matchRate)) bytes[at++] = Math.abs(random.normal(1)) ** 3 * 8;
    else
      for (
        let left = random.integer(3, 300), back = Math.min(at, Math.ceil(2 ** random.between(0, 15)));
        left-- > 0;
        at++
      )
        bytes[at] = bytes[at - back];
  }
  return bytes;
}

test('gives back whatever zlib deflated, with its checksum', async () => {
  const strategy = fc.constantFrom(
    constants.Z_DEFAULT_STRATEGY,
    constants.Z_FIXED,
    constants.Z_HUFFMAN_ONLY,
    constants.Z_RLE,
  );
  const length = fc.oneof(fc.nat(300), fc.nat(900_000), fc.constant(2 ** 18));
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      length,
      fc.nat(9),
      strategy,
      fc.integer({ min: 50, max: 200_000 }),
      async (seed, length, level, strategy, step) => {
        const original = content(seed, length);
        const result = await inflateAll(deflateRawSync(original, { level, strategy }), step);
        expect(result.content.equals(original)).toBe(true);
        expect([result.size, result.crc, result.rest.length]).toEqual([length, crc32(original), 0]);
      },
    ),
    { seed: 3, numRuns: 150 },
  );
});

test('the checksum is right at the lengths where folding begins, and where its blocks end', async () => {
  for (const middle of [4800, 2400 + 2 ** 13, 2 ** 18 + 4800]) {
    for (let length = middle - 9; length <= middle + 9; length++) {
      const original = content(length, length);
      expect((await inflateAll(deflateRawSync(original), 50_000)).crc).toBe(crc32(original));
    }
  }
});

test('data that is cut short is refused', async () => {
  for (const level of [0, 6]) {
    const deflated = deflateRawSync(content(1, 5000), { level });
    for (let length = 0; length < deflated.length; length += 7) {
      await expect(inflateAll(deflated.subarray(0, length), 1000)).rejects.toThrow('corrupt or cut short');
    }
  }
});

test('damaged data is refused or fails its checksum', async () => {
  const original = content(2, 20_000);
  const deflated = deflateRawSync(original);
  const random = new Random(5);
  for (let round = 0; round < 1000; round++) {
    const damaged = Uint8Array.from(deflated);
    damaged[random.integer(0, round % 2 ? 80 : deflated.length - 1)] ^= 1 << random.integer(0, 7);
    const result = await inflateAll(damaged, 5000).catch((error: Error) => error);
    if (result instanceof Error) expect(result.message).toContain('corrupt');
    else expect(result.crc === crc32(original)).toBe(result.content.equals(original));
  }
});
