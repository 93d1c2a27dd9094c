import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { hasSharedData, sharedPath } from '../src/testing/sharedData';
import { test } from './support/app';
import { runNode } from './support/command';
import { snapshots, TWO_TRIPS } from './support/feeds';

let outside: string;
const command = () => join(outside, 'node_modules/.bin/tripbook');

test.beforeAll(() => {
  outside = mkdtempSync(join(tmpdir(), 'tripbook-package-'));
  // What is packed is the build under test.
  execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', outside]);
  const tarball = join(outside, readdirSync(outside)[0]);
  execFileSync('npm', ['install', '--prefix', outside, '--offline', '--no-audit', '--no-fund', tarball]);
});

test.afterAll(() => rmSync(outside, { recursive: true }));

test('the installed command serves a working app on loopback', async ({ app, page }) => {
  const server = spawn(command(), ['--port', '0', '--no-open']);
  try {
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, 'data')))!;
    await page.goto(url);
    await app.reaches('empty');
    await app.open(snapshots(TWO_TRIPS));
    expect(await app.exported('trips.csv')).toHaveLength(2);
  } finally {
    server.kill();
  }
});

test('the installed command gives the page’s logbook of the A/C/E archive', async ({ app }) => {
  test.skip(!hasSharedData, '../shared/data is absent');
  const archive = sharedPath('archives/nyc-ace-2024-02-08.zip');
  await app.start();
  await app.open(archive);
  const { stdout } = await runNode(command(), 'logify', archive, '-', '--to', 'csv', '--no-clean');
  expect(stdout.length).toBeGreaterThan(100_000);
  expect(stdout === (await app.exportedBytes('logbook.csv')).toString()).toBe(true);
});
