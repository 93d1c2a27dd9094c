import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import type { Point } from 'geojson';
import type { Map as MapLibre } from 'maplibre-gl';
import { feedOf, line, MODIFIED, RUN, updateAt, WORKS } from '../src/testing/detours';
import { SMALL_FEED } from '../src/testing/schedules';
import { test, type App } from './support/app';
import { fileOf, snapshots, TWO_TRIPS } from './support/feeds';
import { serveFolder } from './support/serve';

/** The points of a layer that are drawn, each with its place on the page; other features have only properties. */
const drawn = (page: Page, layer: string) =>
  page.getByTestId('map').evaluate((container, id) => {
    const { map } = container as unknown as { map: MapLibre };
    const { x, y } = container.getBoundingClientRect();
    return (map.getLayer(id) ? map.queryRenderedFeatures({ layers: [id] }) : []).map(
      ({ properties, geometry }) => {
        const at =
          geometry.type === 'Point'
            ? map.project((geometry as Point).coordinates as [number, number])
            : { x: 0, y: 0 };
        return { properties, x: x + at.x, y: y + at.y };
      },
    );
  }, layer);

const shows = (page: Page, layer: string) =>
  expect.poll(async () => (await drawn(page, layer)).length).toBeGreaterThan(0);

async function openSchedule(app: App) {
  await app.start('#/map');
  const files = { ...SMALL_FEED, 'stops.txt': `${SMALL_FEED['stops.txt']}D,Dogwood,45.01,7.01\n` };
  await app.open(Object.entries(files).map(([name, content]) => fileOf(name, content)));
}

test('the sample is mapped, measured and replayed offline, and selection is shared', async ({
  app,
  page,
}) => {
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await app.start();
  await app.openSample();
  expect(requests.filter((url) => /MapView|maplibre/.test(url))).toEqual([]);
  await app.show('Map');
  for (const layer of ['routes', 'stops', 'stop-names', 'vehicles']) await shows(page, layer);

  const before = await drawn(page, 'vehicles');
  const vehicle = before.find(({ properties }) => properties.trip)!;
  await page.mouse.click(vehicle.x, vehicle.y);
  const trip = page.getByRole('complementary', { name: 'Selected trip' });
  await shows(page, 'highlight-line');
  await trip.locator('.stop-link').nth(1).click();
  await expect(page.getByRole('table', { name: 'Arrivals' }).locator('[aria-current="true"]')).toHaveCount(1);
  await shows(page, 'highlight-point');
  await page.goBack();
  await app.button('Close the trip').click();

  const slider = page.getByLabel('Replay time');
  const start = Number(await slider.inputValue());
  const places = async () => (await drawn(page, 'vehicles')).map(({ x }) => Math.round(x)).sort();
  const standing = await places();
  await app.button('Play').click();
  await expect.poll(async () => Number(await slider.inputValue())).toBeGreaterThan(start + 60);
  await app.button('Pause').click();
  await expect.poll(places).not.toEqual(standing);

  await page.getByLabel('Colour lines by').selectOption('speed');
  await page.getByLabel('Colour stops by').selectOption('delay');
  for (const layer of ['segments', 'service']) await shows(page, layer);
  await expect(page.getByRole('figure', { name: 'Legend: Median speed' })).toContainText('km/h');
  const { origin } = new URL(page.url());
  expect(requests.filter((url) => url.startsWith('http') && !url.startsWith(origin))).toEqual([]);
});

test('a schedule alone is mapped, and an issue is shown at its place', async ({ app, page }) => {
  await openSchedule(app);
  await shows(page, 'routes');
  await app.show('Issues');
  await page.getByRole('link', { name: /unused stop/i }).click();
  await page.getByRole('link', { name: 'Show on map', exact: true }).click();
  await expect(page.getByRole('complementary', { name: 'Selected issue' })).toContainText('Dogwood');
  for (const layer of ['issues', 'highlight-point']) await shows(page, layer);
  await page.getByRole('link', { name: 'All issues of this rule' }).click();
  await expect(app.rows.first()).toHaveAttribute('aria-selected', 'true');
});

test('a street map goes under the overlays, which outlast its failure', async ({ app, page }, info) => {
  const folder = info.outputPath('streets');
  mkdirSync(folder, { recursive: true });
  const data = {
    type: 'LineString',
    coordinates: [
      [6, 45.01],
      [8, 45.01],
    ],
  };
  const style = {
    version: 8,
    sources: { town: { type: 'geojson', data, attribution: 'Stand-in streets' } },
    layers: [{ id: 'road', type: 'line', source: 'town' }],
  };
  writeFileSync(join(folder, 'style.json'), JSON.stringify(style));
  const site = await serveFolder(folder);
  // The stand-in is another origin, so it must allow the page to read it.
  await page.route(`${site.url}**`, async (route) =>
    route.fulfill({ response: await route.fetch(), headers: { 'access-control-allow-origin': '*' } }),
  );
  await openSchedule(app);
  await page.getByText('Use another style').click();
  const choose = async (name: string) => {
    await page.getByLabel('Street map style URL').fill(site.url + name);
    await page.keyboard.press('Enter');
  };
  await choose('style.json');
  await expect(page.getByText(`${new URL(site.url).host} will see the area`)).toBeVisible();
  await page.getByLabel('Street map', { exact: true }).check();
  await shows(page, 'streets-road');
  await expect(page.getByText('Stand-in streets')).toBeVisible();
  await choose('missing.json');
  await expect(page.getByRole('alert')).toContainText('did not load');
  await shows(page, 'routes');
  await site.close();
});

test('with no coordinates it says what to drop, and a stop still has its panel', async ({ app, page }) => {
  await app.start('#/map');
  await app.open(snapshots(TWO_TRIPS));
  await expect(page.getByText('or just its stops.txt')).toBeVisible();
  await app.show('Stop events');
  await app.button('S2').first().click();
  await expect(page.getByRole('table', { name: 'Arrivals' }).getByRole('link')).toHaveCount(2);
  await expect(page.locator('.stop-link[data-selected="true"]')).toHaveCount(2);
});

test('without WebGL the map says so, and other views work', async ({ app, page }) => {
  await page.addInitScript(() => void (HTMLCanvasElement.prototype.getContext = () => null));
  await openSchedule(app);
  await expect(page.getByText('This browser cannot draw the map')).toBeVisible();
  await app.show('Issues');
  await expect(app.rows.first()).toBeVisible();
});

test('a published detour is drawn, with the stops that it serves and bypasses', async ({ app, page }) => {
  const files = [...line(), ...feedOf((now) => [...WORKS, ...updateAt(now, MODIFIED, RUN)])];
  await app.start('#/map');
  await app.open(
    await Promise.all(
      files.map(async ({ path, blob }) => fileOf(basename(path), new Uint8Array(await blob.arrayBuffer()))),
    ),
  );
  await shows(page, 'detour-lines');
  await shows(page, 'detour-crosses');
  await shows(page, 'detour-names');
  const bypassed = (await drawn(page, 'detour-stops')).find(({ properties }) => properties.stop_id === 'B')!;
  await page.mouse.move(bypassed.x, bypassed.y);
  await expect(page.locator('.map-tip')).toContainText('Bypassed by a detour');
  await page.getByLabel('Detours').uncheck();
  await expect.poll(() => drawn(page, 'detour-lines')).toEqual([]);
});
