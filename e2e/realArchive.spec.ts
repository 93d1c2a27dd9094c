import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { unzipSync } from 'fflate';
import bindings from 'gtfs-realtime-bindings';
import { hasSharedData, sharedPath } from '../src/testing/sharedData';
import { test } from './support/app';

const { FeedMessage, VehiclePosition } = bindings.transit_realtime;
const ARCHIVE = sharedPath('archives/nyc-ace-2024-02-08.zip');

test.skip(!hasSharedData, '../shared/data is absent');

/** Every "trip ID, stop ID" at which the raw feed shows a vehicle standing. */
function reportedStops() {
  const snapshots = Object.values(unzipSync(readFileSync(ARCHIVE))).filter((bytes) => bytes.length > 0);
  return new Set(
    snapshots
      .flatMap((bytes) => FeedMessage.decode(bytes).entity)
      .filter(({ vehicle }) => vehicle?.currentStatus === VehiclePosition.VehicleStopStatus.STOPPED_AT)
      .map(({ vehicle }) => `${vehicle!.trip?.tripId} ${vehicle!.stopId}`),
  );
}

test('the A/C/E archive goes from drop to table to CSV', async ({ app, page }) => {
  await app.start();
  await app.open(ARCHIVE);
  const events = await app.exported('stop_events.csv');
  const trips = await app.exported('trips.csv');

  await app.show('Stop events');
  await expect(app.rowCount).toHaveText(`${events.length.toLocaleString('en-US')} stop events`);
  await page.getByRole('grid').press('End');
  await expect(app.rows.last()).toHaveAttribute('aria-rowindex', String(events.length + 1));
  await expect(app.rows.last()).toContainText(events.at(-1)!.trip_id);
  await expect(app.rows.last()).toBeInViewport();

  const reported = reportedStops();
  const idsOf = new Map(trips.map((trip) => [trip.unique_trip_id, trip.trip_ids.split(/[ |;]+/)]));
  const stopped = events.filter((event) => event.action === 'STOPPED_AT');
  expect(stopped.length).toBeGreaterThan(1000);
  expect(
    stopped.filter(
      (event) => !idsOf.get(event.unique_trip_id)!.some((id) => reported.has(`${id} ${event.stop_id}`)),
    ),
  ).toEqual([]);
});
