import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test } from './support/app';
import { fileOf, snapshots, TWO_TRIPS } from './support/feeds';

test('the sample fills the views, is called simulated, and closes', async ({ app, page }) => {
  await app.start();
  await app.openSample();
  for (const view of ['Stop events', 'Trips']) {
    await app.show(view);
    await expect(app.rows.nth(10)).toContainText(/\d\d:\d\d:\d\d/);
    await expect(page.getByText('Simulated sample', { exact: true })).toBeVisible();
  }
  await app.button('Close all').click();
  await app.reaches('empty');
  await expect(app.button('Try a sample')).toBeVisible();
});

test('a drop starts work at once, and later files add to it', async ({ app, page }) => {
  const files = snapshots(TWO_TRIPS);
  await app.start('?workers=1#/sources');
  const stateAfterDrop = await page.evaluate(
    (dropped) => {
      const dataTransfer = new DataTransfer();
      for (const { name, bytes } of dropped) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.querySelector('h1')!.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      return document.body.dataset.state;
    },
    files.slice(0, 3).map(({ name, buffer }) => ({ name, bytes: [...buffer] })),
  );
  expect(stateAfterDrop).toBe('working');
  await app.open(files.slice(3));
  await expect(page.getByText('5 snapshots')).toBeVisible();
  expect(await app.exported('trips.csv')).toHaveLength(2);
});

test('a chosen folder keeps its paths', async ({ app, page }, info) => {
  const folder = info.outputPath('day');
  mkdirSync(join(folder, 'noon'), { recursive: true });
  for (const { name, buffer } of snapshots(TWO_TRIPS)) writeFileSync(join(folder, 'noon', name), buffer);
  await app.start('#/sources');
  await page.getByTestId('open-folder').setInputFiles(folder);
  await app.reaches('ready');
  await expect(page.getByRole('rowheader', { name: 'day/noon/feed_' })).toHaveCount(5);
});

test('bad files become issues, and the rest is read', async ({ app, page }) => {
  await app.start();
  await app.open([fileOf('gateway.pb', '<!doctype html><html><body>502</body></html>')]);
  await expect(page.getByText('No realtime snapshots were read')).toBeVisible();
  await app.show('Issues');
  await expect(app.rows.first()).toContainText('gateway.pb');
  await expect(page.getByText('What to do:')).toBeVisible();

  await app.open([fileOf('nothing.pb', ''), ...snapshots(TWO_TRIPS)]);
  const named = (await app.exported('issues.csv')).map((issue) => issue.file);
  expect(named).toEqual(expect.arrayContaining(['gateway.pb', 'nothing.pb']));
  expect(await app.exported('trips.csv')).toHaveLength(2);
});

test('markup in file names and IDs stays text', async ({ app, page }) => {
  const markup = '<img src=x class=injected>';
  await app.start('#/sources');
  await app.open([fileOf(markup, ''), ...snapshots([{ tripId: markup, routeId: markup }])]);
  await expect(page.getByRole('rowheader', { name: markup })).toBeVisible();
  await app.show('Trips');
  await app.rows.first().click();
  await expect(page.getByRole('complementary').getByRole('heading')).toHaveText(markup);
  await expect(page.locator('.injected')).toHaveCount(0);
});

test('Cancel ends work that would never finish', async ({ app, page }) => {
  await app.startWithWorker('pool', () => '');
  await app.choose(snapshots(TWO_TRIPS));
  await app.reaches('working');
  await expect(page.getByRole('progressbar')).toBeVisible();
  await app.button('Cancel').click();
  await app.reaches('empty');
  await expect(page.getByRole('status')).toHaveText('Cancelled.');
});

test('a pool worker that dies is reported as that', async ({ app }) => {
  await app.startWithWorker('pool', () => 'throw new Error("Out of luck");');
  await app.open(snapshots(TWO_TRIPS));
  expect((await app.exported('issues.csv')).map((issue) => issue.code)).toContain('WorkerDied');
});

test('after the engine dies the page says so, and takes files again', async ({ app, page }) => {
  await app.start();
  await app.open(snapshots(TWO_TRIPS));
  const engine = page.workers().find((worker) => worker.url().includes('engine'))!;
  await engine.evaluate('void setTimeout(() => { throw new Error("Out of luck"); })');
  await expect(page.getByRole('alert')).toContainText('worker died');
  await app.reaches('empty');
  await app.open(snapshots(TWO_TRIPS));
  expect(await app.exported('trips.csv')).toHaveLength(2);
});
