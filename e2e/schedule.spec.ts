import { expect } from '@playwright/test';
import { strToU8, zipSync } from 'fflate';
import { test } from './support/app';
import { fileOf, snapshots, TWO_TRIPS } from './support/feeds';

const lines = (...rows: string[]) => `${rows.join('\n')}\n`;
const SPARE_STOPS = Array.from({ length: 500 }, (_, at) => `X${at},Spare ${at},${36 + at / 100},139`);
const FILES = {
  'agency.txt': lines(
    'agency_id,agency_name,agency_url,agency_timezone',
    'A,Town Buses,https://example.com,Asia/Tokyo',
  ),
  'stops.txt': lines(
    'stop_id,stop_name,stop_lat,stop_lon',
    'S1,Alder,35.00,139',
    'S2,Birch,35.01,139',
    ...SPARE_STOPS,
    'S9,Nowhere,95,139',
  ),
  'routes.txt': lines(
    'route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_url',
    'Red,A,R1,River Line,3,CC0000,ftp://example.com',
  ),
  'trips.txt': lines('route_id,service_id,trip_id', 'Red,DAILY,T1', 'Red,FAIR,T2'),
  'stop_times.txt': lines(
    'trip_id,arrival_time,departure_time,stop_id,stop_sequence',
    'T1,8:00:00,8:00:00,S1,1',
    'T1,8:03:00,8:03:00,S2,2',
    'T2,9:00:00,9:00:00,S2,1',
    'T2,9:03:00,9:03:00,S1,2',
  ),
  'frequencies.txt': lines('trip_id,start_time,end_time,headway_secs', 'T1,08:00:00,09:00:00,600'),
  'calendar.txt': lines(
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date',
    'DAILY,1,1,1,1,1,1,1,20240101,99991231',
  ),
  'calendar_dates.txt': lines('service_id,date,exception_type', 'FAIR,20240208,1'),
  'depots.txt': lines('depot,buses', 'North,12'),
};
const FEED = fileOf(
  'town.zip',
  zipSync(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, strToU8(text)]))),
);

test('the calendar counts frequencies, a year at a time', async ({ app, page }) => {
  await app.start('#/schedule?year=2024');
  await app.open([FEED]);
  await expect(page.getByText('Town Buses')).toBeVisible();
  await expect(page.getByRole('img', { name: /^8 Feb 2024: 7 trips/ })).toBeVisible();
  await app.button('Last (9999)').click();
  await expect(page.getByRole('img', { name: '31 Dec 9999: 6 trips' })).toBeVisible();
});

test('IDs lead from file to file', async ({ app, page }) => {
  const link = (name: string) => page.getByRole('grid').getByRole('link', { name, exact: true }).first();
  await app.start('#/schedule?file=routes.txt');
  await app.open([FEED]);
  await expect(app.rows.first()).toContainText('3 (Bus)');
  await expect(link('ftp://example.com')).toHaveCount(0);
  await link('Red').click();
  await link('FAIR').click();
  await expect(app.rows).toHaveText([/FAIR2024-02-08/]);
  await page.goBack();
  await link('T2').click();
  await expect(app.rows).toHaveText([/^4T209:00:00/, /^5T209:03:00/]);
  await app.button('Raw').click();
  await expect(app.rows.first()).toHaveText(/^4T29:00:00/);
  expect((await app.csvFrom(app.button('Download rows'))).map((row) => row.stop_id)).toEqual(['S2', 'S1']);
  await link('S1').click();
  await expect(app.rows).toHaveText([/Alder/]);
  await page.getByRole('link', { name: 'depots.txt' }).click();
  await expect(app.rows).toHaveText([/North12/]);
});

test('an issue opens its source row', async ({ app, page }) => {
  await app.start('#/issues');
  await app.open([FEED]);
  await page.getByRole('combobox', { name: 'Severity' }).selectOption('Error');
  await page.getByRole('searchbox').fill('S9');
  await expect(page).toHaveURL(/q=S9/);
  await app.rows.filter({ hasText: '504' }).first().click();
  const row = page.getByRole('row', { selected: true });
  await expect(row).toContainText('Nowhere');
  await expect(row).toBeInViewport();
});

test('stop events gain names, colours and the time zone', async ({ app, page }) => {
  await app.start('#/events?route=Red');
  await app.open([FEED, ...snapshots(TWO_TRIPS)]);
  await expect(app.rows.first()).toContainText(/Alder.*21:00:[23]\d/);
  await expect(app.rows.first().getByText('R1')).toHaveCSS('background-color', 'rgb(204, 0, 0)');
  await app.rows.first().click();
  await expect(page.getByRole('complementary')).toContainText('River Line');
});

test('settings are remembered, and say when validation is off', async ({ app, page }) => {
  await app.start('#/issues');
  await app.button('Settings').click();
  await page.getByLabel('Validate').uncheck();
  await page.getByLabel('Bus', { exact: true }).fill('5');
  await app.button('Save').click();
  await page.reload();
  await app.reaches('empty');
  await app.open([FEED]);
  await expect(page.getByText('Validation is off')).toBeVisible();
  await app.button('Turn it on').click();
  await expect(page.getByRole('link', { name: 'Excessive speed' })).toBeVisible();
});
