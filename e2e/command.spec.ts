import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { gzipSync, zipSync } from 'fflate';
import { parse } from 'yaml';
import { simulate } from '../src/simulator/simulate';
import { zipSchedule } from '../src/simulator/zip';
import { SMALL_FEED } from '../src/testing/schedules';
import { test, type TestFile } from './support/app';
import { folderOf, tripbook } from './support/command';
import { fileOf, snapshots, TWO_TRIPS } from './support/feeds';
import { serveFolder } from './support/serve';

const written = (name: string) => readFileSync(test.info().outputPath(name));
const zipOf = (files: TestFile[], level: 0 | 6 = 6) =>
  zipSync(Object.fromEntries(files.map(({ name, buffer }) => [name, buffer])), { level });
const feedOf = (changes = {}) =>
  Object.entries({ ...SMALL_FEED, ...changes }).map(([name, text]) => fileOf(name, text));

test('logify writes the page’s downloads, from nested archives', async ({ app }) => {
  const simulation = simulate({ style: 'nyct', duration: 5400, interval: 60, routes: 2 });
  const all = Array.from(simulation.snapshots(), ({ name, bytes }) => fileOf(name, bytes));
  const inner = [
    fileOf('a.zip', zipOf(all.slice(0, 40))),
    fileOf('b.zip.gz', gzipSync(zipOf(all.slice(40)))),
  ];
  const files = [
    fileOf('day.zip', zipOf(inner, 0)),
    fileOf('gtfs.zip', new Uint8Array(await zipSchedule(simulation).arrayBuffer())),
  ];
  folderOf('', files);
  await app.start();
  await app.open(files);
  const forms = {
    'stop_events.csv': ['--to', 'events'],
    'stop_events.parquet': ['--to', 'parquet'],
    'logbook.csv': ['--to', 'CSV', '--no-clean', '--include-timestamp-log'],
    'logbook-clean.csv': ['--to', 'csv'],
    'stop_times.txt': ['--no-clean', '--include-error-log'],
  };
  for (const [name, options] of Object.entries(forms)) {
    expect(await tripbook('logify', 'day.zip', name, '--schedule', 'gtfs.zip', ...options)).toMatchObject({
      code: 0,
      stdout: '',
    });
    expect(written(name).length, name).toBeGreaterThan(1000);
    expect(written(name).equals(await app.exportedBytes(name)), name).toBe(true);
  }
  expect(written('stop_times.issues.csv').toString()).toBe(
    (await app.exportedBytes('issues.csv')).toString(),
  );

  const { stdout: clean } = await tripbook('logify', 'day.zip', '-', '--schedule', 'gtfs.zip');
  expect(clean).toMatch(/^trip_id,arrival_time/);
  expect(clean.length).toBeLessThan(written('stop_times.txt').length);
});

test('merged workspaces of one name give the events of the whole', async () => {
  const all = snapshots(TWO_TRIPS);
  for (const [name, files] of Object.entries({ early: all.slice(0, 3), late: all.slice(3) }))
    await tripbook('logify', folderOf(name, files), `${name}/day.tripbook`, '--to', 'workspace');
  const merged = await tripbook('merge', 'late/day.tripbook', 'early/day.tripbook', '-', '--to', 'events');
  const whole = await tripbook('logify', folderOf('whole', all), '-', '--to', 'events');
  expect(merged.stdout.trim().split('\n')).toHaveLength(11);
  expect(merged).toEqual(whole);

  const before = written('early/day.tripbook');
  expect((await tripbook('merge', 'late/day.tripbook', 'early/day.tripbook')).code).toBe(1);
  expect(written('early/day.tripbook')).toEqual(before);
});

test('faults are named, and the exit code says what was lost', async () => {
  const folder = folderOf('day', [...snapshots(TWO_TRIPS), fileOf('empty.pb', '')]);
  symlinkSync(folder, join(folder, 'circle'));
  folderOf('', [fileOf('broken.zip', 'PK\x03\x04 and no more'), fileOf('notes.txt', 'Nothing here.')]);
  const cases: [string, number, string][] = [
    ['logify day out', 0, 'day/empty.pb'],
    ['merge day broken.zip out', 3, 'broken.zip'],
    ['logify absent none', 1, 'absent cannot be read: no such file'],
    ['logify notes.txt none', 1, 'no snapshots'],
    ['logify day none --schedule notes.txt', 1, 'no GTFS schedule in notes.txt'],
    ['logify day nowhere/out', 1, 'nowhere/out cannot be written'],
    ['logify day none --to pdf', 2, 'csv, gtfs'],
    ['merge day', 2, 'OUT'],
    ['lgoify day none', 2, 'unknown command'],
  ];
  for (const [line, code, said] of cases)
    expect(await tripbook(...line.split(' ')), line).toEqual({
      code,
      stdout: '',
      stderr: expect.stringContaining(said),
    });
  expect(existsSync(test.info().outputPath('none'))).toBe(false);
});

test('validate prints the page’s report for a zip, a folder or a URL', async ({ app }) => {
  const feed = feedOf({ 'stops.txt': `${SMALL_FEED['stops.txt']}D,Dogwood,45.1,7\nE,Elm,45.2,7\n` });
  const zip = fileOf('feed.zip', zipOf(feed));
  const site = await serveFolder(
    folderOf('', [zip, fileOf('slow.yml', 'max_bus_speed: 5'), fileOf('bad.yml', 'x: 1')]),
  );
  await app.start();
  await app.open([zip]);
  const report = (await app.exportedBytes('validation.json')).toString();
  for (const input of ['feed.zip', folderOf('feed', feed), `${site.url}feed.zip`])
    expect(await tripbook('validate', '-i', input), input).toEqual({ code: 0, stdout: report, stderr: '' });
  expect(await tripbook('validate', '-i', `${site.url}gone.zip`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('404'),
  });
  await site.close();

  const custom = await tripbook(
    ...'validate -i feed.zip -m 1 -f yaml -c slow.yml --fail-on information'.split(' '),
  );
  const { metadata, validations } = parse(custom.stdout);
  expect([custom.code, metadata.issues_count.UnusedStop, validations.UnusedStop.length]).toEqual([3, 2, 1]);
  expect(validations).toHaveProperty('ExcessiveSpeed');
  expect((await tripbook('validate', '-i', 'feed.zip', '-c', 'bad.yml')).stderr).toContain('bad.yml: Line 1');
});
