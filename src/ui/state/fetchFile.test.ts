import { expect, test } from 'vitest';
import { checkedUrl } from './fetchFile';

const PAGE = 'https://tripbook.example/app/';

test.each([
  ['ftp://agency.example/a.zip', 'not a web address'],
  ['agency.example/a.zip?key=secret', '“agency.example/a.zip” is not'],
  ['secret', 'That is not'],
  ['http://agency.example/a.zip', 'secure page'],
])('%s is refused', (address, message) => {
  expect(() => checkedUrl(address, PAGE)).toThrow(message);
});

test('a path is taken from the page', () => {
  expect(checkedUrl(' ./a.zip', PAGE).href).toBe(`${PAGE}a.zip`);
});
