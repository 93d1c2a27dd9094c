import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from './support/app';

test('the sample opens on its service, and leads to evidence, a route, days, a comparison and a report', async ({
  app,
  page,
}) => {
  await app.start();
  await app.openSample();
  await expect(page.getByRole('navigation', { name: 'Views' }).getByRole('link')).toHaveCount(5);
  const headlines = page.getByRole('list', { name: 'In all' }).getByRole('listitem');
  await expect(headlines).toHaveText([
    /^On time\d\d\.\d%.*calls/,
    /^Trips run.*scheduled trips$/,
    /^Mean wait.*headways$/,
    /^Bunched/,
  ]);
  await expect(page.getByTestId('trust')).toContainText('Coverage is poor on Tue 18 Mar.');
  const used = page.getByRole('region', { name: 'Reports used' });
  await used
    .getByText(/: [\d.]+% went into trips$/)
    .first()
    .click();
  await expect(used.getByText(/of reports went into trips/).first()).toBeVisible();

  await page.getByRole('link', { name: 'Longest gap' }).click();
  await expect(page.getByRole('img', { name: /^Stringline of Route/ })).toBeVisible();
  await expect(page.getByRole('table', { name: 'Arrivals' })).toBeVisible();
  await page.goBack();
  await page.getByRole('link', { name: 'On time by day' }).click();
  await expect(page.getByRole('heading', { name: 'Punctuality by day' })).toBeVisible();
  await expect(app.rows.filter({ hasText: 'Poor' })).toHaveText([/^20250318/]);
  await page.goBack();

  // The sample's road works are on route C.
  await app.button('On time').click();
  const worst = page.getByRole('table', { name: 'Routes' }).getByRole('link').first();
  await expect(worst).toHaveText(/^C/);
  await worst.click();
  await expect(page.getByRole('table', { name: 'Median delay by stop and hour' })).toContainText('08:00');
  await page.getByLabel('Share of trips to cover').selectOption('95');
  await expect(page.getByRole('columnheader', { name: 'Covers 95%' })).toBeVisible();

  await app.show('Compare');
  await page.getByRole('combobox', { name: 'Measure' }).selectOption('run');
  await expect(page.getByRole('heading', { name: /run time is higher in B, which is worse/ })).toBeVisible();
  await app.button('Map').click();
  await expect(page.getByText(/^Worse in B: [1-9]\d* segments/)).toBeVisible();
  await app.show('Route');
  await page.getByRole('combobox', { name: 'Route' }).selectOption('A');
  await page.getByRole('group', { name: 'Pool with' }).getByRole('button', { name: 'B' }).click();
  await expect(headlines.last()).toContainText('shared stops');

  await app.show('Overview');
  await app.button('Days and hours').click();
  await app.button('Weekends').click();
  await expect(page).toHaveURL(/weekday=sat&weekday=sun/);
  await expect(page.getByText('15 Mar 2025 – 16 Mar 2025')).toBeVisible();
  const onTime = await headlines.first().locator('strong').innerText();
  const report = (await app.bytesFrom(app.button('Report'))).toString();
  await page.goto('about:blank');
  await page.setContent(report);
  await expect(page.getByRole('definition').first()).toHaveText(onTime);
  await expect(page.getByText('When: Weekends')).toBeVisible();
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
});
