import { expect } from '@playwright/test';
import { fixture } from '../src/testing/containers';
import { test } from './support/app';
import { folderOf, tripbook } from './support/command';
import { fileOf } from './support/feeds';

test('bzip2, xz, zstd and split zips give the stop events of a plain zip', async ({ app }) => {
  const eventsIn = async (name: string) => {
    await app.open([fileOf(name, fixture(name))]);
    const events = await app.exported('stop_events.csv');
    await app.button('Close all').click();
    await app.reaches('empty');
    return events;
  };
  await app.start();
  const expected = await eventsIn('plain.zip');
  expect(expected.length).toBeGreaterThan(10);
  for (const name of ['each-bzip2.zip', 'pax.tar.xz', 'gnu.tar.zst', 'split.tar.xz'])
    expect(await eventsIn(name), name).toEqual(expected);
});

test('the command reads a zip from its parts on disk, and exits with 3 where one is missing', async () => {
  const zip = fixture('plain.zip');
  const parts = [0, 1, 2].map((at) =>
    fileOf(`a.zip.00${at + 1}`, zip.subarray(at * 7000, at < 2 ? (at + 1) * 7000 : undefined)),
  );
  const eventsIn = (name: string, files: typeof parts) =>
    tripbook('logify', folderOf(name, files), '-', '--to', 'events');
  const whole = fileOf('whole.zip', zip);
  expect(await eventsIn('parts', parts)).toEqual(await eventsIn('whole', [whole]));
  expect(await eventsIn('gap', [whole, parts[0], parts[2]])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('a.zip.002 is missing'),
  });
});
