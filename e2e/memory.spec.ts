import { expect } from '@playwright/test';
import { simulate } from '../src/simulator/simulate';
import { zipSnapshots } from '../src/simulator/zip';
import { test } from './support/app';
import { NOON, snapshots } from './support/feeds';

test('near the memory limit the app stops reading, says so and offers to save', async ({ app, page }) => {
  const trips = Array.from({ length: 1000 }, (_, at) => ({ tripId: `trip-${at}`, routeId: 'Red' }));
  await app.start('?memory=1');
  await app.open(snapshots(trips));
  await expect(page.getByRole('alert')).toBeHidden();

  await app.open(snapshots(trips, NOON + 3600));
  const notice = page.getByRole('alert');
  await expect(notice).toContainText('near its memory limit');
  const [saved] = await Promise.all([
    page.waitForEvent('download'),
    notice.getByRole('button', { name: 'Save workspace' }).click(),
  ]);
  expect(await app.exported('trips.csv')).toHaveLength(1000);

  await app.start();
  await app.open(await saved.path());
  expect(await app.exported('trips.csv')).toHaveLength(1000);
  await expect(page.getByRole('alert')).toBeHidden();
});

// The usual context is a private window, whose files are no use.
const inProfile = test.extend({
  context: async ({ playwright, launchOptions }, use) => {
    const context = await playwright.chromium.launchPersistentContext('', {
      ...launchOptions,
      serviceWorkers: 'block',
    });
    await use(context);
    await context.close();
  },
});

inProfile(
  'much data goes to a scratch file, which is emptied on closing and removed on the next visit',
  async ({ app, page }) => {
    const zip = zipSnapshots(simulate({ routes: 4, duration: 2 * 3600 }), 0);
    const files = [
      { name: 'day.zip', mimeType: 'application/zip', buffer: Buffer.from(await zip.arrayBuffer()) },
    ];
    const scratchSizes = () =>
      page.evaluate(async () => {
        const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('tripbook-scratch');
        const sizes = [];
        for await (const file of folder.values()) sizes.push((await file.getFile()).size);
        return sizes;
      });
    await app.start();
    await app.open(files);
    const inMemory = await app.exportedBytes('stop_events.csv');
    expect(await scratchSizes()).toEqual([0]);

    // A hundredth of the limit stays in memory.
    await page.goto(page.url().replace(/#.*/, '?memory=10'));
    await app.reaches('empty');
    await app.open(files);
    expect(Math.max(...(await scratchSizes()))).toBeGreaterThan(50_000);
    expect((await app.exportedBytes('stop_events.csv')).equals(inMemory)).toBe(true);
    await app.button('Close all').click();
    await expect.poll(async () => Math.max(...(await scratchSizes()))).toBe(0);
    await expect(async () => {
      await page.reload();
      await app.reaches('empty');
      expect(await scratchSizes()).toEqual([0]);
    }).toPass();
  },
);
