import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Refused } from '../../base/download';
import { familyOf } from '../../realtime/names';
import { timeInName } from '../../realtime/fileTimes';
import { fixture } from '../../testing/containers';
import { type Reply, sending, webServer } from '../../testing/webServer';
import { SCHEDULE, SNAPSHOT } from './content';
import { feedNames, hourlyArchiveName, snapshotName, timeOfSnapshot } from './names';
import { type Answer, poll, type Polling, waitAfter } from './poll';

const [A, B] = Object.values(unzipSync(fixture('plain.zip'))).filter((bytes) => bytes.length > 0);

/** Asks once for each reply. */
async function polled(replies: Reply[], changes: Partial<Polling> = {}) {
  const { url, requests, close } = await webServer(...replies);
  const stop = new AbortController();
  const [kept, told]: [Answer[], string[]] = [[], []];
  const polling: Polling = {
    address: { url: new URL(url), headers: [] },
    content: SNAPSHOT,
    every: 0.001,
    ownHeaders: {},
    keep: async (answer) => void kept.push(answer),
    report: (failure) => told.push((failure as Error)?.message ?? '') === replies.length && stop.abort(),
    ...changes,
  };
  await poll(polling, stop.signal).finally(close);
  return { kept, told, requests };
}

test('only what changed is kept, also after a restart', async () => {
  const { kept } = await polled(
    [A, B, B, A].map((bytes) => sending(bytes)),
    { latest: new Uint8Array(A) },
  );
  expect(kept.map(({ bytes }) => bytes)).toEqual([B, A]);
});

test('requests are conditional on the last answer that was kept', async () => {
  const modified = 'Tue, 04 Mar 2025 06:00:00 GMT';
  const { requests, kept, told } = await polled([
    sending(A, { etag: '"a"', 'last-modified': modified }),
    sending('', {}, 304),
    sending('<html>', { etag: '"page"' }),
    sending(B),
    sending(B),
  ]);
  expect(requests.map(({ headers }) => headers['if-none-match'])).toEqual([
    undefined,
    '"a"',
    '"a"',
    '"a"',
    undefined,
  ]);
  expect(requests[1].headers).toMatchObject({ 'if-modified-since': modified, 'cache-control': 'max-age=0' });
  expect([kept.length, told.filter(Boolean).length]).toEqual([2, 1]);
});

test('a snapshot that could not be stored is fetched again', async () => {
  let tries = 0;
  const keep = async () => void (tries++ === 0 && expect.fail('full'));
  const { requests, told } = await polled(Array(3).fill(sending(A, { etag: '"a"' })), { keep });
  expect([tries, told, requests[1].headers['if-none-match']]).toEqual([2, ['full', '', ''], undefined]);
});

test('what is no snapshot is neither kept nor quoted, and polling carries on', async () => {
  const json = '{"header":{"gtfsRealtimeVersion":"2.0","timestamp":1700000000}}';
  const bad = ['<p>Bad key secret', '{"error":"secret"}', '{"header":{secret', '', A.subarray(0, -3)];
  const good = [gzipSync(A), json, 'header { gtfs_realtime_version: "2.0" }', B];
  const { kept, told } = await polled([...bad, ...good].map((body) => sending(body)));
  expect(kept.map(({ extension }) => extension)).toEqual(['gz', 'json', 'txtpb', 'pb']);
  expect(told.map((text) => text.includes('the server sent'))).toEqual([
    ...bad.map(() => true),
    ...good.map(() => false),
  ]);
  expect(told.join()).not.toContain('secret');
});

test('a schedule is new when its files are, not when it is zipped again', async () => {
  const zip = (text: string, mtime: string) => zipSync({ 'stops.txt': Buffer.from(text) }, { mtime });
  const versions = [zip('a', '2024-01-01'), zip('a', '2024-01-02'), zip('b', '2024-01-02')];
  const bodies = [...versions, zip('c', '2024-01-03').subarray(0, -30), A];
  const { kept, told } = await polled(
    bodies.map((body) => sending(body)),
    { content: SCHEDULE },
  );
  expect(kept.map(({ bytes }) => bytes)).toEqual([versions[0], versions[2]]);
  expect(told.slice(3)).toEqual(Array(2).fill(expect.stringContaining('a whole GTFS zip')));
});

test('waits double up to five minutes, or the interval if that is longer', () => {
  const waits = (every: number) =>
    [1, 2, 3, 5, 5000].map((failures) => waitAfter(new Error(), failures, every));
  expect(waits(30)).toEqual([30, 60, 120, 300, 300]);
  expect(waits(3600)).toEqual([300, 600, 1200, 3600, 3600]);
});

test.each([
  ['900', 900],
  ['2', 30],
  ['Tue, 04 Mar 2025 06:10:00 GMT', 600],
  ['Tue, 04 Mar 2025 05:00:00 GMT', 30],
  ['99999999', 86_400],
  ['soon', 30],
])('Retry-After: %s gives %i s', (value, wait) => {
  const headers = new Headers({ 'retry-after': value, date: 'Tue, 04 Mar 2025 06:00:00 GMT' });
  expect(waitAfter(new Refused(429, headers), 1, 30)).toBe(wait);
});

test.each([
  [
    ['a.example/rt/VehiclePositions.pb?key=k', 'a.example/rt/TripUpdates.pb'],
    ['VehiclePositions', 'TripUpdates'],
  ],
  [
    ['a.example/bus/feed', 'a.example/rail/feed/'],
    ['bus-feed', 'rail-feed'],
  ],
  [
    ['a.example/feed', 'b.example/feed'],
    ['a-example-feed', 'b-example-feed'],
  ],
  [
    ['a.example/feed?agency=1', 'a.example/feed?agency=2'],
    ['feed', 'feed-b'],
  ],
  [
    ['me:k@a.example', 'a.example/nyct%2F..%2Fgtfs-ace'],
    ['a-example', 'nyct-gtfs-ace'],
  ],
])('%j are named %j', (addresses, names) => {
  expect(feedNames(addresses.map((address) => new URL(`https://${address}`)))).toEqual(names);
});

test('the names of a recording are one family, and date their snapshots', () => {
  const time = Date.parse('2025-03-04T06:15:30.123Z');
  const pathAt = (at: number) => `${hourlyArchiveName('bus_7', at)}/${snapshotName('bus_7', at, 'pb')}`;
  expect(pathAt(time)).toBe('bus_7_2025-03-04T06Z.zip/bus_7_1741068930123.pb');
  expect(familyOf(pathAt(time))).toBe(familyOf(pathAt(time + 1e8 + 1)));
  expect(timeInName(pathAt(time))).toEqual({ seconds: 1741068930, zoned: true });
  expect(['bus_7', 'bus'].map((feed) => timeOfSnapshot(feed, 'bus_7_1741068930123.pb'))).toEqual([
    time,
    null,
  ]);
});
