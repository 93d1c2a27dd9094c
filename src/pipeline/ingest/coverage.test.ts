import { expect, test } from 'vitest';
import { simulate } from '../../simulator/simulate';
import { filesOf, openFiles, testEngine } from '../../testing/engine';

test('snapshots added one by one give the same results, in not much more room', async () => {
  const files = filesOf(simulate({ seed: 1, duration: 990, interval: 15, routes: 2 }).snapshots());
  const [whole, grown] = [(await openFiles(files)).engine, testEngine()];
  for (const file of files) await grown.open([file]);
  const both = (name: string) => Promise.all([whole, grown].map((engine) => engine.download(name)));
  const [expected, found] = await both('stop_events.csv');
  expect(await found.text()).toBe(await expected.text());
  const [least, saved] = await both('workspace.tripbook');
  expect(files.length).toBe(67);
  expect(saved.size).toBeLessThan(3 * least.size);
});
