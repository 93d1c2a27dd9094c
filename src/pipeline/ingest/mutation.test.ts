/** Damaged input ends in a result or a named fault: never in a hang, a crash or memory out of proportion. */
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { EntryReader } from '../../archive/read';
import { listTar } from '../../archive/tar';
import { listZip } from '../../archive/zip';
import { readTable } from '../../schedule/reading/readTable';
import { Random } from '../../simulator/random';
import { fixture } from '../../testing/containers';
import { SMALL_FEED } from '../../testing/schedules';
import { scan } from '../pool/scan';

const TELLING_BYTES = [0, 0xff, 0x7f, 0x80, 0x22, 0x2c, 0x0a, 0x0d];
const MOST_GROWTH = 400 << 20;
/** What our parsers throw on purpose are plain errors; these are slips. */
const SLIP =
  /undefined|out of bounds|outside the bounds|Invalid (typed )?array|allocation|is not a function/i;

function* mutants(original: Uint8Array, count: number) {
  const random = new Random(original.length);
  const before = process.memoryUsage().arrayBuffers;
  for (let round = 0; round < count; round++) {
    let bytes = Buffer.from(original);
    for (let left = random.integer(1, 3); left > 0 && bytes.length > 1; left--) {
      // Headers and directories lie at the ends.
      const near = random.integer(0, Math.min(bytes.length - 1, 700));
      const at = [near, bytes.length - 1 - near, random.integer(0, bytes.length - 1)][random.integer(0, 2)];
      const end = Math.min(bytes.length, at + random.integer(1, 8));
      const kind = random.integer(0, 6);
      if (kind <= 1) bytes[at] ^= 1 << random.integer(0, 7);
      else if (kind <= 3) bytes.fill(TELLING_BYTES[random.integer(0, TELLING_BYTES.length - 1)], at, end);
      else if (kind === 4) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(end)]);
      else if (kind === 5) bytes = Buffer.concat([bytes.subarray(0, end), bytes.subarray(at)]);
      else bytes = bytes.subarray(0, end);
    }
    yield bytes;
    if (round % 20 === 0) expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(MOST_GROWTH);
  }
}

const whole = (blob: Blob) => ({ path: 'a', size: blob.size, blob: 0 });
const contentOf = async (blob: Blob) => Buffer.from(await blob.arrayBuffer());
const refusal = (error: Error) => {
  expect(error.message).not.toMatch(SLIP);
  return null;
};
const snapshots = Object.values(unzipSync(fixture('plain.zip'))).filter((bytes) => bytes.length > 0);

test.each(['plain.zip', 'zip64.zip', 'streamed.zip'])('%s gives true members or none', async (name) => {
  const known = new Set(['', ...snapshots.map((bytes) => Buffer.from(bytes).toString('hex'))]);
  for (const bytes of mutants(fixture(name), 150)) {
    const blob = new Blob([bytes]);
    const { entries } = (await listZip(blob, 'a', 0).catch(refusal)) ?? { entries: [] };
    const reader = new EntryReader([blob]);
    reader.prefetch(entries);
    for (const entry of entries) {
      let hex = '';
      const read = async () => {
        for await (const chunk of reader.chunks(entry)) hex += Buffer.from(chunk).toString('hex');
      };
      if ((await read().catch(refusal)) !== null) expect(known.has(hex)).toBe(true);
    }
  }
});

test.each(['v7.tar.gz', 'pax.tar.xz', 'gnu.tar.zst'])(
  'the tar in %s lists only what lies within it',
  async (name) => {
    const packed = new Blob([fixture(name)]);
    for (const bytes of mutants(await contentOf(await new EntryReader([packed]).blob(whole(packed))), 200)) {
      const { entries } = await listTar(new Blob([bytes]), 'a', 0);
      expect(entries.filter(({ start, size }) => !(size >= 0 && start! + size <= bytes.length))).toEqual([]);
    }
  },
);

test.each(['gzip', 'bzip2', 'xz', 'zstd'])('%s gives true content or none', async (tool) => {
  const [original] = Object.values(unzipSync(fixture(`each-${tool}.zip`))).filter(
    (bytes) => bytes.length > 0,
  );
  const read = async (blob: Blob) => contentOf(await new EntryReader([blob]).blob(whole(blob)));
  const truth = await read(new Blob([original]));
  for (const bytes of mutants(original, 200)) {
    const content = await read(new Blob([bytes])).catch(refusal);
    // Without its first bytes it is not known as compressed.
    if (content) expect(content.equals(truth) || content.equals(bytes)).toBe(true);
  }
});

test('CSV gives a table no larger than its text', async () => {
  for (const name of ['stop_times.txt', 'stops.txt'])
    for (const bytes of mutants(Buffer.from(SMALL_FEED[name]!), 500)) {
      const table = await readTable(name, name, [bytes.subarray(0, 50), bytes.subarray(50)]);
      expect(table.rowCount).toBeLessThanOrEqual(bytes.length);
      expect(table.columns.every(({ codes }) => codes.length === table.rowCount)).toBe(true);
      expect(table.quirks.map(({ details }) => details).join()).not.toMatch(SLIP);
    }
});

test('protobuf gives a snapshot or a fault, and spares its neighbour', async () => {
  const next = new Blob([snapshots[1]]);
  for (const bytes of mutants(snapshots[0], 400)) {
    const blob = new Blob([bytes]);
    const { files } = await scan({
      blobs: [blob, next],
      entries: [whole(blob), { ...whole(next), blob: 1 }],
    });
    expect(files.map(({ kind }) => kind)).toEqual([
      expect.stringMatching(/snapshot|other|failure/),
      'snapshot',
    ]);
    expect(JSON.stringify(files[0])).not.toMatch(SLIP);
  }
});
