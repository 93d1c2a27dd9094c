import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { unzipSync, zipSync } from 'fflate';
import { SMALL_FEED } from '../src/testing/schedules';
import { sending, webServer } from '../src/testing/webServer';
import { BUILT_COMMAND, folderOf, tripbook } from './support/command';
import { snapshots, TWO_TRIPS } from './support/feeds';

const here = (path: string) => test.info().outputPath(path);
const files = snapshots(TWO_TRIPS);
const replies = files.map(({ buffer }) => sending(buffer));

function start(...args: string[]) {
  const child = spawn(process.execPath, [BUILT_COMMAND, ...args], { cwd: here('') });
  const output = { text: '' };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output.text += text));
  const ended = once(child, 'close');
  const end = async (signal: NodeJS.Signals) => (child.kill(signal), (await ended)[0]);
  return { output, end };
}

test('a recording outlasts a bad server, a kill and a restart, and shows no key', async () => {
  let isLater = false;
  const busy = sending('Slow down, secret', { 'retry-after': '1' }, 429);
  const feed = await webServer(replies[0], replies[0], busy, sending('<p>secret'), replies[1], (...given) =>
    replies[isLater ? Math.min(feed.requests.length - restartedAt + 1, 4) : 2](...given),
  );
  const zip = zipSync(
    Object.fromEntries(Object.entries(SMALL_FEED).map(([name, text]) => [name, Buffer.from(text)])),
  );
  const schedule = await webServer(sending(zip));
  const args = [
    'record',
    `http://me:secret@${feed.host}/trips.pb?key=secret`,
    '--out',
    'out',
    '--every',
    '0.1',
  ];
  args.push('--header', 'X-Key: secret', '--schedule', `${schedule.url}/gtfs.zip`);

  const first = start(...args);
  await expect.poll(() => feed.requests.length).toBeGreaterThan(6);
  expect(await tripbook(...args)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is recording into it'),
  });
  await first.end('SIGKILL');
  expect(feed.requests[3].at - feed.requests[2].at).toBeGreaterThan(990);
  expect(first.output.text).toMatch(/answered 429[^]*web page[^]*working again, after 2 failures/);
  const early = await tripbook(
    'logify',
    folderOf('early', files.slice(0, 3)),
    '-',
    '--to',
    'csv',
    '--no-clean',
  );
  expect((await tripbook('logify', 'out/trips', '-', '--to', 'csv', '--no-clean')).stdout).toBe(early.stdout);

  const restartedAt = feed.requests.length;
  isLater = true;
  const second = start(...args);
  await expect.poll(() => feed.requests.length).toBeGreaterThan(restartedAt + 3);
  expect(await second.end('SIGTERM')).toBe(0);
  for (const server of [feed, schedule]) server.close();

  const archives = readdirSync(here('out/trips'));
  const members = archives.flatMap((name) =>
    Object.entries(unzipSync(readFileSync(here(`out/trips/${name}`)))),
  );
  expect(members.map(([, bytes]) => Buffer.from(bytes))).toEqual(files.map(({ buffer }) => buffer));
  expect(readdirSync(here('out/schedule'))).toHaveLength(1);
  expect(feed.requests[0]).toMatchObject({ url: '/trips.pb?key=secret', headers: { 'x-key': 'secret' } });
  expect(schedule.requests[0].headers).not.toHaveProperty('x-key');
  expect(
    [first.output.text, second.output.text, archives, members.map(([name]) => name)].join(),
  ).not.toContain('secret');
  expect((await tripbook('logify', 'out', '-', '--to', 'events')).stderr).toContain(
    '2 trips and 10 stop events',
  );
});

test('--for ends a recording, and the exit code says whether each feed answered', async () => {
  const [good, stalled] = [await webServer(replies[0]), await webServer(() => {})];
  writeFileSync(here('keys'), '\ufeffX-Key: a\r\nX-Other: b\r\n', 'utf16le');
  const record = (out: string, ...urls: string[]) =>
    tripbook('record', ...urls, '--out', out, '--for', '2s', '--header', '@keys');
  const runs = await Promise.all([record('a', `bus=${good.url}`, stalled.url), record('b', stalled.url)]);
  for (const server of [good, stalled]) server.close();
  expect(runs.map(({ code }) => code)).toEqual([3, 1]);
  expect(readdirSync(here('a/bus'))).toEqual([expect.stringMatching(/^bus_[\d-]{10}T\d\dZ\.zip$/)]);
  expect(good.requests[0].headers).toMatchObject({ 'x-key': 'a', 'x-other': 'b' });
});

test('no failure repeats a key', async () => {
  const [refusing, empty] = [await webServer(sending('', {}, 401)), await webServer(sending('Nothing.'))];
  const keyed = ({ host }: typeof empty) => `http://me:secret@${host}/a.zip?key=secret`;
  const cases: [string[], number, string][] = [
    [['logify', keyed(refusing), '-'], 1, `${refusing.url}/a.zip cannot be read: the server answered 401`],
    [['logify', keyed(empty), '-'], 1, 'no snapshots'],
    [['validate', `--input=${keyed(empty)}`], 1, 'no GTFS schedule'],
    [['logify', `http://me:sec/ret?secret@${empty.host}/`, '-'], 1, 'not a valid web address'],
    [['logify', 'feed?key=secret', '-'], 1, 'no such file'],
    [['merge', keyed(empty), keyed(refusing)], 1, 'cannot be written'],
    [[keyed(empty)], 2, 'unknown command'],
    [['record', empty.url, '--out', 'out', '--header', 'X-Key:', 'secret'], 2, '--header takes'],
    [['record', empty.url, 'secret', '--out', 'out'], 2, 'URL 2 is not a web address'],
    [['record', empty.url, '--out', 'out', '--headr=X-Key: secret'], 2, 'unknown option'],
    [['record', '--out', 'out', '--every', keyed(empty)], 2, 'length of time'],
  ];
  for (const [args, code, said] of cases) {
    const result = await tripbook(...args);
    expect(result, args.join(' ')).toMatchObject({ code, stderr: expect.stringContaining(said) });
    expect(result.stderr).not.toContain('secret');
  }
  for (const server of [refusing, empty]) server.close();
});

test('serve answers any Range header', async () => {
  const server = start('--port', '0', '--no-open');
  try {
    await expect.poll(() => server.output.text).toContain('http');
    const [url] = /http\S+/.exec(server.output.text)!;
    const statuses = [];
    for (const range of ['bytes=9-2', 'bytes=-5', 'bytes=0-0', 'nonsense', 'bytes=99999-', 'bytes=2-9'])
      statuses.push((await fetch(url, { headers: { range } })).status);
    expect(statuses).toEqual([200, 200, 200, 200, 416, 206]);
  } finally {
    await server.end('SIGTERM');
  }
});
