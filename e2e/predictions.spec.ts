import { readdirSync, readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { simulate } from '../src/simulator/simulate';
import { zipSchedule } from '../src/simulator/zip';
import { parseCsv } from '../src/testing/csv';
import { test } from './support/app';
import { folderOf, tripbook } from './support/command';
import { fileOf } from './support/feeds';

const simulation = simulate({
  routes: 2,
  stopsPerArm: 4,
  headway: 600,
  duration: 2400,
  startTime: 7.7 * 3600,
});
const snapshots = Array.from(simulation.snapshots(), ({ name, bytes }) => fileOf(name, bytes));
const schedule = async () => fileOf('gtfs.zip', new Uint8Array(await zipSchedule(simulation).arrayBuffer()));
const written = (name: string) => readFileSync(test.info().outputPath(name));
const run = (words: string) => tripbook(...words.split(' '));

test('predictions are scored alike by the page and the command, and a reload keeps the scores', async ({
  app,
  page,
}) => {
  await app.start();
  await app.open([...snapshots, await schedule()]);
  const unscored = await app.exportedBytes('workspace.tripbook');
  await page.evaluate(() => void (location.hash = '#/predictions'));
  const score = await page.getByTestId('prediction-score').innerText();
  await page.getByRole('table', { name: 'Predictions by route' }).getByRole('link').first().click();
  await expect(page.getByRole('table', { name: 'Predictions by stop' })).toBeVisible();
  const route = /route=(\w+)/.exec(page.url())![1];
  const byStop = await app.bytesFrom(app.button('Download rows'));

  folderOf('in', [...snapshots, await schedule()]);
  folderOf('', [fileOf('unscored.tripbook', unscored)]);
  const [total, stops, bare] = await Promise.all(
    [
      'measure predictions in - --by all',
      `measure predictions in - --by stop --route ${route}`,
      'logify unscored.tripbook - --to prediction_accuracy.csv',
    ].map(run),
  );
  expect(Number(parseCsv(total.stdout)[0].accurate_percent)).toBe(parseFloat(score));
  expect(stops.stdout).toBe(byStop.toString());
  expect(bare).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('Open its archive') });

  await page.goto(page.url().replace(/\?.*/, ''));
  await page.reload();
  await app.button(/^Reopen/).click();
  await expect(page.getByTestId('prediction-score')).toHaveText(score);
});

test('the command writes any download, and any measure, with the page’s filter', async ({ app, page }) => {
  const files = [...snapshots, await schedule()];
  folderOf('in', files);
  await app.start('#/measures?measure=punctuality&by=stop&late=60&route=A&hours=08:00-09:00');
  await app.open(files);
  const table = await app.bytesFrom(app.button('Download rows'));
  const [all, measured, compared, split, ...wrong] = await Promise.all(
    [
      'logify in out/ --to all',
      'measure punctuality in - --by stop --late 60 --route A --hours 8-9',
      'measure headway in - --by all --against 7-8 --compare 8-9',
      'logify in routes/ --to trips.csv --split route --since 2025-03-12T08:15',
      'logify in out.csv --to trips.csv,issues.csv',
      'measure dwell in - --by segment',
      'measure headway in - --weekday someday',
    ].map(run),
  );
  expect(measured.stdout).toBe(table.toString());
  expect(parseCsv(compared.stdout)).toMatchObject([{ figure: 'median', verdict: expect.any(String) }]);
  expect(wrong.map(({ code }) => code)).toEqual([2, 2, 2]);
  expect([all.code, split.code]).toEqual([0, 0]);

  await app.show('Export');
  await page.locator('[data-export]').first().waitFor();
  const offered = await page
    .locator('[data-export]')
    .evaluateAll((buttons) => buttons.map((button) => button.getAttribute('data-export')!));
  const folder = readdirSync(test.info().outputPath('out'));
  expect(folder.sort()).toEqual(offered.map((name) => name.replace('_by_day.zip', '')).sort());
  expect(readdirSync(test.info().outputPath('out/stop_events'))).toEqual(['service_day=2025-03-12']);
  for (const name of ['gtfs.zip', 'prediction_accuracy.csv', 'stop_times.txt'])
    expect(written(`out/${name}`).equals(await app.exportedBytes(name)), name).toBe(true);

  const ofA = (name: string) => parseCsv(written(name).toString()).filter((trip) => trip.route_id === 'A');
  expect(readdirSync(test.info().outputPath('routes'))).toEqual(['trips-A.csv', 'trips-B.csv']);
  expect(ofA('routes/trips-A.csv').length).toBeLessThan(ofA('out/trips.csv').length);
});
