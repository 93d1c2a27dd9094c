import { expect } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import { SMALL_FEED } from '../src/testing/schedules';
import { test } from './support/app';
import { folderOf, tripbook } from './support/command';
import { fileOf } from './support/feeds';

/** Time runs backwards, which is a warning to transport-validator and an error to MobilityData. */
const FILES = {
  ...SMALL_FEED,
  'stop_times.txt': (SMALL_FEED['stop_times.txt'] as string).replaceAll('08:06:00', '08:02:00'),
  'attributions.txt': 'organization_name,is_producer,attribution_phone\nTown,1,020 7946 0000\n',
};
const FEED = fileOf(
  'feed.zip',
  zipSync(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, strToU8(text as string)]))),
);

test('the page and the command give one canonical report, and each follows its severities', async ({
  app,
  page,
}) => {
  await app.start();
  await app.open([FEED]);
  await app.button('Settings').click();
  await page.getByLabel('Judge schedules as of').fill('2025-06-01');
  await page.getByLabel('Country code').fill('gb');
  await app.button('Save').click();
  await app.reaches('ready');

  await app.show('Issues');
  const rules = page.getByRole('navigation', { name: 'Rules' });
  await expect(rules).toHaveText(/^WarningNegative travel time1$/);
  await app.button('MobilityData').click();
  await expect(rules).toHaveText(/^ErrorStop time with arrival before previous departure time1$/);
  await app.rows.filter({ hasText: 'arrivalTime: 08:02:00' }).click();
  await expect(page).toHaveURL(/file=stop_times\.txt.*line=4/);
  const report = (await app.exportedBytes('report.json')).toString();

  folderOf('', [FEED]);
  const validate = (flags: string) =>
    tripbook('validate', '-i', 'feed.zip', '--date', '2025-06-01', ...flags.split(' '));
  const [canonical, usual, american, badDate] = await Promise.all(
    [
      '-f canonical --country GB --fail-on error',
      '--fail-on error',
      '--country us --fail-on error',
      '--date 2025-02-30',
    ].map(validate),
  );
  expect(canonical).toEqual({
    code: 3,
    stdout: report,
    stderr: expect.stringContaining('stop_time_with_arrival_before'),
  });
  expect([usual.code, badDate.code]).toEqual([0, 2]);
  expect(american).toMatchObject({ code: 3, stderr: expect.stringContaining('InvalidPhoneNumber') });
});
