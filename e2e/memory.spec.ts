import { expect } from '@playwright/test';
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
