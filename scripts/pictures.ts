// Draws the app's icons from public/icon.svg, and the docs' screenshots from dist/.
import { readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { chromiumLaunchOptions } from '../e2e/support/chromium';
import { serveFolder } from '../e2e/support/serve';
import { workedExample } from '../src/testing/workedExample';

const ICONS = [
  { name: 'icon-192', size: 192, style: '' },
  { name: 'icon-512', size: 512, style: '' },
  // Systems cut their own shape from this one, so it has colour to the edge and a margin.
  { name: 'icon-maskable', size: 512, style: 'background: #1660c4; padding: 10%' },
];

const browser = await chromium.launch(chromiumLaunchOptions());
const page = await browser.newPage();
for (const { name, size, style } of ICONS) {
  await page.setViewportSize({ width: size, height: size });
  await page.setContent(`<body style="margin: 0; ${style}">${readFileSync('public/icon.svg', 'utf8')}`);
  await page.screenshot({ path: `public/${name}.png`, omitBackground: true });
}

const site = await serveFolder('dist');
await page.setViewportSize({ width: 1360, height: 800 });
await page.goto(site.url);
await page.getByRole('button', { name: 'Try a sample' }).click();
await page.getByRole('link', { name: 'Longest gap' }).waitFor();
await page.screenshot({ path: 'docs/sample.png' });

const example = await browser.newPage({ viewport: { width: 1360, height: 1000 }, deviceScaleFactor: 1.5 });
await example.goto(`${site.url}#/trips`);
const files = workedExample().map(async ({ path, blob }) => ({
  name: path.replace(/.*\//, ''),
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(await blob.arrayBuffer()),
}));
await example.getByTestId('open-files').setInputFiles(await Promise.all(files));
await example.getByRole('gridcell', { name: 'T1', exact: true }).first().click();
await example.locator('.trip-curve svg').first().waitFor();
await example.locator('.trip-curve').screenshot({ path: 'docs/curve.png' });
await Promise.all([browser.close(), site.close()]);
