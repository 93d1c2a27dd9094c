import { expect } from '@playwright/test';
import { encodeFeed, T0, update } from '../src/testing/feeds';
import { test } from './support/app';
import { fileOf } from './support/feeds';

test('the sample is measured, broken down, downloaded and kept in the hash', async ({ app, page }) => {
  await app.start();
  await app.button(/Try a sample/).click();
  await app.reaches('ready');
  await app.show('Measures');
  const measure = page.getByRole('combobox', { name: 'Measure' });
  for (const title of await measure.getByRole('option').allTextContents()) {
    await measure.selectOption({ label: title });
    await expect(page.getByRole('img', { name: `${title} by` }).locator('canvas')).toBeVisible();
    await expect(app.rows.first()).toBeVisible();
  }

  await measure.selectOption('punctuality');
  const onTime = page.getByRole('region', { name: 'In all' }).getByRole('definition').first();
  await expect(onTime).toHaveText(/^\d\d\.\d%$/);
  await page.getByLabel('min early').fill('600');
  await page.getByLabel('min late').fill('600');
  await expect(onTime).toHaveText('100.0%');
  await expect(page).toHaveURL(/measure=punctuality&early=36000&late=36000/);

  await app.rows.first().click();
  await expect(page).toHaveURL(/route=.*by=stop/);
  await expect(page.getByRole('heading', { name: 'Punctuality by stop' })).toBeVisible();
  const rows = await app.csvFrom(app.button('Download rows'));
  expect(new Set(rows.map((row) => row.route_id)).size).toBe(1);
  await expect(app.rowCount).toHaveText(`${rows.length} rows`);
  await app.rows.first().click();
  await expect(page).toHaveURL(new RegExp(`station=${rows[0].stop_id}`));

  const [image] = await Promise.all([page.waitForEvent('download'), app.button('Save as image').click()]);
  expect(image.suggestedFilename()).toBe('punctuality-by-stop.png');
  await page.goBack();
  await page.goBack();
  await expect(page.getByRole('heading', { name: 'Punctuality by route' })).toBeVisible();
});

test('a measure that needs a schedule says so', async ({ app, page }) => {
  await app.start('#/measures?measure=punctuality');
  await app.open([fileOf(`feed_${T0}.pb`, encodeFeed(0, [update('T1', 'A@30 B@90')]))]);
  await expect(page.getByRole('heading', { name: 'Punctuality needs a schedule' })).toBeVisible();
});
