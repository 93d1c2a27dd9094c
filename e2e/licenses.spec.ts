import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { DIST, test } from './support/app';

/** By their names in the source, so that the list is not checked against the bundler that made it. */
function importedPackages(): string[] {
  return readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.test|\.d)\.tsx?$/.test(path) && !/^(cli|testing)\b/.test(path))
    .map((path) => readFileSync(join('src', path), 'utf8').replace(/^import type [^;]*;/gm, ''))
    .flatMap((code) => [
      ...code.matchAll(/(?:\bimport\(|^(?:import|}) .*?)'((?:@[\w-]+\/)?\w[\w.-]*)(?:\/[^']*)?'[;)]/gm),
    ])
    .map(([, name]) => name);
}

test('the app links to the licence of every library, those of its workers included', async ({
  app,
  page,
}) => {
  await app.start();
  const address = await page.getByRole('link', { name: 'licences' }).getAttribute('href');
  const text = await (await page.request.get(new URL(address!, page.url()).href)).text();
  const workbox = readFileSync(join(DIST, 'sw.js'), 'utf8').match(/workbox:[a-z-]+/g) ?? [];
  const wanted = [...importedPackages(), ...workbox.map((mark) => mark.replace(':', '-'))];
  expect(wanted).toEqual(expect.arrayContaining(['react', 'protobufjs', 'workbox-core']));

  const listed = Array.from(text.matchAll(/^## (\S+) - \d/gm), ([, name]) => name);
  expect(wanted.filter((name) => !listed.includes(name))).toEqual([]);
  expect(text).toMatch(/^## protobufjs - .*\s+[^#]*Redistribution and use/m);
});
