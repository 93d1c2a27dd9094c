import { expect } from '@playwright/test';
import { fixture } from '../src/testing/containers';
import { test } from './support/app';
import { fileOf } from './support/feeds';

test('bzip2, xz and zstd give the stop events of a plain zip', async ({ app }) => {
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
  for (const name of ['each-bzip2.zip', 'pax.tar.xz', 'gnu.tar.zst'])
    expect(await eventsIn(name), name).toEqual(expected);
});
