import { fstatSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FileBlob } from './fileBlob';
import { keepOnDisk } from './scratchFile';

async function* megabytes(count: number) {
  const reused = new Uint8Array(1 << 20);
  for (let at = 0; at < count; at++) yield reused.fill(at);
}
const byteAt = async (blob: Blob, at: number) =>
  new Uint8Array(await blob.slice(at, at + 1).arrayBuffer())[0];

test('little stays in memory', async () => {
  const blob = await keepOnDisk(megabytes(2));
  expect([blob instanceof FileBlob, await byteAt(blob, 0), await byteAt(blob, 1 << 20)]).toEqual([
    false,
    0,
    1,
  ]);
});

test('much goes to a nameless file, which is freed when no slice of it is left', async () => {
  const descriptorOfDropped = async () =>
    ((await keepOnDisk(megabytes(129))) as FileBlob).range.file as number;
  const kept = (await keepOnDisk(megabytes(130))).slice(127 << 20);
  const dropped = await descriptorOfDropped();
  expect(fstatSync(dropped)).toMatchObject({ size: 129 << 20, nlink: 0 });
  const { ino } = fstatSync(dropped);
  const isOpen = () =>
    Promise.resolve(dropped)
      .then((file) => fstatSync(file).ino === ino)
      .catch(() => false);
  await expect.poll(isOpen, { timeout: 20_000 }).toBe(false);
  expect([await byteAt(kept, 0), await byteAt(kept, 2 << 20)]).toEqual([127, 129]);
});

test('a folder that takes no file is named', async () => {
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, '/no/such/folder');
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(keepOnDisk(megabytes(129))).rejects.toThrow(/such\/folder did not take.*no such file.*TMPDIR/);
});
