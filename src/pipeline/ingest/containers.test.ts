import { gunzipSync, gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { EntryReader } from '../../archive/read';
import { listTar } from '../../archive/tar';
import { listZip } from '../../archive/zip';
import { assertEntryCount, MOST_ENTRIES } from '../../base/limits';
import { fixture, rawZip } from '../../testing/containers';
import { fileOf, openFiles } from '../../testing/engine';
import { feedFiles } from '../../testing/schedules';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';
import { scan } from '../pool/scan';

const membersOf = (zip: string) =>
  Object.entries(unzipSync(fixture(zip)))
    .filter(([name]) => !name.endsWith('/'))
    .sort(([a], [b]) => a.localeCompare(b));
const members = membersOf('plain.zip');
const loose = members.map(([name, bytes]) => fileOf(name, bytes));
const expected = await (await openFiles(loose)).text('stop_events.csv');
const tar = gunzipSync(fixture('v7.tar.gz'));
const prefixed = (zip: string) => Buffer.concat([Buffer.from('#!/bin/sh\nexit\n'), fixture(zip)]);
const withMethod = (method: number, zip: string) =>
  rawZip(
    membersOf(zip).map(([, data], at) => ({ name: members[at][0], content: members[at][1], data, method })),
  );

async function open(content: Uint8Array, others = loose.slice(0, 0)) {
  const opened = await openFiles([fileOf('dropped', content), ...others]);
  const faults = (await opened.csv('issues.csv'))
    .filter(({ code }) => /Archive|^Un.*File$/.test(code))
    .map(({ code, file, details }) => `${code} ${file}: ${details}`);
  return { ...opened, faults, snapshots: opened.overview.streams[0]?.snapshots ?? 0 };
}

describe('the same snapshots give the same stop events', () => {
  const made = `plain.zip zip64.zip streamed.zip bzip2-method.zip v7.tar.gz ustar.tar.bz2 pax.tar.xz gnu.tar.zst mixed
    parts.gzip parts.bzip2 parts.xz parts.zstd each-gzip.zip each-bzip2.zip each-xz.zip each-zstd.zip`;
  test.each<[string, Uint8Array]>([
    ...made.split(/\s+/).map((name): [string, Uint8Array] => [name, fixture(name)]),
    ['a bare tar', tar],
    ['a zip behind a script', prefixed('plain.zip')],
    ['a Zip64 behind a script', prefixed('zip64.zip')],
    ['zip method xz', withMethod(95, 'each-xz.zip')],
    ['zip method zstd', withMethod(93, 'each-zstd.zip')],
  ])('%s', async (_, content) => {
    const { text, faults, snapshots } = await open(content);
    expect(expected.split('\n').length).toBeGreaterThan(10);
    expect([faults, snapshots]).toEqual([[], members.length]);
    expect(await text('stop_events.csv')).toBe(expected);
  });

  test('a compressed workspace', async () => {
    const saved = await (await openFiles(loose)).engine.download('workspace.tripbook');
    const { text } = await open(gzipSync(await saved.arrayBuffer()));
    expect(await text('stop_events.csv')).toBe(expected);
  });
});

test('compressed schedule files in a tar are a schedule', async () => {
  const { overview, faults } = await open(fixture('schedule.tar.xz'));
  const plain = (await openFiles(feedFiles())).overview;
  expect(faults).toEqual([]);
  expect(overview.schedules).toHaveLength(1);
  const counts = ({ schedules }: typeof plain) =>
    Object.values(schedules[0]).filter((value) => typeof value === 'number');
  expect(counts(overview)).toEqual(counts(plain));
});

test.each(['ustar.tar.bz2', 'pax.tar.xz', 'gnu.tar.zst'])('long names in %s are kept', async (name) => {
  const blob = await new EntryReader([new Blob([fixture(name)])]).blob({ path: name, size: 1, blob: 0 });
  const { entries } = await listTar(blob, 'a', 0);
  expect(entries[0].path).toBe(`a/${'déjà-vu-'.repeat(name.startsWith('ustar') ? 12 : 24)}/${members[0][0]}`);
});

test('a zip may have over 65,535 entries, and names in code page 437', async () => {
  const content = Uint8Array.of(1);
  const many = Array.from({ length: 66_000 }, (_, at) => ({ name: `${at}`, content }));
  const zip = rawZip([...many, { name: Uint8Array.of(0x63, 0x61, 0x66, 0x82), content }]);
  const { entries } = await listZip(new Blob([zip]), 'a', 0);
  expect([entries.length, entries.at(-1)!.path]).toEqual([66_001, 'a/café']);
});

test('Deflate64 has longer matches, from further back', async () => {
  const start = Buffer.from(Array.from({ length: 60_000 }, (_, at) => 65 + ((at * at) % 23)));
  const low = (value: number, width: number) =>
    [...value.toString(2).padStart(width, '0')].reverse().join('');
  // A last, fixed block: length code 285 with 16 extra bits, distance code 31 with 14, and the end.
  const bits = `110${'11000101'}${low(50_000 - 3, 16)}${'11111'}${low(60_000 - 49_153, 14)}0000000`;
  const match = bits.match(/.{1,8}/g)!.map((byte) => parseInt([...byte].reverse().join(''), 2));
  const data = Buffer.concat([Uint8Array.of(0, 0x60, 0xea, 0x9f, 0x15), start, Uint8Array.from(match)]);
  const content = Buffer.concat([start, start.subarray(0, 50_000)]);
  const zip = new Blob([rawZip([{ name: 'a', content, data, method: 9 }])]);
  const [entry] = (await listZip(zip, '', 0)).entries;
  expect(await (await new EntryReader([zip]).blob(entry)).text()).toBe(content.toString());
});

describe('what is whole in a damaged archive is read', () => {
  const cut = (bytes: Uint8Array) => bytes.subarray(0, Math.floor(0.6 * bytes.length));
  const badHeader = Buffer.from(tar).fill(1, 520, 521);
  test.each([
    ['zip', cut(fixture('plain.zip')), 'cut short'],
    ['Zip64', cut(fixture('zip64.zip')), 'cut short'],
    ['zip with data descriptors', cut(fixture('streamed.zip')), 'cut short'],
    ['tar', cut(tar), 'cut short'],
    ['tar.xz', cut(fixture('parts.xz')), 'cut short'],
    ['tar.bz2', cut(fixture('parts.bzip2')), 'cut short'],
    ['tar.zst', cut(fixture('parts.zstd')), 'cut short'],
    ['tar header', badHeader, 'header at byte 512'],
  ])('%s', async (_, content, words) => {
    const { faults, snapshots } = await open(content);
    expect(snapshots).toBeGreaterThan(0);
    expect(snapshots).toBeLessThan(members.length);
    expect(faults).toEqual([expect.stringMatching(`^DamagedArchive dropped: .*${words}.*: ${snapshots}\\.`)]);
  });

  test('a zip cut just after an inner zip is not taken for that one', async () => {
    const zip = zipSync({ 'a.zip': fixture('plain.zip'), 'b.zip': fixture('zip64.zip') }, { level: 0 });
    const { faults, snapshots } = await open(zip.subarray(0, fixture('plain.zip').length + 200));
    expect([faults, snapshots]).toEqual([[expect.stringContaining('DamagedArchive')], members.length]);
  });
});

describe('a refusal says why, and the other files go on', () => {
  const [[, content]] = members;
  const nested = (wrap: (bytes: Uint8Array) => Uint8Array) => Array.from({ length: 9 }).reduce(wrap, content);
  const flipped = (name: string, fromEnd: number) =>
    fixture(name).map((byte, at, all) => byte ^ Number(at === all.length - fromEnd));
  const zeros = gzipSync(Buffer.alloc(1 << 20));
  const claim = rawZip([{ name: 'a', content, method: 8, size: 6e8 }]);
  test.each([
    ['password', fixture('password.zip')],
    ['7z format, which is not supported', Buffer.from('377abcaf271c0004', 'hex')],
    ['RAR format, which is not supported', Buffer.from('Rar!\x1a\x07\x01\x00')],
    ['LZMA, which is not supported', rawZip([{ name: 'a', content, method: 14 }])],
    ['gzip data fails its checksum', flipped('v7.tar.gz', 6)],
    ['bzip2 data is corrupt or fails its checksum', flipped('ustar.tar.bz2', 2)],
    ['xz data is corrupt or fails its checksum', flipped('pax.tar.xz', 28)],
    ['zstd data fails its checksum', flipped('gnu.tar.zst', 1)],
    ['zstd window is over the limit', Buffer.from('28b52ffd00a0010000', 'hex')],
    ['limit of 8 archives', nested((bytes) => zipSync({ a: bytes }))],
    ['limit of 8 archives', nested((bytes) => gzipSync(bytes))],
    ['limit of 1,000 times', rawZip([{ name: 'a', content, method: 8, size: 4e9 }])],
    ['limit of 1,000 times', zipSync({ a: claim, b: claim, c: claim })],
    ['limit of 128 MB', Buffer.concat([gzipSync(content), ...Array<Buffer>(129).fill(zeros)])],
    [
      'overlaps',
      rawZip([
        { name: 'a', content },
        { name: 'b', content, offset: 0 },
      ]),
    ],
  ])('%s', async (words, bad) => {
    const { faults, text } = await open(bad, loose);
    expect(faults).toContainEqual(expect.stringContaining(words));
    expect(await text('stop_events.csv')).toBe(expected);
  });

  test('entry count', () => {
    expect(() => assertEntryCount(MOST_ENTRIES + 1)).toThrow('limit of 2,000,000 files');
  });
});

test.skipIf(!hasSharedData)('the agencies’ compressed snapshots are read', async () => {
  const files = sharedFiles('agencies').filter(({ path }) => /\.pb\.(gz|bz2)$/.test(path));
  expect(files.length).toBeGreaterThan(8);
  for (const { path, blob } of files) {
    const { files } = await scan({ blobs: [blob], entries: [{ path, size: blob.size, blob: 0 }] });
    expect(files[0].kind, path).toBe('snapshot');
  }
});

test.skipIf(!hasSharedData).each([
  ['xz-large-dictionary/snapshots.tar.xz', 6],
  ['zstd-long-distance/snapshots.tar.zst', 3044],
])('the case %s gives %i stop events', async (path, count) => {
  const { csv } = await openFiles(sharedFiles(`cases/containers/${path}`));
  expect(await csv('stop_events.csv')).toHaveLength(count);
});
