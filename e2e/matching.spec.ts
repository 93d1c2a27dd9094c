import { expect } from '@playwright/test';
import { encodeFeed, T0, update } from '../src/testing/feeds';
import { SMALL_FEED } from '../src/testing/schedules';
import { test } from './support/app';
import { fileOf } from './support/feeds';

const schedule = Object.entries({
  ...SMALL_FEED,
  'trips.txt': 'route_id,service_id,trip_id\nR,S,T1\nR,S,T2\n',
  'stop_times.txt': `trip_id,arrival_time,departure_time,stop_id,stop_sequence
T1,12:00:00,12:00:00,A,1\nT1,12:01:00,12:01:00,B,2\nT1,12:04:00,12:04:00,C,3
T2,12:01:00,12:01:00,A,1\nT2,12:03:00,12:03:00,C,2\n`,
}).map(([name, content]) => fileOf(name, content));

const snapshots = ['A@30 B@90 C@360', 'B@90 C@360', 'C@360', 'C@360', 'C@360'].map((stops, minute) =>
  fileOf(
    `feed_${T0 + 60 * minute}.pb`,
    encodeFeed(60 * minute, [
      update('T1', stops),
      update('stray', 'M11N@900 M12N@990', '', { routeId: 'M' }),
    ]),
  ),
);

test('trips are matched, with delays, reasons, and the scheduled trips never shown', async ({
  app,
  page,
}) => {
  await app.start('#/sources');
  await app.open([...snapshots, ...schedule]);
  await expect(page.getByText('50% to the schedule, 1 of 2 trips')).toBeVisible();
  await expect(page.getByText('stops are dropped once passed')).toBeVisible();
  await page.getByRole('link', { name: '1 trip', exact: true }).click();
  await expect(app.rows).toHaveText([/stray/]);
  await app.button('Show all trips').click();
  await expect(app.rowCount).toHaveText('2 trips');

  await app.rows.filter({ hasText: 'T1' }).click();
  const stops = page.getByRole('complementary', { name: 'Selected trip' }).getByRole('row');
  await expect(stops.filter({ hasText: 'Birch' })).toContainText('+30 s');
  await expect(stops.filter({ hasText: 'Birch' })).not.toContainText('Predicted');
  await expect(stops.filter({ hasText: 'Cedar' })).toContainText('Predicted +2 min');

  await app.show('Never shown');
  await expect(app.rows).toHaveText([/T2/]);
  expect(await app.exported('unseen_trips.csv')).toMatchObject([{ scheduled_trip_id: 'T2' }]);

  await app.button('Settings').click();
  await page.getByRole('checkbox', { name: 'M train' }).check();
  await app.button('Save').click();
  await app.show('Stop events');
  await expect(app.rows.filter({ hasText: 'stray' })).toHaveText([/M11S/, /M12S/]);
});
