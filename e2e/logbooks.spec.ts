import { expect } from '@playwright/test';
import { test } from './support/app';

const START = 1_559_390_000;
const STOPS = ['Harbour', 'Mill Lane', 'Museum', 'Hilltop'];
const rows = [0, 1, 2].flatMap((trip) =>
  STOPS.map((name, stop) => {
    const from = START + 600 * trip + 120 * stop;
    return `t${trip},R,STOPPED_OR_SKIPPED,${from}.0,${from + 30}.0,S${stop},${from + 30},${name},u${trip}`;
  }),
);
const LOGBOOK = [
  'trip_id,route_id,action,minimum_time,maximum_time,stop_id,latest_information_time,stop_name,unique_trip_id',
  ...rows,
].join('\n');

test('a logbook alone fills the views, and is kept', async ({ app, page }) => {
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  await app.start('#/sources');
  await app.open([{ name: 'day.csv', mimeType: 'text/csv', buffer: Buffer.from(LOGBOOK) }]);
  await expect(page.getByRole('row', { name: /day\.csv.*3 trips.*12 rows/ })).toBeVisible();
  await expect(page.getByTestId('keeping')).toContainText('kept in this browser');
  await app.show('Stop events');
  await expect(page.getByText('Mill Lane').first()).toBeVisible();
  expect(await app.exported('stop_events.csv')).toHaveLength(12);
  expect(errors).toEqual([]);
});
