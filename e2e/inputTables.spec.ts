import { writeFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { simulate } from '../src/simulator/simulate';
import { csvOf, entitiesOf, parquetOf, project } from '../src/testing/feedTables';
import { test } from './support/app';
import { folderOf, tripbook } from './support/command';
import { fileOf } from './support/feeds';

const positions = entitiesOf(
  simulate({ style: 'separate', routes: 2, duration: 900 }).snapshots(),
  'vehicle',
);
const REST = 'vehicle_id=vehicle.id trip_id=trip.trip_id route_id=trip.route_id stop_id current_status';
const PLAIN = project(positions, `timestamp ${REST} lat=position.latitude lon=position.longitude`);
const FOREIGN = csvOf(
  project(positions, `Zeit=timestamp:utc ${REST} Breite=position.latitude Länge=position.longitude`),
  ';',
);

test('a Parquet table fills every view, and gives what the command gives', async ({ app, page }) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  const path = test.info().outputPath('log.parquet');
  writeFileSync(path, parquetOf(PLAIN, 'ZSTD'));
  await app.start('#/sources');
  await app.open(path);
  await expect(page.getByText('from a table')).toBeVisible();
  await app.visitViews();
  const events = (await app.exportedBytes('stop_events.csv')).toString();
  expect(events.split('\n').length).toBeGreaterThan(50);
  expect((await tripbook('logify', path, '-', '--to', 'events')).stdout).toBe(events);
  expect(errors).toEqual([]);
});

test('the page asks which column is which, and remembers', async ({ app, page }) => {
  await app.start('#/sources');
  await app.open([fileOf('log.csv', FOREIGN)]);
  const dialog = page.getByRole('dialog', { name: 'Which column is which?' });
  await expect(dialog.getByRole('row', { name: /^Breite/ })).toContainText(String(PLAIN[0].lat));
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await expect(app.button('Read the table')).toBeDisabled();
  for (const [column, label] of [
    ['Zeit', 'Time of the report'],
    ['Breite', 'Latitude'],
    ['Länge', 'Longitude'],
  ])
    await dialog.getByLabel(`Meaning of ${column}`).selectOption({ label });
  await app.button('Read the table').click();
  await expect(page.getByRole('status').filter({ hasText: 'have no zone' })).toBeVisible();
  await app.button('Confirm or change').click();
  await page.getByLabel('Zone of times that state none').selectOption('UTC');
  await app.button('Read the table').click();
  await expect(page.getByText('times in UTC')).toBeVisible();
  const events = await app.exported('stop_events.csv');

  await page.reload();
  await app.reaches('empty');
  await app.open([fileOf('log.csv', FOREIGN)]);
  expect(await app.exported('stop_events.csv')).toEqual(events);
  expect(events.length).toBeGreaterThan(50);
});

test('the command names what is missing, and takes the answer as an option', async () => {
  folderOf('plain', [fileOf('log.csv', csvOf(PLAIN))]);
  folderOf('foreign', [fileOf('log.csv', FOREIGN)]);
  const logify = (path: string, ...options: string[]) =>
    tripbook('logify', path, '-', '--to', 'events', ...options);
  expect(await logify('foreign/log.csv')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--columns timestamp=COLUMN'),
  });
  expect(await logify('foreign/log.csv', '--columns', 'when=Zeit')).toMatchObject({ code: 2 });
  expect(await logify('foreign/log.csv', '--columns', 'timestamp=Ziet')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('“Ziet”'),
  });
  const answered = await logify(
    'foreign/log.csv',
    '--columns',
    'timestamp=Zeit,zone=UTC',
    '--columns',
    'latitude=Breite,longitude=Länge',
  );
  expect(answered).toMatchObject({ code: 0, stdout: (await logify('plain/log.csv')).stdout });
});
