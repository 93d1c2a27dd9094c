import { mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { SnapshotFolder } from './folders';

const SIX = Date.parse('2025-03-04T06:00Z');
const [FIRST, SECOND] = ['bus_2025-03-04T06Z.zip', 'bus_2025-03-04T07Z.zip'];
let path: string;

beforeEach(() => void (path = mkdtempSync(join(tmpdir(), 'tripbook-folder-'))));
afterEach(() => {
  vi.useRealTimers();
  rmSync(path, { recursive: true });
});

const listing = () => readdirSync(path).filter((name) => name !== '._lock');
const zipped = (name: string) =>
  Object.values(unzipSync(readFileSync(join(path, name)))).map(([byte]) => byte);

async function run(...minutes: number[]) {
  const folder = new SnapshotFolder(path, 'bus');
  const latest = (await folder.open())?.[0];
  for (const minute of minutes) {
    vi.setSystemTime(SIX + 60_000 * minute);
    await folder.keep({ bytes: Uint8Array.of(minute), time: Date.now(), extension: 'pb' });
  }
  return { folder, latest };
}

test('an hour is packed when it is over', async () => {
  const { folder } = await run(1, 59, 60);
  expect(await folder.pack(false)).toEqual([{ name: FIRST, count: 2 }]);
  expect(listing()).toEqual([`bus_${SIX + 3_600_000}.pb`, FIRST]);
  await folder.pack(true);
  expect([listing(), zipped(FIRST), zipped(SECOND)]).toEqual([[FIRST, SECOND], [1, 59], [60]]);
});

test('a later run adds to the hour, whenever the earlier one was killed', async () => {
  await (await run(1, 2)).folder.pack(true);
  writeFileSync(join(path, `bus_${SIX + 60_000}.pb`), Uint8Array.of(1));
  writeFileSync(join(path, `._draft-${FIRST}`), 'half');
  writeFileSync(join(path, 'notes.txt'), 'mine');
  expect((await run(3)).latest).toBe(2);
  const { folder, latest } = await run(4);
  await folder.pack(true);
  expect([latest, listing(), zipped(FIRST)]).toEqual([3, [FIRST, 'notes.txt'], [1, 2, 3, 4]]);
});

test('a damaged archive is not replaced, and its hour stays loose', async () => {
  writeFileSync(join(path, FIRST), 'PK damaged');
  const { folder } = await run(1, 61);
  expect(await folder.pack(true)).toMatchObject([
    { failure: expect.stringContaining('cut short') },
    { count: 1 },
  ]);
  expect(listing()).toEqual([`bus_${SIX + 60_000}.pb`, FIRST, SECOND]);
  expect(readFileSync(join(path, FIRST), 'utf8')).toBe('PK damaged');
});

test('a lock holds while its process runs and touches it', async () => {
  const lock = join(path, '._lock');
  writeFileSync(lock, String(process.ppid));
  await expect(run()).rejects.toThrow(`process ${process.ppid} is recording`);
  utimesSync(lock, 0, 0);
  await run();
  expect(readFileSync(lock, 'utf8')).toBe(String(process.pid));
});
