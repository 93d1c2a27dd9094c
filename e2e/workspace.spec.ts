import { expect } from '@playwright/test';
import { test } from './support/app';
import { snapshots, TWO_TRIPS } from './support/feeds';

test('the last workspace is offered after a reload, and can be forgotten', async ({ app, page }) => {
  await app.start();
  await app.open(snapshots(TWO_TRIPS));
  await expect(page.getByTestId('keeping')).toContainText('kept in this browser');
  const events = await app.exported('stop_events.csv');

  await page.reload();
  await app.button('Reopen').click();
  await app.reaches('ready');
  expect(await app.exported('stop_events.csv')).toEqual(events);

  await page.reload();
  await app.button('Forget it').click();
  await expect(app.button('Reopen')).toBeHidden();
  await page.reload();
  await app.reaches('empty');
  await expect(app.button('Reopen')).toBeHidden();
});

test('a full store loses nothing that is open', async ({ app, page }) => {
  await page.addInitScript(
    `IDBObjectStore.prototype.put = () => { throw new DOMException('No room', 'QuotaExceededError'); }`,
  );
  await app.start();
  await app.open(snapshots(TWO_TRIPS));
  await expect(page.getByRole('alert')).toContainText('could not keep the workspace (No room)');
  expect(await app.exported('trips.csv')).toHaveLength(2);
});

test('a stream can be left out, and brought back', async ({ app, page }) => {
  await app.start('#/sources');
  const trams = snapshots([{ tripId: 'tram-1', routeId: 'Tram' }]).map((file) => ({
    ...file,
    name: file.name.replace('feed', 'tram'),
  }));
  await app.open([...snapshots(TWO_TRIPS), ...trams]);
  await page.getByRole('button', { name: 'Regroup' }).last().click();
  await app.button('Leave out').click();
  await expect(page.getByText('tram is left out.')).toBeVisible();
  expect(await app.exported('trips.csv')).toHaveLength(2);
  await app.show('Sources');
  await app.button(/^Undo/).click();
  await expect(page.getByRole('heading', { name: 'tram', exact: true })).toBeVisible();
});
