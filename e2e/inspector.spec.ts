import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from './support/app';
import { NOON, snapshots, TWO_TRIPS } from './support/feeds';

test('snapshots are stepped through, searched and downloaded', async ({ app, page }) => {
  await app.start('#/inspector');
  await app.open(snapshots(TWO_TRIPS));
  const header = page.getByRole('region', { name: 'Snapshot header' });
  const entity = page.getByRole('region', { name: 'Selected entity' });
  await page.getByRole('link', { name: 'blue-1' }).click();
  await app.button('Next snapshot').click();
  await expect(header).toContainText(`${NOON + 60} 8 Feb 2024, 12:01:00`);
  await page.keyboard.press('ArrowRight');
  await expect(page).toHaveURL(new RegExp(`time=${NOON + 120}`));
  await page.getByRole('slider').fill('4');
  await expect(header).toContainText('12:04:00');
  await expect(entity.getByRole('heading')).toHaveText('Trip update blue-1');

  await page.getByRole('searchbox').fill('RED');
  await expect(page.getByTestId('entity-count')).toHaveText('1 found in 2 entities');
  const [download] = await Promise.all([page.waitForEvent('download'), app.button('Download JSON').click()]);
  const json = JSON.parse(readFileSync(await download.path(), 'utf8'));
  expect(json.header.timestamp).toBe(NOON + 240);
  expect(json.entity[1].trip_update.stop_time_update).toEqual([
    { stop_id: 'S5', arrival: { time: NOON + 270 } },
  ]);
});

test('a stop event, a finding and the timeline open their snapshots', async ({ app, page }) => {
  await app.start('#/events?route=Blue');
  await app.open(snapshots(TWO_TRIPS));
  const heading = page.getByRole('region', { name: 'Selected entity' }).getByRole('heading');
  await app.rows.first().click();
  await page.getByRole('link', { name: 'Open the snapshot behind stop 2' }).click();
  await expect(heading).toHaveText('Trip update blue-1');

  await app.show('Issues');
  await expect(page.getByText('Choose a row to open the snapshot')).toBeVisible();
  await app.rows.first().click();
  await expect(page).toHaveURL(new RegExp(`#/inspector.*time=${NOON}`));

  await app.show('Sources');
  await page.locator('.health .bin').last().click();
  await expect(page.getByTestId('snapshot-position')).toContainText('5 of 5');
});
