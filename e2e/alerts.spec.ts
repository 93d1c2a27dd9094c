import { expect } from '@playwright/test';
import { encodeFeed, T0, update } from '../src/testing/feeds';
import { test } from './support/app';

const text = (words: string) => ({ translation: [{ text: words, language: 'en' }] });
const ENTITIES = [
  update('T1', 'A@10 B@300'),
  {
    id: 'closure',
    alert: {
      effect: 'NO_SERVICE',
      informedEntity: [{ routeId: 'R', stopId: 'B' }],
      headerText: text('<b>Stop closed</b>'),
      descriptionText: text('See https://example.com/works.'),
      url: text('javascript:void(0)'),
    },
  },
  { id: 'fair', alert: { informedEntity: [{ routeId: 'Q' }], headerText: text('Town fair') } },
];

test('alerts are filtered, read as plain text, found from a trip and downloaded', async ({ app, page }) => {
  await app.start();
  await app.open(
    [0, 30].map((time) => ({
      name: `feed_${T0 + time}.pb`,
      mimeType: 'application/octet-stream',
      buffer: Buffer.from(encodeFeed(time, ENTITIES)),
    })),
  );
  await app.show('Alerts');
  await expect(app.rowCount).toHaveText('2 alert versions');
  await page.getByRole('combobox', { name: 'Category' }).selectOption('Critical');
  await expect(app.rowCount).toHaveText('1 alert version');

  await app.show('Trips');
  await expect(app.rowCount).toHaveText('1 trip');
  await app.rows.last().click();
  const trip = page.getByRole('complementary', { name: 'Selected trip' });
  await expect(trip).toContainText('1 alert');
  await trip.getByRole('link', { name: '<b>Stop closed</b>' }).click();

  const panel = page.getByRole('complementary', { name: 'Selected alert' });
  await expect(panel).toContainText('javascript:void(0)');
  await expect(panel.getByRole('link')).toHaveText(['https://example.com/works']);
  expect(await app.exported('alerts.csv')).toMatchObject([
    { category: 'Critical' },
    { category: 'Informational' },
  ]);
});
