import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { fixture } from '../src/testing/containers';
import { DIST, test } from './support/app';
import { fileOf, snapshots, TWO_TRIPS } from './support/feeds';

test.use({ serviceWorkers: 'allow' });

const installed = (page: Page) =>
  expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');

test('after one visit everything works with the server stopped', async ({ app, page }) => {
  await app.start('?workers=2');
  await installed(page);
  await app.stop();
  await page.reload();
  await app.reaches('empty');
  await app.openSample();
  await app.visitViews();
  expect((await app.exportedBytes('stop_events.parquet')).toString('latin1', 0, 4)).toBe('PAR1');
  await app.show('Map');
  const drawn = `document.querySelector('[data-testid=map]')?.map?.queryRenderedFeatures().length ?? 0`;
  await expect.poll(() => page.evaluate(drawn)).toBeGreaterThan(0);
  for (const name of ['each-bzip2.zip', 'pax.tar.xz', 'gnu.tar.zst']) {
    await app.button('Close all').click();
    await app.reaches('empty');
    await app.open([fileOf(name, fixture(name))]);
    expect(await app.exported('trips.csv'), name).not.toHaveLength(0);
  }
});

test('an update is offered, and waits for open work and other tabs', async ({ app, page, context }, info) => {
  const copy = info.outputPath('dist');
  cpSync(DIST, copy, { recursive: true });
  await app.start('', copy);
  await installed(page);
  await app.open(snapshots(TWO_TRIPS));
  const notice = page.getByRole('status').filter({ hasText: 'A new version' });
  await expect(notice).toBeHidden();

  appendFileSync(join(copy, 'sw.js'), '\n// A later release.');
  const other = await context.newPage();
  await other.goto(page.url());
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect(notice).toContainText('once you close what is open');
  await expect(app.button('Update')).toBeHidden();
  await other.getByRole('button', { name: 'Update' }).click();
  await expect(other.getByText('Close its other tabs first.')).toBeVisible();
  await other.close();
  expect(await app.exported('trips.csv')).toHaveLength(2);

  await app.button('Close all').click();
  await Promise.all([page.waitForEvent('load'), app.button('Update').click()]);
  await app.reaches('empty');
  expect(await page.evaluate(async () => (await navigator.serviceWorker.ready).waiting)).toBeNull();
});

test('the app has a sound manifest, and opens the files that it is launched with', async ({
  app,
  page,
  context,
}) => {
  const files = snapshots(TWO_TRIPS).map(({ name, buffer }) => ({ name, bytes: [...buffer] }));
  await page.addInitScript((given) => {
    const handles = given.map(({ name, bytes }) => ({
      getFile: async () => new File([Uint8Array.from(bytes)], name),
    }));
    const setConsumer = (consume: (launch: object) => void) =>
      Object.assign(window, { launch: () => consume({ files: handles }) });
    Object.defineProperty(window, 'launchQueue', { value: { setConsumer } });
  }, files);
  await app.start();
  const { errors, data } = await (await context.newCDPSession(page)).send('Page.getAppManifest');
  expect(errors).toEqual([]);
  const manifest = JSON.parse(data!);
  expect(Object.values(manifest.file_handlers[0].accept).flat()).toEqual(
    expect.arrayContaining(['.zip', '.tripbook']),
  );
  for (const { src } of manifest.icons) await expect(await page.request.get(page.url() + src)).toBeOK();

  await page.evaluate(() => (window as unknown as { launch(): void }).launch());
  await app.reaches('ready');
  expect(await app.exported('trips.csv')).toHaveLength(2);
});
