import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fixture } from '../../testing/containers';
import { hasSharedData, sharedPath } from '../../testing/sharedData';
import { unwrap } from '../decompress';
import { CutShort } from '../source';

const md5 = (bytes: Uint8Array) => createHash('md5').update(bytes).digest('hex');

async function unpack(packed: Uint8Array, step = packed.length, into: Buffer[] = []) {
  async function* pieces() {
    for (let at = 0; at < packed.length; at += step) yield new Uint8Array(packed.subarray(at, at + step));
  }
  for await (const chunk of unwrap(pieces(), packed.length)) into.push(Buffer.from(chunk));
  return Buffer.concat(into);
}

/** As scripts/containerFixtures.ts puts them together. */
const noise = fixture('v7.tar.gz').subarray(10);
const tar = gunzipSync(fixture('v7.tar.gz'));
const far = Buffer.concat([noise, Buffer.alloc(70e6), noise]);
const varied = Buffer.concat([...Array<Buffer>(500).fill(noise), tar]);

test.each(['far.xz', 'far.zst'])('%s repeats bytes from 70 MB back', async (name) => {
  expect(md5(await unpack(fixture(name)))).toBe(md5(far));
});

test.each([
  ['sha256.xz', tar],
  ['blocks.xz', tar],
  ['stored.xz', noise],
  ['small-dictionary.xz', varied],
])('%s, whole and in pieces', async (name, content) => {
  for (const step of [undefined, 61]) expect(md5(await unpack(fixture(name), step))).toBe(md5(content));
});

test('a filter is named', async () => {
  await expect(unpack(fixture('delta.xz'))).rejects.toThrow('delta filter, which is not supported');
});

test.each(['sha256.xz', 'blocks.xz', 'gnu.tar.zst'])('no damaged byte in %s goes unnoticed', async (name) => {
  const packed = fixture(name);
  const sound = md5(await unpack(packed));
  // Past the first bytes, without which it is not taken for compressed.
  for (let at = 6; at < packed.length; at += at < 40 || at > packed.length - 80 ? 1 : 97) {
    const damaged = packed.map((byte, index) => (index === at ? byte ^ (1 << (at % 8)) : byte));
    const outcome = await unpack(damaged).then(md5, (error) => error.message);
    if (outcome !== sound) expect(outcome, `byte ${at}`).toMatch(/^its? /);
  }
});

test('xz that is cut short gives what came before, and nothing else', async () => {
  const packed = fixture('sha256.xz');
  let longest = 0;
  for (let length = 6; length < packed.length; length += 37) {
    const chunks: Buffer[] = [];
    await expect(unpack(packed.subarray(0, length), 100, chunks)).rejects.toThrow(CutShort);
    const start = Buffer.concat(chunks);
    expect(tar.subarray(0, start.length).equals(start)).toBe(true);
    if (length < 0.8 * packed.length) longest = start.length;
  }
  expect(longest).toBeGreaterThan(4096);
});

test.skipIf(!hasSharedData)('zstd --long without a checksum gives what the zstd tool does', async () => {
  const packed = readFileSync(sharedPath('cases/containers/zstd-long-distance/no-check.zst'));
  expect(md5(await unpack(packed))).toBe('39558beea1553b28149bf39445fc0d6a');
});
