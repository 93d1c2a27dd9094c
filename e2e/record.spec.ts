import { expect, type Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { SMALL_FEED } from '../src/testing/schedules';
import { type Reply, sending, webServer } from '../src/testing/webServer';
import { test } from './support/app';
import { fileOf, snapshots, TWO_TRIPS } from './support/feeds';

const OPEN = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
const files = snapshots(TWO_TRIPS);
const barOf = (page: Page) => page.getByRole('region', { name: 'Recording' });
const field = (page: Page) => page.getByLabel('URL of a feed or archive');

test('a recording grows in the views, outlasts an outage and a reload, and is saved', async ({
  app,
  page,
}) => {
  let reply: Reply = sending(files[0].buffer, OPEN);
  const feed = await webServer((...given) => reply(...given));
  const bar = barOf(page);
  async function until(next: Reply, words: string) {
    reply = next;
    await expect(async () => {
      await page.clock.fastForward(15_000);
      await expect(bar).toContainText(words, { timeout: 700 });
    }).toPass();
  }
  const arrive = (at: number) => until(sending(files[at].buffer, OPEN), `${at + 1} snapshots`);
  await page.clock.install();
  await app.start();
  await app.open(Object.entries(SMALL_FEED).map(([name, text]) => fileOf(name, text)));
  await app.button('URL').click();
  await field(page).fill(`${feed.url}/trips.pb?key=secret`);
  await app.button('Record').click();
  await expect(bar).toContainText('Recording trips · 1 snapshot');
  await arrive(1);
  await until(sending('secret', OPEN, 503), 'the server answered 503');
  await arrive(2);
  await app.show('Sources');
  await expect(page.locator('main')).toContainText('3 snapshots');
  await expect(page.getByRole('button', { name: 'Forget the copy' })).toBeVisible();

  await page.reload();
  await expect(bar).toContainText('Recording trips · 3 snapshots');
  await arrive(3);
  await arrive(4);
  await expect(page.locator('main')).toContainText('5 snapshots');
  await expect(page.getByRole('link', { name: 'Schedule', exact: true })).toBeVisible();
  await app.button('Stop').click();
  const zip = unzipSync(await app.bytesFrom(app.button('Save as zip')));
  expect(Object.values(zip).map((bytes) => Buffer.from(bytes))).toEqual(files.map(({ buffer }) => buffer));
  expect(await app.exported('stop_events.csv')).toHaveLength(10);
  const issues = (await app.exportedBytes('issues.csv')).toString();
  expect([Object.keys(zip), issues, await page.locator('body').innerText()].join()).not.toContain('secret');
  expect(issues).not.toContain('DuplicateSnapshot');

  await page.reload();
  await app.button('Open').click();
  await app.reaches('ready');
  await app.button('Discard').click();
  await app.button('Discard for good').click();
  await expect(bar).toHaveCount(0);
  feed.close();
});

test('a table stays where it was scrolled to as snapshots arrive', async ({ app, page }) => {
  const trips = Array.from({ length: 60 }, (_, at) => ({ tripId: `trip-${at}`, routeId: 'Red' }));
  const feed = await webServer(...snapshots(trips).map(({ buffer }) => sending(buffer, OPEN)));
  await page.clock.install();
  await app.start();
  await field(page).fill(feed.url);
  await app.button('Record').click();
  await app.reaches('ready');
  await app.show('Stop events');
  const grid = page.getByRole('grid');
  await grid.evaluate((element) => (element.scrollTop = 3000));
  await page.clock.fastForward(15_000);
  await expect(page.getByRole('gridcell', { name: 'Stopped or skipped' }).first()).toBeVisible();
  expect(await grid.evaluate((element) => element.scrollTop)).toBe(3000);
  feed.close();
});

test('an opened feed is offered, goes on after Close all, and keeps other tabs out', async ({
  app,
  page,
  context,
}) => {
  const feed = await webServer(sending(files[0].buffer, OPEN));
  await app.start();
  await field(page).fill(`${feed.url}/trips.pb`);
  await app.button('Open URL').click();
  await expect(page.getByText('one moment of a live feed')).toBeVisible();
  await page.getByRole('region', { name: 'Live feed' }).getByRole('button', { name: 'Record' }).click();
  await expect.poll(() => feed.requests.length).toBe(2);
  await app.button('Close all').click();
  await app.reaches('empty');
  await expect(barOf(page)).toContainText('Recording trips · 1 snapshot');

  const other = await context.newPage();
  await other.goto(page.url());
  await expect(barOf(other)).toContainText('Recorded 1 snapshot');
  for (const name of ['Discard', 'Discard for good']) await other.getByRole('button', { name }).click();
  await expect(other.getByRole('alert')).toContainText('Another Tripbook tab is recording');
  feed.close();
});

test('a feed that the page may not read gets the command, and one with a key a header', async ({
  app,
  page,
}) => {
  const feed = await webServer((response, request) => {
    const isLetIn = request.method === 'OPTIONS' || request.headers['x-key'] === 'secret';
    if (request.url!.startsWith('/closed')) response.end(files[0].buffer);
    else if (request.url === '/page') sending('<p>', OPEN)(response, request);
    else sending(files[0].buffer, OPEN, isLetIn ? 200 : 401)(response, request);
  });
  const alert = page.getByRole('alert');
  async function record(address: string) {
    await field(page).fill(address);
    await app.button('Record').click();
  }
  await app.start();
  await record(`http://me:secret@${feed.host}/closed.pb?key=secret`);
  await expect(alert).toContainText('(CORS), so no web page can record it');
  await expect(alert).toContainText(`tripbook record "http://…@${feed.host}/closed.pb?…" --out recording`);
  await expect(alert).not.toContainText('secret');
  await record(`${feed.url}/page`);
  await expect(alert).toContainText('a web page');
  await expect(barOf(page)).toHaveCount(0);
  await record(`${feed.url}/keyed.pb`);
  await page.getByLabel('Header with the key').fill('X-Key: secret');
  await app.button('Send this header').click();
  await expect(barOf(page)).toContainText('Recording keyed · 1 snapshot');
  await app.reaches('ready');
  feed.close();
});
