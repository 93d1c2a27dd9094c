import { gzipSync } from 'node:zlib';
import { expect } from '@playwright/test';
import { SMALL_FEED } from '../src/testing/schedules';
import { test } from './support/app';
import { fileOf, snapshots, TWO_TRIPS } from './support/feeds';

test('the first screen loads at most 200 KB of gzipped script, workers included', async ({
  app,
  context,
}) => {
  const scripts = new Set<string>();
  context.on('response', (response) => /\.m?js$/.test(response.url()) && scripts.add(response.url()));
  // Otherwise the engine's code follows as soon as the page is idle.
  await context.addInitScript(
    `Object.defineProperty(navigator, 'connection', { value: { saveData: true } })`,
  );
  await app.start();
  await expect.poll(() => [...scripts].filter((url) => url.includes('/core-'))).toHaveLength(2);
  let size = 0;
  for (const url of scripts) size += gzipSync(await (await context.request.get(url)).body()).length;
  expect(size).toBeLessThanOrEqual(200_000);
});

test('the idle page fetches its practice files, and opens a drop just as well where they fail', async ({
  app,
  page,
}) => {
  const statuses: number[] = [];
  const errors: string[] = [];
  page.on(
    'response',
    (response) => /practice-.*\.zip$/.test(response.url()) && statuses.push(response.status()),
  );
  page.on('pageerror', (error) => errors.push(error.message));
  await app.start();
  await expect.poll(() => statuses).toEqual([200, 200, 200, 200]);
  await app.open(snapshots(TWO_TRIPS));
  const warmed = await app.exportedBytes('stop_events.csv');

  await page.route(/practice-.*\.zip$/, (route) => route.abort());
  await app.start();
  await app.open(snapshots(TWO_TRIPS));
  expect(await app.exportedBytes('stop_events.csv')).toEqual(warmed);
  expect(errors).toEqual([]);
});

test('under a sub-path no request leaves the site, and no view breaks the policy', async ({
  app,
  page,
  context,
}) => {
  const requests: string[] = [];
  const complaints: string[] = [];
  context.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await app.start();
  const site = page.url();
  await app.openSample();
  await app.visitViews();
  await app.exportedBytes('stop_events.parquet');
  expect(requests.filter((url) => /^(http|ws)/.test(url) && !url.startsWith(site))).toEqual([]);
  expect(complaints).toEqual([]);
});

test('the policy stops inline script', async ({ app, page }) => {
  await app.start();
  await expect(page.addScriptTag({ content: 'document.title = "ran"' })).rejects.toThrow(
    'Content Security Policy',
  );
  await expect(page).toHaveTitle('Tripbook');
});

test('markup in stop names is text in every view', async ({ app, page }) => {
  const name = '<u id=injected>Elm</u>';
  const stops = [1, 2, 3, 4, 5].map((at) => `S${at},${name} ${at},45.0${at},7\n`).join('');
  const files = { ...SMALL_FEED, 'stops.txt': SMALL_FEED['stops.txt'] + stops };
  await app.start();
  await app.open([
    ...snapshots(TWO_TRIPS),
    ...Object.entries(files).map(([file, text]) => fileOf(file, text)),
  ]);
  await app.visitViews(() => expect(page.locator('#injected')).toHaveCount(0));
  await app.show('Stop events');
  await page
    .getByRole('gridcell', { name: `${name} 2` })
    .first()
    .click();
  await expect(page.getByRole('complementary').first()).toContainText(name);
  await expect(page.locator('#injected')).toHaveCount(0);
});

test('a browser that is too old is told so, and the oldest supported can open a URL', async ({
  app,
  page,
}) => {
  await page.addInitScript('delete URL.canParse; delete URL.parse; delete AbortSignal.any');
  await app.start();
  await page.getByLabel('URL of a feed or archive').fill('./icon.svg');
  await app.button('Open URL').click();
  await app.reaches('ready');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await page.addInitScript('delete Array.prototype.toSorted');
  await page.reload();
  await expect(page.getByRole('alert').first()).toContainText(/too old.*Safari 16.4/);
});
