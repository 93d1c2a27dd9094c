import { expect } from '@playwright/test';
import { test } from './support/app';
import { snapshots, TWO_TRIPS } from './support/feeds';

test.beforeEach(async ({ app }) => {
  await app.start('#/events');
  await app.open(snapshots(TWO_TRIPS));
  await expect(app.rowCount).toHaveText('10 stop events');
});

test('the filter is shared, downloaded, and undone by Back', async ({ app, page }) => {
  await page.getByRole('search').getByRole('button', { name: 'Route' }).click();
  await page.getByRole('checkbox', { name: 'Red' }).check();
  await page.keyboard.press('Escape');
  await expect(app.rowCount).toHaveText('5 stop events');
  await expect(page).toHaveURL(/#\/events\?route=Red$/);
  const rows = await app.csvFrom(app.button('Download rows'));
  expect(rows.map((row) => row.route_id)).toEqual(Array(5).fill('Red'));

  await app.show('Trips');
  await expect(app.rowCount).toHaveText('1 trip');
  await page.goBack();
  await page.goBack();
  await expect(app.rowCount).toHaveText('10 stop events');
});

test('text and time narrow the rows, and an empty result offers a way back', async ({ app, page }) => {
  await page.getByRole('searchbox', { name: 'Search' }).fill('BLUE');
  await expect(app.rowCount).toHaveText('5 stop events');
  await app.button('Time range').click();
  await page.getByLabel('From', { exact: true }).fill('2024-02-09T12:00');
  await page.getByLabel('To', { exact: true }).fill('');
  await app.button('Apply').click();
  await app.button('Show all').click();
  await expect(app.rowCount).toHaveText('10 stop events');
  await expect(page.getByRole('searchbox', { name: 'Search' })).toHaveValue('');
});

test('a header sorts the rows and their download', async ({ app, page }) => {
  const header = page.getByRole('columnheader', { name: 'Stop', exact: true });
  await header.getByRole('button').click();
  await expect(app.rows.nth(1)).toContainText('S1');
  await header.getByRole('button').click();
  await expect(header).toHaveAttribute('aria-sort', 'descending');
  await expect(app.rows.first()).toContainText('S5');
  const rows = await app.csvFrom(app.button('Download rows'));
  expect(rows.map((row) => row.stop_id).join(' ')).toBe('S5 S5 S4 S4 S3 S3 S2 S2 S1 S1');
});

test('the keyboard opens a trip beside the table', async ({ page }) => {
  await page.getByRole('grid').press('End');
  await page.keyboard.press('Enter');
  const panel = page.getByRole('complementary', { name: 'Selected trip' });
  await expect(panel.getByRole('heading')).toHaveText('red-1');
  await expect(panel.getByRole('rowheader')).toHaveText([
    ...['S1', 'S2', 'S3', 'S4'].map((stop) => new RegExp(`^${stop}.?Stopped or skipped$`)),
    /^S5.?En route to$/,
  ]);
  await page.keyboard.press('Escape');
  await expect(panel).toBeHidden();
});

test('the chooser shows a hidden column', async ({ app, page }) => {
  const header = page.getByRole('columnheader', { name: 'Service date' });
  await expect(header).toHaveCount(0);
  await app.button('Columns').click();
  await page.getByRole('checkbox', { name: 'Service date' }).check();
  await expect(header).toHaveCount(1);
});

test('the time zone applies to the page and to downloads', async ({ app, page }) => {
  await expect(app.rows.first()).toContainText('12:00:30');
  await app.button(/^Time zone/).click();
  await page.getByRole('combobox', { name: 'Time zone' }).selectOption('Asia/Tokyo');
  await app.button('Apply').click();
  await expect(app.rows.first()).toContainText('21:00:30');
  expect((await app.exported('stop_events.csv'))[0].arrival_local).toBe('2024-02-08T21:00:30+09:00');
});
