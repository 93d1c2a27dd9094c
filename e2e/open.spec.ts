import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect } from '@playwright/test';
import { zipSync } from 'fflate';
import { test } from './support/app';
import { NOON, snapshots, TWO_TRIPS } from './support/feeds';

const ZIP = zipSync(Object.fromEntries(snapshots(TWO_TRIPS).map(({ name, buffer }) => [name, buffer])));
const TWO_DAYS = [...snapshots(TWO_TRIPS), ...snapshots(TWO_TRIPS, NOON + 86_400)];

const requests: IncomingHttpHeaders[] = [];
const server = createServer(({ url, headers }, response) => {
  requests.push(headers);
  if (url !== '/private.zip') response.setHeader('access-control-allow-origin', '*');
  if (url === '/missing.zip') response.writeHead(404).end();
  else if (url === '/slow.zip') response.writeHead(200, { 'content-length': 4000 }).write(Buffer.alloc(2000));
  else response.end(ZIP);
});
const at = (name: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${name}`;

test.beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
test.afterAll(() => server.close().closeAllConnections());

test('opens URLs, says why one fails, and can be cancelled', async ({ app, page, context }) => {
  await context.addCookies([{ name: 'session', value: 'secret', url: at('') }]);
  await app.start();
  const open = async (address: string) => {
    await page.getByLabel('URL of a feed or archive').fill(address);
    await app.button('Open URL').click();
  };
  await open('feed.zip');
  await expect(page.getByRole('alert')).toContainText('not a web address');
  await open(at('private.zip'));
  await expect(page.getByRole('alert')).toContainText('CORS');
  await open(at('slow.zip'));
  await expect(page.getByRole('region', { name: 'Progress' })).toContainText('2.0 kB of 4.0 kB');
  await app.reaches('working');
  await app.button('Cancel').click();
  await app.reaches('empty');

  await page.goto(`${page.url().split('#')[0]}?url=${at('missing.zip')}&url=${at('day.zip')}`);
  await app.reaches('ready');
  await expect(page.getByRole('alert')).toContainText(/missing.zip.*404/);
  await app.button('URL').click();
  await open(at('again.zip'));
  await expect(page.locator('.open-summary')).toHaveText('2 files');
  expect(await app.exported('stop_events.csv')).toHaveLength(10);
  expect(requests.filter(({ cookie, referer }) => cookie ?? referer)).toEqual([]);
});

test('a large drop reads only the days chosen', async ({ app, page }) => {
  await page.clock.install();
  await app.start('?ask=1');
  await app.choose(TWO_DAYS);
  await page.getByLabel('8 Feb 2024').uncheck();
  await page.clock.fastForward(30_000);
  await app.reaches('working');
  await app.button(/^Read /).click();
  await app.reaches('ready');
  const events = await app.exported('stop_events.csv');
  expect(events).toHaveLength(10);
  expect(JSON.stringify(events)).not.toContain('2024-02-08');
});

test('a large drop that nobody watches is read whole', async ({ app, page }) => {
  await page.clock.install();
  await app.start('?ask=1');
  await app.choose(TWO_DAYS);
  await expect(page.getByRole('dialog')).toContainText('Reading everything in');
  await page.clock.fastForward(21_000);
  await app.reaches('ready');
  expect(await app.exported('stop_events.csv')).toHaveLength(20);
});
