import { expect, onTestFinished, test } from 'vitest';
import { type Reply, sending, webServer } from '../testing/webServer';
import { type Address, download, parseHeader, Unreachable } from './download';
import { fileNameIn, withoutKeys } from './url';

async function serve(...replies: Reply[]) {
  const server = await webServer(...replies);
  onTestFinished(server.close);
  return server;
}

async function textAt(url: string, headers: Address['headers'] = [], patience?: number) {
  let text = '';
  for await (const chunk of (await download({ url: new URL(url), headers }, { patience })).chunks)
    text += Buffer.from(chunk);
  return text;
}

test('a password becomes a header', async () => {
  const { host, requests } = await serve(sending('here'));
  expect(await textAt(`http://me:p%40ss%C3%A9@${host}/a`)).toBe('here');
  expect(requests[0].headers.authorization).toBe(`Basic ${Buffer.from('me:p@ssé').toString('base64')}`);
});

test('keys follow a redirect on their own server, and to no other', async () => {
  const other = await serve(sending('moved'));
  const own = await serve(sending('', { location: '/b' }, 302), sending('', { location: other.url }, 307));
  expect(await textAt(`http://me:pass@${own.host}/a`, [['X-Key', 'secret']])).toBe('moved');
  expect(own.requests[1]).toMatchObject({
    url: '/b',
    headers: { 'x-key': 'secret', authorization: expect.any(String) },
  });
  expect(Object.keys(other.requests[0].headers).join()).not.toMatch(/x-key|authorization|referer/);
});

test.each<[string, Reply]>([
  ['sent nothing for 1 s', () => {}],
  ['sent nothing for 1 s', (response) => response.write('half')],
  ['broke off', (response) => response.writeHead(200).write('half', () => response.destroy())],
  ['redirects in a circle', sending('', { location: '/' }, 302)],
  ['answered 403 (forbidden)', (response) => response.writeHead(403, 'Bad key secret').end()],
])('a failure says that the server %s', async (words, reply) => {
  const error = await textAt((await serve(reply)).url, [['X-Key', 'secret']], 1).catch((error) => error);
  expect(error.message).toContain(words);
  expect(error.message).not.toContain('secret');
});

test('a server that hangs up is unreachable', async () => {
  await expect(textAt((await serve((response) => response.destroy())).url)).rejects.toThrow(Unreachable);
});

test.each([
  ['https://me:secret@a.example/feed.pb?key=secret#secret', 'https://a.example/feed.pb'],
  ['https://a.example/feed.pb;key=secret', 'https://a.example/feed.pb'],
  ['https://a.example/feed.pb&key=secret', 'https://a.example/feed.pb'],
  ['https://a.example/feed?mail=me@b.example&key=secret', 'https://a.example/feed'],
  ['https://me:se/cr?et@a.example/feed', 'https://…'],
  ['ftp://me:secret@a.example/feed', 'ftp://…'],
  ['a.example/feed?key=secret', 'a.example/feed'],
])('%s is shown as %s', (address, shown) => expect(withoutKeys(address)).toBe(shown));

test('a file name has no key, and keeps an ampersand of its own', () => {
  const names = ['a.pb;k=secret', 'a%20&%20b.zip?k=secret'].map((path) => new URL(path, 'https://a.example'));
  expect(names.map(fileNameIn)).toEqual(['a.pb', 'a & b.zip']);
});

test('a header is a name and a value on one line', () => {
  expect(parseHeader(' x-api-key:  a:b c ')).toEqual(['x-api-key', 'a:b c']);
  expect(['secret', 'Key:', 'A key: b', 'Key: a\nb', 'Key: “a”'].map(parseHeader)).toEqual(
    Array(5).fill(null),
  );
});
