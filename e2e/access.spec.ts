import AxeBuilder from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { test } from './support/app';

async function check(page: Page, place: string) {
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ['violations'] })
    .setLegacyMode()
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  const found = serious.flatMap(({ id, nodes }) =>
    nodes.slice(0, 3).map((node) => `${id} at ${node.target}: ${node.failureSummary}`),
  );
  expect.soft(found, place).toEqual([]);
}

for (const colorScheme of ['light', 'dark'] as const) {
  test(`no view has a serious accessibility violation in the ${colorScheme} theme`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await app.start();
    await check(page, 'Welcome');
    await app.openSample();
    await app.visitViews((view) => check(page, view));

    await app.show('Trips');
    await app.rows.nth(3).click();
    await page.locator('.stop-link').nth(1).waitFor();
    await check(page, 'A trip');
    await page.locator('.stop-link').nth(1).click();
    await page.getByRole('table', { name: 'Arrivals' }).waitFor();
    await check(page, 'A stop');
    await app.button('Settings').click();
    await check(page, 'Settings');
  });
}

test('the keyboard alone gets from the first screen to a download, and the result is announced', async ({
  app,
  page,
}) => {
  async function press(selector: string) {
    const target = page.locator(selector);
    await target.waitFor();
    for (let tabs = 0; tabs < 60 && !(await target.evaluate((node) => node.matches(':focus'))); tabs++)
      await page.keyboard.press('Tab');
    await expect(target).toBeFocused();
    await page.keyboard.press('Enter');
  }
  await app.start();
  await press('button:has-text("Try a sample")');
  await expect(page.getByRole('status').filter({ hasText: /^Ready: [\d,]+ stop events/ })).toBeAttached();
  await press('nav a:has-text("Export")');
  const [download] = await Promise.all([page.waitForEvent('download'), press('[data-export="trips.csv"]')]);
  expect(download.suggestedFilename()).toBe('trips.csv');
});
