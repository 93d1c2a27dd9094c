import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { EntryReader } from '../../archive/read';
import { listTar } from '../../archive/tar';
import { fixture } from '../../testing/containers';
import { fileOf, openFiles } from '../../testing/engine';
import { hasSharedData, sharedFiles } from '../../testing/sharedData';

const zip = fixture('plain.zip');
const tar = await new EntryReader([new Blob([fixture('split.tar.xz')])]).blob({ path: '', size: 1, blob: 0 });
const made = new Map<string, Uint8Array>();
for (const { path, start = 0, size } of (await listTar(tar, '', 0)).entries)
  made.set(path.slice(1), new Uint8Array(await tar.slice(start, start + size).arrayBuffer()));
const step = Math.ceil(zip.length / 2.5);
for (const at of [0, 1, 2]) made.set(`split.zip.00${at + 1}`, zip.subarray(at * step, (at + 1) * step));

const parts = (endings: string, stem = 'split') =>
  endings.split(' ').map((ending) => fileOf(`${stem}.${ending}`, made.get(`${stem}.${ending}`)!));

async function open(files: ReturnType<typeof parts>) {
  const { csv, text } = await openFiles(files);
  const issues = (await csv('issues.csv')).filter(({ code }) => /Archive|File$|^(Trunc|Malf)/.test(code));
  const faults = issues.map(({ code, file, details }) => `${code} ${file}: ${details}`);
  return { faults, events: await text('stop_events.csv').catch(() => '') };
}
const expected = await open([fileOf('whole.zip', zip)]);
const inZip = (...names: string[]) =>
  zipSync(Object.fromEntries(names.map((name) => [name, made.get(name)!])));

test.each([
  ['zip -s', parts('zip z02 z01')],
  ['zip -s with Zip64', parts('z01 z02 zip', 'split-fz')],
  ['capitals', parts('z01 z02 zip').map(({ path, blob }) => ({ path: path.toUpperCase(), blob }))],
  ['7-Zip', parts('zip.003 zip.001 zip.002')],
  ['split -d', parts('zip.001 zip.002 zip.003').map(({ blob }, at) => ({ path: `a.zip.0${at}`, blob }))],
  ['parts in a zip', [fileOf('outer.zip', inZip('split.z01', 'split.z02', 'split.zip'))]],
  ['whole zips with numbers', [fileOf('a.zip.002', zip), fileOf('a.zip.005', zip)]],
  [
    'a whole zip that calls itself part 2',
    [fileOf('a.zip', Buffer.from(zip).fill(1, zip.length - 18, zip.length - 17))],
  ],
])('%s gives what the whole zip does', async (_, files) => {
  expect(expected.events.length).toBeGreaterThan(1000);
  expect(await open(files)).toEqual({ faults: [], events: expected.events });
});

test.each([
  ['z02 zip', 'split.z01 is'],
  ['z01 zip', 'split.z02 is'],
  ['z01 z02', 'split.zip is'],
  ['zip', 'split.z01 and split.z02 are'],
  ['z02', 'split.z01 and split.zip are'],
  ['zip.001', 'split.zip.002 is'],
  ['zip.001 zip.002', 'split.zip.003 is'],
  ['zip.001 zip.003', 'split.zip.002 is'],
  ['zip.003', 'split.zip.001 and split.zip.002 are'],
])('of %s, one issue says that %s missing', async (endings, words) => {
  expect(await open([...parts(endings), fileOf('other.zip', zip)])).toEqual({
    faults: [expect.stringMatching(`^InvalidArchive split.zip: .*split zip, and ${words} missing`)],
    events: expected.events,
  });
});

test('a part left over from a longer zip is not joined', async () => {
  expect(await open([...parts('z01 z02 zip'), fileOf('split.z03', 'left over')])).toEqual({
    faults: [expect.stringContaining('UnrecognizedFile split.z03')],
    events: expected.events,
  });
});

test('a last part that is cut short gives the whole files before it', async () => {
  const cut = fileOf('split.zip', made.get('split.zip')!.subarray(0, -30));
  expect(await open([...parts('z01 z02'), cut])).toEqual({
    faults: [expect.stringContaining('DamagedArchive')],
    events: expected.events,
  });
});

test.skipIf(!hasSharedData)('the case split-zip gives its 20 snapshots', async () => {
  const { overview } = await openFiles(sharedFiles('cases/containers/split-zip'));
  expect(overview.streams.map(({ snapshots }) => snapshots)).toEqual([20]);
});
