import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { test } from './support/app';
import { snapshots, TWO_TRIPS } from './support/feeds';

test('downloads are whole by default, and can be filtered and split', async ({ app, page }) => {
  const { routeId } = TWO_TRIPS[0];
  await app.start();
  await app.open(snapshots(TWO_TRIPS));
  await page.evaluate(`location.hash = '#/export?route=${routeId}'`);
  await expect(page.getByText('For gtfs.zip')).toBeVisible();
  expect(await app.exported('trips.csv')).toHaveLength(2);

  await page.getByLabel('Limit to the current filter').check();
  expect(await app.exported('trips.csv')).toMatchObject([{ route_id: routeId }]);

  await page.getByRole('combobox', { name: 'Split' }).selectOption('route');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.locator('[data-export="stop_events.parquet"]').click(),
  ]);
  expect(download.suggestedFilename()).toBe('stop_events-by-route.zip');
  const files = unzipSync(readFileSync(await download.path()));
  expect(Object.keys(files)).toEqual([`stop_events-${routeId}.parquet`]);
  expect(strFromU8(Object.values(files)[0].subarray(-4))).toBe('PAR1');
});
